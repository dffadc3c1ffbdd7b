"""What the harness knows of each table, beside its config, which names it as `reproduces`."""

from dataclasses import dataclass
from typing import Literal

ClaimKind = Literal["twice", "speedups", "folding wins", "folding is cheap", "growth", "answers"]
PlotKind = Literal["times", "by-k", "by-density", "profile", "growth-n", "growth-d"]


@dataclass(frozen=True)
class Table:
    subject: str  # as a sentence names it
    default_configs: tuple[str, ...] = ()  # that `run` measures when it is given none
    plots: tuple[PlotKind, ...] = ("times",)
    claims: tuple[ClaimKind, ...] = ()  # that its rows are evidence for
    notes: tuple[str, ...] = ()
    section: Literal["paper", "representations", "machine"] = "paper"  # of the page
    compare_machines: bool = True
    times_operations: bool = False


_OTHER_GRAPHS = (
    "Our random graphs have the paper's sizes, but are not the authors': answers may differ."
)
CONTROL = "control"
# In the order of every output. None stands for users' own experiments.
TABLES: dict[str | None, Table] = {
    "table1": Table("Table 1", ("table1",), claims=("growth",), times_operations=True),
    "table2": Table(
        "Vertex Cover (Table 2)",
        ("table2",),
        ("times", "by-density"),
        ("twice", "speedups", "answers"),
    ),
    "table3": Table(
        "Table 3",
        ("table3",),
        ("times", "by-k"),
        ("folding wins", "folding is cheap", "answers"),
        compare_machines=False,  # its ratios come from the sizes of two trees, and dwarf all others
    ),
    "folding": Table("folding", ("folding",), claims=("folding wins", "folding is cheap")),
    "table4": Table(
        "Dominating Set (Table 4)",
        ("table4",),
        ("times", "by-density"),
        ("twice", "speedups"),
        (_OTHER_GRAPHS,),
    ),
    "table5": Table(
        "Cluster Editing (Table 5)",
        ("table5",),
        ("times", "by-k"),
        ("twice", "speedups"),
        (_OTHER_GRAPHS,),
    ),
    "representations": Table(
        "the representations",
        ("representations-vc", "representations-ds", "representations-ce"),
        section="representations",
    ),
    None: Table("your own", plots=("times", "by-k", "by-density", "profile")),
    CONTROL: Table("the control", plots=(), section="machine", compare_machines=False),
}
ROLES = [role for role in TABLES if role]
DEFAULT_CONFIGS = [name for table in TABLES.values() for name in table.default_configs]


def roles_claiming(kind: ClaimKind) -> tuple[str, ...]:
    return tuple(role for role in ROLES if kind in TABLES[role].claims)
