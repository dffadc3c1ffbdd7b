"""Writes every table, plot and the page, from the stored records alone."""

from collections.abc import Sequence
from pathlib import Path

from hybridbench.harness.analysis import growth
from hybridbench.harness.analysis.order import experiments_of
from hybridbench.harness.common.files import remove_file, write_atomically
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.report.page.rendering import Chapter, Section, page_of
from hybridbench.harness.report.plots.canvas import Plot, plot_style
from hybridbench.harness.report.plots.machines import machines_plot
from hybridbench.harness.report.plots.palette import Colours, colours_of
from hybridbench.harness.report.plots.selection import (
    SECTIONS_WITH_PLOTS,
    experiment_plots,
    possible_names,
    section_plots,
)
from hybridbench.harness.report.tables import spreadsheets
from hybridbench.harness.report.tables.experiments import grid_of
from hybridbench.harness.report.tables.grid import Grid
from hybridbench.harness.report.tables.latex import latex_of
from hybridbench.harness.report.tables.markdown import markdown_of
from hybridbench.harness.store.folders import MachineResults


def write_report(folder: Path, machines: list[MachineResults]) -> Path:
    """Rebuilds the report of a results folder, and returns the path of its page."""
    colours = colours_of(machines)
    with plot_style():
        chapters = [_write_machine(results, colours) for results in machines]
        comparison = machines_plot(machines, colours)
    _write_plots(folder, ["machines"], [comparison])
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
        _write_plots(results.folder, possible_names(experiment), plots)
        sections.append(Section(experiment, grid, plots))
    spanning = section_plots(results, colours)
    _write_plots(results.folder, [*SECTIONS_WITH_PLOTS], [*spanning.values()])
    return Chapter(results, sections, spanning)


def _write_tables(results: MachineResults, experiment: Experiment, grid: Grid) -> None:
    folder, name = results.folder, experiment.name
    write_atomically(folder / f"{name}.csv", spreadsheets.experiment_csv(results, experiment))
    write_atomically(folder / f"{name}.md", markdown_of(grid))
    write_atomically(folder / f"{name}.tex", latex_of(grid))
    if growth.times_operations(experiment):
        points = spreadsheets.sweeps_csv(growth.curves_of(results, experiment))
        write_atomically(folder / "plots" / f"{name}-sweeps.csv", points)


def _write_plots(folder: Path, names: list[str], plots: Sequence[Plot | None]) -> None:
    """Removes the named plots that the records no longer give, lest they pass for current."""
    drawn = {plot.name: plot for plot in plots if plot}
    for name in dict.fromkeys([*names, *drawn]):
        png, pdf = (folder / "plots" / f"{name}.{ending}" for ending in ("png", "pdf"))
        if name in drawn:
            write_atomically(png, drawn[name].png)
            write_atomically(pdf, drawn[name].pdf)
        else:
            remove_file(png)
            remove_file(pdf)


def remove_tables(results: MachineResults) -> None:
    """Removes each experiment's tables and plots, before the experiments change their names."""
    for experiment in results.experiments:
        _write_plots(results.folder, possible_names(experiment), [])
        remove_file(results.folder / "plots" / f"{experiment.name}-sweeps.csv")
        for ending in ("csv", "md", "tex"):
            remove_file(results.folder / f"{experiment.name}.{ending}")
