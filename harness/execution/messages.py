"""What passes between a run and its worker processes."""

from dataclasses import dataclass

from hybridbench.harness.model.jobs import Job
from hybridbench.harness.model.records import Machine, Record

STOP = "stop"  # asks a worker for a last checkpoint


@dataclass(frozen=True)
class RowRequest:
    job: Job
    key: str
    machine: Machine
    checkpoint: bytes | None
    checkpoint_seconds: float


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
    content: bytes


@dataclass(frozen=True)
class BadCheckpoint:
    cause: str


@dataclass(frozen=True)
class Idle:
    """The worker has warmed up, or stopped as asked."""


Message = Progress | Checkpoint | BadCheckpoint | Idle | Record
