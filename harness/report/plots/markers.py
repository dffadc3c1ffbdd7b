"""The markers of the plots. Colour tells the contender, and shape the kind of value."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from hybridbench.harness.analysis.row_summaries import RowSummary, Timing
from hybridbench.harness.analysis.speedups import Speedup
from hybridbench.harness.model.experiments import Column
from hybridbench.harness.model.measurements import Estimate
from hybridbench.harness.report.plots.canvas import label_of
from hybridbench.harness.report.plots.palette import INK, Colours

Shape = Literal[
    "total",
    "projected",
    "upper_estimate",
    "per_node",
    "at_least",
    "at_most",
    "paper",
    "paper_bound",
]

# Each shape's words in a legend, and its marker on a horizontal and on a vertical scale.
_SHAPES: dict[Shape, tuple[str, str, str]] = {
    "total": ("measured", "o", "o"),
    "projected": ("projected", "o", "o"),
    "upper_estimate": ("upper estimate", "3", "1"),
    "per_node": ("stopped: per node", "s", "s"),
    "at_least": ("stopped: at least", ">", "^"),
    "at_most": ("stopped: at most", "<", "v"),
    "paper": ("paper", "x", "x"),
    "paper_bound": ("paper: a bound", "+", "+"),
}


@dataclass(frozen=True)
class Marker:
    """A value at a place: a line of the table, a value of k, or a density."""

    place: float
    estimate: Estimate
    shape: Shape
    colour: str


def time_marker(place: float, timing: Timing | None, colour: str) -> list[Marker]:
    if timing is None or timing.seconds <= 0:
        return []
    if timing.projected and timing.upper_estimate:
        return [Marker(place, Estimate(value=timing.projected.value), "upper_estimate", colour)]
    if timing.projected:
        return [Marker(place, timing.projected, "projected", colour)]
    shape: Shape = "total" if timing.finished else "at_least"
    low, high = timing.extremes or (None, None)
    return [Marker(place, Estimate(value=timing.seconds, low=low, high=high), shape, colour)]


def speedup_marker(place: float, timing: Timing | None, colour: str) -> list[Marker]:
    speedup = timing.speedup.best if timing else None
    return [Marker(place, speedup.ratio, speedup.basis, colour)] if speedup else []


def paper_time_marker(place: float, line: RowSummary, position: int, colour: str) -> list[Marker]:
    """The paper's time for the first or the second column."""
    paper = line.row.paper
    time = (paper.baseline, paper.contender)[position] if paper and position < 2 else None
    if time is None:
        return []
    shape: Shape = "paper" if time.relation == "=" else "paper_bound"
    return [Marker(place, Estimate(value=time.seconds), shape, colour)]


def paper_speedup_marker(place: float, speedup: Speedup | None) -> list[Marker]:
    if speedup is None:
        return []
    shape: Shape = "paper" if speedup.basis == "total" else "paper_bound"
    return [Marker(place, speedup.ratio, shape, INK)]


def extent(points: Iterable[Marker]) -> list[float]:
    estimates = [point.estimate for point in points]
    return [end for found in estimates for end in (found.value, found.low, found.high) if end]


def draw(axes: Axes, points: list[Marker], upright: bool, size: float = 5) -> None:
    """With `upright`, places run along the x axis and values up the y axis."""
    groups: dict[tuple[Shape, str], list[Marker]] = {}
    for point in points:
        groups.setdefault((point.shape, point.colour), []).append(point)
    for (shape, colour), group in groups.items():
        places = [point.place for point in group]
        values = [point.estimate.value for point in group]
        if any(point.estimate.low for point in group):
            lows = [point.estimate.low or point.estimate.value for point in group]
            highs = [point.estimate.high or point.estimate.value for point in group]
            draw_intervals = axes.vlines if upright else axes.hlines
            draw_intervals(places, lows, highs, colors=colour, linewidth=size / 5)
        x, y = (places, values) if upright else (values, places)
        axes.plot(x, y, markersize=size, **_style(shape, colour, upright))


def colour_key(label: str, colour: str, width: float = 4) -> Line2D:
    return Line2D([], [], color=colour, linewidth=width, solid_capstyle="butt", label=label)


def column_keys(columns: Iterable[Column], colours: Colours) -> list[Line2D]:
    return [colour_key(label_of(column.label), colours[column.id]) for column in columns]


def shape_keys(points: Iterable[Marker], upright: bool) -> list[Line2D]:
    used = {point.shape for point in points}
    return [
        Line2D([], [], label=words, **_style(shape, INK, upright))
        for shape, (words, *_) in _SHAPES.items()
        if shape in used
    ]


def _style(shape: Shape, colour: str, upright: bool) -> dict[str, Any]:
    return {
        "linestyle": "none",
        "marker": _SHAPES[shape][1 + upright],
        "color": colour,
        "markerfacecolor": colour if shape == "total" else "white",
        "zorder": 3 + shape.startswith("paper"),
    }
