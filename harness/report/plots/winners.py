"""The map: which representation is fastest at each size and density, and by how much."""

from math import log

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from hybridbench.harness.analysis.comparisons import Comparison
from hybridbench.harness.analysis.rivals import FEWEST_NODES, Ranking, ranking_of
from hybridbench.harness.analysis.row_summaries import RowSummary
from hybridbench.harness.analysis.wording import counted, speedup_text
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots.canvas import Sheet, label_of
from hybridbench.harness.report.plots.markers import colour_key
from hybridbench.harness.report.plots.palette import GREY, INK, STRIPE, Colours, tint

_FULL_LEAD = 4  # over the runner-up, at which a cell has its deepest colour
_DISTINCT_TINTS = {"paper/am": "#b3a21c"}  # its usual colour pales to that of shrinking
_ROOMY = 6  # so many cells fit side by side in the usual type


def winners_plot(experiment: Experiment, lines: list[RowSummary], colours: Colours) -> Plot | None:
    cells = {
        (line.row.vertices, _density(line)): ranking
        for line in lines
        if (ranking := ranking_of(experiment.table, line))
    }
    if not cells:
        return None
    colours = {**colours, **_DISTINCT_TINTS}
    sizes, densities = (sorted(set(values)) for values in zip(*cells, strict=True))
    labels = {column.id: label_of(column.label, 13) for column in experiment.columns}
    winners = dict.fromkeys(ranking.winner for ranking in cells.values() if not ranking.trivial)
    keys = [colour_key(labels[name], tint(colours[name], 0.55), width=8) for name in winners]
    if any(ranking.trivial for ranking in cells.values()):
        keys.append(colour_key("too few nodes to tell", STRIPE, width=8))
    title = f"{experiment.title or experiment.name}. Which representation is fastest?"
    sheet = Sheet(title, keys, height=0.6 * len(densities), left=0.7, title_lines=2)
    axes = sheet.panels[0]
    size = 7 * min(1, _ROOMY / len(sizes))
    for (vertices, density), ranking in cells.items():
        place = sizes.index(vertices), densities.index(density)
        _draw_cell(axes, place, _shade(ranking, colours), _texts(ranking, labels), size)
    axes.set_xticks(range(len(sizes)), [f"{vertices:,}" for vertices in sizes])
    axes.set_yticks(range(len(densities)), [f"{100 * density:g}%" for density in densities])
    axes.set(xlim=(-0.5, len(sizes) - 0.5), xlabel="vertices")
    axes.set(ylim=(-0.5, len(densities) - 0.5), ylabel="density (pairs that are edges)")
    axes.grid(False)
    axes.spines[:].set_visible(False)
    note = "† Stopped at its limit: this compares the time per node over the start of the search."
    key = "Under each winner: how many times as fast it is as the runner-up, and as tuned hybrid."
    key += " ? It may be noise."
    axes.set_title(f"{key}\n{note}", loc="left", size=7.5)
    caption = (
        f"Each cell names the fastest of {len(labels)} representations, with its speed-up over the "
        "runner-up and over tuned hybrid. A deeper colour is a larger lead, and “?” a lead that "
        f"may be noise. {note} Deeper in the tree, the order may "
        f"differ. A whole search of under {FEWEST_NODES:,} nodes is too short to rank."
    )
    return sheet.plot(f"{experiment.name}-winners", caption)


def _density(line: RowSummary) -> float:
    """As the config gave it, since a whole number of edges only comes near that."""
    return line.row.parameters.get("density", float(f"{line.density:.2g}"))


def _shade(ranking: Ranking, colours: Colours) -> str:
    if ranking.trivial:
        return STRIPE
    lead = min(log(ranking.lead.ratio or 1, _FULL_LEAD), 1)
    return tint(colours[ranking.winner], 0.25 + 0.15 * round(2 * lead))


def _texts(ranking: Ranking, labels: dict[str, str]) -> list[str]:
    if ranking.trivial:
        return ["", f"only {counted(ranking.nodes, 'node')}"]
    lead, second = ranking.lead, ranking.order[1]
    texts = [
        labels[ranking.winner] + " †" * bool(lead.best and lead.best.basis == "per_node"),
        f"{_factor(lead)} {labels[second]}" + "?" * (not lead.reaches(1)),
    ]
    if ranking.hybrid not in ranking.order[:2]:
        texts.append(f"{_factor(ranking.over_hybrid(ranking.winner))} {labels[ranking.hybrid]}")
    return texts


def _factor(comparison: Comparison) -> str:
    return speedup_text(comparison.best, 2) if comparison.best else ""


def _draw_cell(
    axes: Axes, place: tuple[int, int], shade: str, texts: list[str], size: float
) -> None:
    x, y = place
    axes.add_patch(Rectangle((x - 0.49, y - 0.48), 0.98, 0.96, facecolor=shade))
    for line, text in enumerate(texts):
        axes.text(
            x,
            y + 0.26 - 0.27 * line,
            text,
            ha="center",
            va="center",
            size=size if line else 1.25 * size,
            color=INK if texts[0] else GREY,
        )
