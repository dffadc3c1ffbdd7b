"""Holds quick projections against full runs of the same races, as a Markdown table."""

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
from hybridbench.harness.model.jobs import Job, RaceJob
from hybridbench.harness.model.limits import Limits
from hybridbench.harness.model.machine import describe_machine
from hybridbench.harness.model.measurements import Estimate
from hybridbench.harness.model.race_state import Bounds, RaceState
from hybridbench.harness.model.records import Record
from hybridbench.harness.store.files import load_model
from hybridbench.harness.store.folders import Store
from hybridbench.harness.store.row_results import RowResult
from hybridbench.solvers.core.sources import AT_START

CONFIGS = sorted(Path(__file__).parent.glob("projection-*.yaml"))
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
    """Takes about 10 minutes, and goes on where it stopped. Intervals that miss are bold."""
    store = Store(out)
    _, *plans = load_plans(CONFIGS, "quick")
    print("| Race | AL's true time (s) | True speed-up |", " | ".join(QUANTITIES), "|")
    print("|---" + "|--:" * 6 + "|")
    rows = []
    for plan in plans:
        for row, (proof, *races) in zip(plan.experiment.rows, plan.jobs, strict=True):
            bounds = Bounds().with_outcomes(_record(proof, Bounds(), store).outcomes.values())
            for job in races:
                assert isinstance(job, RaceJob)
                stopped = _record(job, bounds, store)
                whole = _record(replace(job, limits=Limits(), project=False), bounds, store)
                pair = [contender.id for contender in job.contenders]
                name = f"{job.problem} {row.graph}, {pair[0]}"
                if compared := _compare(stopped, whole, *pair):
                    rows.append(compared)
                    cells = [f"{compared[1].true:.1f}", f"{compared[3].true:.2f}", *compared]
                else:
                    cells = [f"{whole.outcomes[pair[0]].seconds:.1f}", "not projected"]
                print(f"| {name} |", " | ".join(map(str, cells)), "|", flush=True)
    _summarise(rows)


def _record(job: Job, bounds: Bounds, store: Store) -> Record:
    assert isinstance(job, RaceJob)
    machine = describe_machine()
    setups = job.setups(AT_START, machine)
    key = content_hash([job.row, setups])
    if not (record := load_model(store.record_path(key), Record)):
        fields = dict(measure(job, RaceState(bounds=bounds), Monitor()) or {})
        record = Record(key=key, row=job.row, setups=setups, machine=machine, run="check", **fields)
        store.save_record(record)
    return record


def _compare(stopped: Record, whole: Record, baseline: str, contender: str) -> list[Comparison]:
    projection = stopped.trees[0].projection
    result = RowResult(dict.fromkeys(stopped.setups, stopped))
    speedup = projected_speedup(result, baseline, contender)
    if not (projection and speedup):
        return []
    first, second = whole.outcomes[baseline], whole.outcomes[contender]
    return [
        Comparison(projection.nodes, first.nodes or 0),
        Comparison(projection.seconds[baseline], first.seconds),
        Comparison(projection.seconds[contender], second.seconds),
        Comparison(speedup.ratio, first.seconds / second.seconds),
    ]


def _summarise(rows: list[list[Comparison]]) -> None:
    print(
        f"\n| Of {len(rows)} races | Within a factor of 1.5 | Interval holds the truth "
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
