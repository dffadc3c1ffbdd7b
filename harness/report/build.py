"""Writes every table, plot and the page, from the stored records alone."""

from functools import partial
from pathlib import Path

from hybridbench.harness.analysis.row_summaries import experiments_of
from hybridbench.harness.common.files import remove_file
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.report.layouts import layout_of
from hybridbench.harness.report.outputs import Outputs, Plot, plot_paths, rows_hash
from hybridbench.harness.report.page.rendering import Chapter, Section, page_of
from hybridbench.harness.report.plots.palette import Colours, colours_of
from hybridbench.harness.report.plots.selection import (
    SPANNING,
    comparison_plots,
    possible_names,
    spanning_plots,
)
from hybridbench.harness.report.reference import reference_text
from hybridbench.harness.report.tables import spreadsheets
from hybridbench.harness.report.tables.latex import latex_of
from hybridbench.harness.report.tables.markdown import markdown_of
from hybridbench.harness.store.folders import MachineResults


def write_report(folder: Path, machines: list[MachineResults]) -> Path:
    """Brings the report of a results folder up to date, and returns the path of its page."""
    page, outputs = folder / "index.html", Outputs(folder, machines, reference_text())
    if outputs.current:
        return page
    colours = colours_of(machines)
    chapters = [_write_machine(outputs, results, colours) for results in machines]
    shown = [[r.folder.name, _shown(r, r.experiments, colours)] for r in machines]
    draw = partial(comparison_plots, machines, colours)
    comparison = outputs.plots(folder, ["machines"], shown, draw)
    outputs.write(page, page_of(chapters, next(iter(comparison), None)))
    outputs.finish()
    return page


def _write_machine(outputs: Outputs, results: MachineResults, colours: Colours) -> Chapter:
    outputs.write(results.folder / "runs.csv", spreadsheets.runs_csv(results))
    experiments = experiments_of(results)
    sections = [_write_experiment(outputs, results, found, colours) for found in experiments]
    spanning: dict[str, Plot] = {}
    for name, section in SPANNING.items():
        spanned = [found for found in experiments if found.table.section == section]
        draw = partial(spanning_plots, name, results, spanned, colours)
        shown = [name, _shown(results, spanned, colours)]
        spanning |= {plot.name: plot for plot in outputs.plots(results.folder, [name], shown, draw)}
    return Chapter(results, sections, spanning)


def _write_experiment(
    outputs: Outputs, results: MachineResults, experiment: Experiment, colours: Colours
) -> Section:
    folder, name, layout = results.folder, experiment.name, layout_of(experiment)
    grids = layout.grids(results, experiment)
    for path, text_of in layout.spreadsheets.items():
        outputs.write(folder / path.format(name), text_of(results, experiment))
    outputs.write(folder / f"{name}.md", markdown_of(*grids))
    outputs.write(folder / f"{name}.tex", latex_of(*grids))
    draw = partial(layout.plots, results, experiment, colours)
    shown = _shown(results, [experiment], colours)
    plots = outputs.plots(folder, possible_names(experiment), shown, draw)
    return Section(experiment, grids, plots)


def _shown(results: MachineResults, experiments: list[Experiment], colours: Colours) -> object:
    """All that a plot of these experiments depends on."""
    used = [colours.get(column.id) for found in experiments for column in found.columns]
    return [rows_hash(results, experiments), used]


def remove_tables(results: MachineResults) -> None:
    """Removes each experiment's tables and plots, before the experiments change their names."""
    for experiment in results.experiments:
        for name in possible_names(experiment):
            for path in plot_paths(results.folder, name):
                remove_file(path)
        for pattern in (*layout_of(experiment).spreadsheets, "{}.md", "{}.tex"):
            remove_file(results.folder / pattern.format(experiment.name))
