"""A row from its first request to its record, on machines of one kind."""

import time
from dataclasses import dataclass, replace
from math import inf
from typing import Any

from hybridbench.harness.execution.ledger import Attempt
from hybridbench.harness.execution.messages import RowRequest
from hybridbench.harness.execution.splitting import SplitRow, has_pieces
from hybridbench.harness.model.jobs import Job, RowJob


@dataclass(eq=False)
class Task:
    title: str
    job: Job
    is_control: bool = False
    is_printed: bool = False


class OpenRow:
    """It is a chain of requests, each from the checkpoint of the last, or else it is in pieces.
    After the pieces, one more request checks their sums and makes the record."""

    def __init__(self, task: Task, attempt: Attempt) -> None:
        self.task, self.attempt = task, attempt
        self.latest = attempt.request()
        self.split: SplitRow | None = None
        self.running = self.requests = 0
        self.began = time.monotonic()
        self._unsaved = False
        self._stand_at(self.latest.snapshot)

    @property
    def has_work(self) -> bool:
        return bool(self.split.waiting) if self.split else not self.running

    def request(self, idle: int, workers: int, may_split: bool) -> RowRequest:
        self.running += 1
        self.requests += 1
        if self.split:
            seconds = self.split.piece_seconds(self.latest.checkpoint_seconds)
            assignment = self.split.take(idle, workers, seconds)
            return replace(self.latest, snapshot=None, assignment=assignment, seconds=seconds)
        if self.task.is_control:
            return replace(self.latest, checkpoint_seconds=inf)
        return replace(self.latest, may_split=may_split)

    def keep(self, snapshot: dict[str, Any]) -> None:
        if not self.task.is_control:
            self.attempt.save_checkpoint(snapshot)
            self._stand_at(snapshot)

    def note_piece(self) -> None:
        assert self.split
        self._unsaved = True
        if self.split.is_done:
            self.save_pieces()
            self._stand_at(self.split.snapshot())

    def save_pieces(self) -> None:
        """One write serves all the pieces that arrived together."""
        if self.split and self._unsaved:
            self.attempt.save_checkpoint(self.split.snapshot())
        self._unsaved = False

    def _stand_at(self, snapshot: dict[str, Any] | None) -> None:
        job = self.latest.job
        self.latest, self.split = replace(self.latest, snapshot=snapshot), None
        if snapshot and has_pieces(snapshot) and isinstance(job, RowJob):
            self.split = SplitRow(job, snapshot)
