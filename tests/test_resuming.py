import json
import random
import signal
import time
from contextlib import suppress

from running import answers_of, descendants, is_gone, start, wait_until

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


def break_a_run(folder, number, delay, control_key):
    """Sends the signal some time after a row has made progress, and returns the run's messages."""
    before = checkpoints(folder / "results")
    process = start(folder, *RUN)
    wait_until(
        lambda: any(key != control_key for key, _ in checkpoints(folder / "results") - before)
    )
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
    control = next(tmp_path.glob("unbroken/*/experiments/control.json"))
    control_key = json.loads(control.read_text())["rows"][0]["key"]
    generator = random.Random(0)
    messages = [
        break_a_run(tmp_path, number, generator.uniform(0, 0.3), control_key)
        for number in (signal.SIGKILL, signal.SIGINT, signal.SIGTERM, signal.SIGKILL)
    ]
    messages.append(cli(*RUN).stderr)
    assert sum("resuming" in errors for errors in messages) >= 2
    assert answers_of(tmp_path / "results") == answers_of(tmp_path / "unbroken")
    assert not checkpoints(tmp_path / "results")
