"""What a worker is asked to measure. A `Job` holds all it needs, since no files are shared."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from math import inf
from typing import ClassVar, Literal, NamedTuple, Self

from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.model.estimates import FEWEST_REPEATS
from hybridbench.harness.model.experiments import OPERATIONS
from hybridbench.harness.model.limits import Limits
from hybridbench.harness.model.measurements import OURS
from hybridbench.harness.model.race_state import Bounds
from hybridbench.harness.model.recipes import Recipe, graph_of, shape_of
from hybridbench.harness.model.records import Machine, Record
from hybridbench.solvers.core.descriptions import Problem
from hybridbench.solvers.core.graph import Graph, simple_graph
from hybridbench.solvers.core.sources import PACKAGE, Sources
from hybridbench.solvers.problems import algorithm_names, problem_named, search_module
from hybridbench.solvers.representations import FOR_PROBES, representation_module

# Raise this with any change to how races are measured: it keeps older timings from being reused.
METHOD_VERSION = 3
_ONE_EDGE = simple_graph(2, [(0, 1)])


class Needed(NamedTuple):
    """A library that a user's library is linked to, and that is not the system's."""

    name: str
    path: str
    checksum: str


@dataclass(frozen=True)
class UserFile:
    """A user's representation."""

    name: str
    content: str | bytes  # Python's source text, or a shared library
    build: str = ""  # how a library was compiled
    home: str = ""  # its path, since it may look for other files beside itself
    needs: tuple[Needed, ...] = ()

    @property
    def is_library(self) -> bool:
        return isinstance(self.content, bytes)


@dataclass(frozen=True)
class Contender:
    """`id` covers all that a timing depends on: for a user's file or command, a hash of it."""

    id: str
    algorithm: str  # or `external`
    representation: str = ""
    file: UserFile | None = None
    command: tuple[str, ...] = ()
    reading: str = ""  # another way to walk the same tree
    checked: tuple[str, ...] = ()  # the user's files whose content `id` covers
    watched: tuple[str, ...] = ()  # the same, as absolute globs
    checksums: tuple[tuple[str, str], ...] = ()  # of the watched files, when `id` was made
    folder: str = ""  # in which the command starts


MODERN = Contender("modern", "modern")


@dataclass(frozen=True, kw_only=True)
class Job(ABC):
    measurer: ClassVar[str]  # the module in measurement/ whose `measure` and `warm_up` take it

    row: str = ""  # its id
    limits: Limits = field(default_factory=Limits)
    profiles: dict[str, Limits] = field(default_factory=dict, compare=False)  # the row's limits
    is_full_only: bool = False  # whether it has a contender that the other profiles leave out
    finishing: frozenset[str] = frozenset()  # the algorithms whose time limit is `finish`

    @abstractmethod
    def modules(self) -> dict[str, list[str]]:
        """By contender, the code under solvers/ that it runs, without what that code imports."""

    @abstractmethod
    def miniatures(self) -> Iterator["Job"]:
        """Tiny versions of this `Job`, each of which compiles one of the kernels that it needs."""

    @abstractmethod
    def is_satisfied_by(self, record: Record, bounds: Bounds) -> bool:
        """Whether measuring would add nothing to this good record of its contenders, now that the
        row's other races have given these bounds."""

    @abstractmethod
    def expected_seconds(self, record: Record) -> float:
        """The time that it would take from its start, going by a good record of its contenders
        under any limits. Infinite if nothing foretells that."""

    @property
    def most_seconds(self) -> float:
        """The longest that all its searches together may take under its limits."""
        return self.limits.most_seconds * len(self.modules())

    @property
    def user_files(self) -> list[str]:
        """The names of the files that hold its contenders' own representations."""
        return []

    @property
    def checked_files(self) -> dict[str, tuple[str, ...]]:
        """For each contender that is a user's code, the files in which an edit is noticed."""
        return {}

    @property
    def needs_new_process(self) -> bool:
        """Whether what earlier tasks have left behind in a worker would matter to this one."""
        return bool(self.limits.memory_bytes)

    @property
    def can_split(self) -> bool:
        return False

    @property
    def compiles_slowly(self) -> bool:
        return False

    @property
    def family(self) -> str:
        """Kernels of one family share many pieces, which a process compiles only once."""
        return self.measurer

    @property
    def algorithms(self) -> dict[str, str]:
        """The algorithm of each contender whose search a checkpoint can hold."""
        return {}

    def loaded(self) -> Self:
        """The `Job` as a worker gets it, with its graph built."""
        return self

    def facts(self) -> dict[str, object]:
        """The fields of a record that describe what was measured. Call it after `loaded`."""
        return {"limits": self.limits}

    def all_modules(self) -> set[str]:
        return {*self._probe_modules}.union(*self.modules().values())

    def codes(self, sources: Sources) -> dict[str, str]:
        """By contender, a hash of all the code that its times depend on. Its id, less the number
        of a repeat, stands for a user's files."""
        shared = [METHOD_VERSION, self._graph_code]
        return {
            name: content_hash([*shared, sources.code_hash(modules), re.sub(r"#\d+$", "", name)])
            for name, modules in self.modules().items()
        }

    def probes(self, sources: Sources) -> str:
        """A hash of the further code that its projection depends on, if it is to have one."""
        return sources.code_hash(self._probe_modules) if self._probe_modules else ""

    def setups(self, sources: Sources, machine: Machine) -> dict[str, str]:
        """The setup of each contender. A record is reused only if it has the same."""
        codes = self.codes(sources)
        return {name: content_hash([code, machine.kind()]) for name, code in codes.items()}

    @property
    def _graph_code(self) -> str:
        return ""

    @property
    def _probe_modules(self) -> list[str]:
        return []


