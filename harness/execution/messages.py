"""What passes between a run and its worker processes."""

from dataclasses import dataclass
from math import inf
from typing import Any

from hybridbench.harness.model.jobs import Job
from hybridbench.harness.model.pieces import Assignment, PieceResult
from hybridbench.harness.model.records import Machine, Record

STOP = "stop"  # asks a worker for a last checkpoint


@dataclass(frozen=True)
class RowRequest:
    job: Job
    key: str
    machine: Machine
    code: str  # the hash that the row's code must have
    snapshot: dict[str, Any] | None  # to go on from
    checkpoint_seconds: float
    may_split: bool = False
    assignment: Assignment | None = None  # of one piece. The answer is a PieceResult.
    seconds: float = inf  # after which the worker hands back what is left


@dataclass(frozen=True)
class WarmUp:
    """Asks for kernels to be compiled into the cache. The answer is Idle."""

    kind: str  # a problem, or `operations`
    algorithm: str
    representation: str
    reading: str = ""


@dataclass(frozen=True)
class Progress:
    activity: str


@dataclass(frozen=True)
class Checkpoint:
    snapshot: dict[str, Any]


@dataclass(frozen=True)
class Excused:
    """Explains a worker's silence to its slot: it is compiling, or in a shipped search."""

    active: bool


@dataclass(frozen=True)
class Idle:
    """The worker has warmed up, or has left the rest of a row for a later request."""


Message = Progress | Checkpoint | Idle | PieceResult | Record
