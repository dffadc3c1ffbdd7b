"""Writes every table, plot and the page, from the stored records alone."""

from pathlib import Path

from hybridbench.harness.files import write_atomically
from hybridbench.harness.report import growth, spreadsheets
from hybridbench.harness.report.latex import latex_of
from hybridbench.harness.report.markdown import markdown_of
from hybridbench.harness.report.tables import grid_of
from hybridbench.harness.store import MachineResults, load_results


def write_report(folder: Path) -> Path:
    """Rebuilds the report of a results folder, and returns the path of its page."""
    machines = load_results(folder)
    for results in machines:
        _write_tables(results)
    return folder / "index.html"


def _write_tables(results: MachineResults) -> None:
    folder = results.folder
    write_atomically(folder / "runs.csv", spreadsheets.runs_csv(results))
    for experiment in results.experiments:
        name = experiment.name
        grid = grid_of(results, experiment)
        write_atomically(folder / f"{name}.csv", spreadsheets.experiment_csv(results, experiment))
        write_atomically(folder / f"{name}.md", markdown_of(grid))
        write_atomically(folder / f"{name}.tex", latex_of(grid))
        if growth.times_operations(experiment):
            points = spreadsheets.sweeps_csv(growth.curves_of(results, experiment))
            write_atomically(folder / "plots" / f"{name}-sweeps.csv", points)
