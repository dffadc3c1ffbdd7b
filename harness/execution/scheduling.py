"""Hands the rows that are not stored yet to free slots, and stores what comes back."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.config.plan import Plan
from hybridbench.harness.execution.ledger import Attempt, Ledger, RunSettings
from hybridbench.harness.execution.local import POLL_SECONDS
from hybridbench.harness.execution.messages import Checkpoint, Idle, Message, Progress, RowRequest
from hybridbench.harness.execution.progress import Display
from hybridbench.harness.model.experiments import row_title
from hybridbench.harness.model.jobs import Job
from hybridbench.harness.model.records import Machine, Record
from hybridbench.harness.model.tables import CONTROL
from hybridbench.solvers.core.errors import InputError, RunError

GRACE_SECONDS = 0.5  # for last checkpoints, after Ctrl-C
MOST_LOSSES = 3  # of workers under one row, before the row takes the blame


class SlotLost(Exception):
    """The slot's machine is out of reach."""


class Slot(Protocol):
    machine: Machine

    def start(self, request: RowRequest) -> None: ...
    def poll(self) -> list[Message]: ...
    def interrupt(self) -> None: ...


class Pool(Protocol):
    def slots(self) -> Sequence[Slot]: ...
    def prepare(self, jobs: Iterable[Job], quiet: bool) -> None: ...
    def close(self) -> None: ...


@dataclass(eq=False)
class _Task:
    title: str
    job: Job
    is_control: bool = False
    is_printed: bool = False
    losses: int = 0


@dataclass
class Summary:
    machines: dict[str, Machine] = field(default_factory=dict)
    measured: int = 0
    reused: int = 0
    failures: list[str] = field(default_factory=list)


class Scheduler:
    """A row is done once any machine of the pool has its record. Each machine that measures
    anything measures the control row first. The rows that the paper prints come next."""

    def __init__(self, plans: list[Plan], settings: RunSettings, quiet: bool) -> None:
        self._plans, self._settings = plans, settings
        tasks: dict[str, _Task] = {}
        for plan in plans:
            for row, job in zip(plan.experiment.rows, plan.jobs, strict=True):
                task = _Task(row_title(plan.experiment, row), job, plan.experiment.name == CONTROL)
                task = tasks.setdefault(content_hash(job.content()), task)
                task.is_printed |= row.paper.printed if row.paper else bool(plan.experiment.growth)
        self._control = next(task for task in tasks.values() if task.is_control)
        self._waiting = [task for task in tasks.values() if not task.is_control]
        self._waiting.sort(key=lambda task: not task.is_printed)
        self._ledgers: dict[str, Ledger] = {}
        self._running: dict[Slot, tuple[_Task, Attempt]] = {}
        self._controlled: set[str] = set()
        self._needs_control: set[str] = set()
        self._display = Display(len(self._waiting), quiet)
        self._summary = Summary()

    def run(self, pool: Pool) -> Summary:
        try:
            while not self._meet(pool.slots()):
                time.sleep(POLL_SECONDS)
            if self._waiting or self._needs_control:
                self._display.say(
                    f"{len(self._waiting)} rows to measure; compiling what the cache lacks"
                )
                pool.prepare(
                    (task.job for task in (self._control, *self._waiting)), self._display.quiet
                )
            self._display.begin()
            while self._step(pool):
                time.sleep(POLL_SECONDS)
        except KeyboardInterrupt:
            self._collect_last_checkpoints()
            self._display.say("interrupted; run the same command again to resume")
            raise
        finally:
            self._display.close()
        return self._summary

    def _step(self, pool: Pool) -> bool:
        slots = self._meet(pool.slots())
        for slot in dict.fromkeys([*self._running, *slots]):
            if self._listen(slot) and slot not in self._running and (task := self._next(slot)):
                self._start(slot, task)
        return bool(self._waiting or self._running)

    def _meet(self, slots: Sequence[Slot]) -> Sequence[Slot]:
        """Opens the folder of each new machine, and strikes off the rows that it has."""
        for machine in (slot.machine for slot in slots):
            if machine.name in self._summary.machines:
                continue
            self._summary.machines[machine.name] = machine
            ledger = self._ledgers[machine.name] = Ledger(machine, self._plans, self._settings)
            ledger.save_plans()
            for plan in ledger.unfinished_editions():
                for row, job in zip(plan.experiment.rows, plan.jobs, strict=True):
                    title = f"{row_title(plan.experiment, row)} (earlier edition)"
                    self._waiting.insert(0, _Task(title, job))
                    self._display.add_row()
            for task in [task for task in self._waiting if ledger.is_stored(task.job)]:
                self._waiting.remove(task)
                self._summary.reused += 1
                self._display.finish(f"reused   {task.title}")
            if not ledger.is_stored(self._control.job):
                self._needs_control.add(machine.name)
        return slots

    def _next(self, slot: Slot) -> _Task | None:
        name = slot.machine.name
        if name not in self._controlled and (self._waiting or name in self._needs_control):
            self._controlled.add(name)
            return self._control
        return self._waiting.pop(0) if self._waiting else None

    def _start(self, slot: Slot, task: _Task) -> None:
        attempt = self._ledgers[slot.machine.name].attempt(
            task.job, slot.machine, not task.is_control
        )
        self._running[slot] = task, attempt
        try:
            request = attempt.request()
        except (InputError, RunError) as error:  # its graph cannot be built
            self._handle(slot, attempt.failure(str(error)))
            return
        if request.snapshot:
            self._display.say(f"resuming {task.title}")
        slot.start(request)

    def _listen(self, slot: Slot) -> bool:
        """Handles the slot's messages. Returns False if the slot is lost."""
        try:
            messages = slot.poll()
        except SlotLost as loss:
            if slot in self._running:
                self._reassign(slot, str(loss))
            return False
        for message in messages:
            self._handle(slot, message)
        return True

    def _handle(self, slot: Slot, message: Message) -> None:
        task, attempt = self._running[slot]
        if isinstance(message, Progress):
            self._display.show(f"{task.title}: {message.activity}")
        elif isinstance(message, Checkpoint):
            if not task.is_control:
                attempt.save_checkpoint(message.snapshot)
        elif isinstance(message, Idle):
            del self._running[slot]
        else:
            attempt.save_record(message)
            del self._running[slot]
            self._count(task, message)

    def _count(self, task: _Task, record: Record) -> None:
        if record.error:
            self._summary.failures.append(f"{task.title}: {record.error}")
            line = f"FAILED   {task.title}: {record.error}"
        else:
            self._summary.measured += not task.is_control
            line = f"measured {task.title} in {record.wall_seconds:.1f} s"
        (self._display.say if task.is_control else self._display.finish)(line)

    def _reassign(self, slot: Slot, cause: str) -> None:
        task, attempt = self._running[slot]
        task.losses += 1
        if task.losses >= MOST_LOSSES:
            self._handle(
                slot, attempt.failure(f"{MOST_LOSSES} workers were lost while they ran it")
            )
            return
        del self._running[slot]
        self._display.say(f"{cause}; {task.title} goes to another")
        if task.is_control:
            self._controlled.discard(slot.machine.name)
            self._needs_control.add(slot.machine.name)
        else:
            self._waiting.insert(0, task)

    def _collect_last_checkpoints(self) -> None:
        for slot in self._running:
            slot.interrupt()
        deadline = time.monotonic() + GRACE_SECONDS
        while self._running and time.monotonic() < deadline:
            for slot in list(self._running):
                self._listen(slot)
            time.sleep(POLL_SECONDS)
