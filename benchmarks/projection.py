"""Holds the quick profile's projections against full runs of the same rows, as a Markdown table."""

from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import typer

from hybridbench.harness.analysis.speedups import projected_speedup
from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.measurement.monitor import Monitor
from hybridbench.harness.measurement.phases import measure
from hybridbench.harness.model.jobs import RaceJob
from hybridbench.harness.model.limits import Limits
from hybridbench.harness.model.machine import describe_machine
from hybridbench.harness.model.measurements import Estimate
from hybridbench.harness.model.race_state import RaceState
from hybridbench.harness.model.records import Record
from hybridbench.harness.store.files import load_model
from hybridbench.harness.store.folders import Store
from hybridbench.harness.store.row_results import RowResult
from hybridbench.solvers.core.sources import AT_START

CONFIGS = sorted(Path(__file__).parent.glob("projection-*.yaml"))
BASELINE, CONTENDER = "paper/al", "paper/hybrid"
QUANTITIES = ("Nodes", "AL's time", "Hybrid's time", "Speed-up")


class Comparison(NamedTuple):
    projected: Estimate
    true: float

    @property
    def ratio(self) -> float:
        return self.projected.value / self.true

    @property
    def ends(self) -> tuple[float, float]:
        """Of the interval, over the true value."""
        assert self.projected.low and self.projected.high
        return self.projected.low / self.true, self.projected.high / self.true

    @property
    def covers(self) -> bool:
        return self.ends[0] <= 1 <= self.ends[1]

    def __str__(self) -> str:
        text = "{:.2f} ({:.2f}–{:.2f})".format(self.ratio, *self.ends)
        return text if self.covers else f"**{text}**"


def main(out: Path = Path("results/projection")) -> None:
    """Takes about 20 minutes, and goes on where it stopped. Intervals that miss are bold."""
    store = Store(out)
    _, *plans = load_plans(CONFIGS, "quick")
    print("| Row | AL's true time (s) | True speed-up |", " | ".join(QUANTITIES), "|")
    print("|---" + "|--:" * 6 + "|")
    rows = []
    for plan in plans:
        for row, (job,) in zip(plan.experiment.rows, plan.jobs, strict=True):
            assert isinstance(job, RaceJob)
            name = f"{job.problem} {row.graph}" + (f", k = {job.k}" if job.k else "")
            stopped, whole = _records(job, store)
            if compared := _compare(stopped, whole):
                rows.append(compared)
                truths = f"{compared[1].true:.1f} | {compared[3].true:.2f}"
                print(f"| {name} | {truths} |", " | ".join(map(str, compared)), "|", flush=True)
            else:
                print(f"| {name} | {whole.outcomes[BASELINE].seconds:.1f} | not projected |")
    _summarise(rows)


def _records(job: RaceJob, store: Store) -> list[Record]:
    """The row as it stops, and the same row run afresh to its end."""
    # A row that went on by itself would leave no projection to judge.
    stopping = replace(job, limits=replace(job.limits, finish_seconds=None))
    machine, records = describe_machine(), []
    for stage in (stopping, replace(job, limits=Limits(), project=False)):
        setups = stage.setups(AT_START, machine)
        key = content_hash([job.row, setups])
        if not (record := load_model(store.record_path(key), Record)):
            fields = dict(measure(stage, RaceState(), Monitor()) or {})
            record = Record(
                key=key, row=job.row, setups=setups, machine=machine, run="check", **fields
            )
            store.save_record(record)
        records.append(record)
    return records


def _compare(stopped: Record, whole: Record) -> list[Comparison]:
    projection = stopped.trees[0].projection
    speedup = projected_speedup(
        RowResult(dict.fromkeys(stopped.setups, stopped)), BASELINE, CONTENDER
    )
    if not (projection and speedup):
        return []
    baseline, contender = whole.outcomes[BASELINE], whole.outcomes[CONTENDER]
    return [
        Comparison(projection.nodes, baseline.nodes or 0),
        Comparison(projection.seconds[BASELINE], baseline.seconds),
        Comparison(projection.seconds[CONTENDER], contender.seconds),
        Comparison(speedup.ratio, baseline.seconds / contender.seconds),
    ]


def _summarise(rows: list[list[Comparison]]) -> None:
    print(
        f"\n| Of {len(rows)} rows | Within a factor of 1.5 | Interval holds the truth "
        "| Projected ÷ true: geometric mean | Least | Greatest |"
    )
    print("|---" + "|--:" * 5 + "|")
    for quantity, column in zip(QUANTITIES, zip(*rows, strict=True), strict=True):
        ratios = [comparison.ratio for comparison in column]
        near = sum(1 / 1.5 <= ratio <= 1.5 for ratio in ratios)
        covered = sum(comparison.covers for comparison in column)
        print(
            f"| {quantity} | {near} | {covered} "
            f"| {geometric_mean(ratios):.2f} | {min(ratios):.2f} | {max(ratios):.2f} |"
        )


if __name__ == "__main__":
    typer.run(main)
