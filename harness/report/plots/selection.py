"""Which plots each experiment gets."""

from typing import get_args

from hybridbench.harness.analysis import growth
from hybridbench.harness.analysis.order import experiments_of
from hybridbench.harness.analysis.row_summaries import RowSummary, summaries_of
from hybridbench.harness.analysis.studies import gains_of
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.tables import PlotKind
from hybridbench.harness.report.plots.canvas import Plot
from hybridbench.harness.report.plots.gain import gain_plot
from hybridbench.harness.report.plots.growth import growth_plot
from hybridbench.harness.report.plots.palette import Colours
from hybridbench.harness.report.plots.profile import profile_plot
from hybridbench.harness.report.plots.times import times_plot
from hybridbench.harness.report.plots.trends import density_plot, k_plot
from hybridbench.harness.store.folders import MachineResults


def possible_names(experiment: Experiment) -> list[str]:
    """Every name under which an earlier report may have drawn this experiment."""
    return [f"{experiment.name}-{kind}" for kind in get_args(PlotKind)]


def experiment_plots(
    results: MachineResults, experiment: Experiment, colours: Colours
) -> list[Plot]:
    """A plot is left out where there are too few rows for it."""
    if growth.times_operations(experiment):
        curves = growth.curves_of(results, experiment)
        return [*filter(None, (growth_plot(experiment, curves, name) for name in growth.SWEEPS))]
    lines = summaries_of(results, experiment)
    return [*filter(None, (_DRAW[k](experiment, lines, colours) for k in experiment.table.plots))]


def _profile(experiment: Experiment, lines: list[RowSummary], colours: Colours) -> Plot | None:
    name, title = f"{experiment.name}-profile", experiment.title or experiment.name
    return profile_plot(name, title, experiment.columns, lines, colours)


_DRAW = {"times": times_plot, "by-k": k_plot, "by-density": density_plot, "profile": _profile}


SECTIONS_WITH_PLOTS = ("gain", "representations")


def section_plots(results: MachineResults, colours: Colours) -> dict[str, Plot]:
    """The plots that span a section's experiments, by the section's name."""
    plots = [gain_plot(gains_of(results)), _representations_plot(results, colours)]
    return {plot.name: plot for plot in plots if plot}


def _representations_plot(results: MachineResults, colours: Colours) -> Plot | None:
    """One profile over the rows of all three problems."""
    experiments = [
        found for found in experiments_of(results) if found.table.section == "representations"
    ]
    columns = {column.id: column for found in experiments for column in found.columns}
    lines = [line for found in experiments for line in summaries_of(results, found)]
    title = "The representations, over all problems"
    return profile_plot("representations", title, list(columns.values()), lines, colours)