@dataclass(frozen=True)
class RaceJob(Job):
    measurer = "phases"

    problem: str
    given: Graph | Recipe
    k: int | None
    contenders: tuple[Contender, ...]
    project: bool = False
    is_proof: bool = False  # so it runs once, and its samples are of no interest
    has_proof: bool = False  # whether its row has one, which runs first
    scout: str = FOR_PROBES  # the representation that the scout and the probes walk on

    @property
    def graph(self) -> Graph:
        return graph_of(self.given) if isinstance(self.given, Recipe) else self.given

    @property
    def described(self) -> Problem:
        return problem_named(self.problem)

    @property
    def user_files(self) -> list[str]:
        return [contender.file.name for contender in self.contenders if contender.file]

    @property
    def checked_files(self) -> dict[str, tuple[str, ...]]:
        return {c.id: c.checked for c in self.contenders if c.file or c.command}

    @property
    def needs_new_process(self) -> bool:
        return super().needs_new_process or any(c.file and c.file.needs for c in self.contenders)

    @property
    def can_split(self) -> bool:
        return self.limits.races_to_the_end and any(c.representation for c in self.contenders)

    @property
    def algorithms(self) -> dict[str, str]:
        return {contender.id: contender.algorithm for contender in self.contenders}

    @property
    def compiles_slowly(self) -> bool:
        return self.project or not self.contenders[0].representation  # the probes, or `modern`

    @property
    def family(self) -> str:
        return self.problem if self.contenders[0].representation else f"{self.problem} modern"

    @property
    def finds_its_incumbent(self) -> bool:
        """Whether it runs `modern` for a moment, to get the incumbent that a projection needs."""
        has_run = self.has_proof or MODERN in self.contenders
        can_run = self.described.minimises and MODERN.id in algorithm_names(self.problem)
        return self.project and can_run and not has_run

    def modules(self) -> dict[str, list[str]]:
        modules = {}
        for contender in self.contenders:
            found = [f"{PACKAGE}.core.verify", search_module(self.problem, contender.algorithm)]
            if contender.representation:
                found.append(f"{PACKAGE}.paper.search")
            if contender.file and contender.file.is_library:
                found.append(f"{PACKAGE}.representations._library")
            if contender.representation and not contender.file:
                found.append(representation_module(contender.representation))
            modules[contender.id] = found
        return modules

    def miniatures(self) -> Iterator[Job]:
        def alone(algorithm: str, representation: str = "", reading: str = "") -> RaceJob:
            contender = Contender(algorithm, algorithm, representation, reading=reading)
            probes = self.project and representation == self.scout
            return RaceJob(self.problem, _ONE_EDGE, None, (contender,), probes, scout=self.scout)

        if self.finds_its_incumbent:
            yield alone(MODERN.algorithm)
        for contender in self.contenders:
            if contender.representation and self.project:
                yield alone(contender.algorithm, self.scout)
            if not contender.file:
                yield alone(contender.algorithm, contender.representation, contender.reading)

    def is_satisfied_by(self, record: Record, bounds: Bounds) -> bool:
        outcomes = [record.outcomes[contender.id] for contender in self.contenders]
        # Smoke may leave no time for the repeats that give a finished race its interval.
        is_hurried = record.profile == "smoke" and len(outcomes[0].totals) < FEWEST_REPEATS
        if all(outcome.finished for outcome in outcomes) and (self.is_proof or not is_hurried):
            return True
        if self.finishing:
            return False
        projections = [tree.projection for tree in record.trees if tree.projection]
        guessed = [found.incumbent for found in projections if found.upper_estimate]
        if guessed and bounds.lower >= min(*guessed, bounds.smallest or inf):
            return False  # a proof has come since, so the projection can be a true estimate
        return record.limits is not None and record.limits.races_as_far_as(self.limits)

    def expected_seconds(self, record: Record) -> float:
        limits, seconds = self.limits, 0.0
        for algorithm in set(self.algorithms.values()):
            names = [name for name, found in self.algorithms.items() if found == algorithm]
            wholes = [record.whole_seconds(name, limits.nodes) for name in names]
            is_finished = self.project and max(wholes) <= (limits.finish_seconds or 0)
            if is_finished or max(wholes) <= (limits.seconds or inf):
                seconds += sum(wholes)
            else:  # all stop where the slowest does
                paces = [record.outcomes[name].seconds for name in names]
                seconds += (limits.seconds or inf) * sum(paces) / (max(paces) or 1)
        return seconds + record.seconds_besides

    def loaded(self) -> Self:
        return replace(self, given=self.graph)

    def facts(self) -> dict[str, object]:
        return super().facts() | {
            "shape": shape_of(self.graph),
            "graph_checksum": self.graph.checksum[:16],
            "builds": {c.id: c.file.build for c in self.contenders if c.file and c.file.build},
        }

    @property
    def _graph_code(self) -> str:
        return self.given.code if isinstance(self.given, Recipe) else ""

    @property
    def _probe_modules(self) -> list[str]:
        if self.project and any(contender.representation for contender in self.contenders):
            return [f"{PACKAGE}.paper.probing", representation_module(FOR_PROBES)]
        return []


