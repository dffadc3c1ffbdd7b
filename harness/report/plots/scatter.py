"""Our speed-up on every row that the paper prints: against the paper's, and against its memory."""

from collections.abc import Callable

from matplotlib.lines import Line2D

from hybridbench.harness.analysis.row_summaries import RowSummary
from hybridbench.harness.analysis.verdicts import REPRODUCED_WITHIN
from hybridbench.harness.model.tables import LEAN, PUBLISHED, Program
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots import markers
from hybridbench.harness.report.plots.canvas import Sheet, label_of
from hybridbench.harness.report.plots.markers import Marker
from hybridbench.harness.report.plots.overview import printed_lines
from hybridbench.harness.report.plots.palette import GREY, PALETTE, STRIPE
from hybridbench.harness.report.plots.scales import log_axis, ratio_axis
from hybridbench.harness.store.folders import MachineResults

_PANELS = {PUBLISHED: "As published (literal)", LEAN: "Lean"}


def agreement_plot(results: MachineResults) -> Plot | None:
    def theirs(line: RowSummary, _pair: tuple[str, str]) -> float | None:
        return line.paper_speedup.ratio.value if line.paper_speedup else None

    panels, keys = _panels(results, theirs)
    if not (points := [point for panel in panels for point in panel]):
        return None
    title = "Our speed-up against the paper's, row by row"
    sheet = Sheet(title, keys, panels=2, across=2, height=3.2, title_lines=1)
    values = [1, *(point.place for point in points), *(point.estimate.value for point in points)]
    for axes, drawn, heading in zip(sheet.panels, panels, _PANELS.values(), strict=True):
        for axis in (axes.xaxis, axes.yaxis):
            log_axis(axis, values, most=8)
        ends = axes.get_xlim()
        below, above = ([end * REPRODUCED_WITHIN**power for end in ends] for power in (-1, 1))
        axes.fill_between(ends, below, above, color=STRIPE, linewidth=0, zorder=0)
        axes.plot(ends, ends, color=GREY, linewidth=0.9)
        markers.draw(axes, drawn, upright=True)
        axes.set(title=heading, xlabel="the paper's speed-up (×)")
    sheet.panels[0].set_ylabel("our speed-up (×)")
    sheet.panels[1].tick_params(labelleft=False)
    caption = (
        f"On the line we agree with the paper, and in the grey band within a factor of "
        f"{REPRODUCED_WITHIN}. Where the paper gives only a bound, the row stands at that bound. "
        "Tables 2 and 3 have one plain program, so they are the same in both panels. The literal "
        "readings were chosen by their fit to the paper."
    )
    return sheet.plot("agreement", caption)


def memory_plot(results: MachineResults) -> Plot | None:
    def cost(line: RowSummary, pair: tuple[str, str]) -> float | None:
        return line.memory_ratio(*pair) if pair[1].startswith("paper/") else None

    panels, keys = _panels(results, cost)
    if not (points := [point for panel in panels for point in panel]):
        return None
    sheet = Sheet("What the gain costs in memory", keys, panels=2, across=2, title_lines=1)
    for axes, drawn, heading in zip(sheet.panels, panels, _PANELS.values(), strict=True):
        ratio_axis(axes.yaxis, markers.extent(points), most=8)
        ratio_axis(axes.xaxis, [point.place for point in points], most=7)
        markers.draw(axes, drawn, upright=True)
        axes.set(title=heading, xlabel="hybrid's bytes over those of lists (×)")
    sheet.panels[0].set_ylabel("hybrid's speed-up over lists (×)")
    sheet.panels[1].tick_params(labelleft=False)
    caption = (
        "Each mark is a printed row, with plain programs. The bytes are all that the search used, "
        "undo log and stacks included. Right of the grey line, the hybrid takes more."
    )
    return sheet.plot("memory", caption)


def _panels(
    results: MachineResults, place_of: Callable[[RowSummary, tuple[str, str]], float | None]
) -> tuple[list[list[Marker]], list[Line2D]]:
    """The markers of each panel, and the legend."""
    tables = list(zip(printed_lines(results), PALETTE, strict=False))

    def panel(program: Program) -> list[Marker]:
        return [
            Marker(place, ours.ratio, ours.basis, colour)
            for (table, lines), colour in tables
            for line in lines
            if (place := place_of(line, table.pair(program)))
            if (ours := line.compare(*table.pair(program)).best)
        ]

    panels = list(map(panel, _PANELS))
    points = [point for found in panels for point in found]
    used = {point.colour for point in points}
    keys = [markers.colour_key(label_of(table.subject), c) for (table, _), c in tables if c in used]
    return panels, keys + markers.shape_keys(points, upright=True)
