"""Speed-up against the density of each row's graph."""

from hybridbench.harness.analysis.row_summaries import RowSummary
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots import markers
from hybridbench.harness.report.plots.canvas import Sheet, label_of
from hybridbench.harness.report.plots.palette import Colours
from hybridbench.harness.report.plots.scales import log_axis, ratio_axis

_LEAST_PLACES = 3


def density_plot(experiment: Experiment, lines: list[RowSummary], colours: Colours) -> Plot | None:
    ours, theirs = [], []
    contenders = [column for _, column in experiment.comparisons]
    for line in lines:
        for column in contenders:
            timing = line.timings.get(column.id)
            ours += markers.speedup_marker(100 * line.density, timing, colours[column.id])
        theirs += markers.paper_speedup_marker(100 * line.density, line.paper_speedup)
    if len({point.place for point in ours}) < _LEAST_PLACES:
        return None
    found = ours + theirs
    keys = markers.column_keys(contenders, colours) + markers.shape_keys(found, True)
    sheet = Sheet(experiment.title or experiment.name, keys, height=2.6)
    axes = sheet.panels[0]
    markers.draw(axes, found, upright=True, size=5 if len(lines) < 100 else 3)
    ratio_axis(axes.yaxis, markers.extent(found), most=8)
    densities = [point.place for point in found]
    if 0 < 100 * min(densities) < max(densities):
        log_axis(axes.xaxis, densities, most=9)
    axes.set_xlabel("density (% of vertex pairs that are edges)")
    baselines = {baseline.id: baseline.label for baseline, _ in experiment.comparisons}
    labels = set(baselines.values())
    over = label_of(labels.pop(), 18) if len(labels) == 1 else "its own baseline"
    axes.set_ylabel(f"speed-up over {over} (×)")
    caption = "Speed-up against the graph's density."
    if len(baselines) > 1:
        pairs = (f"{label_of(c.label)} over {label_of(b.label)}" for b, c in experiment.comparisons)
        caption += f" Speed-ups: {'; '.join(pairs)}."
    return sheet.plot(f"{experiment.name}-by-density", caption)
