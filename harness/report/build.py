"""Writes every table, plot and the page, from the stored records alone."""

from collections.abc import Sequence
from pathlib import Path

from hybridbench.harness.files import write_atomically
from hybridbench.harness.records import Experiment
from hybridbench.harness.report import growth, spreadsheets
from hybridbench.harness.report.canvas import Plot, plot_style
from hybridbench.harness.report.grid import Grid
from hybridbench.harness.report.latex import latex_of
from hybridbench.harness.report.markdown import markdown_of
from hybridbench.harness.report.order import experiments_of
from hybridbench.harness.report.page import Chapter, Section, page_of
from hybridbench.harness.report.palette import Colours, colours_of
from hybridbench.harness.report.plot_machines import machines_plot
from hybridbench.harness.report.plots import experiment_plots, representations_plot
from hybridbench.harness.report.tables import grid_of
from hybridbench.harness.store import MachineResults, load_results


def write_report(folder: Path) -> Path:
    """Rebuilds the report of a results folder, and returns the path of its page."""
    machines = load_results(folder)
    colours = colours_of(machines)
    with plot_style():
        chapters = [_write_machine(results, colours) for results in machines]
        comparison = machines_plot(machines, colours)
    _write_plots(folder, [comparison])
    page = folder / "index.html"
    write_atomically(page, page_of(chapters, comparison))
    return page


def _write_machine(results: MachineResults, colours: Colours) -> Chapter:
    write_atomically(results.folder / "runs.csv", spreadsheets.runs_csv(results))
    sections = []
    for experiment in experiments_of(results):
        grid = grid_of(results, experiment)
        _write_tables(results, experiment, grid)
        plots = experiment_plots(results, experiment, colours)
        _write_plots(results.folder, plots)
        sections.append(Section(experiment, grid, plots))
    representations = representations_plot(results, colours)
    _write_plots(results.folder, [representations])
    return Chapter(results, sections, representations)


def _write_tables(results: MachineResults, experiment: Experiment, grid: Grid) -> None:
    folder, name = results.folder, experiment.name
    write_atomically(folder / f"{name}.csv", spreadsheets.experiment_csv(results, experiment))
    write_atomically(folder / f"{name}.md", markdown_of(grid))
    write_atomically(folder / f"{name}.tex", latex_of(grid))
    if growth.times_operations(experiment):
        points = spreadsheets.sweeps_csv(growth.curves_of(results, experiment))
        write_atomically(folder / "plots" / f"{name}-sweeps.csv", points)


def _write_plots(folder: Path, plots: Sequence[Plot | None]) -> None:
    for plot in filter(None, plots):
        write_atomically(folder / "plots" / f"{plot.name}.png", plot.png)
        write_atomically(folder / "plots" / f"{plot.name}.pdf", plot.pdf)
