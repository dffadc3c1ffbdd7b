"""A real scheduler and real worker processes, all on loopback."""

import json
import subprocess
import sys

import pytest
from package_copy import copy_of_package, edit
from running import descendants, is_gone, runs, start, wait_until

distributed = pytest.importorskip("distributed")

CONFIG = """
    problem: vc
    limits: {time: {smoke: none}}
    graphs: [p_hat500-2, {graph: p_hat500-2, k: 463}, own.gr]
"""


@pytest.fixture
def cluster(tmp_path_factory):
    """Yields the scheduler's address, and a function that starts a worker in a given folder."""
    folder, processes = tmp_path_factory.mktemp("cluster"), []
    # Without a host, Dask would look for an outward-facing address and listen on all of them.
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

    def launch(role, *arguments, cwd=folder):
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *arguments, *local]
        processes.append(subprocess.Popen(command, cwd=cwd, stderr=subprocess.DEVNULL))
        return processes[-1]

    def worker(cwd=folder):
        with distributed.Client(address, set_as_default=False) as client:
            count = len(client.nthreads())
            process = launch("worker", address, "--no-nanny", "--nthreads", "1", cwd=cwd)
            client.wait_for_workers(count + 1, timeout=120)
        return process

    try:
        file = folder / "scheduler.json"
        launch("scheduler", "--port", "0", "--scheduler-file", file)
        wait_until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        yield address, worker
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_run_survives_a_worker_killed_in_mid_row(cluster, write, tmp_path):
    address, worker = cluster
    workers = [worker(), worker()]
    write("spread.yaml", CONFIG)
    write("own.gr", "p td 3 2\n1 2\n2 3\n")
    run = start(
        tmp_path,
        "run",
        "spread.yaml",
        "--profile",
        "smoke",
        "--scheduler",
        address,
        "--checkpoint-every",
        "0.1",
    )

    # Either worker has a row in hand while two rows have checkpoints.
    wait_until(lambda: len(list(tmp_path.glob("results/*/checkpoints/*.npz"))) >= 2)
    orphans = descendants(workers[1])
    workers[1].kill()
    errors = run.communicate(timeout=400)[1]
    assert run.returncode == 0 and "goes to another" in errors, errors
    found = {(line["graph"], line["size"], line["nodes"]) for line in runs(tmp_path / "results")}
    assert found == {
        ("p_hat500-2", "464", "5127769"),
        ("p_hat500-2", "", "5127761"),
        ("own.gr", "1", "1"),
    }
    assert orphans and wait_until(lambda: all(map(is_gone, orphans + descendants(workers[0]))), 30)


def test_a_worker_with_other_kernel_sources_is_refused(cluster, cli, tmp_path):
    address, worker = cluster
    edited = copy_of_package(tmp_path / "edited")
    edit(edited, "solvers/core/vectors.py", "_PAGE_BYTES = 4096", "_PAGE_BYTES = 8192")
    worker(cwd=edited)
    errors = cli("run", "table3", "--profile", "smoke", "--scheduler", address, status=1).stderr
    assert "is refused: it has other kernel sources" in errors
    assert not list(tmp_path.glob("results/*/records/*"))
