"""A real scheduler and real worker processes, all on loopback."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest
from package_copy import copy_of_package, edit
from running import COMMAND, descendants, is_gone, pieces_stored, runs, start, wait_until
from shared_data import ROOT

pytestmark = pytest.mark.slow

distributed = pytest.importorskip("distributed")

CONFIG = """
    problem: vc
    contenders: [al, hybrid]
    prove: yes
    limits: {time: {smoke: none}, proof_time: {smoke: none}}
    graphs: [%s]
"""
RUN = ("run", "spread.yaml", "--profile", "smoke", "--scheduler")


@pytest.fixture
def held(tmp_path):
    """While this file exists, the cluster's races crawl, and so cannot end before a test acts."""
    return tmp_path / "held"


@pytest.fixture
def cluster(tmp_path_factory, held):
    """Yields the scheduler's address, a function that starts a worker, and the scheduler."""
    folder, processes = tmp_path_factory.mktemp("cluster"), []
    # Without a host, Dask would look for an outward-facing address and listen on all of them.
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

    settings = os.environ | {
        "DASK_DISTRIBUTED__SCHEDULER__WORKER_TTL": "8s",
        "PYTHONPATH": str(ROOT / "tests/support/slow_motion"),
        "HELD": str(held),
    }

    def launch(role, *arguments, cwd=folder):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *arguments, *local]
        processes.append(
            subprocess.Popen(command, cwd=cwd, env=settings, stderr=subprocess.DEVNULL)
        )
        return processes[-1]

    def worker(cwd=folder, wait=True):
        with distributed.Client(address, set_as_default=False) as client:
            count = len(client.nthreads())
            process = launch("worker", address, "--no-nanny", "--nthreads", "1", cwd=cwd)
            if wait:
                client.wait_for_workers(count + 1, timeout=120)
        return process

    try:
        file = folder / "scheduler.json"
        scheduler = launch("scheduler", "--port", "0", "--scheduler-file", file)
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        yield address, worker, scheduler
    finally:
        for process in processes:
            process.kill()
            process.wait()


def found(out):
    lines = [line for line in runs(out) if line["algorithm"] == "paper"]
    return {(line["graph"], line["size"], line["nodes"]) for line in lines}


def freeze_in_a_task(client, process):
    """Leaves the worker frozen only if the scheduler is waiting for a task of its."""
    address = next(at for at, pid in client.run(os.getpid).items() if pid == process.pid)
    process.send_signal(signal.SIGSTOP)
    time.sleep(0.3)  # for what it has already sent
    if client.processing()[address]:
        return True
    process.send_signal(signal.SIGCONT)
    return False


def test_a_run_outlives_killed_and_frozen_workers_and_an_idle_timeout(
    cluster, held, write, tmp_path
):
    address, worker, scheduler = cluster
    write("spread.yaml", CONFIG % "own.gr, {graph: p_hat300-2, k: 272}")
    held.touch()
    write("own.gr", "p td 3 2\n1 2\n2 3\n")
    frozen, killed = worker(), worker()
    # A race that begins while the other worker is busy can be split only at its next checkpoint.
    run = start(tmp_path, *RUN, address, "--checkpoint-every", "1s")
    try:
        wait_until(lambda: pieces_stored(tmp_path / "results"))
        with distributed.Client(address, set_as_default=False) as client:
            client.run_on_scheduler(
                lambda dask_scheduler: setattr(dask_scheduler, "idle_timeout", 5)
            )
            wait_until(lambda: all(client.processing().values()))
            wait_until(lambda: freeze_in_a_task(client, frozen))
        orphans = descendants(killed)
        killed.kill()
        held.unlink()
        worker(wait=False)  # it joins late, and has to do all the rest
        errors = run.communicate(timeout=400)[1]
    finally:
        run.kill()
    # The run may end before it next counts the workers, and so not mention the frozen one.
    assert run.returncode == 0 and "has left" in errors and "pieces" in errors, errors
    assert found(tmp_path / "results") == {
        ("p_hat300-2", "", "207427"),
        ("own.gr", "1", "1"),
    }
    assert orphans and wait_until(lambda: all(map(is_gone, orphans)), 30)
    scheduler.wait(60)  # the time-out was in force


