"""What is stored: machines, experiments and the record of each measured row.

Users keep these files, so a change here needs a new FORMAT_VERSION and a migration in store/.
Contenders are named by ids such as `paper/al`, `fold/hybrid` or `modern`; a repeat of one ends in
`#2`. Labels belong to the experiment, so that renaming a column measures nothing again.
"""

from collections.abc import Callable
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, WithJsonSchema, model_validator

from hybridbench.harness.model.tables import ROLES, TABLES, Table
from hybridbench.solvers.core.search import Status
from hybridbench.solvers.problems import problem_names

FORMAT_VERSION = 1


def one_of(names: Callable[[], list[str]]) -> tuple[AfterValidator, WithJsonSchema]:
    """Annotates a field that holds the name of something that describes itself."""

    def check(name: str) -> str:
        if name not in names():
            raise ValueError(f"expected one of {', '.join(names())}, not {name!r}")
        return name

    return AfterValidator(check), WithJsonSchema({"type": "string", "enum": names()})


Role = Annotated[str, *one_of(lambda: ROLES)]
ProblemName = Annotated[str, *one_of(problem_names)]
Growth = Literal["1", "n", "d", "d^2"]
Seconds = Annotated[float, Field(ge=0)]
Name = Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_.+-]{0,79}$")]
Key = Annotated[str, Field(pattern=r"^[0-9a-f]{20}$")]


class Stored(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Machine(Stored):
    """The hardware and software that a time was measured on. It names no user and no host."""

    version: int = FORMAT_VERSION
    name: Name
    cpu: str
    cores: int
    caches: dict[str, str]
    memory_gib: int
    system: str
    versions: dict[str, str]
    source_hash: str


class Estimate(Stored):
    """A value with its 95% interval, where there is one."""

    value: float
    low: float | None = None
    high: float | None = None


class Stretches(Stored):
    """Paired samples in the order taken: contender c took `seconds[c][i]` over `nodes[i]` nodes."""

    nodes: list[int]
    seconds: dict[str, list[Seconds]]

    @model_validator(mode="after")
    def _paired(self) -> Self:
        if any(len(times) != len(self.nodes) for times in self.seconds.values()):
            raise ValueError("the samples are not paired")
        return self


class Outcome(Stored):
    """What one contender reached. Its solution has passed the verifier."""

    status: Status
    size: int | None
    lower_bound: int | None
    nodes: int | None  # None for an external solver
    digest: str | None
    totals: list[Seconds] = Field(min_length=1)  # one for each repeat of the whole search

    @property
    def seconds(self) -> float:
        """The mean time of the search, or of the part of it that ran."""
        return sum(self.totals) / len(self.totals)

    @property
    def finished(self) -> bool:
        return self.status != "limit"


class Projection(Stored):
    """Estimates for the whole of a tree that did not finish."""

    incumbent: int
    probes: int
    nodes: Estimate
    seconds: dict[str, Estimate]
    stretches: Stretches  # measured, at random places across the tree


class Tree(Stored):
    """The samples of contenders that walk one tree."""

    stretches: Stretches
    projection: Projection | None = None


class Proof(Stored):
    """What `modern` found, apart from the race. `k` is None if it looked for the optimum."""

    k: int | None
    outcome: Outcome


class OperationTiming(Stored):
    """One point of Table 1, in the sweep over n or over the degree d."""

    operation: str
    representation: str
    sweep: Literal["n", "d"]
    vertices: int
    degree: int
    nanoseconds: float  # the mean over the batches, less the slowest tenth
    quartiles: tuple[float, float]


class Record(Stored):
    """One row on one machine. A failed row has an `error` and no measurements."""

    version: int = FORMAT_VERSION
    key: Key
    machine: Machine
    error: str | None = None
    wall_seconds: Seconds = 0
    outcomes: dict[str, Outcome] = {}
    trees: list[Tree] = []
    proof: Proof | None = None
    operations: list[OperationTiming] = []


class PaperTime(Stored):
    relation: Literal["=", "<", ">"]
    seconds: float


class PaperFigures(Stored):
    """The paper's row. `printed` is false for one that is commented out in its source."""

    printed: bool = True
    answer: int | Literal["yes", "no"] | None = None
    baseline: PaperTime | None = None
    contender: PaperTime | None = None


class Row(Stored):
    """A line of a table. Rows that differ only in `seed` have the same `graph`."""

    key: Key
    graph: str = ""
    seed: int | None = None
    k: int | None = None
    vertices: int = 0
    edges: int = 0
    regular: bool = False
    clusters: int | None = None
    paper: PaperFigures | None = None


class Column(Stored):
    """A contender as an experiment shows it."""

    id: str
    label: str
    algorithm: str  # paper, fold, modern or external
    representation: str  # empty for modern and external solvers


class Experiment(Stored):
    """The shape of a table as last run. The first column is the baseline of every speed-up.

    The table of operations has no problem, no columns and one row; `growth[operation]` gives the
    paper's bound for each representation.
    """

    version: int = FORMAT_VERSION
    name: Name
    title: str
    profile: str
    role: Role | None = None
    problem: ProblemName | None = None
    columns: list[Column] = []
    rows: list[Row]
    growth: dict[str, dict[str, Growth]] = {}

    @property
    def table(self) -> Table:
        return TABLES[self.role]
