"""What a worker is asked to measure. A job holds all it needs, since no file system is shared."""

from dataclasses import asdict, dataclass, field
from typing import Literal

from hybridbench.harness.records import Machine
from hybridbench.harness.store import content_hash
from hybridbench.solvers.graph import Graph
from hybridbench.solvers.search import Algorithm, Problem

# Raise this with any change to how rows are measured: it keeps older timings from being reused.
METHOD_VERSION = 1


@dataclass(frozen=True)
class Contender:
    """`id` covers all that a timing depends on: for a user's file or command, a hash of it."""

    id: str
    algorithm: Algorithm | Literal["external"]
    representation: str = ""
    source: str | None = None  # of the user's representation
    command: tuple[str, ...] = ()


MODERN = Contender("modern", "modern")


@dataclass(frozen=True)
class Limits:
    seconds: float | None = None  # for each contender
    nodes: int | None = None
    memory_bytes: int | None = None
    proof_seconds: float | None = None


@dataclass(frozen=True)
class RowJob:
    problem: Problem
    graph: Graph
    k: int | None
    contenders: tuple[Contender, ...]
    limits: Limits = field(default_factory=Limits)
    prove: Literal["no", "answer", "optimum"] = "no"
    project: bool = False

    def content(self) -> object:
        ids = sorted(contender.id for contender in self.contenders)
        settings = [asdict(self.limits), self.prove, self.project]
        return [self.problem, self.graph.checksum, self.k, ids, settings]


@dataclass(frozen=True)
class OperationsJob:
    """Table 1. Each point is (sweep, vertices, degree)."""

    points: tuple[tuple[Literal["n", "d"], int, int], ...]
    batches: int
    limits: Limits = field(default_factory=Limits)

    def content(self) -> object:
        return [sorted(self.points), self.batches, asdict(self.limits)]


Job = RowJob | OperationsJob


def key_of(job: Job, machine: Machine) -> str:
    """Names a job's record. The machine's description includes the hash of the kernel sources."""
    hardware = machine.model_dump(exclude={"name", "version"})
    return content_hash([METHOD_VERSION, job.content(), hardware])
