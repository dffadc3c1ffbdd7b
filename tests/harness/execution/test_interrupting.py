"""A signal at every line of the scheduler's loop, while a race that counts is in pieces."""

import signal
import sys
from collections import deque
from functools import cache
from itertools import count

import made_up
import pretend
import pytest
from racing import Keeper

from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.execution import scheduling
from hybridbench.harness.execution.ledger import RunSettings
from hybridbench.harness.execution.messages import Idle
from hybridbench.harness.instances import generators
from hybridbench.harness.measurement import phases, race
from hybridbench.harness.measurement.pieces import work_on
from hybridbench.solvers.core.sources import AT_START

CONFIG = (
    "problem: mce\nproject: no\ncontenders: hybrid\ngraphs: {generate: moon_moser, vertices: 15}"
)
LOOP = ("scheduling.py", "open_races.py", "splitting.py")


class Slot(pretend.Worker):
    """Measures in the test's own process, a few turns of a piece at a time."""

    def start(self, request):
        trace = sys.gettrace()
        sys.settrace(None)
        if made_up.TWIN in request.job.algorithms:
            super().start(request)
        elif request.assignment:
            turns = deque([True] * 4 + [False]).popleft
            self._messages = [work_on(request.job, request.assignment, Keeper(), turns, {})]
        else:
            keeper = Keeper(request.may_split)
            measured = phases.measure(request.job, request.state, keeper)
            self._messages = [*keeper.kept, measured or Idle()]
        sys.settrace(trace)


def run(out, plans, interrupt_at=None, jobs=3):
    """Returns the lines of the loop that ran, each the first time that it did."""
    pool, slots, lines = Slot(), [Slot() for _ in range(jobs)], {}
    pool.slots = lambda: slots

    def trace(frame, event, _argument):
        if not frame.f_code.co_filename.endswith(LOOP):
            return None
        line = frame.f_code.co_filename, frame.f_lineno
        if event == "line" and line not in lines and any(out.glob("desk/checkpoints/*")):
            lines[line] = None
            if line == interrupt_at:
                signal.raise_signal(signal.SIGTERM)
        return trace

    scheduler = scheduling.Scheduler(
        plans, RunSettings(out, "full", False, sources=AT_START), quiet=True
    )
    handler = signal.signal(signal.SIGTERM, signal.default_int_handler)  # as the command sets it
    sys.settrace(trace if interrupt_at is not False else None)
    try:
        scheduler.run(pool)
    except KeyboardInterrupt:
        assert interrupt_at
    finally:
        sys.settrace(None)
        signal.signal(signal.SIGTERM, handler)
    return list(lines)


@pytest.mark.slow
def test_no_piece_is_lost_or_counted_twice(tmp_path, write, monkeypatch):
    monkeypatch.setattr(race, "LONGEST_REPEATED_SECONDS", 0)
    monkeypatch.setattr(scheduling.time, "sleep", lambda _: None)
    monkeypatch.setattr("os.fsync", lambda _: None)
    plans = load_plans([write("count.yaml", CONFIG)], "full")
    monkeypatch.setattr(generators, "p_hat", cache(generators.p_hat))  # the control's graph
    lines = run(tmp_path / "unbroken", plans)
    ((cliques, nodes, pieces),) = pretend.shown(tmp_path / "unbroken", "count", "nodes", "pieces")
    assert cliques == 3**5 and pieces > 5 and len(lines) > 100
    for number, line in zip(count(), lines):
        out = tmp_path / str(number)
        run(out, plans, line)
        run(out, plans, False, jobs=3 if number % 2 else 1)
        assert pretend.shown(out, "status", "count", "nodes") == [("complete", 3**5, nodes)], line
