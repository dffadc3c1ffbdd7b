"""A run's dealings with one machine's folder: what it may reuse or resume, and what it adds."""

import os
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from hybridbench.harness.common.files import remove_file
from hybridbench.harness.config.plan import Plan
from hybridbench.harness.execution.inheritance import Inheritance, rows_where
from hybridbench.harness.execution.messages import RowRequest
from hybridbench.harness.execution.resuming import (
    StartingPoint,
    read_checkpoint,
    seconds_in,
    write_checkpoint,
)
from hybridbench.harness.execution.splitting import has_pieces
from hybridbench.harness.model.jobs import (
    Job,
    OperationsJob,
    RowJob,
    code_of,
    key_of,
    question_of,
    resuming_key,
    setup_of,
)
from hybridbench.harness.model.recipes import Shape, shape_of
from hybridbench.harness.model.records import Machine, Record, Sitting
from hybridbench.harness.store.folders import Store
from hybridbench.harness.store.strength import about_as_long, went_far_enough


def _new_id() -> str:
    return f"{datetime.now(UTC):%Y%m%d-%H%M%S}-{os.urandom(2).hex()}"


@dataclass(frozen=True)
class RunSettings:
    out: Path
    profile: str
    fresh: bool
    checkpoint_seconds: float = 0
    id: str = field(default_factory=_new_id)


class Ledger:
    def __init__(self, machine: Machine, plans: list[Plan], run: RunSettings) -> None:
        self.run, self.store = run, Store(run.out / machine.name)
        self._machine, self._plans = machine, plans
        self._contents = self.store.contents()
        self._checkpoints: dict[str, list[Path]] = {}
        for file in self.store.checkpoints():
            self._checkpoints.setdefault(file.resuming_key, []).append(file.path)
        self._inherited = Inheritance(self.store, self._contents, machine, plans)

    def unfinished_editions(self) -> list[Plan]:
        """Rows that format version 1 began with fewer contenders. They go on with those."""
        editions = [] if self.run.fresh else self._inherited.editions
        return [rows_where(plan, self._checkpoints_of) for plan in editions]

    def save_plans(self) -> None:
        self.store.save_machine(self._machine)
        editions = [
            rows_where(plan, lambda job: self.records_of(job) or self._checkpoints_of(job))
            for plan in self._inherited.editions
        ]
        for plan in (plan for plan in (*editions, *self._plans) if plan.jobs):
            experiment, now = plan.on(self._machine), datetime.now(UTC)
            rows = [
                row.model_copy(
                    update={"format_1_keys": self._inherited.records.get(row.question, {})}
                )
                for row in experiment.rows
            ]
            stamps = {"origin": plan.origin(self.run.out), "first_run": now, "last_run": now}
            self.store.save_experiment(experiment.model_copy(update={"rows": rows, **stamps}))

    def records_of(self, job: Job) -> list[Record]:
        """All that answered the job's question before this run, the latest last."""
        question = question_of(job)
        older = [self._contents.records[key] for key in self._inherited.records.get(question, {})]
        return [*older, *self._contents.records_of(question)]

    def is_stored(self, job: Job) -> bool:
        setup = setup_of(job, self._machine)
        return not self.run.fresh and any(
            record.setup == setup and went_far_enough(record, job)
            for record in self.records_of(job)
        )

    def _checkpoints_of(self, job: Job) -> list[StartingPoint]:
        """Those of earlier runs."""
        key = resuming_key(job, self._machine)
        found = [read_checkpoint(path, key) for path in self._checkpoints.get(key, [])]
        older = self._inherited.checkpoints.get(key, {})
        found += [read_checkpoint(path, path.stem, machine) for path, machine in older.items()]
        return [point for point in found if point]

    def attempt(self, job: Job, machine: Machine, resumes: bool = True) -> "Attempt":
        """`machine` is the worker's own description."""
        return Attempt(self, job, machine, self._checkpoints_of(job) if resumes else [])


class Attempt:
    """One job on machines of one kind. It writes a checkpoint of its own, and removes another
    only once it has got as far."""

    def __init__(
        self, ledger: Ledger, job: Job, machine: Machine, others: list[StartingPoint]
    ) -> None:
        self._ledger, self._job, self._machine = ledger, job, machine
        self._run = ledger.run
        self._key, self._resuming_key = (
            key_of(job, machine, self._run.id),
            resuming_key(job, machine),
        )
        self._path = ledger.store.checkpoint_path(
            question_of(job), self._resuming_key, self._run.id
        )
        self._others = others
        self._shape: Shape | None = None
        self._seconds = 0.0

    @cached_property
    def starting_point(self) -> StartingPoint | None:
        points = [] if self._run.fresh else self._others
        if any(went_far_enough(record, self._job) for record in self._ledger.records_of(self._job)):
            # The row runs again only to be timed under this compiler.
            points = [
                point
                for point in points
                if all(s.machine.compiler() == self._machine.compiler() for s in point.sittings)
            ]
        if not self._job.limits.races_to_the_end:  # a row that stops needs an unbroken beginning
            points = [point for point in points if not has_pieces(point.snapshot)]
        own = read_checkpoint(self._path, self._resuming_key)  # left by lost workers
        return own or max(points, key=lambda point: point.seconds, default=None)

    def request(self) -> RowRequest:
        job, point = self._job, self.starting_point
        if isinstance(job, RowJob):
            job = replace(job, given=job.graph)
            self._shape = shape_of(job.graph)
        snapshot = point.snapshot if point else None
        every = self._run.checkpoint_seconds
        return RowRequest(job, self._key, self._machine, code_of(job), snapshot, every)

    def save_checkpoint(self, snapshot: dict[str, Any]) -> None:
        sittings = [*self._earlier(), Sitting(run=self._run.id, machine=self._machine)]
        write_checkpoint(self._path, self._resuming_key, snapshot, sittings)
        self._seconds = seconds_in(snapshot)
        if self.starting_point and self.starting_point.path != self._path:
            remove_file(self.starting_point.path)

    def failure(self, error: str) -> Record:
        return Record(key=self._key, machine=self._machine, error=error)

    def save_record(self, record: Record) -> None:
        job = self._job
        stamps = {
            "question": question_of(job),
            "setup": setup_of(job, self._machine),
            "run": self._run.id,
            "measured": datetime.now(UTC),
            "profile": self._run.profile,
            "limits": job.limits,
            "batches": job.batches if isinstance(job, OperationsJob) else 0,
            "shape": self._shape,
            "earlier": self._earlier(),
        }
        self._ledger.store.save_record(record.model_copy(update=stamps))
        if record.error is None:
            finished = record.race_finished and not record.proof_stopped
            for point in self._others:
                if finished or about_as_long(self._seconds, point.seconds):
                    remove_file(point.path)
            if finished:
                remove_file(self._path)

    def _earlier(self) -> list[Sitting]:
        sittings = self.starting_point.sittings if self.starting_point else []
        return [sitting for sitting in sittings if sitting.run != self._run.id]
