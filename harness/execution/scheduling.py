"""Hands the tasks that are not stored yet to free slots, and stores what comes back."""

import time
from collections import Counter
from collections.abc import Callable, Collection, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Protocol

from hybridbench.harness.common.signals import noting_interrupts
from hybridbench.harness.config.plan import Plan
from hybridbench.harness.execution.agenda import Agenda, Fate, Task
from hybridbench.harness.execution.budget import Budget
from hybridbench.harness.execution.ledger import Attempt, Ledger, RunSettings
from hybridbench.harness.execution.local import POLL_SECONDS
from hybridbench.harness.execution.messages import Answer, Idle, Message, Progress, Request
from hybridbench.harness.execution.open_races import OpenRace
from hybridbench.harness.execution.progress import Display
from hybridbench.harness.model.experiments import with_labels
from hybridbench.harness.model.jobs import Job
from hybridbench.harness.model.measurements import Measured
from hybridbench.harness.model.pieces import PieceResult
from hybridbench.harness.model.race_state import RaceState
from hybridbench.harness.model.records import Machine, Record
from hybridbench.solvers.core.errors import InputError, RunError

GRACE_SECONDS = 2  # for last checkpoints, after a signal
UNDISTURBED_SECONDS = 0.3  # that a request runs before an idle slot may ask for a part of it
PIECE_POLL_SECONDS = 0.005


class Slot(Protocol):
    machine: Machine

    def start(self, request: Request) -> None: ...
    def poll(self) -> list[Message]: ...
    def interrupt(self) -> bool:
        """Asks for the request to be handed back, and says whether an answer will come soon."""


class Pool(Protocol):
    def slots(self) -> Sequence[Slot]: ...
    def prepare(self, jobs: Iterable[Job], quiet: bool) -> Iterator[None]: ...
    def close(self) -> None: ...


@dataclass
class _Work:
    race: OpenRace
    request: Request
    began: float = field(default_factory=time.monotonic)

    @property
    def can_be_shared(self) -> bool:
        if time.monotonic() - self.began < UNDISTURBED_SECONDS:
            return False
        if given := self.request.assignment:
            return given.piece.nodes is None and not given.scouted_pieces
        return self.race.job.can_split and not self.request.may_split


@dataclass
class Summary:
    ledgers: dict[str, Ledger]  # by the machine's name
    rows: Counter[Fate | None]
    failures: list[str]
    finished: int  # races, by the budget
    workers: int


