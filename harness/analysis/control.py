"""The control: hybrid raced against itself, which shows how far a run's timings can be trusted."""

from collections import Counter

from hybridbench.harness.analysis.speedups import CONTROL_TOLERANCE, measured_speedup
from hybridbench.harness.analysis.wording import counted
from hybridbench.harness.model.measurements import Estimate
from hybridbench.harness.model.records import Record
from hybridbench.harness.store.folders import MachineResults
from hybridbench.harness.store.row_results import RowResult


def control_of(results: MachineResults, run: str) -> Estimate | None:
    """The ratio that the run's control measured."""
    record = results.controls.get(run)
    names = sorted(record.outcomes) if record else []
    speedup = record and measured_speedup(RowResult(dict.fromkeys(names, record)), *names)
    return speedup.ratio if speedup else None


def control_under(results: MachineResults, records: list[Record]) -> Estimate | None:
    """Of the controls under which these records ran, the one furthest from 1."""
    runs = sorted({part.run for record in records for part in record.runs})
    ratios = [ratio for run in runs if (ratio := control_of(results, run))]
    return max(ratios, key=lambda ratio: abs(ratio.value - 1), default=None)


def control_ratio(results: MachineResults) -> Estimate | None:
    return control_under(results, _timed(results) or list(results.records.values()))


def is_steady(ratio: Estimate) -> bool:
    return abs(ratio.value - 1) <= CONTROL_TOLERANCE


def control_warnings(machines: list[MachineResults]) -> list[str]:
    return [
        f"Timings on {results.folder.name} are noisy in {counted(rows, 'row')}: hybrid against "
        f"itself gave {ratio.value:.3f} in the run {run}, more than {CONTROL_TOLERANCE:.0%} from 1."
        for results in machines
        for run, rows in _rows_by_run(results).items()
        if (ratio := control_of(results, run)) and not is_steady(ratio)
    ]


def _rows_by_run(results: MachineResults) -> Counter[str]:
    shares = dict.fromkeys((part.run, r.row) for r in _timed(results) for part in r.runs)
    return Counter(run for run, _ in shares)


def _timed(results: MachineResults) -> list[Record]:
    return [r for r in results.records.values() if not r.is_control and r.error is None]
