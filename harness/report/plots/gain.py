"""Where the gain comes from: the factor that each of the hybrid's two ideas gives."""

from typing import Any

import numpy as np
from matplotlib.lines import Line2D

from hybridbench.harness.analysis.studies import Gain
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots.canvas import Sheet, label_of, text_width
from hybridbench.harness.report.plots.markers import colour_key
from hybridbench.harness.report.plots.palette import INK
from hybridbench.harness.report.plots.scales import lines_axis, ratio_axis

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
    places = np.arange(1, len(gains) + 1)
    factors = np.array([(gain.index_factor, gain.undo_factor, gain.both) for gain in gains])
    index, undo, both = factors.T
    axes.barh(places - _BAR / 2, index - 1, _BAR, left=1, color=_INDEX)
    axes.barh(places + _BAR / 2, undo - 1, _BAR, left=1, color=_UNDO)
    axes.plot(both, places, **dot)
    ratio_axis(axes.xaxis, [*factors.flat], most=9)
    lines_axis(axes, len(gains), bands=[1] * len(gains))
    axes.set(yticks=places, yticklabels=names, xlabel="speed-up over plain adjacency lists (×)")
    caption = (
        "Each bar is an idea's factor, averaged over having the other idea and not having it. "
        "The two factors multiply to the hybrid's gain. ≈ marks a projected row."
    )
    return sheet.plot("gain", caption)
