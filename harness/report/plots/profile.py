"""A performance profile, after Dolan and Moré: how often each contender is near the fastest."""

from itertools import cycle
from math import inf

from matplotlib.lines import Line2D
from matplotlib.typing import LineStyleType

from hybridbench.harness.analysis.row_summaries import RowSummary, summaries_of
from hybridbench.harness.model.experiments import Column, Experiment
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots.canvas import Sheet, label_of
from hybridbench.harness.report.plots.palette import Colours
from hybridbench.harness.report.plots.scales import log_axis
from hybridbench.harness.store.folders import MachineResults

_LEAST_LINES = 3
_DASHES: tuple[LineStyleType, ...] = ("-", "--", "-.", ":")


def experiment_profile(
    experiment: Experiment, lines: list[RowSummary], colours: Colours
) -> Plot | None:
    name, title = f"{experiment.name}-profile", experiment.title or experiment.name
    return _profile_plot(name, title, experiment.columns, lines, colours)


def representations_profile(
    results: MachineResults, experiments: list[Experiment], colours: Colours
) -> Plot | None:
    """One profile over the rows of all problems. The maps have their own picture."""
    experiments = [found for found in experiments if found.role == "representations"]
    columns = {column.id: column for found in experiments for column in found.columns}
    lines = [line for found in experiments for line in summaries_of(results, found)]
    title = "The representations, over all problems"
    return _profile_plot("representations", title, list(columns.values()), lines, colours)


def _profile_plot(
    name: str, title: str, columns: list[Column], lines: list[RowSummary], colours: Colours
) -> Plot | None:
    rows = [slowdowns for line in lines if (slowdowns := line.slowdowns())]
    if len(rows) < _LEAST_LINES or len(columns) < 2:
        return None
    end = 1.1 * max(ratio for row in rows for ratio in row.values() if ratio < inf)
    curves = []
    for column, dashes in zip(columns, cycle(_DASHES)):
        ratios = sorted(ratio for row in rows if (ratio := row.get(column.id, inf)) < inf)
        places = sorted({1.0, *ratios, end})
        shares = [100 * sum(ratio <= place for ratio in ratios) / len(rows) for place in places]
        curve = Line2D(places, shares, linewidth=1.6, linestyle=dashes, drawstyle="steps-post")
        curve.set(color=colours[column.id], label=label_of(column.label))
        curves.append(curve)
    sheet = Sheet(title, curves, height=2.6)
    axes = sheet.panels[0]
    for curve in curves:
        axes.add_line(curve)
    log_axis(axes.xaxis, [1, end], most=9)
    axes.set(xlim=(1, end), xlabel="time over that of the row's fastest contender (×)")
    axes.set(ylim=(-3, 103), ylabel=f"share of the {len(rows)} rows (%)")
    caption = (
        "Performance profile: the share of rows on which a contender is within a factor of the "
        "fastest. Higher is better. Rows that stopped count with their projected or per-node ratio."
    )
    return sheet.plot(name, caption)
