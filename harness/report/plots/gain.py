"""Where the gain comes from: the factor that each of the hybrid's two ideas gives."""

from typing import Any

from matplotlib.lines import Line2D

from hybridbench.harness.analysis.studies import Gain
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots.canvas import Sheet, label_of, text_width
from hybridbench.harness.report.plots.markers import colour_key, draw_parity
from hybridbench.harness.report.plots.palette import INK, STRIPE
from hybridbench.harness.report.plots.scales import log_axis

_INDEX, _UNDO = "#6a3d9a", "#b3a21c"
_BAR = 0.32


def gain_plot(gains: list[Gain]) -> Plot | None:
    if not gains:
        return None
    names = [label_of(f"{g.problem}: {g.row}", 44) + " ≈" * g.projected for g in gains]
    dot: dict[str, Any] = {"marker": "D", "color": INK, "linestyle": "none", "markersize": 4.5}
    keys = [
        colour_key("the index matrix", _INDEX, width=7),
        colour_key("implicit undo", _UNDO, width=7),
        Line2D([], [], label="both: the hybrid", **dot),
    ]
    left = 0.25 + max(map(text_width, names))
    sheet = Sheet("Where the gain comes from", keys, height=0.3 * len(gains) + 0.2, left=left)
    axes = sheet.panels[0]
    values = [1.0]
    for place, gain in enumerate(gains):
        if place % 2 == 0:
            axes.axhspan(place - 0.5, place + 0.5, color=STRIPE, linewidth=0, zorder=0)
        axes.barh(place - _BAR / 2, gain.index_factor - 1, _BAR, left=1, color=_INDEX)
        axes.barh(place + _BAR / 2, gain.undo_factor - 1, _BAR, left=1, color=_UNDO)
        values += [gain.index_factor, gain.undo_factor, gain.both]
    axes.plot([gain.both for gain in gains], range(len(gains)), **dot)
    draw_parity(axes, upright=False)
    log_axis(axes.xaxis, values, most=9)
    axes.set_yticks(range(len(gains)), names)
    axes.set(ylim=(len(gains) - 0.5, -0.5), xlabel="speed-up over plain adjacency lists (×)")
    axes.grid(False, axis="y")
    caption = (
        "Each bar is an idea's factor, averaged over having the other idea and not having it. "
        "The two factors multiply to the hybrid's gain. ≈ marks a projected row."
    )
    return sheet.plot("gain", caption)
