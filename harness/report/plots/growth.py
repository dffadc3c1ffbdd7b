"""Table 1: the time of each operation as the graph, or the degree, grows."""

from math import ceil
from textwrap import wrap

from matplotlib.axes import Axes

from hybridbench.harness.analysis import growth
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots.canvas import Sheet, label_of
from hybridbench.harness.report.plots.markers import colour_key
from hybridbench.harness.report.plots.palette import GREY
from hybridbench.harness.report.plots.scales import log_axis
from hybridbench.solvers.representations import representation_named

_ACROSS = 4
_VARIABLES = {"n": "vertices n", "d": "degree d"}
# Curves often coincide, so each has a marker that shows under the next.
_MARKERS = (("s", 5.0), ("D", 3.6), ("o", 2.8))


def growth_plot(experiment: Experiment, curves: list[growth.Curve], sweep: str) -> Plot | None:
    curves = [curve for curve in curves if len(curve.sweep(sweep)) > 1]
    points = [point for curve in curves for point in curve.sweep(sweep)]
    if not points:
        return None
    operations = growth.by_operation(curves)
    labels = growth.representations_of(curves)
    fixed = f"d = {points[0].degree:,}" if sweep == "n" else f"n = {points[0].vertices:,}"
    sheet = Sheet(
        f"Time of one operation as {sweep} grows, at {fixed}",
        [colour_key(label_of(label), _colour(name)) for name, label in labels.items()],
        panels=len(operations),
        across=_ACROSS,
        height=1.05,
        gaps=(0.28, 0.45),
        title_lines=1,
    )
    sizes = sorted({growth.swept_value(point) for point in points})
    for place, (operation, found) in enumerate(operations.items()):
        axes = sheet.panels[place]
        for position, name in enumerate(labels):
            if name in found:
                _draw_curve(axes, found[name], sweep, position)
        axes.set_title("\n".join(map(label_of, wrap(operation, 24))))
        log_axis(axes.yaxis, [point.nanoseconds for point in points], most=7)
        _size_axis(axes, sizes)
        first, last = place % _ACROSS == 0, place + _ACROSS >= len(operations)
        axes.tick_params(labelleft=first, labelbottom=last)
        axes.set(ylabel="time (ns)" if first else "", xlabel=_VARIABLES[sweep] if last else "")
    caption = f"Growth in {sweep}, on log-log axes: a flat line does not depend on {sweep}."
    return sheet.plot(f"{experiment.name}-growth-{sweep}", caption)


def _colour(representation: str) -> str:
    return representation_named(representation).colour or GREY


def _draw_curve(axes: Axes, curve: growth.Curve, sweep: str, position: int) -> None:
    points = curve.sweep(sweep)
    marker, size = _MARKERS[position % len(_MARKERS)]
    axes.plot(
        [growth.swept_value(point) for point in points],
        [point.nanoseconds for point in points],
        color=_colour(curve.representation),
        marker=marker,
        markersize=size,
        markeredgewidth=0,
    )


def _size_axis(axes: Axes, sizes: list[int]) -> None:
    ticks = sizes[:: ceil(len(sizes) / 3)]
    axes.set(xscale="log", xlim=(sizes[0] / 1.35, sizes[-1] * 1.35))
    axes.minorticks_off()
    axes.set_xticks(ticks, [f"{size:,}" for size in ticks])
