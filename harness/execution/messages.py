"""What passes between a run and its worker processes."""

from dataclasses import dataclass, field
from math import inf

from hybridbench.harness.model.jobs import Job
from hybridbench.harness.model.measurements import Measured
from hybridbench.harness.model.pieces import Assignment, PieceResult
from hybridbench.harness.model.race_state import RaceState
from hybridbench.harness.model.records import Machine

STOP = "stop"  # asks a worker for a last checkpoint


@dataclass(frozen=True)
class Request:
    job: Job
    key: str  # the same for all the requests of one attempt at the task
    machine: Machine
    code: str  # the hash that the modules of `job` must have
    state: RaceState = field(default_factory=RaceState)  # to go on from
    checkpoint_seconds: float = inf
    may_split: bool = False
    jobs: int = 1  # that run side by side
    assignment: Assignment | None = None  # of one piece. The answer is a PieceResult.
    seconds: float = inf  # after which the worker hands back what is left


@dataclass(frozen=True)
class WarmUp:
    """Asks for the kernels of a task to be compiled into the cache. The answer is Idle."""

    job: Job


@dataclass(frozen=True)
class Progress:
    activity: str


@dataclass(frozen=True)
class Excused:
    """Explains a worker's silence to its slot: it is compiling, or in a shipped search."""

    active: bool


@dataclass(frozen=True)
class Idle:
    """The worker has warmed up, or has left the rest of a task for a later request."""


Answer = Idle | PieceResult | Measured  # ends a request
Message = Progress | RaceState | Answer