@dataclass(frozen=True)
class ExternalJob(RaceJob):
    """Its one contender is a command."""

    measurer = "external"

    def modules(self) -> dict[str, list[str]]:
        problem = search_module(self.problem, "paper").removesuffix(".paper")
        return {self.contenders[0].id: [f"{PACKAGE}.core.verify", problem]}

    def miniatures(self) -> Iterator[Job]:
        return iter(())


@dataclass(frozen=True)
class OperationsJob(Job):
    """Table 1. Each point is (sweep, vertices, degree)."""

    measurer = "operations"

    points: tuple[tuple[Literal["n", "d"], int, int], ...]
    batches: int
    representations: tuple[str, ...] = ("am", "al", "hybrid")
    ours: tuple[str, ...] = ()  # the representations for the operations that the paper leaves open
    left_out: frozenset[str] = frozenset()  # representations that this run does not time

    @property
    def timed(self) -> list[str]:
        return [name for name in self.representations if name not in self.left_out]

    @property
    def timed_of_ours(self) -> list[str]:
        return [name for name in self.ours if name not in self.left_out]

    def modules(self) -> dict[str, list[str]]:
        modules = map(representation_module, self.representations + self.ours)
        return {OPERATIONS: [f"{PACKAGE}.operations.batches", *modules]}

    def miniatures(self) -> Iterator[Job]:
        small = OperationsJob((("n", 128, 8),), 1, ())
        yield from (replace(small, representations=(name,)) for name in self.timed)
        yield from (replace(small, ours=(name,)) for name in self.timed_of_ours)

    def is_satisfied_by(self, record: Record, bounds: Bounds) -> bool:
        timed = {(t.representation, t.operation.endswith(OURS)) for t in record.operations}
        wanted = {(n, False) for n in self.timed} | {(n, True) for n in self.timed_of_ours}
        return record.batches >= self.batches and timed >= wanted

    def expected_seconds(self, record: Record) -> float:
        return record.wall_seconds * self.batches / (record.batches or self.batches)

    def facts(self) -> dict[str, object]:
        return super().facts() | {"batches": self.batches}
