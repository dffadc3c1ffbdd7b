"""Which plots are drawn. Matplotlib is slow to import, so that waits for a drawing.

A plot is left out where there are too few rows for it.
"""

import os
import sys
from contextlib import suppress

from hybridbench.harness.analysis.lines import Line
from hybridbench.harness.analysis.machines import Comparison
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.report.outputs import Plot


def experiment_plots(experiment: Experiment, lines: list[Line]) -> list[Plot]:
    kinds = experiment.table.plots if experiment.problem else ("growth",)
    if not (kinds and (lines := [line for line in lines if line.results])):
        return []
    _import_matplotlib()
    from hybridbench.harness.report.plots import canvas, growth, profile, sweeps, times, winners

    draw = {
        "times": times.times_plots,
        "sweeps": sweeps.sweep_plots,
        "profile": profile.profile_plots,
        "winners": winners.winners_plots,
        "growth": growth.growth_plots,
    }
    with canvas.plot_style():
        return [plot for kind in kinds for plot in draw[kind](experiment, lines)]


def overview_plots(lines: list[Line]) -> list[Plot]:
    if not any(line.printed for line in lines):
        return []
    _import_matplotlib()
    from hybridbench.harness.report.plots import canvas, overview

    with canvas.plot_style():
        return list(overview.overview_plots(lines))


def machines_plots(name: str, comparison: Comparison) -> list[Plot]:
    _import_matplotlib()
    from hybridbench.harness.report.plots import canvas, machines

    with canvas.plot_style():
        return list(machines.comparison_plots(name, comparison))


def warm_up() -> None:
    """Loads Matplotlib, and then the fonts and writers that it loads only for a first plot."""
    _import_matplotlib()
    from hybridbench.harness.report.plots import canvas

    with canvas.plot_style():
        canvas.plot_of(canvas.sheet("0", [], height=0.1, width=1), "", "")


def _import_matplotlib() -> None:
    """Matplotlib refuses to load if MPLBACKEND names a backend that it lacks, though we use none.

    A notebook's own plots still get the backend that it asked for.
    """
    if "matplotlib" in sys.modules or not (backend := os.environ.pop("MPLBACKEND", None)):
        return
    try:
        import matplotlib
    finally:
        os.environ["MPLBACKEND"] = backend
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = backend
