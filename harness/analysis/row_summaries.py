"""The lines of a table, as numbers. Rows that differ only in seed or renumbering share a line."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from math import inf
from statistics import fmean, median, stdev

from hybridbench.harness.analysis.answers import Answer, Tally, answer_of, tally_of
from hybridbench.harness.analysis.comparisons import Comparison, compare
from hybridbench.harness.analysis.order import experiments_of
from hybridbench.harness.analysis.speedups import Speedup, projected_seconds, tree_of
from hybridbench.harness.analysis.wording import printable
from hybridbench.harness.model.experiments import Experiment, Row
from hybridbench.harness.model.measurements import Estimate, Outcome
from hybridbench.harness.model.records import Record
from hybridbench.harness.store.folders import MachineResults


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
    speedup: Comparison = field(default_factory=Comparison)  # over the column's baseline


@dataclass(frozen=True)
class RowSummary:
    rows: list[Row]
    records: list[Record]  # of the rows that were measured
    errors: list[str]
    answers: list[Answer]  # one for each graph that was measured
    timings: dict[str, Timing]
    proof: Timing | None
    tallies: list[Tally]  # like `answers`, for a problem that counts
    _comparisons: dict[tuple[str, str], Comparison] = field(default_factory=dict, compare=False)

    @property
    def pieces(self) -> int:
        return max((tree.pieces for r in self.records for tree in r.trees), default=1)

    @property
    def renumbered(self) -> bool:
        return self.row.renumbering is not None

    def compare(self, baseline: str, contender: str) -> Comparison:
        pair = baseline, contender
        if pair not in self._comparisons:
            self._comparisons[pair] = compare(self.records, *pair, self.renumbered)
        return self._comparisons[pair]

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


class _Source:
    """An experiment among its results, as a key that compares by identity. Neither ever changes."""

    def __init__(self, results: MachineResults, experiment: Experiment) -> None:
        self.results, self.experiment = results, experiment

    def __hash__(self) -> int:
        return hash((id(self.results), id(self.experiment)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _Source):
            return False
        return self.results is other.results and self.experiment is other.experiment


def summaries_of(results: MachineResults, experiment: Experiment) -> list[RowSummary]:
    return list(_summaries(_Source(results, experiment)))


@lru_cache(maxsize=32)  # every claim, table and plot asks again
def _summaries(source: _Source) -> list[RowSummary]:
    results, experiment = source.results, source.experiment
    groups: dict[object, list[Row]] = {}
    for place, row in enumerate(experiment.rows):
        family: object = (row.graph, row.k, row.vertices, row.clusters)
        if row.renumbering is not None:
            family = (family, row.seed, row.edges)
        elif row.seed is None or row.paper is not None:
            family = place
        groups.setdefault(family, []).append(row)
    return [_summary(results, experiment, rows) for rows in groups.values()]


def summaries_with_role(
    machines: list[MachineResults], role: str, pair: tuple[str, str] | None = None
) -> list[RowSummary]:
    """A row in several editions of a table counts once: where it says most about `pair`."""

    def strength(lines: list[RowSummary]) -> tuple[bool, bool, float]:
        records = lines[0].records
        if not records or (pair and not lines[0].compare(*pair).best):
            return False, False, 0
        if all(r.race_finished or (not pair and r.proof and not r.proof_stopped) for r in records):
            return True, True, 0
        return True, False, max(timing.seconds for timing in lines[0].timings.values())

    rows: dict[object, dict[str, list[RowSummary]]] = {}
    for place, results in enumerate(machines):
        for experiment in experiments_of(results, role):
            if experiment.columns:
                for line in summaries_of(results, experiment):
                    row = place, experiment.edition_of or experiment.name, line.name
                    rows.setdefault(row, {}).setdefault(experiment.name, []).append(line)
    return [line for editions in rows.values() for line in max(editions.values(), key=strength)]


def _summary(results: MachineResults, experiment: Experiment, rows: list[Row]) -> RowSummary:
    stored = [results.records[row.key] for row in rows if row.key in results.records]
    records = [record for record in stored if record.error is None]
    renumbered = rows[0].renumbering is not None
    graphs = [records] if renumbered and records else [[record] for record in records]
    proofs = [record.proof.outcome for record in records if record.proof]
    timings = {c.id: _timing(records, c.id, renumbered) for c in experiment.columns if records}
    for baseline, column in experiment.comparisons if records else ():
        speedup = compare(records, baseline.id, column.id, renumbered)
        timings[column.id] = replace(timings[column.id], speedup=speedup)
    return RowSummary(
        rows=rows,
        records=records,
        errors=[record.error for record in stored if record.error is not None],
        answers=[answer_of(found, rows[0].k) for found in graphs],
        timings=timings,
        proof=_typical_time(proofs, renumbered) if proofs else None,
        tallies=[tally for found in graphs if (tally := tally_of(found))],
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


def _timing(records: list[Record], name: str, renumbered: bool) -> Timing:
    typical = _typical_time([record.outcomes[name] for record in records], renumbered)
    trees = [tree_of(record, name) for record in records]
    return replace(
        typical,
        seconds_per_node=_seconds_per_node(records, name),
        projected=None if typical.finished else _projection(records, name, renumbered),
        upper_estimate=any(t and t.projection and t.projection.upper_estimate for t in trees),
    )


def _seconds_per_node(records: list[Record], name: str) -> float | None:
    trees = [tree_of(record, name) for record in records]
    nodes = sum(record.outcomes[name].nodes or 0 for record in records)
    if not (nodes and all(tree and len(tree.stretches.seconds) > 1 for tree in trees)):
        return None
    return sum(record.outcomes[name].seconds for record in records) / nodes


def _projection(records: list[Record], name: str, renumbered: bool) -> Estimate | None:
    """Seeds that finished count with their measured time."""
    stopped = [record for record in records if not record.outcomes[name].finished]
    totals = [total for record in stopped if (total := projected_seconds(record, name))]
    if not stopped or len(totals) < len(stopped):
        return None
    if len(records) == 1:
        return totals[0]
    outcomes = [record.outcomes[name] for record in records]
    times = [total.value for total in totals]
    times += [outcome.seconds for outcome in outcomes if outcome.finished]
    return Estimate(value=(median if renumbered else fmean)(times), low=min(times), high=max(times))
