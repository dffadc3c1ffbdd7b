"""What a worker is asked to measure. A job holds all it needs, since no file system is shared."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Literal

from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.model.limits import Limits
from hybridbench.harness.model.recipes import Recipe, graph_of
from hybridbench.harness.model.records import Machine
from hybridbench.solvers.core.graph import Graph
from hybridbench.solvers.core.sources import AT_START, PACKAGE
from hybridbench.solvers.problems import algorithm_names, problem_named, search_module
from hybridbench.solvers.representations import FOR_PROBES, representation_module

# Raise this with any change to how rows are measured: it keeps older timings from being reused.
METHOD_VERSION = 2


@dataclass(frozen=True)
class Contender:
    """`id` covers all that a timing depends on: for a user's file or command, a hash of it."""

    id: str
    algorithm: str  # or `external`
    representation: str = ""
    source: str | None = None  # of the user's representation
    command: tuple[str, ...] = ()
    reading: str = ""  # another way to walk the same tree


MODERN = Contender("modern", "modern")


@dataclass(frozen=True)
class RowJob:
    problem: str
    given: Graph | Recipe  # a worker gets the graph itself
    k: int | None
    contenders: tuple[Contender, ...]
    limits: Limits = field(default_factory=Limits)
    prove: Literal["no", "answer", "optimum"] = "no"
    project: bool = False

    @property
    def graph(self) -> Graph:
        return graph_of(self.given) if isinstance(self.given, Recipe) else self.given

    @property
    def user_files(self) -> list[str]:
        """The names of the files that hold its contenders' own representations."""
        return [f"{c.representation}.py" for c in self.contenders if c.source]

    @property
    def runs_modern(self) -> bool:
        """For a proof, or for the incumbent that a projection needs."""
        projected = self.project and any(c.representation for c in self.contenders)
        projected = projected and not problem_named(self.problem).counts
        return self.prove != "no" or (projected and MODERN.id in algorithm_names(self.problem))

    def content(self) -> object:
        return [self.question(), asdict(self.limits), self.prove, self.project]

    def question(self) -> object:
        ids = sorted(contender.id for contender in self.contenders)
        graph = self.given.identity if isinstance(self.given, Recipe) else self.given.checksum
        return [self.problem, graph, self.k, ids]

    def modules(self) -> Iterator[str]:
        """The code under solvers/ that the row runs, without what that code imports."""
        for contender in (*self.contenders, *[MODERN] * self.runs_modern):
            if not contender.command:
                yield search_module(self.problem, contender.algorithm)
            if contender.representation:
                yield f"{PACKAGE}.paper.{'probing' if self.project else 'search'}"
                yield from [representation_module(FOR_PROBES)] * self.project
            if contender.representation and not contender.source:
                yield representation_module(contender.representation)


@dataclass(frozen=True)
class OperationsJob:
    """Table 1. Each point is (sweep, vertices, degree)."""

    points: tuple[tuple[Literal["n", "d"], int, int], ...]
    batches: int
    representations: tuple[str, ...] = ("am", "al", "hybrid")
    limits: Limits = field(default_factory=Limits)

    def content(self) -> object:
        return [self.question(), self.batches, asdict(self.limits)]

    def question(self) -> object:
        return [sorted(self.points), sorted(self.representations)]

    def modules(self) -> Iterator[str]:
        yield f"{PACKAGE}.operations.batches"
        yield from map(representation_module, self.representations)


Job = RowJob | OperationsJob


def code_of(job: Job) -> str:
    return AT_START.code_hash(job.modules())


def question_of(job: Job) -> str:
    """All the records of one question compete for one line of a table."""
    return content_hash(job.question())


def resuming_key(job: Job, machine: Machine) -> str:
    """A checkpoint serves any job with this key, whatever its limits."""
    settings = [job.prove, job.project] if isinstance(job, RowJob) else []
    return content_hash([METHOD_VERSION, job.question(), settings, code_of(job), machine.target()])


def setup_of(job: Job, machine: Machine) -> str:
    """A record with this key is reused, if it went far enough."""
    return content_hash([resuming_key(job, machine), machine.compiler()])


def key_of(job: Job, machine: Machine, run: str = "") -> str:
    """Names the record that a run makes of the job."""
    return content_hash([setup_of(job, machine), job.content(), run])
