"""Time against k, and speed-up against density."""

from math import inf

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from hybridbench.harness.analysis.row_summaries import RowSummary
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots import markers
from hybridbench.harness.report.plots.canvas import Sheet, label_of
from hybridbench.harness.report.plots.markers import Marker
from hybridbench.harness.report.plots.palette import STRIPE, Colours
from hybridbench.harness.report.plots.scales import log_axis, time_axis

_LEAST_PLACES = 3
_MOST_PANELS = 12
_ACROSS = 4


def k_plot(experiment: Experiment, lines: list[RowSummary], colours: Colours) -> Plot | None:
    """A panel for each graph that was run at several values of k."""
    graphs: dict[str, list[RowSummary]] = {}
    for line in lines:
        if line.timings and line.row.k is not None:
            graphs.setdefault(line.row.graph, []).append(line)
    series = [
        (graph, _time_markers(experiment, found, colours))
        for graph, found in graphs.items()
        if len({line.row.k for line in found}) >= _LEAST_PLACES
    ]
    if not series:
        return None
    shown = series[:_MOST_PANELS]
    everything = [point for _, found in shown for point in found]
    keys = markers.column_keys(experiment.columns, colours) + markers.shape_keys(everything, True)
    if any(_first_yes(graphs[graph]) < inf for graph, _ in shown):
        keys.append(markers.colour_key("answer: yes", STRIPE, width=9))
    sheet = Sheet(
        experiment.title or experiment.name,
        keys,
        panels=len(shown),
        across=min(len(shown), _ACROSS),
        height=2.6,
        gaps=(0.2, 0.75),
        title_lines=1,
    )
    for place, (axes, (graph, found)) in enumerate(zip(sheet.panels, shown, strict=True)):
        first_yes = _first_yes(graphs[graph])
        before = [point for point in found if point.place < first_yes]
        markers.join(axes, before, ("total", "projected"))
        markers.draw(axes, found, upright=True)
        if first_yes < inf:
            _shade_yes(axes, first_yes)
        time_axis(axes.yaxis, markers.extent(everything), most=12)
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


def _time_markers(
    experiment: Experiment, lines: list[RowSummary], colours: Colours
) -> list[Marker]:
    found = []
    for line in sorted(lines, key=lambda line: line.row.k or 0):
        for position, column in enumerate(experiment.columns):
            k, colour = line.row.k or 0, colours[column.id]
            found += markers.time_marker(k, line.timings[column.id], colour)
            found += markers.paper_time_marker(k, line, position, colour)
    return found


def _first_yes(lines: list[RowSummary]) -> float:
    """From here on a search ends at its first solution, so its time follows no trend."""
    solved = [line for line in lines if all(answer.value == "yes" for answer in line.answers)]
    return min((line.row.k or 0 for line in solved), default=inf)


def _shade_yes(axes: Axes, first_yes: float) -> None:
    left, right = axes.get_xlim()
    right += 0.03 * (right - left)
    start = first_yes - max(0.5, 0.02 * (right - left))
    axes.axvspan(start, right, color=STRIPE, linewidth=0, zorder=0)
    axes.set_xlim(left, right)


def density_plot(experiment: Experiment, lines: list[RowSummary], colours: Colours) -> Plot | None:
    ours, theirs = [], []
    contenders = [column for _, column in experiment.comparisons]
    for line in lines:
        for column in contenders:
            timing = line.timings.get(column.id)
            ours += markers.speedup_marker(100 * line.density, timing, colours[column.id])
        theirs += markers.paper_speedup_marker(100 * line.density, line.paper_speedup)
    if len({point.place for point in ours}) < _LEAST_PLACES:
        return None
    found = ours + theirs
    keys = markers.column_keys(contenders, colours) + markers.shape_keys(found, True)
    sheet = Sheet(experiment.title or experiment.name, keys, height=2.6)
    axes = sheet.panels[0]
    markers.draw(axes, found, upright=True, size=5 if len(lines) < 100 else 3)
    markers.draw_parity(axes, upright=True)
    log_axis(axes.yaxis, [1, *markers.extent(found)], most=8)
    densities = [point.place for point in found]
    if 0 < 100 * min(densities) < max(densities):
        log_axis(axes.xaxis, densities, most=9)
    axes.set_xlabel("density (% of vertex pairs that are edges)")
    axes.set_ylabel(markers.speedup_label(experiment))
    caption = f"Speed-up against the graph's density.{markers.baselines_text(experiment)}"
    return sheet.plot(f"{experiment.name}-by-density", caption)
