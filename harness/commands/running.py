"""Runs configs from start to end: what `hybridbench run` and `hybridbench.run` do."""

import time
import warnings
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from itertools import product
from pathlib import Path

from hybridbench.harness.analysis.control import control_of, is_steady
from hybridbench.harness.analysis.speedups import CONTROL_TOLERANCE
from hybridbench.harness.commands.options import CHECKPOINT_SECONDS
from hybridbench.harness.common.cores import default_jobs, usable_cores
from hybridbench.harness.common.processes import require_posix
from hybridbench.harness.config.plan import ConfigSource, Plan, load_plans
from hybridbench.harness.config.selection import as_published, with_graphs
from hybridbench.harness.execution.budget import Budget
from hybridbench.harness.execution.ledger import RunSettings
from hybridbench.harness.execution.local import LocalPool
from hybridbench.harness.execution.scheduling import Pool, Scheduler, Summary
from hybridbench.harness.execution.worker_process import WorkerProcess
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.machine import check_machine_name
from hybridbench.harness.store.folders import MachineResults, exclusive, load_results
from hybridbench.solvers.core.errors import InputError, InputWarning

# What a budget sets aside for the report: for an experiment's plots, for a record, and for a row.
PLOT_SECONDS, RECORD_SECONDS, ROW_SECONDS = 2, 0.008, 0.0003
DEFAULT_RUN_SECONDS = 9 * 60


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
    budget_seconds: float | None = None
    graphs: Sequence[str] = ()  # patterns for the labels of the rows to run
    published: bool = False  # whether only the programs as published run
    began: float = field(default_factory=time.monotonic)

    def of_run(self) -> RunSettings:
        """A budget begins with the estimates of the quick profile, whatever follows them."""
        profile = "quick" if self.budget_seconds and self.profile == "full" else self.profile
        return RunSettings(self.out, profile, self.fresh, self.checkpoint_seconds)

    def plans_of(self, configs: Sequence[ConfigSource]) -> list[Plan]:
        profile, whole = self.of_run().profile, self.profile == "full"
        control, *plans = load_plans(configs, profile, bool(self.graphs), whole)
        plans = list(with_graphs(plans, self.graphs)) if self.graphs else plans
        return [control, *(map(as_published, plans) if self.published else plans)]

    def budget_for(self, plans: list[Plan], is_default: bool) -> Budget:
        """The report shows all that the folder holds, so its time grows with that."""
        is_timed = is_default and self.profile == "quick" and not self.graphs
        if not (seconds := self.budget_seconds or DEFAULT_RUN_SECONDS * is_timed):
            return Budget()
        stored = RECORD_SECONDS * sum(1 for _ in self.out.glob("*/records/*.json"))
        if stored > seconds / 2:
            _warn(f"the report of {self.out} may take {stored:.0f} s, and so pass the budget")
        report = stored + sum(PLOT_SECONDS + ROW_SECONDS * len(plan.jobs) for plan in plans)
        deadline = self.began + max(seconds - report, seconds / 2)
        return Budget(deadline, bool(self.budget_seconds), RECORD_SECONDS)


@dataclass(frozen=True)
class Run:
    summary: Summary
    tables: list[MachineResults]  # with only this run's experiments and their earlier editions
    machines: list[MachineResults]  # with only the rows that this run asked for
    page: Path
    budget: Budget


def run_configs(
    configs: Sequence[ConfigSource], settings: Settings, worker: WorkerProcess | None = None
) -> Run:
    """`worker` is one that the caller has started, and will close."""
    require_posix("run")
    if settings.machine is not None:
        check_machine_name(settings.machine)
    run = settings.of_run()
    plans = settings.plans_of(configs)
    budget = settings.budget_for(plans, is_default=not configs)
    has_spare_core = settings.jobs < len(usable_cores())
    with exclusive(settings.out):
        with ThreadPoolExecutor(1) as thread, closing(_pool(settings, plans, worker)) as pool:
            meanwhile = partial(thread.submit, _ready_the_report) if has_spare_core else None
            summary = Scheduler(plans, run, settings.quiet, budget).run(pool, meanwhile)

        from hybridbench.harness.report.build import write_report

        stored = load_results(settings.out)
        page = write_report(settings.out, stored, cores=default_jobs())
    tables, machines = [], []
    for results, ledger in product(stored, summary.ledgers.values()):
        if results.is_of(ledger.machine):
            forms = {form.id: form for form in ledger.forms}
            own = [found for name in forms for found in results.experiments if found.id == name]
            tables.append(replace(results, experiments=own))
            asked = [_rows_of(forms[e.id], e) for e in own if not e.is_earlier_edition]
            machines.append(replace(results, experiments=asked))
            warn_if_noisy(results, run.id)
    return Run(summary, tables, machines, page, budget)


def _ready_the_report() -> None:
    """Loads all that the report needs, while a worker measures on another core."""
    for module in ("build", "tables.terminal"):
        import_module(f"hybridbench.harness.report.{module}")
    import_module("hybridbench.harness.report.plots.selection").warm_up()
    import_module("hybridbench.harness.report.page.rendering").template()


def _rows_of(form: Experiment, table: Experiment) -> Experiment:
    ids = {row.id for row in form.rows}
    return table.model_copy(update={"rows": [row for row in table.rows if row.id in ids]})


def warn_if_noisy(results: MachineResults, run: str) -> None:
    ratio = control_of(results, run)
    if ratio and not is_steady(ratio):
        _warn(
            f"on {results.machine.name} the control row, hybrid against itself, has the ratio "
            f"{ratio.value:.3f}, more than {CONTROL_TOLERANCE:.0%} from 1. The machine is "
            "noisy: close other programs and run again with --fresh."
        )


def _pool(settings: Settings, plans: list[Plan], worker: WorkerProcess | None) -> Pool:
    if not isinstance(settings.jobs, int) or settings.jobs < 1:
        raise InputError(f"the number of jobs must be 1 or more, not {settings.jobs!r}")
    if settings.scheduler is not None:
        if settings.jobs > 1:
            raise InputError("--jobs goes without --scheduler, where each worker is one job")
        if not find_spec("distributed"):
            raise InputError("--scheduler needs Dask: pip install '.[cluster]' in a clone")

        from hybridbench.harness.execution.cluster import ClusterPool

        jobs = [job for plan in plans for of_row in plan.jobs for job in of_row]
        modules = {module for job in jobs for module in job.all_modules()}
        return ClusterPool(settings.scheduler, settings.machine, sorted(modules), settings.out)
    if settings.jobs > (cores := len(usable_cores())):
        _warn(f"{settings.jobs} jobs share {cores} cores, which disturbs their times")
    return LocalPool(settings.machine, settings.jobs, worker)


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=3)
