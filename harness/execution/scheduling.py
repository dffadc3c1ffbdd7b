"""Hands the rows that are not stored yet to free slots, and stores what comes back."""

import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.config.plan import Plan
from hybridbench.harness.execution.ledger import Attempt, Ledger, RunSettings
from hybridbench.harness.execution.local import POLL_SECONDS
from hybridbench.harness.execution.messages import Checkpoint, Message, Progress, RowRequest
from hybridbench.harness.execution.open_rows import OpenRow, Task
from hybridbench.harness.execution.progress import Display
from hybridbench.harness.model.experiments import row_title
from hybridbench.harness.model.jobs import Job
from hybridbench.harness.model.pieces import PieceResult
from hybridbench.harness.model.records import Machine, Record
from hybridbench.harness.model.tables import CONTROL
from hybridbench.solvers.core.errors import InputError, RunError

GRACE_SECONDS = 0.5  # for last checkpoints, after Ctrl-C
UNDISTURBED_SECONDS = 0.3  # that a piece runs before an idle slot may ask for a part of it
PIECE_POLL_SECONDS = 0.005


class Slot(Protocol):
    machine: Machine

    def start(self, request: RowRequest) -> None: ...
    def poll(self) -> list[Message]: ...
    def interrupt(self) -> None: ...


class Pool(Protocol):
    def slots(self) -> Sequence[Slot]: ...
    def prepare(self, jobs: Iterable[Job], quiet: bool) -> None: ...
    def close(self) -> None: ...


@dataclass
class _Work:
    row: OpenRow
    request: RowRequest
    began: float = field(default_factory=time.monotonic)


@dataclass
class Summary:
    machines: dict[str, Machine] = field(default_factory=dict)
    measured: int = 0
    reused: int = 0
    failures: list[str] = field(default_factory=list)