def test_the_pieces_of_a_killed_scheduler_go_on_in_an_adaptive_cluster(
    cluster, held, cli, write, tmp_path
):
    address, worker, scheduler = cluster
    out = tmp_path / "results"
    write("spread.yaml", CONFIG % "p_hat300-2")
    held.touch()
    worker()
    run = start(tmp_path, *RUN, address)
    try:
        wait_until(lambda: pieces_stored(out))
        scheduler.kill()
        errors = run.communicate(timeout=120)[1]
    finally:
        run.kill()
    assert run.returncode == 1 and "was lost" in errors and "Traceback" not in errors, errors
    assert pieces_stored(out)

    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=0, **local) as adaptive:
        adaptive.adapt(minimum=0, maximum=2)
        errors = cli(*RUN, adaptive.scheduler_address).stderr
    assert "has no worker" in errors and "resuming" in errors
    assert found(out) == {("p_hat300-2", "273", "211835")}


def test_a_mixed_cluster_refuses_other_code_and_reuses_any_kinds_rows(
    cluster, cli, write, tmp_path
):
    address, worker, _ = cluster
    write("spread.yaml", "problem: vc\ngraphs: [{generate: gnm, vertices: 30, edges: [60, 90]}]")
    edited = copy_of_package(tmp_path / "edited")
    edit(edited, "solvers/compiler/vectors.py", "_PAGE_BYTES = 4096", "_PAGE_BYTES = 8192")
    worker(cwd=edited)
    errors = cli(*RUN, address, status=1).stderr
    assert "is refused: it has other kernel sources" in errors
    assert not list(tmp_path.glob("results/*/records/*"))

    worker()
    assert "2 measured, 0 reused" in cli(*RUN, address, "--machine", "box").stdout
    unlike = copy_of_package(tmp_path / "unlike")
    edit(unlike, "harness/model/machine.py", "cores=cores,", "cores=cores + 1,")
    worker(cwd=unlike)
    assert "0 measured, 2 reused" in cli(*RUN, address, "--machine", "box").stdout
    assert {line["machine"] for line in runs(tmp_path / "results") if line["nodes"]} == {"box"}


def test_a_worker_whose_libraries_are_upgraded_goes_on_under_the_new_ones(
    cluster, cli, write, tmp_path
):
    address, worker, _ = cluster
    write("spread.yaml", "problem: vc\ngraphs: [{generate: gnm, vertices: 30, edges: 60}]")
    home = tmp_path / "home"
    home.mkdir()
    worker(cwd=home)
    cli(*RUN, address, "--machine", "box")
    write(home / "llvmlite-99.0.dist-info/METADATA", "Name: llvmlite\nVersion: 99.0\n")
    assert "1 measured, 0 reused" in cli(*RUN, address, "--machine", "box").stdout
    assert all("llvmlite=99.0" in line["versions"] for line in runs(tmp_path / "results"))


def test_a_nannys_settings_do_not_reach_what_is_measured(write, tmp_path):
    write("path.gr", "p td 3 2\n1 2\n2 3\n")
    write("says.sh", "env > said; echo 2")
    write("spread.yaml", "problem: vc\ngraphs: path.gr\ncontenders: [{command: [sh, says.sh]}]")
    environment = {"PATH": os.environ["PATH"], "MKL_NUM_THREADS": "1"} | {
        name: value for name, value in os.environ.items() if "HOME" in name or "CACHE" in name
    }
    script = (
        "import distributed, subprocess, sys\n"
        "local = {'host': '127.0.0.1', 'dashboard_address': '127.0.0.1:0', 'n_workers': 1}\n"
        "with distributed.LocalCluster(**local) as cluster:\n"
        "    subprocess.run([*sys.argv[1:], cluster.scheduler_address], check=True)"
    )
    command = [sys.executable, "-c", script, *COMMAND, *RUN]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True)
    said = (tmp_path / "said").read_text()
    assert "MKL_NUM_THREADS=1" in said  # the user's own
    assert "MALLOC_TRIM_THRESHOLD_" not in said and "OMP_NUM_THREADS" not in said
