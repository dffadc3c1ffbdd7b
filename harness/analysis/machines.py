"""Several machines side by side: the figures that they have for the same rows and programs."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress

from hybridbench.harness.analysis.figures import Figure
from hybridbench.harness.analysis.growth import RESOLVED_NANOSECONDS, by_operation, curves_of
from hybridbench.harness.analysis.lines import Line, experiments_of, lines_of
from hybridbench.harness.analysis.provenance import processor_of
from hybridbench.harness.analysis.wording import printable
from hybridbench.harness.model.experiments import Column, Experiment
from hybridbench.harness.model.measurements import OperationTiming
from hybridbench.harness.model.tables import CONTROL, PROGRAMS
from hybridbench.harness.store.folders import MachineResults


@dataclass(frozen=True, eq=False)
class Side:
    """A machine in a comparison."""

    name: str  # the name of its folder, after "reference/" for one that we ship
    title: str  # as a reader knows it
    results: MachineResults
    lines: list[Line]
    is_reference: bool


@dataclass(frozen=True)
class Quantity:
    """A contender's time or, if there is a baseline, its speed-up. Both are labels."""

    contender: str
    baseline: str = ""


Figures = dict[Quantity, Figure | None]
Selected = tuple[object, str, Figures]  # a key that is the same on every machine, and a name


@dataclass(frozen=True)
class SharedLine:
    name: str
    line: Line  # of the first machine that has it
    figures: dict[Side, Figures]

    def of(self, side: Side, quantity: Quantity) -> Figure | None:
        return self.figures.get(side, {}).get(quantity)

    def of_the_paper(self, place: int) -> Figure | None:
        """Places 0 and 1 give the paper's two times, and place 2 gives its speed-up."""
        return (*self.line.paper_times, self.line.paper_speedup)[place]


@dataclass(frozen=True)
class Comparison:
    """One experiment with one set of contenders, on the lines that at least two machines have."""

    experiment: Experiment
    program: str  # empty unless the contenders are one of our programs for a table of the paper
    columns: list[Column]
    sides: list[Side]
    lines: list[SharedLine]
    left_out: list[str]  # the names of the lines that only one machine has
    absent: list[Side]  # the user's machines that have the experiment, but none of these lines

    @property
    def title(self) -> str:
        title = printable(self.experiment.title) or self.experiment.name
        return f"{title}: our programs, {self.program}" if self.program else title

    @property
    def is_of_the_papers_pair(self) -> bool:
        return bool(self.program and self.experiment.problem)

    @property
    def quantities(self) -> list[Quantity]:
        every = (figures for line in self.lines for figures in line.figures.values())
        return list(dict.fromkeys(quantity for figures in every for quantity in figures))


def sides_of(own: list[MachineResults], references: list[MachineResults]) -> list[Side]:
    """A machine is known by its processor, and by its folder too if another has the same."""
    every = [*((results, False) for results in own), *((results, True) for results in references)]
    titles = [processor_of(r.machine) + ", reference" * is_shipped for r, is_shipped in every]
    sides = []
    for (results, is_shipped), title in zip(every, titles, strict=True):
        folder = results.folder.name
        title = printable(f"{folder}: {title}") if titles.count(title) > 1 else title
        name = f"reference/{folder}" if is_shipped else folder
        sides.append(Side(name, title, results, lines_of(results), is_shipped))
    return sides


def comparable(own: list[MachineResults]) -> dict[str, list[Experiment]]:
    """By its id, the editions of each experiment on all these machines, but for the control."""
    found: dict[str, list[Experiment]] = {}
    for experiment in (e for results in own for e in experiments_of(results)):
        if experiment.role != CONTROL:
            found.setdefault(experiment.id, []).append(experiment)
    return found


def comparisons_of(editions: list[Experiment], sides: list[Side]) -> list[Comparison]:
    """The comparisons of an experiment, led by the program that most of the user's machines ran.

    The references come last among the sides, and add no line of their own.
    """
    own = {side for side in sides if not side.is_reference}
    for experiment in editions:
        lines = {side: [x for x in side.lines if _is_of(x, experiment, side)] for side in sides}
        for choices in (_programs(experiment), [("", _contenders(experiment, lines))]):
            compared = (_compared(experiment, *choice, lines) for choice in choices)
            if kept := [c for c in compared if c.lines]:
                return sorted(kept, key=lambda c: -len({*c.sides} & own))
    return []


