import random
import signal
import time
from contextlib import suppress

import pytest
from running import answers_of, descendants, is_gone, pieces_stored, runs, start, wait_until

import hybridbench
from hybridbench.harness.store.folders import load_results

pytestmark = pytest.mark.slow

CONFIG = """
    problem: vc
    contenders: [al, hybrid]
    prove: yes
    limits: {time: {smoke: none}, proof_time: {smoke: none}}
    graphs:
      - p_hat300-3
      - p_hat700-3
      - p_hat500-2
      - {graph: p_hat300-2, k: 272}
"""
RUN = ("run", "long.yaml", "--profile", "smoke", "--checkpoint-every", "0.1")


def checkpoints(out):
    found = set()
    for path in out.glob("*/checkpoints/*.npz"):
        with suppress(FileNotFoundError):
            found.add((path.stem, path.stat().st_mtime_ns))
    return found


def break_a_run(folder, number, delay, *options, until=checkpoints):
    """Sends the signal some time after a row has made progress, and returns the run's messages."""
    before = until(folder / "results")
    process = start(folder, *RUN, *options)
    wait_until(lambda: until(folder / "results") not in (before, set(), 0))
    time.sleep(delay)
    children = descendants(process)
    process.send_signal(number)
    errors = process.communicate(timeout=60)[1]
    assert process.returncode != 0 and "Traceback" not in errors
    assert number == signal.SIGKILL or "run the same command again" in errors
    assert children and wait_until(lambda: all(map(is_gone, children)), 20)
    return errors


def test_a_run_killed_at_random_moments_ends_as_an_unbroken_one(cli, write, tmp_path):
    write("long.yaml", CONFIG)
    cli(*RUN, "--out", "unbroken")
    generator = random.Random(0)
    messages = [
        break_a_run(tmp_path, number, generator.uniform(0, 0.3))
        for number in (signal.SIGKILL, signal.SIGINT, signal.SIGTERM, signal.SIGKILL)
    ]
    messages.append(cli(*RUN).stderr)
    assert sum("resuming" in errors for errors in messages) >= 2
    assert answers_of(tmp_path / "results") == answers_of(tmp_path / "unbroken")
    assert not checkpoints(tmp_path / "results")


def test_a_split_row_survives_signals_and_a_limited_run_and_ends_on_one_job(cli, write, tmp_path):
    out, head = tmp_path / "results", CONFIG[: CONFIG.index("graphs")]
    write("long.yaml", head + "graphs: p_hat500-2")
    for number in (signal.SIGKILL, signal.SIGINT):
        break_a_run(tmp_path, number, 0, "--jobs", "2", until=pieces_stored)
    stored = pieces_stored(out)
    write("brief.yaml", head.replace("{time: {smoke: none}, ", "{") + "graphs: p_hat500-2")
    assert "resuming" not in cli("run", "brief.yaml", "--profile", "smoke").stderr
    assert pieces_stored(out) == stored > 1
    assert "resuming" in cli(*RUN).stderr
    found = {(line["size"], line["nodes"]) for line in runs(out) if line["algorithm"] == "paper"}
    assert found == {("464", "5127769")} and not checkpoints(out)


def test_a_stopped_row_goes_on_under_a_larger_limit_even_after_a_shorter_fresh_run(write, tmp_path):
    out = tmp_path / "results"

    def run(nodes, **options):
        text = f"problem: vc\nproject: no\ngraphs: p_hat300-2\nlimits: {{nodes: {nodes}}}"
        text = text.replace("{nodes", "{time: {smoke: none}, nodes")
        frame = hybridbench.run(write("row.yaml", text), profile="smoke", out=out, **options)
        return load_results(out)[0].records[frame["record"][0]]

    stopped = run(150_000)
    assert run(100, fresh=True) == stopped
    whole = run(10**6)
    assert [part.run for part in whole.earlier] == [stopped.run]
    outcome = whole.outcomes["paper/al"]
    assert (outcome.status, outcome.size, outcome.nodes) == ("optimal", 273, 211_835)
    assert outcome.totals[0] > stopped.outcomes["paper/al"].totals[0] and not checkpoints(out)


def test_sigterm_to_every_process_leaves_a_checkpoint_and_no_failure(cli, write, tmp_path):
    out = tmp_path / "results"
    write("long.yaml", "problem: vc\nproject: no\nlimits: {time: {smoke: 1h}}\ngraphs: p_hat700-1")
    process = start(tmp_path, *RUN)
    wait_until(lambda: checkpoints(out))
    for child in descendants(process):
        child.terminate()
    time.sleep(0.2)  # the order in which they get it is not fixed
    process.terminate()
    errors = process.communicate(timeout=60)[1]
    assert process.returncode == 130 and "FAILED" not in errors and checkpoints(out)
    assert all(record.error is None for record in load_results(out)[0].records.values())

    # A short run does not adopt that checkpoint, so removing the short run does not take it.
    long_run = checkpoints(out)
    write("long.yaml", "problem: vc\nproject: no\nlimits: {nodes: 5}\ngraphs: p_hat700-1")
    assert "resuming" not in cli(*RUN).stderr
    cli("remove", "--run", runs(out)[0]["run"], "--yes")
    assert checkpoints(out) == long_run


def test_each_listing_of_a_graph_keeps_to_its_own_limit(write, tmp_path):
    entries = [f"{{graph: p_hat300-2, limits: {{nodes: {nodes}}}}}" for nodes in (100_000, 1_000)]
    text = f"problem: vc\nproject: no\ncontenders: hybrid\ngraphs: [{', '.join(entries)}]"
    frame = hybridbench.run(write("row.yaml", text), out=tmp_path / "results", quiet=True)
    assert list(frame["nodes"]) == [100_000, 1_000]
