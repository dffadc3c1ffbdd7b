"""A budget: once every row has its estimate, which races go on, and in what order."""

import time
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from math import inf

from hybridbench.harness.execution.agenda import Task, are_plain
from hybridbench.harness.execution.ledger import Ledger
from hybridbench.harness.model.limits import Limits

# A race whose end nothing foretells goes on in steps, each with a longer time limit.
FIRST_STEP_SECONDS, STEP_GROWTH = 30, 8


@dataclass(frozen=True, eq=False)
class Step:
    """What a stopped race may do next."""

    task: Task
    stopped: Task  # the race under the limits of the profile
    seconds: float  # that it is expected to take on one core
    finishes: bool
    is_first: bool  # whether it would give its row the first plain pair that is measured to the end

    @property
    def place(self) -> tuple[bool, bool, float]:
        return not self.task.is_printed, not self.task.is_plain, self.seconds


@dataclass
class Budget:
    """With a finite `dearest`, it is the share of a default run: it never cuts the estimates short,
    and goes only to plain pairs of printed rows that should end within that many seconds. Rows
    that have no such pair yet come first."""

    deadline: float  # on the monotonic clock
    dearest: float = inf
    _steps: dict[Task, Step] = field(default_factory=dict)  # by the race that has stopped
    _begun: dict[Task, tuple[Step, float]] = field(default_factory=dict)  # and since when
    _failed: set[Task] = field(default_factory=set)

    @property
    def is_strict(self) -> bool:
        return self.dearest == inf

    @property
    def is_done(self) -> bool:
        return not self._steps

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def consider(self, tasks: Iterable[Task], ledger: Ledger) -> None:
        """Works out the next step of each of these races from what the ledger has now."""
        begun = {step.stopped for step, _ in self._begun.values()}
        for task in (task for task in tasks if task not in begun and task not in self._failed):
            self._steps.pop(task, None)
            if task.fate != "failed" and (step := _step_of(task, ledger)):
                self._steps[task] = step

    def fitting(self, seconds: float, workers: int, taken: float = 0) -> list[Step]:
        """The steps that fit into that wall time, in order, beside `taken` seconds of work."""
        room, steps = seconds * workers - taken, []
        for step in self._in_order():
            if step.seconds <= (room if step.task.job.can_split else min(room, seconds)):
                room -= step.seconds
                steps.append(step)
        return steps

    def next_steps(self, workers: int) -> list[Step]:
        """If none fits, the first one begins all the same, and leaves a checkpoint. But a race
        that has begun gets the idle workers first."""
        now = time.monotonic()
        taken = sum(max(0, step.seconds - (now - since)) for step, since in self._begun.values())
        steps = self.fitting(self.seconds_left, workers, taken)
        if steps or not self.is_strict or any(task.job.can_split for task in self._begun):
            return steps
        return self._in_order()

    def _in_order(self) -> list[Step]:
        if self.is_strict:
            return sorted(self._steps.values(), key=lambda step: step.place)
        steps = [
            step for step in self._steps.values() if step.place <= (False, False, self.dearest)
        ]
        return sorted(steps, key=lambda step: (not step.is_first, step.seconds))

    def begin(self, task: Task) -> None:
        for step in [step for step in self._steps.values() if step.task is task]:
            self._begun[task] = self._steps.pop(step.stopped), time.monotonic()

    def end(self, task: Task) -> Task:
        """Returns the race that the task was a step of, or else the task itself."""
        if task not in self._begun:
            return task
        stopped = self._begun.pop(task)[0].stopped
        if task.fate == "failed":
            self._failed.add(stopped)
        return stopped


def _step_of(task: Task, ledger: Ledger) -> Step | None:
    """A budget lifts the limits on time. Those on nodes and memory stay, as in the full profile."""
    full = task.job.profiles["full"]
    limits = Limits(nodes=full.nodes, memory_bytes=full.memory_bytes)
    job = replace(task.job, limits=limits)
    good = [record for record in ledger.records_of(job) if record.error is None]
    if not good or good[-1].finished:
        return None
    seconds = ledger.expected_seconds(job)
    finishes = seconds < inf
    if not finishes:
        longest = max(outcome.seconds for outcome in good[-1].outcomes.values())
        limits = replace(limits, seconds=max(FIRST_STEP_SECONDS, STEP_GROWTH * longest))
        job = replace(job, limits=limits)
        seconds = job.most_seconds
    going_on = Task(job, task.title, is_printed=task.is_printed, is_plain=task.is_plain)
    ended = (record for record in ledger.current(job.row) if record.finished)
    is_first = finishes and not any(are_plain(record.outcomes) for record in ended)
    return None if ledger.is_stored(job) else Step(going_on, task, seconds, finishes, is_first)
