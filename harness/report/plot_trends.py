"""Time against k, and speed-up against density."""

from math import inf

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from hybridbench.harness.records import Experiment
from hybridbench.harness.report import marks
from hybridbench.harness.report.canvas import Plot, Sheet, label_of
from hybridbench.harness.report.lines import Line
from hybridbench.harness.report.marks import Mark
from hybridbench.harness.report.palette import STRIPE, Colours
from hybridbench.harness.report.scales import log_axis, time_axis

_LEAST_PLACES = 3
_MOST_PANELS = 12
_ACROSS = 4


def k_plot(experiment: Experiment, lines: list[Line], colours: Colours) -> Plot | None:
    """A panel for each graph that was run at several values of k."""
    graphs: dict[str, list[Line]] = {}
    for line in lines:
        if line.timings and line.row.k is not None:
            graphs.setdefault(line.row.graph, []).append(line)
    series = [
        (graph, _time_marks(experiment, found, colours))
        for graph, found in graphs.items()
        if len({line.row.k for line in found}) >= _LEAST_PLACES
    ]
    if not series:
        return None
    shown = series[:_MOST_PANELS]
    everything = [mark for _, found in shown for mark in found]
    keys = marks.column_keys(experiment.columns, colours) + marks.shape_keys(everything, True)
    if any(_first_yes(graphs[graph]) < inf for graph, _ in shown):
        keys.append(marks.colour_key("answer: yes", STRIPE, width=9))
    sheet = Sheet(
        experiment.title or experiment.name,
        keys,
        panels=len(shown),
        across=min(len(shown), _ACROSS),
        height=2.6,
        gaps=(0.2, 0.75),
        titled_panels=True,
    )
    for place, (axes, (graph, found)) in enumerate(zip(sheet.panels, shown, strict=True)):
        first_yes = _first_yes(graphs[graph])
        _join(axes, [mark for mark in found if mark.place < first_yes])
        marks.draw(axes, found, upright=True)
        if first_yes < inf:
            _shade_yes(axes, first_yes)
        time_axis(axes.yaxis, marks.extent(everything), most=12)
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
        axes.set(title=label_of(graph, 20), xlabel="k")
        if place % _ACROSS:
            axes.tick_params(labelleft=False)
        else:
            axes.set_ylabel("time of the search (log scale)")
    caption = "Time against k. A straight line is exponential growth."
    if len(shown) < len(series):
        caption += f" The first {len(shown)} of {len(series)} graphs."
    return sheet.plot(f"{experiment.name}-by-k", caption)


def _time_marks(experiment: Experiment, lines: list[Line], colours: Colours) -> list[Mark]:
    found = []
    for line in sorted(lines, key=lambda line: line.row.k or 0):
        for position, column in enumerate(experiment.columns):
            k, colour = line.row.k or 0, colours[column.id]
            found += marks.time_mark(k, line.timings[column.id], colour)
            found += marks.paper_time_mark(k, line, position, colour)
    return found


def _first_yes(lines: list[Line]) -> float:
    """From here on a search ends at its first solution, so its time follows no trend."""
    solved = [line for line in lines if all(answer.value == "yes" for answer in line.answers)]
    return min((line.row.k or 0 for line in solved), default=inf)


def _shade_yes(axes: Axes, first_yes: float) -> None:
    left, right = axes.get_xlim()
    right += 0.03 * (right - left)
    start = first_yes - max(0.5, 0.02 * (right - left))
    axes.axvspan(start, right, color=STRIPE, linewidth=0, zorder=0)
    axes.set_xlim(left, right)


def _join(axes: Axes, found: list[Mark]) -> None:
    for colour in dict.fromkeys(mark.colour for mark in found):
        joined = [m for m in found if m.colour == colour and m.shape in ("total", "projected")]
        axes.plot([m.place for m in joined], [m.estimate.value for m in joined], color=colour)


def density_plot(experiment: Experiment, lines: list[Line], colours: Colours) -> Plot | None:
    ours, theirs = [], []
    for line in lines:
        for column in experiment.columns[1:]:
            timing = line.timings.get(column.id)
            ours += marks.speedup_mark(100 * line.density, timing, colours[column.id])
        theirs += marks.paper_speedup_mark(100 * line.density, line.paper_speedup)
    if len({mark.place for mark in ours}) < _LEAST_PLACES:
        return None
    found = ours + theirs
    keys = marks.column_keys(experiment.columns[1:], colours) + marks.shape_keys(found, True)
    sheet = Sheet(experiment.title or experiment.name, keys, height=2.6)
    axes = sheet.panels[0]
    marks.draw(axes, found, upright=True, size=5 if len(lines) < 100 else 3)
    marks.draw_parity(axes, upright=True)
    log_axis(axes.yaxis, [1, *marks.extent(found)], most=8)
    densities = [mark.place for mark in found]
    if 0 < 100 * min(densities) < max(densities):
        log_axis(axes.xaxis, densities, most=9)
    axes.set_xlabel("density (% of vertex pairs that are edges)")
    axes.set_ylabel(marks.speedup_label(experiment))
    return sheet.plot(f"{experiment.name}-by-density", "Speed-up against the graph's density.")
