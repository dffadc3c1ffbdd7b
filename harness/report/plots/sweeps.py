"""Times and speed-ups against a parameter that the config sweeps, with a line for each series."""

from collections.abc import Callable
from math import ceil

from matplotlib.axes import Axes

from hybridbench.harness.analysis.row_summaries import RowSummary, Timing
from hybridbench.harness.analysis.sweeps import series_of
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots import markers
from hybridbench.harness.report.plots.canvas import Sheet, label_of
from hybridbench.harness.report.plots.markers import Marker
from hybridbench.harness.report.plots.palette import GREY, PALETTE
from hybridbench.harness.report.plots.scales import log_axis, ratio_axis, time_axis

_COLOURS = (*PALETTE, GREY, "#6a3d9a", "#b3a21c", "#8c510a", "#bbbbbb")
_ACROSS = 4
_MOST_TICKS = 5
_JOINED_SHAPES = ("total", "projected", "per_node", "paper")


def sweep_plot(experiment: Experiment, lines: list[RowSummary], parameter: str) -> Plot | None:
    """A panel for each of the paper's times and of ours, and below them one for each speed-up."""
    found = series_of(lines, parameter)
    series = list(zip(found, _COLOURS, strict=False))
    points = [(x, line, colour) for (_, swept), colour in series for x, line in swept]

    def panel(
        marker: Callable[[float, Timing | None, str], list[Marker]], name: str
    ) -> list[Marker]:
        return [m for x, line, c in points for m in marker(x, line.timings.get(name), c)]

    times = [
        (f"the paper's\n{label_of(column.label, 24)}", printed)
        for place, column in enumerate(experiment.columns)
        if (printed := [m for x, r, c in points for m in markers.paper_time_marker(x, r, place, c)])
    ]
    times += [(label_of(c.label, 24), panel(markers.time_marker, c.id)) for c in experiment.columns]
    speedups = [
        (
            f"{label_of(column.label, 24)}\nover {label_of(baseline.label, 20)}",
            panel(markers.speedup_marker, column.id),
        )
        for baseline, column in experiment.comparisons
    ]
    # A search that ends at its first solution follows no trend.
    solved = {(x, c) for x, line, c in points if any(a.value == "yes" for a in line.answers)}
    timed, compared = ([m for _, drawn in part for m in drawn] for part in (times, speedups))
    if not timed:
        return None
    across = min(len(times), _ACROSS)
    below = across * ceil(len(times) / across)
    panels = dict(enumerate(times)) | dict(enumerate(speedups if compared else [], below))
    keys = [markers.colour_key(label_of(name), colour, 2) for (name, _), colour in series]
    sheet = Sheet(
        f"{label_of(experiment.title or experiment.name, 66)}, against {parameter}",
        keys + markers.shape_keys(timed + compared, True),
        panels=max(panels) + 1,
        across=across,
        height=1.9,
        gaps=(0.2, 0.9),
        title_lines=2 if any(line.row.paper for line in lines) else 1,
    )
    values = sorted({point.place for point in timed})
    for place, axes in enumerate(sheet.panels):
        if place not in panels:
            axes.remove()
            continue
        title, drawn = panels[place]
        _join(axes, [point for point in drawn if (point.place, point.colour) not in solved])
        markers.draw(axes, drawn, upright=True, size=4.5)
        if place < below:
            time_axis(axes.yaxis, markers.extent(timed), most=8)
        else:
            ratio_axis(axes.yaxis, markers.extent(compared), most=7)
        _parameter_axis(axes, values)
        axes.set(title=title, xlabel=parameter)
        axes.tick_params(labelleft=place % across == 0)
        if place % across == 0:
            axes.set_ylabel("time (log scale)" if place < below else "speed-up (×)")
    caption = (
        f"Each line joins rows that differ only in {parameter}. Bars are intervals, or the range "
        "over seeds."
    )
    if solved:
        caption += " A search that answers “yes” ends early, so it is on no line."
    if len(series) < len(found):
        caption += f" The first {len(series)} of {len(found)} series."
    return sheet.plot(f"{experiment.name}-by-{parameter}", caption)


def _join(axes: Axes, points: list[Marker]) -> None:
    """A line through the markers of each colour. Bounds are left out."""
    for colour in dict.fromkeys(point.colour for point in points):
        joined = [m for m in points if m.colour == colour and m.shape in _JOINED_SHAPES]
        axes.plot([m.place for m in joined], [m.estimate.value for m in joined], color=colour)


def _parameter_axis(axes: Axes, values: list[float]) -> None:
    if 0 < 15 * values[0] < values[-1]:
        log_axis(axes.xaxis, values, most=_MOST_TICKS - 1)
        return
    margin = 0.08 * (values[-1] - values[0]) or 1
    ticks = values[:1]
    for value in values[1:]:
        if value - ticks[-1] >= (values[-1] - values[0]) / _MOST_TICKS:
            ticks.append(value)
    axes.set_xticks(ticks, [f"{tick:,g}" for tick in ticks])
    axes.set_xlim(values[0] - margin, values[-1] + margin)
