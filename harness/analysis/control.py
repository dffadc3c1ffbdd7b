"""The control: hybrid raced against itself, which shows how far the timings can be trusted."""

from hybridbench.harness.analysis.row_summaries import summaries_of
from hybridbench.harness.analysis.speedups import CONTROL_TOLERANCE
from hybridbench.harness.model.measurements import Estimate
from hybridbench.harness.model.tables import CONTROL
from hybridbench.harness.store.folders import MachineResults


def control_ratio(results: MachineResults) -> Estimate | None:
    """The measured ratio; of several, the one furthest from 1."""
    ratios = [
        timing.speedup.measured.ratio
        for experiment in results.experiments
        if experiment.role == CONTROL
        for line in summaries_of(results, experiment)
        for timing in line.timings.values()
        if timing.speedup.measured
    ]
    return max(ratios, key=lambda ratio: abs(ratio.value - 1), default=None)


def is_steady(ratio: Estimate) -> bool:
    return abs(ratio.value - 1) <= CONTROL_TOLERANCE


def control_warnings(machines: list[MachineResults]) -> list[str]:
    return [
        f"Timings on {results.folder.name} are noisy: hybrid against itself gave "
        f"{ratio.value:.3f}, more than {CONTROL_TOLERANCE:.0%} from 1."
        for results in machines
        if (ratio := control_ratio(results)) and not is_steady(ratio)
    ]
