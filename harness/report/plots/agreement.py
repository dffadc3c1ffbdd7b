"""Our speed-up against the paper's, for every row that it prints."""

from hybridbench.harness.analysis.verdicts import REPRODUCED_WITHIN
from hybridbench.harness.model.tables import LEAN, PUBLISHED
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots import markers
from hybridbench.harness.report.plots.canvas import Sheet
from hybridbench.harness.report.plots.markers import Marker
from hybridbench.harness.report.plots.overview import printed_lines
from hybridbench.harness.report.plots.palette import GREY, PALETTE, STRIPE
from hybridbench.harness.report.plots.scales import log_axis
from hybridbench.harness.store.folders import MachineResults

_PANELS = {PUBLISHED: "As published (literal)", LEAN: "Lean"}


def agreement_plot(results: MachineResults) -> Plot | None:
    tables = list(zip(printed_lines(results), PALETTE, strict=False))
    panels = [
        [
            Marker(theirs.ratio.value, ours.ratio, ours.basis, colour)
            for (table, lines), colour in tables
            for line in lines
            if (theirs := line.paper_speedup) and (ours := line.compare(*table.pair(program)).best)
        ]
        for program in _PANELS
    ]
    if not (points := [point for panel in panels for point in panel]):
        return None
    keys = [markers.colour_key(table.subject, colour) for (table, _), colour in tables]
    title = "Our speed-up against the paper's, row by row"
    keys += markers.shape_keys(points, upright=True)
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
