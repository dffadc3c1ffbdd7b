"""Repeats the control row, to see how often its 95% interval covers the true ratio of 1."""

from statistics import median

import typer

from hybridbench.harness.analysis.speedups import CONTROL_TOLERANCE, measured_speedup
from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.measurement.row import measure_row
from hybridbench.harness.model.jobs import RowJob, key_of
from hybridbench.harness.model.machine import describe_machine
from hybridbench.harness.model.records import Record


def main(repeats: int = 100, profile: str = "quick") -> None:
    (plan,) = load_plans(["control"], profile)
    (job,) = plan.jobs
    assert isinstance(job, RowJob)
    machine = describe_machine()
    covered, errors, margins = 0, [], []
    for _ in range(repeats):
        fields = measure_row(job, lambda activity, snapshot=None: None)
        record = Record(key=key_of(job, machine), machine=machine, **fields)
        speedup = measured_speedup(record, *(contender.id for contender in job.contenders))
        assert speedup and speedup.ratio.low and speedup.ratio.high
        covered += speedup.ratio.low <= 1 <= speedup.ratio.high
        errors.append(abs(speedup.ratio.value - 1))
        margins.append(speedup.ratio.high / speedup.ratio.value - 1)
    within = sum(error <= CONTROL_TOLERANCE for error in errors)
    print(f"{covered} of {repeats} intervals contain the true ratio, 1.")
    print(f"Their median half-width is {median(margins):.1%}.")
    print(f"{within} of the measured ratios are within {CONTROL_TOLERANCE:.0%} of it.")
    print(f"The worst is {max(errors):.1%} off.")


if __name__ == "__main__":
    typer.run(main)
