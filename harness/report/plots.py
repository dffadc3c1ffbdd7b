"""Which plots each experiment gets."""

from hybridbench.harness.records import Experiment
from hybridbench.harness.report import growth
from hybridbench.harness.report.canvas import Plot
from hybridbench.harness.report.lines import lines_of
from hybridbench.harness.report.order import experiments_of
from hybridbench.harness.report.palette import Colours
from hybridbench.harness.report.plot_growth import growth_plot
from hybridbench.harness.report.plot_profile import profile_plot
from hybridbench.harness.report.plot_times import times_plot
from hybridbench.harness.report.plot_trends import density_plot, k_plot
from hybridbench.harness.store import MachineResults

_KINDS = ("times", "by-k", "by-density", "profile", "growth-n", "growth-d")


def possible_names(experiment: Experiment) -> list[str]:
    """Every name under which an earlier report may have drawn this experiment."""
    return [f"{experiment.name}-{kind}" for kind in _KINDS]


def experiment_plots(
    results: MachineResults, experiment: Experiment, colours: Colours
) -> list[Plot]:
    """A plot is left out where there are too few rows for it."""
    role = experiment.role
    if role == "control":
        return []
    if growth.times_operations(experiment):
        curves = growth.curves_of(results, experiment)
        return [*filter(None, (growth_plot(experiment, curves, name) for name in growth.SWEEPS))]
    lines = lines_of(results, experiment)
    plots = [times_plot(experiment, lines, colours)]
    if role in ("table3", "table5", None):
        plots.append(k_plot(experiment, lines, colours))
    if role in ("table2", "table4", None):
        plots.append(density_plot(experiment, lines, colours))
    if role is None:
        name, title = f"{experiment.name}-profile", experiment.title or experiment.name
        plots.append(profile_plot(name, title, experiment.columns, lines, colours))
    return [plot for plot in plots if plot]


def representations_plot(results: MachineResults, colours: Colours) -> Plot | None:
    """One profile over the rows of all three problems."""
    experiments = [found for found in experiments_of(results) if found.role == "representations"]
    columns = {column.id: column for found in experiments for column in found.columns}
    lines = [line for found in experiments for line in lines_of(results, found)]
    title = "The representations, over all problems"
    return profile_plot("representations", title, list(columns.values()), lines, colours)