class Scheduler:
    """A task is done once any machine of the pool has its record. Each machine that measures
    anything measures the control first. A race that has begun keeps one slot, and is split among
    more once no other task is ready for them."""

    def __init__(
        self, plans: list[Plan], settings: RunSettings, quiet: bool, budget: Budget | None = None
    ) -> None:
        self._plans, self._settings, self._agenda = plans, settings, Agenda(plans)
        self._budget, self._finished, self._workers = budget or Budget(), 0, 1
        if self._budget.is_strict:
            self._agenda.put_published_first()
        self._ledgers: dict[str, Ledger] = {}
        self._open: list[OpenRace] = []
        self._running: dict[Slot, _Work] = {}
        self._homes: dict[str, str] = {}  # the machine of each row, so that its races stay together
        self._present: set[str] = set()  # the machines that have a slot now
        self._controlled: set[str] = set()
        self._needs_control: set[str] = set()
        self._failures: list[str] = []
        self._reused: dict[str, tuple[str, ...]] = {}  # the files checked, by a contender's label
        self._display = Display(len(self._agenda.rows), quiet, self._budget)

    def run(self, pool: Pool, meanwhile: Callable[[], object] | None = None) -> Summary:
        """A signal only sets a flag, which is read between steps, so no step is left half done.
        `meanwhile` is called once, when the first race is under way."""
        with noting_interrupts() as interrupts, closing(self._display):
            with closing(self._steps(pool)) as steps:
                for _ in steps:
                    unfinished = chain(self._agenda.waiting, (race.task for race in self._open))
                    if interrupts or self._budget.cuts_off(unfinished):
                        break
                    if self._running and meanwhile:
                        meanwhile()
                        meanwhile = None
                    in_pieces = any(race.split for race in self._open)
                    time.sleep(PIECE_POLL_SECONDS if in_pieces else POLL_SECONDS)
            self._collect_last_checkpoints()
            if interrupts:
                self._display.say("interrupted; run the same command again to resume")
                raise KeyboardInterrupt
            for label, files in self._reused.items():
                self._display.say(_reuse_notice(label, files))
        for race in self._open:
            self._display.cut_off(race.task, race.attempt.state)
            self._update_budget(race.task)
        fates = Counter(row.fate for row in self._agenda.rows)
        is_over = not fates[None] and not (self._budget.races_left and self._budget.is_strict)
        for ledger in self._ledgers.values() if self._settings.fresh and is_over else ():
            ledger.save_forms(is_over=True)
        return Summary(self._ledgers, fates, self._failures, self._finished, self._workers)

    def _steps(self, pool: Pool) -> Generator[None, None, None]:
        agenda = self._agenda
        while not self._meet(pool.slots()):
            yield
        jobs = [task.job for task in self._queue()]
        if jobs or self._needs_control:
            rows = sum(row.fate is None for row in agenda.rows)
            work = f"{rows} row{'s' * (rows != 1)} to measure"
            work = work if rows or not jobs else "races to finish"
            self._display.say(f"{work}; compiling what the cache lacks")
            yield from pool.prepare([agenda.control.job, *jobs], self._display.quiet)
        self._display.begin()
        while self._step(pool):
            yield

    def _step(self, pool: Pool) -> bool:
        slots = self._meet(pool.slots())
        self._workers = max(len(slots), 1)
        self._listen()
        kinds: dict[str, list[Slot]] = {}
        for slot in slots:
            kinds.setdefault(slot.machine.name, []).append(slot)
        for race in [race for race in self._open if race.machine.name not in kinds]:
            self._give_back(race)
        self._present = {*kinds}
        for name, alike in kinds.items():
            self._employ(self._ledgers[name], alike)
        for race in self._open:
            race.save_pieces()
        return bool(self._open or self._queue())

    def _meet(self, slots: Sequence[Slot]) -> Sequence[Slot]:
        """Opens the folder of each new machine, and strikes off the tasks that are stored there."""
        agenda = self._agenda
        for machine in (slot.machine for slot in slots):
            if machine.name in self._ledgers:
                continue
            ledger = self._ledgers[machine.name] = Ledger(machine, self._plans, self._settings)
            ledger.save_forms()
            agenda.add_unfinished_races(ledger)
            self._display.set_rows(len(agenda.rows))
            for race in [race for race in self._open if not race.task.is_control]:
                if ledger.is_stored(race.task.job):
                    self._close(race)
                    agenda.waiting[race.task] = None
            for task in list(agenda.waiting):
                if task.is_ready and ledger.is_stored(task.job):
                    self._homes[task.job.row] = machine.name
                    self._end(task, "reused")
            if self._budget.deadline is None and len(self._ledgers) == 1:
                agenda.fit_control(agenda.waiting)
            if not ledger.is_stored(agenda.control.job):
                self._needs_control.add(machine.name)
        return slots

    def _employ(self, ledger: Ledger, slots: list[Slot]) -> None:
        """Gives work to the idle ones among the slots of one kind of machine."""
        idle = [slot for slot in slots if slot not in self._running]
        while idle and (race := self._next(ledger)):
            others = sum(other.machine is ledger.machine for other in self._open) - 1
            share = (1, 1) if self._waiting_for(ledger) else (len(idle), len(slots) - others)
            request = replace(race.request(*share), jobs=self._workers)
            self._running[idle[0]] = _Work(race, request)
            idle.pop(0).start(request)
        for slot in slots if idle else ():
            if (work := self._running.get(slot)) and work.can_be_shared:
                slot.interrupt()

    def _waiting_for(self, ledger: Ledger) -> Task | None:
        others = self._present - {ledger.machine.name}
        ready = (task for task in self._queue() if task.is_ready)
        return next((task for task in ready if self._homes.get(task.job.row) not in others), None)

    def _queue(self) -> Collection[Task]:
        """Every row gets its estimate before any race goes on."""
        return self._agenda.waiting or [s.task for s in self._budget.next_steps(self._workers)]

    def _next(self, ledger: Ledger) -> OpenRace | None:
        name = ledger.machine.name
        ready = [race for race in self._open if race.machine is ledger.machine and race.has_work]
        least_served = min(ready, key=lambda race: race.running, default=None)
        if name not in self._controlled and (
            self._waiting_for(ledger) or name in self._needs_control
        ):
            self._controlled.add(name)
            return self._begin(self._agenda.control, ledger)
        while not (least_served and not least_served.running) and (
            task := self._waiting_for(ledger)
        ):
            self._agenda.waiting.pop(task, None)
            self._budget.begin(task)
            self._homes[task.job.row] = name
            if ledger.is_stored(task.job):
                self._end(task, "reused")
            elif race := self._begin(task, ledger):
                return race
        return least_served

    def _begin(self, task: Task, ledger: Ledger) -> OpenRace | None:
        attempt = Attempt(ledger, task.job, task.is_control)
        try:
            race = OpenRace(task, ledger, attempt)
        except (InputError, RunError) as error:  # its graph cannot be built
            self._note(task, *attempt.end(Measured(error=str(error)), {}))
            return None
        if attempt.state.trees and not task.job.finishing:
            self._display.say(f"resuming {task.title}")
        self._open.append(race)
        return race

    def _listen(self) -> None:
        for slot, work in list(self._running.items()):
            for message in slot.poll():
                if isinstance(message, Answer):
                    del self._running[slot]
                    work.race.running -= 1
                if work.race in self._open:
                    self._handle(work, message)

    def _handle(self, work: _Work, message: Message) -> None:
        race, given = work.race, work.request.assignment
        match message:
            case Progress(activity):
                activity = race.split.activity() if race.split else activity
                self._display.show(f"{race.task.title}: {activity}")
            case RaceState():
                race.keep(message)
            case Measured():
                self._close(race)
                facts = race.job.facts() | {"jobs": self._workers}
                self._note(race.task, *race.attempt.end(race.vetted(message), facts))
            case PieceResult() if given:
                race.absorb(given.piece, message)
            case Idle() if given:
                race.absorb(given.piece, PieceResult([given.piece]))

    def _note(self, task: Task, record: Record, *refuted: Record) -> None:
        task.seconds = record.wall_seconds
        task.pieces = sum(tree.pieces for tree in record.trees if tree.pieces > 1)
        for false in refuted:
            for other in self._agenda.tasks_of(false):
                if other.fate in ("measured", "reused"):
                    self._fail(other, false)
        if record.error:
            self._fail(task, record)
        else:
            self._finished += task.is_step and record.finished
            self._display.note(task, record)
        self._end(task, "failed" if record.error else "measured")

    def _fail(self, task: Task, record: Record) -> None:
        task.fate = "failed"
        self._failures.append(f"{task.title}: {with_labels(str(record.error), task.labels)}")
        self._display.say(f"FAILED   {self._failures[-1]}")

    def _end(self, task: Task, fate: Fate) -> None:
        for name, files in task.job.checked_files.items() if fate == "reused" else ():
            self._reused.setdefault(task.labels.get(name, name), files)
        for row in self._agenda.end(task, fate):
            self._display.finish(row)
        self._update_budget(task)

    def _update_budget(self, task: Task) -> None:
        """What a race has learnt of its tree may change the cost of the row's other races too."""
        if not task.is_control:
            rows = self._budget.end(task).rows
            ended = dict.fromkeys(other for row in rows for other in row.tasks if other.fate)
            self._budget.consider(ended, self._ledgers[self._homes[task.job.row]])

    def _close(self, race: OpenRace) -> None:
        race.save_pieces()
        self._open.remove(race)
        for slot, work in self._running.items():
            if work.race is race:
                slot.interrupt()

    def _give_back(self, race: OpenRace) -> None:
        """No machine of the race's kind is left. Its checkpoint stays, for when one is back."""
        self._close(race)
        name = race.machine.name
        if race.task.is_control:
            self._controlled.discard(name)
            self._needs_control.add(name)
        else:
            self._display.say(f"no worker of {name} is left; {race.task.title} goes to another")
            self._agenda.put_first(race.task)

    def _collect_last_checkpoints(self) -> None:
        answering = [slot for slot in self._running if slot.interrupt()]
        deadline = time.monotonic() + GRACE_SECONDS
        while self._running.keys() & answering and time.monotonic() < deadline:
            time.sleep(PIECE_POLL_SECONDS)
            self._listen()
        for race in self._open:
            race.save_pieces()


def _reuse_notice(label: str, files: Sequence[str]) -> str:
    return (
        f"note: stored results of {label} were reused. Checked, and unchanged: "
        f"{', '.join(['its entry in the config', *files])}. Not checked: any other file that it "
        "runs, imports or loads. Name those under `depends`, or use --fresh."
    )
