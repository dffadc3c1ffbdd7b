"""Hands the rows that are not stored yet to free slots, and stores what comes back."""

import time
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Protocol

from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.config.plan import Plan
from hybridbench.harness.execution.local import POLL_SECONDS
from hybridbench.harness.execution.messages import (
    BadCheckpoint,
    Checkpoint,
    Idle,
    Message,
    Progress,
    RowRequest,
)
from hybridbench.harness.execution.progress import Display, row_title
from hybridbench.harness.model.jobs import Job, RowJob, key_of
from hybridbench.harness.model.records import Machine, Record
from hybridbench.harness.model.tables import CONTROL
from hybridbench.harness.store.folders import Store
from hybridbench.solvers.core.errors import InputWarning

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
    losses: int = 0


@dataclass
class Summary:
    machines: dict[str, Machine] = field(default_factory=dict)
    measured: int = 0
    reused: int = 0
    failures: list[str] = field(default_factory=list)


class Scheduler:
    """A row is done once any machine of the pool has its record. Each machine that measures
    anything measures the control row first."""

    def __init__(
        self, plans: list[Plan], out: Path, fresh: bool, checkpoint_seconds: float, quiet: bool
    ) -> None:
        self._plans, self._out = plans, out
        self._fresh, self._checkpoint_seconds = fresh, checkpoint_seconds
        tasks = {}
        for plan in reversed(plans):
            for row, job in reversed(list(zip(plan.experiment.rows, plan.jobs, strict=True))):
                title = row_title(plan.experiment, row)
                is_control = plan.experiment.name == CONTROL
                tasks[content_hash(job.content())] = _Task(title, job, is_control)
        self._control = next(task for task in tasks.values() if task.is_control)
        self._waiting = [task for task in reversed(tasks.values()) if not task.is_control]
        self._running: dict[Slot, _Task] = {}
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
            store = self._store(machine)
            store.save_machine(machine)
            for plan in self._plans:
                store.save_experiment(plan.on(machine))
            for task in [task for task in self._waiting if self._is_stored(task, machine)]:
                self._waiting.remove(task)
                self._summary.reused += 1
                self._display.finish(f"reused   {task.title}")
            if not self._is_stored(self._control, machine):
                self._needs_control.add(machine.name)
        return slots

    def _is_stored(self, task: _Task, machine: Machine) -> bool:
        record = None if self._fresh else self._store(machine).record(key_of(task.job, machine))
        return record is not None and record.error is None

    def _next(self, slot: Slot) -> _Task | None:
        name = slot.machine.name
        if name not in self._controlled and (self._waiting or name in self._needs_control):
            self._controlled.add(name)
            return self._control
        return self._waiting.pop(0) if self._waiting else None

    def _start(self, slot: Slot, task: _Task) -> None:
        key = key_of(task.job, slot.machine)
        resumes = task.losses or not (self._fresh or task.is_control)
        checkpoint = self._store(slot.machine).checkpoint(key) if resumes else None
        if checkpoint:
            self._display.say(f"resuming {task.title}")
        self._running[slot] = task
        job = replace(task.job, given=task.job.graph) if isinstance(task.job, RowJob) else task.job
        slot.start(RowRequest(job, key, slot.machine, checkpoint, self._checkpoint_seconds))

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
        task, store = self._running[slot], self._store(slot.machine)
        if isinstance(message, Progress):
            self._display.show(f"{task.title}: {message.activity}")
        elif isinstance(message, Checkpoint):
            store.save_checkpoint(key_of(task.job, slot.machine), message.content)
        elif isinstance(message, BadCheckpoint):
            path = store.checkpoint_path(key_of(task.job, slot.machine))
            warnings.warn(
                f"{path}: {message.cause}, so its row starts again", InputWarning, stacklevel=1
            )
        elif isinstance(message, Idle):
            del self._running[slot]
        else:
            store.save_record(message)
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
        task = self._running[slot]
        task.losses += 1
        if task.losses >= MOST_LOSSES:
            key = key_of(task.job, slot.machine)
            error = f"{MOST_LOSSES} workers were lost while they ran it"
            self._handle(slot, Record(key=key, machine=slot.machine, error=error))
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

    def _store(self, machine: Machine) -> Store:
        return Store(self._out / machine.name)
