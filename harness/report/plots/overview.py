"""The opening picture: the paper's speed-up and ours, for every row that it prints."""

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.markers import CARETRIGHTBASE

from hybridbench.harness.analysis.rivals import ranking_of, representation_of
from hybridbench.harness.analysis.row_summaries import RowSummary, summaries_with_role
from hybridbench.harness.analysis.speedups import Speedup
from hybridbench.harness.analysis.wording import speedup_text
from hybridbench.harness.model.tables import PROGRAMS, TABLES, TUNED, Table, roles_claiming
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots.canvas import Sheet, label_of, text_width
from hybridbench.harness.report.plots.markers import colour_key
from hybridbench.harness.report.plots.palette import GREY, INK, STRIPE, tint
from hybridbench.harness.report.plots.scales import draw_parity
from hybridbench.harness.store.folders import MachineResults

_PANELS = (
    ("The paper\nhybrid over lists", "#555555"),
    ("Ours, as published\nhybrid over lists", "#00568a"),
    ("Ours, lean\nhybrid over lists", "#0072b2"),
    ("Ours, tuned\nhybrid over lists", "#3a9ad2"),
    ("Today: {}\nover tuned hybrid", "#c2185b"),
)
_INCHES_A_LINE = 0.15
_BARS = 0.6  # of a panel's width; the rest holds the numbers
_PALE = 0.4
_UNFINISHED = "not measured to the end: projected (≈), a bound (≥ ≤) or its start (†)"


def overview_plot(results: MachineResults) -> Plot | None:
    headings: dict[int, str] = {}
    rows: dict[int, tuple[Table, RowSummary]] = {}
    for table, lines in printed_lines(results):
        kind = ": folding over no folding" * table.compares_folding
        headings[len(headings) + len(rows)] = table.subject[0].upper() + table.subject[1:] + kind
        for line in lines:
            rows[len(headings) + len(rows)] = table, line
    if not rows:
        return None
    rivals = {place: _best_rival(*row) for place, row in rows.items()}
    speedups = {place: [*_claimed(*row), rivals[place][1]] for place, row in rows.items()}
    best = {name for name, _ in rivals.values()} - {""}
    rival = label_of(best.pop(), 14) if len(best) == 1 else "fastest rival"
    used = [i for i in range(len(_PANELS)) if any(found[i] for found in speedups.values())]
    if not used:
        return None
    # Folding's speed-ups would dwarf all others, so they do not set the scale.
    scaled = [speedups[place] for place, row in rows.items() if not row[0].compares_folding]
    values = [one.ratio.value for found in scaled or speedups.values() for one in found if one]
    low, high = min([0.9, *values]) / 1.1, max([3, *values])
    names = {place: label_of(line.name) for place, (_, line) in rows.items()}
    count = len(rows) + len(headings)
    sheet = Sheet(
        "Speed-ups on the rows that the paper prints",
        [colour_key("measured to the end", INK, 7), colour_key(_UNFINISHED, tint(INK, 0.3), 7)],
        panels=len(used),
        across=len(used),
        height=_INCHES_A_LINE * count,
        left=0.25 + max(map(text_width, names.values())),
        gaps=(0.14, 0),
        title_lines=2,
    )
    for axes, index in zip(sheet.panels, used, strict=True):
        title, colour = _PANELS[index]
        axes.set(xscale="log", xlim=(low, low * (high / low) ** (1 / _BARS)))
        axes.set(ylim=(count - 0.5, -0.5), yticks=[])
        axes.set_title(title.format(rival), loc="left", color=colour, size=8)
        _draw_bars(axes, {place: found[index] for place, found in speedups.items()}, colour, high)
    first = sheet.panels[0]
    first.set_yticks([*names], [*names.values()], size=7.5)
    for place, heading in headings.items():
        _draw_heading(first, place, heading)
    caption = (
        "Each number says how many times as fast one program is as another; "
        "1× is no gain. Bars are on a log scale. ≈ marks a projection, ≥ and ≤ a bound, † a "
        "comparison over the start of a search, and a pointed bar is cut short. In Table 3, a "
        "rival and tuned hybrid both use folding. In Tables 2 and 3, the published program is lean."
    )
    return sheet.plot("overview", caption)


def printed_lines(results: MachineResults) -> list[tuple[Table, list[RowSummary]]]:
    tables = [
        (TABLES[role], [line for line in summaries_with_role([results], role) if line.printed])
        for role in sorted(roles_claiming("speedups"), key=lambda r: TABLES[r].compares_folding)
    ]
    return [(table, lines) for table, lines in tables if any(line.timings for line in lines)]


def _claimed(table: Table, line: RowSummary) -> list[Speedup | None]:
    return [line.paper_speedup, *(line.compare(*table.pair(p)).best for p in PROGRAMS)]


def _best_rival(table: Table, line: RowSummary) -> tuple[str, Speedup | None]:
    """The fastest that is not one of the paper's structures, even if it loses to hybrid."""
    ranking = ranking_of(table, line)
    if ranking is None:
        return "", None
    rival = next(name for name in ranking.order if name not in table.pair(TUNED))
    return representation_of(rival), ranking.over_hybrid(rival).best


def _draw_bars(axes: Axes, speedups: dict[int, Speedup | None], colour: str, high: float) -> None:
    for place, speedup in speedups.items():
        text, end = "no figure", 1.0
        if speedup:
            end = min(speedup.ratio.value, high)
            shade = colour if speedup.basis == "total" else tint(colour, _PALE)
            axes.plot([1, end], [place] * 2, color=shade, linewidth=7, solid_capstyle="butt")
            if end < speedup.ratio.value:
                axes.plot(end, place, marker=CARETRIGHTBASE, color=shade, markersize=7)
                end *= 1.35
            text = speedup_text(speedup, 2) + "†" * (speedup.basis == "per_node")
        axes.annotate(
            text,
            (max(end, 1), place),
            (3, 0),
            textcoords="offset points",
            va="center_baseline",
            size=7.5,
            color=INK if speedup else GREY,
        )
    axes.grid(False)
    draw_parity(axes.xaxis)
    step = 3 if high < 25 else 5 if high < 125 else 10
    ticks = [tick for tick in (1, step, step**2) if tick <= high]
    axes.set_xticks(ticks, [f"{tick}×" for tick in ticks], size=7.5)
    axes.minorticks_off()
    axes.spines["left"].set_visible(False)


def _draw_heading(axes: Axes, place: int, heading: str) -> None:
    figure = axes.figure
    to_figure = axes.transData + figure.transSubfigure.inverted()
    height = to_figure.transform((1, place))[1]
    figure.add_artist(Line2D([0.012, 0.975], [height] * 2, color=STRIPE, linewidth=10))
    figure.text(0.014, height, heading, va="center", size=8)
