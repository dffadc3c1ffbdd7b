"""A task from its first request to its record, on machines of one kind."""

from dataclasses import replace

from hybridbench.harness.config.used_files import check_unchanged
from hybridbench.harness.execution.agenda import Task
from hybridbench.harness.execution.ledger import Attempt, Ledger
from hybridbench.harness.execution.messages import Request
from hybridbench.harness.execution.splitting import SplitRace
from hybridbench.harness.model.jobs import ExternalJob, RaceJob
from hybridbench.harness.model.measurements import Measured
from hybridbench.harness.model.pieces import Piece, PieceResult
from hybridbench.harness.model.race_state import Phase, RaceState
from hybridbench.solvers.core.errors import InputError, RunError


class OpenRace:
    """A race runs as a chain of requests, each from the state that the last one left, or else in
    pieces. After the pieces, one more request verifies their sums and makes the record."""

    def __init__(self, task: Task, ledger: Ledger, attempt: Attempt) -> None:
        self.task, self.attempt, self.machine = task, attempt, ledger.machine
        check_unchanged(task.job)
        self.job = task.job.loaded()
        self.split: SplitRace | None = None
        self.running = 0  # requests
        code = ledger.run.sources.code_hash(self.job.all_modules())
        self._request = Request(self.job, attempt.key, ledger.machine, code)
        if not task.is_control:
            self._request = replace(self._request, checkpoint_seconds=ledger.run.checkpoint_seconds)
        self._is_unsaved = False
        self._stand_at(attempt.state)

    @property
    def has_work(self) -> bool:
        return bool(self.split.waiting) if self.split else not self.running

    def request(self, idle: int, workers: int) -> Request:
        """`idle` workers want work now, and `workers` could be at this race's service."""
        self.running += 1
        if self.split:
            seconds = self.split.piece_seconds(self._request.checkpoint_seconds)
            assignment = self.split.take(idle, workers, seconds)
            return replace(self._request, assignment=assignment, seconds=seconds)
        return replace(self._request, state=self.attempt.state, may_split=idle > 1)

    def keep(self, state: RaceState) -> None:
        self.attempt.keep(state)
        self._stand_at(state)

    def vetted(self, measured: Measured) -> Measured:
        """Fails the result of an external solver that was rebuilt after the race began."""
        try:
            if isinstance(self.job, ExternalJob):
                check_unchanged(self.job)
        except (InputError, RunError) as error:
            return Measured(error=str(error))
        return measured

    def absorb(self, piece: Piece, result: PieceResult) -> None:
        assert self.split
        self.split.absorb(piece, result)
        self._is_unsaved = not self.split.is_done
        if self.split.is_done:
            self.keep(self.split.state())

    def save_pieces(self) -> None:
        """One write serves all the pieces that arrived together."""
        if self.split and self._is_unsaved:
            self.attempt.keep(self.split.state())
        self._is_unsaved = False

    def _stand_at(self, state: RaceState) -> None:
        self.split = None
        if state.phase is Phase.IN_PIECES:
            assert isinstance(self.job, RaceJob)
            self.split = SplitRace(self.job.described, state)
