"""What all plots share: the style, the frame, and small reproducible files."""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import ceil, inf

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text
from PIL import Image

from hybridbench.harness.analysis import wording
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots.palette import FAINT, INK

WIDTH = 8.0  # inches
COLUMN = 4.0  # scaled to a column of a paper, this leaves letters of about 7 points
LABEL_LENGTH = 30

_DOTS_AN_INCH = 120
_DOTS_BETWEEN_LABELS = 3
_PNG_COLOURS = 48
_FONT_POINTS = 8.5
_LETTERS_AN_INCH, _LEGEND_LINE = 15.5, 0.2
_STYLE = {
    "font.size": _FONT_POINTS,
    "text.parse_math": False,  # a `$` in a user's name is a dollar sign
    "text.color": INK,
    "axes.titlesize": _FONT_POINTS,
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
    "legend.handlelength": 1.4,
    "legend.columnspacing": 1.2,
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


def sheet(title: str, legend: Sequence[Line2D], height: float, width: float = WIDTH) -> Figure:
    """An empty figure. `height` is that of its panels with their labels."""
    longest = max((len(str(key.get_label())) for key in legend), default=0)
    across = max(int(_LETTERS_AN_INCH * width) // (longest + 6), 1)
    legend_height = _LEGEND_LINE * ceil(len(legend) / across)
    figure = Figure((width, height + legend_height + 0.4), _DOTS_AN_INCH, layout="constrained")
    figure.suptitle(label_of(title, 90), x=0.01, ha="left", size=10, wrap=True)
    if legend:
        labels = [str(key.get_label()) for key in legend]  # or Matplotlib hides "_name"
        figure.legend(legend, labels, loc="outside lower center", ncols=across)
    return figure


def plot_of(figure: Figure, name: str, caption: str) -> Plot:
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    figure.set_layout_engine("none")  # the PDF keeps the layout that the PNG was given
    if crowded := [label for axes in figure.axes for label in _crowded_labels(axes)]:
        for label in crowded:
            label.set_visible(False)
        canvas.draw()
    png, pdf = io.BytesIO(), io.BytesIO()
    _with_palette(np.asarray(canvas.buffer_rgba())).save(png, "PNG", compress_level=9)
    figure.savefig(pdf, format="pdf", metadata={"CreationDate": None})
    return Plot(name, caption, png.getvalue(), pdf.getvalue())


def _crowded_labels(axes: Axes) -> Iterator[Text]:
    """Those under a panel that touch the one on their left. Only the layout tells its width."""
    low, high = sorted(axes.get_xlim())
    free_from = -inf
    for label in sorted(axes.get_xticklabels(), key=Text.get_position):
        if low <= label.get_position()[0] <= high:
            box = label.get_window_extent()
            if box.x0 < free_from:
                yield label
            else:
                free_from = box.x1 + _DOTS_BETWEEN_LABELS


def _with_palette(pixels: np.ndarray) -> Image.Image:
    """A few colours make the file a quarter of the size."""
    image = Image.fromarray(pixels).convert("RGB")
    image = image.quantize(_PNG_COLOURS, Image.Quantize.FASTOCTREE)
    # The background is averaged with near whites, and would show as a grey box on the page.
    image.putpalette([255 if level > 245 else level for level in image.getpalette() or []])
    return image
