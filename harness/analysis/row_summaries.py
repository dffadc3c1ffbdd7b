"""The lines of an experiment's table, as numbers. Rows that differ only in seed share a line."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from statistics import fmean, geometric_mean, stdev

from hybridbench.harness.analysis.answers import Answer, answer_of
from hybridbench.harness.analysis.speedups import (
    Speedup,
    measured_speedup,
    projected_seconds,
    projected_speedup,
    tree_of,
)
from hybridbench.harness.analysis.wording import printable
from hybridbench.harness.model.experiments import Experiment, Row
from hybridbench.harness.model.measurements import Estimate, Outcome
from hybridbench.harness.model.records import Record
from hybridbench.harness.store.folders import MachineResults

BOUNDS = ("at_least", "at_most")


@dataclass(frozen=True)
class Timing:
    """One contender on one line. Over several seeds, an interval is the range of the seeds."""

    seconds: float
    deviation: float | None
    finished: bool
    seconds_per_node: float | None = None  # only where another contender walked the same nodes
    projected: Estimate | None = None
    speedup: Speedup | None = None
    projected_speedup: Speedup | None = None

    @property
    def best_speedup(self) -> Speedup | None:
        """The speed-up that says most about the whole search."""
        return self.projected_speedup or self.speedup


@dataclass(frozen=True)
class RowSummary:
    rows: list[Row]
    errors: list[str]
    answers: list[Answer]  # one for each row that was measured
    timings: dict[str, Timing]
    proof: Timing | None

    @property
    def row(self) -> Row:
        return self.rows[0]

    @property
    def name(self) -> str:
        graph = printable(self.row.graph)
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
        speedups = [self.timings[name].best_speedup for name in names[1:]]
        costs = [1.0] + [
            1 / speedup.ratio.value
            for speedup in speedups
            if speedup and speedup.basis not in BOUNDS
        ]
        if len(costs) != len(names):
            costs = [time.seconds if time.finished else inf for time in self.timings.values()]
        fastest = min(costs, default=inf)
        if not 0 < fastest < inf:
            return {}
        return {name: cost / fastest for name, cost in zip(names, costs, strict=True)}


def summaries_of(results: MachineResults, experiment: Experiment) -> list[RowSummary]:
    groups: dict[object, list[Row]] = {}
    for place, row in enumerate(experiment.rows):
        alone = row.seed is None or row.paper is not None
        family = (row.graph, row.k, row.vertices, row.clusters)
        groups.setdefault(place if alone else family, []).append(row)
    return [_line(results, experiment, rows) for rows in groups.values()]


def _line(results: MachineResults, experiment: Experiment, rows: list[Row]) -> RowSummary:
    stored = [results.records[row.key] for row in rows if row.key in results.records]
    records = [record for record in stored if record.error is None]
    names = [column.id for column in experiment.columns]
    proofs = [record.proof.outcome for record in records if record.proof]
    return RowSummary(
        rows=rows,
        errors=[record.error for record in stored if record.error is not None],
        answers=[answer_of(record, rows[0].k) for record in records],
        timings={name: _timing(records, names[0], name) for name in names} if records else {},
        proof=Timing(*_mean_time(proofs)) if proofs else None,
    )


def _mean_time(outcomes: Sequence[Outcome]) -> tuple[float, float | None, bool]:
    times = [outcome.seconds for outcome in outcomes]
    deviation = stdev(times) if len(times) > 1 else None
    return fmean(times), deviation, all(outcome.finished for outcome in outcomes)


def _timing(records: list[Record], baseline: str, name: str) -> Timing:
    measured: list[Speedup | None] = []
    whole: list[Speedup | None] = []
    if name != baseline:
        for record in records:
            speedup = measured_speedup(record, baseline, name)
            measured.append(speedup)
            finished = speedup and speedup.basis == "total"
            whole.append(speedup if finished else projected_speedup(record, baseline, name))
    projected = _mean_speedup(whole)
    return Timing(
        *_mean_time([record.outcomes[name] for record in records]),
        seconds_per_node=_seconds_per_node(records, name),
        projected=_mean_projection(records, name),
        speedup=_mean_speedup(measured),
        projected_speedup=projected if projected and projected.basis == "projected" else None,
    )


def _seconds_per_node(records: list[Record], name: str) -> float | None:
    trees = [tree_of(record, name) for record in records]
    nodes = sum(record.outcomes[name].nodes or 0 for record in records)
    if not (nodes and all(tree and len(tree.stretches.seconds) > 1 for tree in trees)):
        return None
    return sum(record.outcomes[name].seconds for record in records) / nodes


def _mean_projection(records: list[Record], name: str) -> Estimate | None:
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
    return Estimate(value=fmean(times), low=min(times), high=max(times))


def _mean_speedup(speedups: list[Speedup | None]) -> Speedup | None:
    """The geometric mean, on the weakest basis among the seeds. None if they do not combine."""
    known = [speedup for speedup in speedups if speedup]
    weaker = {speedup.basis for speedup in known} - {"total"}
    if not known or len(known) < len(speedups) or len(weaker) > 1:
        return None
    if len(known) == 1:
        return known[0]
    values = [speedup.ratio.value for speedup in known]
    ratio = Estimate(value=geometric_mean(values), low=min(values), high=max(values))
    return Speedup(ratio, weaker.pop() if weaker else "total")