def _is_of(line: Line, experiment: Experiment, side: Side) -> bool:
    """Whether the line belongs to the experiment, in any of its editions. The reference has only
    the paper's tables, and these are matched by their role and not by their name."""
    if line.experiment.tree_version != experiment.tree_version:
        return False
    if side.is_reference:
        return bool(experiment.table.printed.rows) and line.experiment.role == experiment.role
    return line.experiment.id == experiment.id


def _programs(experiment: Experiment) -> Iterator[tuple[str, list[Column]]]:
    """Contenders are found by id, since older results have the same labels on other programs."""
    table = experiment.table
    if not experiment.problem:
        for program in PROGRAMS:
            yield program.title.lower(), _columns(program.representations, ("AM", "AL", "hybrid"))
    elif table.printed.speedups:
        pairs = {table.pair(program): program.title.lower() for program in PROGRAMS}
        for program in PROGRAMS:
            pairs.setdefault(table.pairs(program)[-1], f"{program.title.lower()}, weaker bound")
        pairs.setdefault(table.earlier_pair, "lean structures, literal reading")
        for pair, title in pairs.items():
            yield title, _columns(pair, table.pair_labels)


def _columns(ids: tuple[str, ...], labels: tuple[str, ...]) -> list[Column]:
    named = zip(ids, labels, strict=True)
    return [Column(id=id, label=label, algorithm="", representation="") for id, label in named]


def _contenders(experiment: Experiment, lines: dict[Side, list[Line]]) -> list[Column]:
    """The contenders that several machines ran, under the labels of the first machine."""
    if not experiment.problem:
        names = {c.representation: None for xs in lines.values() for x in xs for c in curves_of(x)}
        return _columns((*names,), (*names,))
    ran = Counter(name for own in lines.values() for name in {n for x in own for n in x.raced})
    return [column for column in experiment.columns if ran[column.id] > 1]


def _compared(
    experiment: Experiment, program: str, columns: list[Column], lines: dict[Side, list[Line]]
) -> Comparison:
    shown = experiment.model_copy(update={"columns": columns})
    select = _race_figures if experiment.problem else _operation_figures
    every: dict[object, SharedLine] = {}
    for side, found in lines.items():
        for line in found:
            for key, name, figures in select(line, shown, bool(program)):
                if key in every or not side.is_reference:
                    shared = every.setdefault(key, SharedLine(name, line, {}))
                    shared.figures.setdefault(side, figures)  # the latest edition stays
    kept = [line for line in every.values() if len(line.figures) > 1]
    if experiment.table.printed.speedups:
        kept.sort(key=lambda shared: (not shared.line.printed, not shared.line.row.paper))
    sides = [side for side in lines if any(side in line.figures for line in kept)]
    left_out = [line.name for line in every.values() if len(line.figures) == 1]
    absent = [side for side in lines if lines[side] and not (side in sides or side.is_reference)]
    return Comparison(experiment, program, columns, sides, kept, left_out, absent)


def _race_figures(line: Line, shown: Experiment, needs_all: bool) -> Iterator[Selected]:
    """Lines are matched by the ids of their rows, which cover the graph, its seed and k."""
    if (all if needs_all else any)(name in line.raced for name in shown.labels):
        figures = {Quantity(column.label): line.time(column.id) for column in shown.columns}
        for baseline, column in shown.comparisons:
            figures[Quantity(column.label, baseline.label)] = line.speedup(baseline.id, column.id)
        ran = (shown.labels.keys() & result.outcomes.keys() for result in line.stored)
        yield frozenset(row.id for row in compress(line.rows, ran)), line.name, figures


def _operation_figures(line: Line, shown: Experiment, needs_all: bool) -> Iterator[Selected]:
    """Operations are matched by their name and the size of the graph."""

    def time(point: OperationTiming | None) -> Figure | None:
        if point and point.nanoseconds < RESOLVED_NANOSECONDS:
            return Figure(1e-9 * RESOLVED_NANOSECONDS, "at most")
        return Figure(1e-9 * point.nanoseconds) if point else None

    curves = [c for c in curves_of(line) if c.typical and c.representation in shown.labels]
    if needs_all and {curve.representation for curve in curves} != shown.labels.keys():
        return
    for operation, found in by_operation([c for c in curves if not c.is_ours]).items():
        points = {name: curve.typical for name, curve in found.items()}
        sizes = frozenset((point.vertices, point.degree) for point in points.values() if point)
        figures = {Quantity(c.label): time(points.get(c.id)) for c in shown.columns}
        yield (operation, sizes), printable(operation), figures
