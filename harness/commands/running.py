"""Runs configs from start to end: what `hybridbench run` and `hybridbench.run` do."""

import warnings
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from hybridbench.harness.analysis.speedups import CONTROL_TOLERANCE, measured_speedup
from hybridbench.harness.commands.options import CHECKPOINT_SECONDS
from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.execution.local import LocalPool, usable_cores
from hybridbench.harness.execution.scheduling import Pool, Scheduler, Summary
from hybridbench.harness.model.machine import check_machine_name, describe_machine
from hybridbench.harness.model.tables import CONTROL
from hybridbench.harness.store.folders import MachineResults, exclusive, load_results
from hybridbench.solvers.core.errors import InputError, InputWarning


@dataclass(frozen=True)
class Settings:
    profile: str = "quick"
    out: Path = Path("results")
    machine: str | None = None
    jobs: int = 1
    scheduler: str | None = None
    fresh: bool = False
    checkpoint_seconds: float = CHECKPOINT_SECONDS
    quiet: bool = False


@dataclass(frozen=True)
class Run:
    summary: Summary
    machines: list[MachineResults]  # with only the experiments of this run, in its order
    page: Path


def run_configs(configs: Sequence[str | Path], settings: Settings) -> Run:
    if settings.machine is not None:
        check_machine_name(settings.machine)
    plans = load_plans(configs, settings.profile)
    with exclusive(settings.out):
        scheduler = Scheduler(
            plans, settings.out, settings.fresh, settings.checkpoint_seconds, settings.quiet
        )
        with closing(_pool(settings)) as pool:
            summary = scheduler.run(pool)

        from hybridbench.harness.report.build import write_report

        stored = load_results(settings.out)
        page = write_report(settings.out, stored)
        machines = [
            replace(
                results,
                experiments=[plan.on(summary.machines[results.folder.name]) for plan in plans],
            )
            for results in stored
            if results.folder.name in summary.machines
        ]
    for results in machines:
        warn_if_noisy(results)
    return Run(summary, machines, page)


def warn_if_noisy(results: MachineResults) -> None:
    control = next(experiment for experiment in results.experiments if experiment.name == CONTROL)
    record = results.records.get(control.rows[0].key)
    if record is None or record.error:
        return
    speedup = measured_speedup(record, *(column.id for column in control.columns))
    if speedup and abs(speedup.ratio.value - 1) > CONTROL_TOLERANCE:
        _warn(
            f"on {results.machine.name} the control row, hybrid against itself, has the ratio "
            f"{speedup.ratio.value:.3f}, more than {CONTROL_TOLERANCE:.0%} from 1. The machine is "
            "noisy: close other programs and run again with --fresh."
        )


def _pool(settings: Settings) -> Pool:
    if not isinstance(settings.jobs, int) or settings.jobs < 1:
        raise InputError(f"the number of jobs must be 1 or more, not {settings.jobs!r}")
    if settings.scheduler is not None:
        if settings.jobs > 1:
            raise InputError("--jobs goes without --scheduler, where each worker runs one row")

        from hybridbench.harness.execution.cluster import ClusterPool

        return ClusterPool(settings.scheduler, settings.machine)
    if settings.jobs > (cores := len(usable_cores())):
        _warn(f"{settings.jobs} jobs share {cores} cores, which disturbs their times")
    return LocalPool(describe_machine(settings.machine), settings.jobs)


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)
