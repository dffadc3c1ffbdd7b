"""The commands that write a results folder: `run` and `report`."""

import time
from contextlib import closing
from pathlib import Path
from typing import Annotated, Literal

import typer

from hybridbench.harness.commands.options import CHECKPOINT_SECONDS, quantity
from hybridbench.harness.common.quantities import parse_seconds
from hybridbench.harness.common.signals import raise_on_interrupt
from hybridbench.harness.common.text import printable
from hybridbench.harness.model.tables import CONTROL
from hybridbench.solvers.core.errors import InputError, RunError


def _positive_seconds(text: str) -> float:
    if not (seconds := parse_seconds(text)):
        raise ValueError("it must be above 0")
    return seconds


def run(
    context: typer.Context,
    configs: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[CONFIG]...", help="Paths, or names of shipped configs. Default: the paper's."
        ),
    ] = None,
    profile: Annotated[
        Literal["smoke", "quick", "full"], typer.Option(help="How long each row may take.")
    ] = "quick",
    out: Annotated[Path, typer.Option(help="The results folder.")] = Path("results"),
    machine: Annotated[str | None, typer.Option(help="The name of this machine's folder.")] = None,
    jobs: Annotated[
        int, typer.Option(min=1, help="Cores to use. A long row is split among them.")
    ] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    budget: Annotated[
        float | None,
        quantity(_positive_seconds, "TIME", help="Wall time, such as 1h, to finish races within."),
    ] = None,
    graph: Annotated[
        list[str] | None,
        typer.Option(metavar="PATTERN", help="Only these rows: 'p_hat7*', or 'ce-rgraph1 k=20'."),
    ] = None,
    published: Annotated[
        bool, typer.Option("--published", help="Only the programs as the paper publishes them.")
    ] = False,
    fresh: Annotated[bool, typer.Option("--fresh", help="Measure stored rows again.")] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="List the rows and the expected time.")
    ] = False,
    checkpoint_every: Annotated[
        float, quantity(parse_seconds, "TIME", help="Seconds between checkpoints.")
    ] = CHECKPOINT_SECONDS,
) -> None:
    """Measure the rows of experiments that are not stored yet, and write the report."""
    raise_on_interrupt()
    began = time.monotonic()

    from hybridbench.harness.execution.worker_process import WorkerProcess

    # It takes a second to start, as does all that this process has to load and read.
    worker = None if dry_run or scheduler else context.with_resource(closing(WorkerProcess()))

    from hybridbench.harness.commands.running import Settings, run_configs
    from hybridbench.harness.execution.agenda import Fate

    chosen = (profile, out, machine, jobs, scheduler, fresh, checkpoint_every)
    settings = Settings(
        *chosen, budget_seconds=budget, graphs=graph or (), published=published, began=began
    )
    if dry_run:
        from hybridbench.harness.commands.forecast import forecast

        print(*map(printable, forecast(configs or [], settings)), sep="\n")
        return
    done = run_configs(configs or [], settings, worker)

    from hybridbench.harness.report.tables.terminal import table_text, verdict_text

    # The paper's tables would fill many screens, so only those asked for by name are printed.
    for results in done.tables if configs else ():
        if len(done.tables) > 1:
            print(f"\n=== {results.machine.name} ===")
        for experiment in results.experiments:
            if experiment.is_earlier_edition:
                print(f"\nThe report also shows an earlier edition, {experiment.name}.")
            elif experiment.role != CONTROL:
                print(f"\n{table_text(results, experiment)}")
    if verdict := verdict_text(done.tables):
        print(f"\n{verdict}")
    summary = done.summary
    fates: tuple[Fate, ...] = ("measured", "reused", "failed")
    print(f"\nRows: {', '.join(f'{summary.rows[fate]} {fate}' for fate in fates)}.")
    if done.budget.deadline:
        from hybridbench.harness.commands.forecast import outlook_after

        print(outlook_after(done.budget, summary))
    print(f"Report: {done.page}")
    if summary.failures:
        raise RunError(
            "\n  ".join(
                [
                    "these races failed, and the next run that goes as far retries them:",
                    *summary.failures,
                ]
            )
        )


def report(
    folder: Annotated[Path, typer.Argument(metavar="[RESULTS_DIR]")] = Path("results"),
    out: Annotated[
        Path | None, typer.Option(help="Another folder to write to. The options below need it.")
    ] = None,
    experiment: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only these experiments.")
    ] = None,
    machine: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only these; ours are `reference`.")
    ] = None,
    contender: Annotated[
        list[str] | None, typer.Option(metavar="LABEL", help="Only these contenders.")
    ] = None,
) -> None:
    """Rebuild the page, tables and plots from stored records."""
    from hybridbench.harness.common.cores import default_jobs
    from hybridbench.harness.report.build import write_report
    from hybridbench.harness.report.narrowing import chosen_machines, narrowed
    from hybridbench.harness.report.tables.terminal import verdict_text
    from hybridbench.harness.store.folders import load_results

    raise_on_interrupt()
    if out is None and (experiment or machine or contender):
        raise InputError("a narrowed report would replace the whole one: give --out FOLDER too")
    machines, references = load_results(folder), None
    if machine:
        machines, references = chosen_machines(machines, machine)
    if out is not None:
        machines = narrowed(machines, out, experiment or [], contender or [])
    page = write_report(out or folder, machines, references, default_jobs())
    if verdict := verdict_text(machines):
        print(f"{verdict}\n")
    print(f"Report: {page}")
