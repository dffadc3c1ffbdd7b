"""The shape of a table: its columns, its rows and the paper's figures."""

from typing import Literal

from pydantic import AwareDatetime

from hybridbench.harness.model.stored import (
    FORMAT_VERSION,
    Growth,
    Key,
    Name,
    ProblemName,
    Role,
    Stored,
)
from hybridbench.harness.model.tables import TABLES, Table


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
    """A line of a table. Rows that differ only in `seed` or `renumbering` have the same `graph`."""

    key: Key  # on disk, the setup that the run asked for; in results, the record that is shown
    question: str = ""
    format_1_keys: dict[Key, str] = {}  # of older records of this question, with their profiles
    graph: str = ""
    seed: int | None = None
    renumbering: int | None = None  # the seed by which the vertices were shuffled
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
    reading: str = ""
    over: str | None = None  # the id of its baseline, if not the first column; its own for none


class Experiment(Stored):
    """The shape of a table. On disk there is one for each form in which its config was run.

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
    origin: str = ""  # tells two configs of one name apart
    edition_of: str = ""  # in results, the experiment of which this is an earlier edition
    first_run: AwareDatetime | None = None
    last_run: AwareDatetime | None = None

    def baseline_of(self, column: Column) -> Column | None:
        """What the column's speed-up is over."""
        baseline = next(
            (other for other in self.columns if other.id == column.over), self.columns[0]
        )
        return None if baseline.id == column.id else baseline

    @property
    def comparisons(self) -> list[tuple[Column, Column]]:
        """The baseline and the contender of each speed-up."""
        return [(found, column) for column in self.columns if (found := self.baseline_of(column))]

    @property
    def table(self) -> Table:
        return TABLES[self.role]


def row_title(experiment: Experiment, row: Row) -> str:
    values = {"seed": row.seed, "renumbering": row.renumbering, "k": row.k}
    settings = [f"{name}={value}" for name, value in values.items() if value is not None]
    return " ".join(filter(None, [experiment.name, row.graph, *settings]))
