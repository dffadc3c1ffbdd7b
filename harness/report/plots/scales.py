"""Log axes with few, round ticks, and the axis of a plot that has a line for each row."""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from math import ceil, floor, log10

from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.ticker import NullLocator

from hybridbench.harness.analysis.wording import DAY, HOUR, MINUTE, YEAR, duration
from hybridbench.harness.report.plots.palette import GREY, STRIPE

# No two ticks are closer than this share of an even spacing.
_CROWDING = 0.7
# In order of preference: a tick is used if it keeps its distance from those before it.
_TIME_TICKS = {
    1: "1 s", MINUTE: "1 min", HOUR: "1 h", DAY: "1 day", 1e-3: "1 ms", 1e-6: "1 µs",
    YEAR: "1 year", 30 * DAY: "30 days", 10: "10 s", 10 * MINUTE: "10 min", 0.1: "0.1 s",
    1e-2: "10 ms", 1e-4: "0.1 ms", 1e-5: "10 µs",
    **{YEAR * 10**power: f"1e{power} years" for power in range(3, 99, 3)},
}  # fmt: skip


def log_axis(
    axis: Axis, values: Sequence[float], most: int, text: Callable[[float], str] = "{:,g}".format
) -> None:
    """A log scale that holds the values, with at most so many ticks."""
    low, high = _log_scale(axis, values)
    powers = range(floor(log10(low)), ceil(log10(high)) + 1)
    for steps in ((1, 1.2, 1.5, 2, 3, 4, 5, 6, 8), (1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
        ticks = [tick for p in powers for step in steps if low <= (tick := step * 10.0**p) <= high]
        gaps = [log10(second / first) for first, second in pairwise(ticks)]
        if len(ticks) <= most and all(gap * most > _CROWDING * log10(high / low) for gap in gaps):
            break
    if (stride := ceil(len(ticks) / most)) > 1:
        ticks = [tick for tick in ticks if round(log10(tick)) % stride == 0]
    axis.set_ticks(ticks, [text(tick) for tick in ticks])


def ratio_axis(axis: Axis, ratios: Sequence[float], most: int) -> None:
    """A log scale with a line at 1, where two contenders are equal."""
    log_axis(axis, [1, *ratios], most)
    draw_parity(axis)


def draw_parity(axis: Axis) -> None:
    draw_line = axis.axes.axvline if isinstance(axis, XAxis) else axis.axes.axhline
    draw_line(1, color=GREY, linewidth=0.9)


def lines_axis(axes: Axes, count: int, bands: Sequence[int]) -> None:
    """Lines 1 to `count` from the top. They form `bands` of so many, every other one shaded."""
    axes.set_ylim(count + 0.5, 0.5)
    axes.grid(False, axis="y")
    for top, bottom in list(pairwise(accumulate(bands, initial=0.5)))[::2]:
        axes.axhspan(top, bottom, color=STRIPE, linewidth=0, zorder=0)


def time_axis(axis: Axis, seconds: Sequence[float], most: int) -> None:
    """A log scale of seconds, whose ticks are in the units that people use."""
    low, high = _log_scale(axis, seconds)
    distance = log10(high / low) / most
    ticks: list[float] = []
    for tick in _TIME_TICKS:
        if low <= tick <= high and all(abs(log10(tick / other)) > distance for other in ticks):
            ticks.append(tick)
    if len(ticks) < 3:
        log_axis(axis, seconds, most - 2, lambda tick: duration(tick, 2))
    else:
        axis.set_ticks(ticks, [_TIME_TICKS[tick] for tick in ticks])


def _log_scale(axis: Axis, values: Sequence[float]) -> tuple[float, float]:
    positive = [value for value in values if value > 0] or [1.0]
    margin = max((max(positive) / min(positive)) ** 0.05, 1.25)
    limits = min(positive) / margin, max(positive) * margin
    letter = "x" if isinstance(axis, XAxis) else "y"
    axis.axes.set(**{f"{letter}scale": "log", f"{letter}lim": limits})
    axis.set_minor_locator(NullLocator())
    return limits
