"""What the report makes of each kind of experiment: races on rows, or Table 1's operations."""

from collections.abc import Callable
from dataclasses import dataclass

from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots.palette import Colours
from hybridbench.harness.report.plots.selection import growth_plots, race_plots
from hybridbench.harness.report.tables import brief, operations, spreadsheets, summary
from hybridbench.harness.report.tables.grid import Grid
from hybridbench.harness.store.folders import MachineResults


@dataclass(frozen=True)
class Layout:
    brief_grids: Callable[[MachineResults, Experiment], list[Grid]]  # for the terminal
    grids: Callable[[MachineResults, Experiment], list[Grid]]
    spreadsheets: dict[str, Callable[[MachineResults, Experiment], str]]  # by path; {} is its name
    plots: Callable[[MachineResults, Experiment, Colours], list[Plot]]


_RACES = Layout(
    brief.brief_grids,
    brief.grids_of,
    {"{}-summary.csv": summary.races_summary, "{}.csv": spreadsheets.races_csv},
    race_plots,
)
_OPERATIONS = Layout(
    operations.grids_of,
    operations.grids_of,
    {
        "{}-summary.csv": summary.operations_summary,
        "{}.csv": spreadsheets.operations_csv,
        "plots/{}-sweeps.csv": spreadsheets.sweeps_csv,
    },
    growth_plots,
)


def layout_of(experiment: Experiment) -> Layout:
    return _RACES if experiment.problem else _OPERATIONS
