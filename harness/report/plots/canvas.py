"""What all plots share: the style, a layout in inches, and small reproducible files."""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import ceil

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path
from PIL import Image

from hybridbench.harness.analysis import wording
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots.palette import FAINT, INK

WIDTH = 8.0  # inches
LABEL_LENGTH = 30

_DOTS_AN_INCH = 120
_PNG_COLOURS = 48
_FONT_POINTS = 8.5
_TITLE_HEIGHT, _LEGEND_LINE, _AXIS_HEIGHT, _MARGIN = 0.36, 0.19, 0.6, 0.2
_STYLE = {
    "font.size": _FONT_POINTS,
    "text.parse_math": False,  # a `$` in a user's name is a dollar sign
    "text.color": INK,
    "axes.titlesize": _FONT_POINTS,
    "axes.titley": 1.0,
    "axes.titlepad": 4,
    "axes.edgecolor": "#999999",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": FAINT,
    "grid.linewidth": 0.6,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "lines.linewidth": 1.1,
    "lines.markersize": 5,
    "legend.frameon": False,
    "pdf.fonttype": 42,  # publishers refuse the default, Type 3
}


@contextmanager
def plot_style() -> Iterator[None]:
    """The report's style, whatever the user's matplotlibrc says."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # A letter that the font lacks is drawn as a box; the tables have the name in full.
        warnings.filterwarnings("ignore", r"Glyph \d+|Matplotlib currently does not support")
        yield


def label_of(text: str, length: int = LABEL_LENGTH) -> str:
    return wording.shortened(wording.printable(text), length)


def text_width(text: str) -> float:
    """In inches, with some room for the hinting of small letters."""
    font = FontProperties()
    return 1.04 * text_to_path.get_text_width_height_descent(text, font, False)[0] / 72


class Sheet:
    """A title, a legend and a grid of panels.

    The layout is worked out in inches, since matplotlib's own doubles the time to draw.
    """

    def __init__(
        self,
        title: str,
        legend: Sequence[Line2D],
        *,
        panels: int = 1,
        across: int = 1,
        height: float = 2.8,
        left: float = 0.85,
        gaps: tuple[float, float] = (0.25, 0.3),
        title_lines: int = 0,
        first_width: int = 1,
    ) -> None:
        """The first panel of each line is `first_width` times as wide as the others."""
        down = ceil(panels / across)
        labels = [str(key.get_label()) for key in legend]
        widths = list(map(text_width, labels))
        entries_across = max(int((WIDTH - _MARGIN) / (0.55 + max(widths, default=0))), 1)
        if sum(0.5 + width for width in widths) < WIDTH - _MARGIN:
            entries_across = max(len(legend), 1)
        top = _TITLE_HEIGHT + _LEGEND_LINE * (ceil(len(legend) / entries_across) + title_lines)
        top += 0.1
        total = top + down * height + (down - 1) * gaps[1] + _AXIS_HEIGHT
        width = (WIDTH - left - 1.5 * _MARGIN - (across - 1) * gaps[0]) / (across - 1 + first_width)
        self.figure = Figure(figsize=(WIDTH, total), dpi=_DOTS_AN_INCH)
        panel_widths = [first_width * width] + [width] * (across - 1)
        self.panels: list[Axes] = []
        for place in range(panels):
            line, column = divmod(place, across)
            x = left + sum(panel_widths[:column]) + column * gaps[0]
            y = total - top - height - line * (height + gaps[1])
            box = (x / WIDTH, y / total, panel_widths[column] / WIDTH, height / total)
            self.panels.append(self.figure.add_axes(box))
        edge = _MARGIN / 2 / WIDTH
        self.figure.text(edge, 1 - 0.24 / total, label_of(title, 90), size=10.5)
        if legend:
            self.figure.legend(
                legend,
                labels,
                loc="upper left",
                bbox_to_anchor=(edge, 1 - _TITLE_HEIGHT / total),
                ncols=entries_across,
                borderpad=0,
                borderaxespad=0,
                handlelength=1.6,
                handletextpad=0.4,
                columnspacing=1.4,
            )

    def plot(self, name: str, caption: str) -> Plot:
        canvas = FigureCanvasAgg(self.figure)
        canvas.draw()
        png, pdf = io.BytesIO(), io.BytesIO()
        _with_palette(np.asarray(canvas.buffer_rgba())).save(png, "PNG", compress_level=9)
        self.figure.savefig(pdf, format="pdf", metadata={"CreationDate": None})
        return Plot(name, caption, png.getvalue(), pdf.getvalue())


def _with_palette(pixels: np.ndarray) -> Image.Image:
    """A few colours make the file a quarter of the size."""
    image = Image.fromarray(pixels).convert("RGB")
    image = image.quantize(_PNG_COLOURS, Image.Quantize.FASTOCTREE)
    # The background is averaged with near whites, and would show as a grey box on the page.
    image.putpalette([255 if level > 245 else level for level in image.getpalette() or []])
    return image
