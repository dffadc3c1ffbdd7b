"""The control: hybrid raced against itself, which shows how far a run's timings can be trusted."""

from collections import Counter

from hybridbench.harness.analysis.speedups import CONTROL_TOLERANCE, measured_speedup
from hybridbench.harness.analysis.wording import counted
from hybridbench.harness.model.measurements import Estimate
from hybridbench.harness.model.records import Record
from hybridbench.harness.model.tables import CONTROL
from hybridbench.harness.store.folders import MachineResults


def control_of(results: MachineResults, run: str) -> Estimate | None:
    """The ratio that the run's control measured."""
    record = results.controls.get(run)
    speedup = record and measured_speedup(record, *sorted(record.outcomes))
    return speedup.ratio if speedup else None


def control_under(results: MachineResults, records: list[Record]) -> Estimate | None:
    """Of the controls under which these records ran, the one furthest from 1."""
    runs = sorted({sitting.run for record in records for sitting in record.sittings})
    ratios = [ratio for run in runs if (ratio := control_of(results, run))]
    return max(ratios, key=lambda ratio: abs(ratio.value - 1), default=None)


def control_ratio(results: MachineResults) -> Estimate | None:
    return control_under(results, _timed_rows(results) or list(results.records.values()))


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
    return Counter(sitting.run for record in _timed_rows(results) for sitting in record.sittings)


def _timed_rows(results: MachineResults) -> list[Record]:
    controls = {row.key for e in results.experiments if e.name == CONTROL for row in e.rows}
    return [r for key, r in results.records.items() if key not in controls and r.error is None]
