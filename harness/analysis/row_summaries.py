"""The lines of a table, as numbers. Rows that differ only in seed or renumbering share a line."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import inf
from statistics import fmean, median, stdev

from hybridbench.harness.analysis.answers import Answer, Tally, answer_of, tally_of
from hybridbench.harness.analysis.comparisons import Comparison, compare
from hybridbench.harness.analysis.speedups import Speedup, projected_seconds
from hybridbench.harness.analysis.wording import printable
from hybridbench.harness.model.experiments import Experiment, Row, with_labels
from hybridbench.harness.model.measurements import Estimate, Outcome
from hybridbench.harness.model.records import Record
from hybridbench.harness.model.tables import TABLES
from hybridbench.harness.store.folders import MachineResults
from hybridbench.harness.store.row_results import RowResult


def experiments_of(results: MachineResults, only: str = "") -> list[Experiment]:
    """In the order of every output: the paper's tables, then users' own by name, then the control.

    `only` names a role.
    """

    def place(experiment: Experiment) -> tuple[int, bool, int, str]:
        role = experiment.role
        problem = experiment.described.order if role and experiment.problem else 0
        return list(TABLES).index(role), experiment.name != role, problem, experiment.name

    return sorted((found for found in results.experiments if only in ("", found.role)), key=place)


@dataclass(frozen=True)
class Timing:
    """One contender on one line: the mean over seeds, or the median over renumberings."""

    seconds: float
    finished: bool
    deviation: float | None = None  # over seeds
    extremes: tuple[float, float] | None = None  # over renumberings
    stopped: int = 0  # how many of those did not finish
    least_stopped: bool = False  # whether the lower extreme is only a bound
    seconds_per_node: float | None = None  # only where another contender walked the same nodes
    projected: Estimate | None = None
    upper_estimate: bool = False  # the projection rests on a solution that may not be optimal
    found: int | None = None  # the size of the solution that an external solver stopped with
    speedup: Comparison = field(default_factory=Comparison)  # over the column's baseline

    @property
    def whole(self) -> float | None:
        """The time of the whole search, measured or projected."""
        return self.projected.value if self.projected else self.seconds if self.finished else None


@dataclass(frozen=True)
class RowSummary:
    rows: list[Row]
    results: list[RowResult]  # of the rows that were measured
    errors: list[str]
    answers: list[Answer]  # one for each graph that was measured
    timings: dict[str, Timing]  # of the contenders that were measured
    proof: Timing | None
    tallies: list[Tally]  # like `answers`, for a problem that counts
    failed: set[str]  # the contenders of the races that have an error

    @property
    def records(self) -> list[Record]:
        return [record for result in self.results for record in result.records]

    def having(self, contender: str) -> list[RowResult]:
        return [result for result in self.results if contender in result.outcomes]

    def memory_ratio(self, baseline: str, contender: str, undo: bool = False) -> float | None:
        """The contender's bytes over the baseline's: all of them, or those that serve undo."""
        sizes = [
            sum((found.undo_bytes if undo else found.memory_bytes) or 0 for found in outcomes)
            for name in (baseline, contender)
            for outcomes in [[result.outcomes[name] for result in self.having(name)]]
        ]
        return sizes[1] / sizes[0] if all(sizes) else None

    @property
    def pieces(self) -> int:
        return max((tree.pieces for r in self.records for tree in r.trees), default=1)

    @property
    def renumbered(self) -> bool:
        return self.row.renumbering is not None

    def compare(self, baseline: str, contender: str) -> Comparison:
        return compare(tuple(self.results), baseline, contender, self.renumbered)

    @property
    def row(self) -> Row:
        return self.rows[0]

    @property
    def name(self) -> str:
        graph = printable(self.row.graph)
        if self.renumbered and self.row.seed is not None:
            graph = f"{graph}, seed {self.row.seed}"
        return graph if self.row.k is None else f"{graph}, k = {self.row.k}"

    @property
    def printed(self) -> bool:
        return self.row.paper is not None and self.row.paper.printed

    @property
    def is_judged(self) -> bool:
        """Whether the paper prints two exact times for it. The time to a "yes" is luck."""
        paper, speedup = self.row.paper, self.paper_speedup
        is_exact = speedup is not None and speedup.basis == "total"
        return self.printed and is_exact and paper is not None and paper.answer != "yes"

    @property
    def edges(self) -> int:
        return round(fmean(row.edges for row in self.rows))

    @property
    def density(self) -> float:
        pairs = self.row.vertices * (self.row.vertices - 1) / 2
        return self.edges / pairs if pairs else 0.0

    @property
    def paper_speedup(self) -> Speedup | None:
        paper = self.row.paper
        if not (paper and paper.baseline and paper.contender and paper.contender.seconds):
            return None
        ratio = Estimate(value=paper.baseline.seconds / paper.contender.seconds)
        relations = paper.baseline.relation + paper.contender.relation
        if relations == "==":
            return Speedup(ratio, "total")
        if relations in (">=", "=<", "><"):
            return Speedup(ratio, "at_least")
        return Speedup(ratio, "at_most") if relations in ("<=", "=>", "<>") else None

    def slowdowns(self) -> dict[str, float]:
        """Each contender's time over the fastest one's; infinite if it cannot be told."""
        names = list(self.timings)
        ratios = [self.compare(names[0], name).ratio for name in names[1:]]
        costs = [1.0, *(1 / ratio for ratio in ratios if ratio)]
        if len(costs) != len(names):
            costs = [time.seconds if time.finished else inf for time in self.timings.values()]
        fastest = min(costs, default=inf)
        if not 0 < fastest < inf:
            return {}
        return {name: cost / fastest for name, cost in zip(names, costs, strict=True)}


def summaries_of(results: MachineResults, experiment: Experiment) -> list[RowSummary]:
    groups: dict[object, list[Row]] = {}
    for place, row in enumerate(experiment.rows):
        family: object = (row.graph, row.source, *row.parameters.items(), row.k, row.vertices)
        if row.renumbering is not None:
            family = (family, row.seed, row.edges)
        elif row.seed is None or (row.paper and row.parameters):
            family = place
        groups.setdefault(family, []).append(row)
    return [_summary(results, experiment, rows) for rows in groups.values()]


def summaries_with_role(
    machines: list[MachineResults], role: str, pair: tuple[str, str] | None = None
) -> list[RowSummary]:
    """A row in several editions of a table counts once: where it says most about `pair`.

    Rows from an earlier version of the search do not count.
    """

    def strength(lines: list[RowSummary]) -> tuple[bool, bool, float]:
        line = lines[0]
        timings = [line.timings[name] for name in pair or line.timings if name in line.timings]
        if not line.results or (pair and not line.compare(*pair).best):
            return False, False, 0
        is_proved = not pair and line.proof and line.proof.finished
        if is_proved or all(timing.finished for timing in timings):
            return True, True, 0
        return True, False, max(timing.seconds for timing in timings)

    rows: dict[object, dict[str, list[RowSummary]]] = {}
    for place, results in enumerate(machines):
        for experiment in experiments_of(results, role):
            if experiment.has_todays_tree:
                for line in summaries_of(results, experiment):
                    row = place, experiment.id, line.name
                    rows.setdefault(row, {}).setdefault(experiment.name, []).append(line)
    return [line for editions in rows.values() for line in max(editions.values(), key=strength)]


def _summary(results: MachineResults, experiment: Experiment, rows: list[Row]) -> RowSummary:
    stored = [results.of(experiment, row) for row in rows]
    measured = [result for result in stored if result.records]
    renumbered = rows[0].renumbering is not None
    graphs = [measured] if renumbered and measured else [[result] for result in measured]
    proofs = [result.proof for result in measured if result.proof]
    timings = {}
    for column in experiment.columns:
        if having := [result for result in measured if column.id in result.outcomes]:
            timings[column.id] = timing = _timing(having, column.id, renumbered)
            if baseline := experiment.baseline_of(column):
                speedup = compare(tuple(having), baseline.id, column.id, renumbered)
                timings[column.id] = replace(timing, speedup=speedup)
    return RowSummary(
        rows=rows,
        results=measured,
        errors=[with_labels(e, experiment.labels) for result in stored for e in result.errors],
        answers=[answer_of(found, rows[0].k) for found in graphs],
        timings=timings,
        proof=_typical_time(proofs, renumbered) if proofs else None,
        tallies=[tally for found in graphs if (tally := tally_of(found))],
        failed={name for r in stored for name, record in r.record_of.items() if record.error},
    )


def _typical_time(outcomes: Sequence[Outcome], renumbered: bool) -> Timing:
    times = [outcome.seconds for outcome in outcomes]
    stopped = sum(not outcome.finished for outcome in outcomes)
    if len(times) == 1 or not renumbered:
        return Timing(fmean(times), not stopped, stdev(times) if len(times) > 1 else None)
    at_most = [outcome.seconds if outcome.finished else inf for outcome in outcomes]
    return Timing(
        median(times),
        finished=median(at_most) == median(times),
        extremes=(min(times), max(times)),
        stopped=stopped,
        least_stopped=min(at_most) > min(times),
    )


def _timing(results: list[RowResult], name: str, renumbered: bool) -> Timing:
    typical = _typical_time([result.outcomes[name] for result in results], renumbered)
    projections = filter(None, (result.projection_of(name) for result in results))
    first, *others = (result.outcomes[name] for result in results)
    return replace(
        typical,
        found=first.size if first.nodes is None and not (first.finished or others) else None,
        seconds_per_node=_seconds_per_node(results, name),
        projected=None if typical.finished else _projection(results, name, renumbered),
        upper_estimate=any(projection.upper_estimate for projection in projections),
    )


def _seconds_per_node(results: list[RowResult], name: str) -> float | None:
    trees = [result.tree_of(name) for result in results]
    nodes = sum(result.outcomes[name].nodes or 0 for result in results)
    if not (nodes and all(tree and len(tree.stretches.seconds) > 1 for tree in trees)):
        return None
    return sum(result.outcomes[name].seconds for result in results) / nodes


def _projection(results: list[RowResult], name: str, renumbered: bool) -> Estimate | None:
    """Seeds that finished count with their measured time."""
    stopped = [result for result in results if not result.outcomes[name].finished]
    totals = [total for result in stopped if (total := projected_seconds(result, name))]
    if not stopped or len(totals) < len(stopped):
        return None
    if len(results) == 1:
        return totals[0]
    outcomes = [result.outcomes[name] for result in results]
    times = [total.value for total in totals]
    times += [outcome.seconds for outcome in outcomes if outcome.finished]
    return Estimate(value=(median if renumbered else fmean)(times), low=min(times), high=max(times))
