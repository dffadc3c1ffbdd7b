"""Which plots each experiment gets. Matplotlib is slow to import, so that waits for a drawing."""

from typing import get_args

from hybridbench.harness.analysis import growth
from hybridbench.harness.analysis.row_summaries import summaries_of
from hybridbench.harness.analysis.studies import gains_of
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.tables import PARAMETERS, PlotKind, Section
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots.palette import Colours
from hybridbench.harness.store.folders import MachineResults

# The plots that span the experiments of a section.
SPANNING: dict[str, Section] = {
    "overview": "paper",
    "agreement": "paper",
    "memory": "paper",
    "gain": "gain",
    "representations": "representations",
}


def possible_names(experiment: Experiment) -> list[str]:
    """Every name under which an earlier report may have drawn this experiment."""
    kinds = [*get_args(PlotKind), *(f"by-{parameter}" for parameter in PARAMETERS)]
    return [f"{experiment.name}-{kind}" for kind in kinds]


def race_plots(results: MachineResults, experiment: Experiment, colours: Colours) -> list[Plot]:
    """A plot is left out where there are too few rows for it."""
    from hybridbench.harness.report.plots import density, profile, sweeps, times, winners
    from hybridbench.harness.report.plots.canvas import plot_style

    draw = {
        "times": times.times_plot,
        "by-density": density.density_plot,
        "profile": profile.experiment_profile,
        "winners": winners.winners_plot,
    }
    lines, table = summaries_of(results, experiment), experiment.table
    with plot_style():
        swept = {p: plot for p in table.sweeps if (plot := sweeps.sweep_plot(experiment, lines, p))}
        # Against density alone, the series of a sweep over generated graphs would be mixed.
        mixed = "by-density" if swept.keys() - {"k"} else None
        others = (draw[kind](experiment, lines, colours) for kind in table.plots if kind != mixed)
        return [*swept.values(), *filter(None, others)]


def growth_plots(results: MachineResults, experiment: Experiment, colours: Colours) -> list[Plot]:
    from hybridbench.harness.report.plots.canvas import plot_style
    from hybridbench.harness.report.plots.growth import growth_plot

    curves = growth.curves_of(results, experiment)
    with plot_style():
        return [*filter(None, (growth_plot(experiment, curves, n) for n in growth.SWEEPS))]


def spanning_plots(
    name: str, results: MachineResults, experiments: list[Experiment], colours: Colours
) -> list[Plot]:
    from hybridbench.harness.report.plots import gain, overview, profile, scatter
    from hybridbench.harness.report.plots.canvas import plot_style

    draw = {
        "overview": lambda: overview.overview_plot(results),
        "agreement": lambda: scatter.agreement_plot(results),
        "memory": lambda: scatter.memory_plot(results),
        "gain": lambda: gain.gain_plot(gains_of(results)),
        "representations": lambda: profile.representations_profile(results, experiments, colours),
    }
    with plot_style():
        return [*filter(None, [draw[name]()])]


def comparison_plots(machines: list[MachineResults], colours: Colours) -> list[Plot]:
    if len(machines) < 2:
        return []

    from hybridbench.harness.report.plots.canvas import plot_style
    from hybridbench.harness.report.plots.machines import machines_plot

    with plot_style():
        return [*filter(None, [machines_plot(machines, colours)])]