class Scheduler:
    """A row is done once any machine of the pool has its record. Each machine that measures
    anything measures the control row first. The rows that the paper prints come next. A row that
    has begun keeps one slot, and gets more once no other row waits."""

    def __init__(self, plans: list[Plan], settings: RunSettings, quiet: bool) -> None:
        self._plans, self._settings = plans, settings
        tasks: dict[str, Task] = {}
        for plan in plans:
            for row, job in zip(plan.experiment.rows, plan.jobs, strict=True):
                task = Task(row_title(plan.experiment, row), job, plan.experiment.name == CONTROL)
                task = tasks.setdefault(content_hash(job.content()), task)
                task.is_printed |= row.paper.printed if row.paper else bool(plan.experiment.growth)
        self._control = next(task for task in tasks.values() if task.is_control)
        self._waiting = [task for task in tasks.values() if not task.is_control]
        self._waiting.sort(key=lambda task: not task.is_printed)
        self._ledgers: dict[str, Ledger] = {}
        self._open: list[OpenRow] = []
        self._running: dict[Slot, _Work] = {}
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
                in_pieces = any(row.split for row in self._open)
                time.sleep(PIECE_POLL_SECONDS if in_pieces else POLL_SECONDS)
        except KeyboardInterrupt:
            self._collect_last_checkpoints()
            self._display.say("interrupted; run the same command again to resume")
            raise
        finally:
            self._display.close()
        return self._summary

    def _step(self, pool: Pool) -> bool:
        slots = self._meet(pool.slots())
        self._listen()
        kinds: dict[str, list[Slot]] = {}
        for slot in slots:
            kinds.setdefault(slot.machine.name, []).append(slot)
        for row in [row for row in self._open if row.latest.machine.name not in kinds]:
            self._give_back(row)
        for name, alike in kinds.items():
            self._employ(name, alike)
        for row in self._open:
            row.save_pieces()
        return bool(self._waiting or self._open)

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
                    self._waiting.insert(0, Task(title, job))
                    self._display.add_row()
            begun = [row for row in self._open if not row.task.is_control]
            for begun_row in (row for row in begun if ledger.is_stored(row.task.job)):
                self._close(begun_row)
                self._waiting.append(begun_row.task)
            for task in [task for task in self._waiting if ledger.is_stored(task.job)]:
                self._waiting.remove(task)
                self._summary.reused += 1
                self._display.finish(f"reused   {task.title}")
            if not ledger.is_stored(self._control.job):
                self._needs_control.add(machine.name)
        return slots

    def _employ(self, name: str, slots: list[Slot]) -> None:
        """Gives work to the idle ones among the slots of one kind of machine."""
        idle = [slot for slot in slots if slot not in self._running]
        while idle and (row := self._next(idle[0].machine)):
            others = sum(other.latest.machine.name == name for other in self._open) - 1
            share = (1, 1) if self._waiting else (len(idle), len(slots) - others)
            request = row.request(*share, may_split=len(slots) > 1)
            self._running[idle[0]] = _Work(row, request)
            idle.pop(0).start(request)
        for slot in slots if idle else ():
            work = self._running.get(slot)
            given = work and work.request.assignment
            can_share = given and given.piece.nodes is None and not given.legs
            if work and can_share and time.monotonic() - work.began > UNDISTURBED_SECONDS:
                slot.interrupt()

    def _next(self, machine: Machine) -> OpenRow | None:
        name = machine.name
        ready = [row for row in self._open if row.latest.machine.name == name and row.has_work]
        least_served = min(ready, key=lambda row: row.running, default=None)
        is_needed = self._waiting or name in self._needs_control
        if name not in self._controlled and is_needed:
            self._controlled.add(name)
            return self._begin(self._control, machine)
        while self._waiting and not (least_served and not least_served.running):
            if row := self._begin(self._waiting.pop(0), machine):
                return row
        return least_served

    def _begin(self, task: Task, machine: Machine) -> OpenRow | None:
        attempt = self._ledgers[machine.name].attempt(task.job, machine, not task.is_control)
        try:
            row = OpenRow(task, attempt)
        except (InputError, RunError) as error:  # its graph cannot be built
            self._store(task, attempt, attempt.failure(str(error)))
            return None
        if row.latest.snapshot:
            self._display.say(f"resuming {task.title}")
        self._open.append(row)
        return row

    def _listen(self) -> None:
        for slot, work in list(self._running.items()):
            for message in slot.poll():
                if not isinstance(message, Progress | Checkpoint):
                    del self._running[slot]
                    work.row.running -= 1
                if work.row in self._open:
                    self._handle(work, message)

    def _handle(self, work: _Work, message: Message) -> None:
        row, given = work.row, work.request.assignment
        if isinstance(message, Progress):
            activity = row.split.activity() if row.split else message.activity
            self._display.show(f"{row.task.title}: {activity}")
        elif isinstance(message, Checkpoint):
            row.keep(message.snapshot)
        elif isinstance(message, Record):
            if row.requests > 1:
                seconds = round(time.monotonic() - row.began, 3)
                message = message.model_copy(update={"wall_seconds": seconds})
            self._close(row)
            self._store(row.task, row.attempt, message)
        elif given and row.split:
            untouched = PieceResult([given.piece])
            row.split.absorb(
                given.piece, message if isinstance(message, PieceResult) else untouched
            )
            row.note_piece()

    def _store(self, task: Task, attempt: Attempt, record: Record) -> None:
        attempt.save_record(record)
        if record.error:
            self._summary.failures.append(f"{task.title}: {record.error}")
            line = f"FAILED   {task.title}: {record.error}"
        else:
            self._summary.measured += not task.is_control
            line = f"measured {task.title} in {record.wall_seconds:.1f} s"
            if (pieces := sum(tree.pieces for tree in record.trees)) > len(record.trees):
                line += f", in {pieces:,} pieces"
        (self._display.say if task.is_control else self._display.finish)(line)

    def _close(self, row: OpenRow) -> None:
        row.save_pieces()
        self._open.remove(row)
        for slot, work in self._running.items():
            if work.row is row:
                slot.interrupt()

    def _give_back(self, row: OpenRow) -> None:
        """No machine of the row's kind is left. Its checkpoint stays, for when one is back."""
        self._close(row)
        name = row.latest.machine.name
        if row.task.is_control:
            self._controlled.discard(name)
            self._needs_control.add(name)
        else:
            self._display.say(f"no worker of {name} is left; {row.task.title} goes to another")
            self._waiting.insert(0, row.task)

    def _collect_last_checkpoints(self) -> None:
        for slot in self._running:
            slot.interrupt()
        deadline = time.monotonic() + GRACE_SECONDS
        while self._running and time.monotonic() < deadline:
            self._listen()
            time.sleep(POLL_SECONDS)
        for row in self._open:
            row.save_pieces()
