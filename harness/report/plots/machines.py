"""The speed-ups of several machines side by side. Each is a ratio of one machine's own times."""

from dataclasses import replace
from itertools import accumulate

from hybridbench.harness.analysis.row_summaries import experiments_of, summaries_of
from hybridbench.harness.model.measurements import Estimate
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots import markers
from hybridbench.harness.report.plots.canvas import Sheet, label_of, text_width
from hybridbench.harness.report.plots.markers import Marker
from hybridbench.harness.report.plots.palette import Colours
from hybridbench.harness.report.plots.scales import lines_axis, ratio_axis
from hybridbench.harness.store.folders import MachineResults

_INCHES_A_LINE = 0.17


def machines_plot(machines: list[MachineResults], colours: Colours) -> Plot | None:
    """A band for each comparison, with a line for each machine and a mark for each row."""
    bands = _bands(machines, colours)
    if len({machine for band in bands.values() for machine in band}) < 2:
        return None
    lines = [(label_of(name), found) for band in bands.values() for name, found in band.items()]
    placed = [
        replace(point, place=place, estimate=Estimate(value=point.estimate.value))
        for place, (_, found) in enumerate(lines, 1)
        for point in found
    ]
    machine_width = 0.2 + max(text_width(name) for name, _ in lines)
    sheet = Sheet(
        "Speed-ups on each machine",
        markers.shape_keys(placed, upright=False),
        height=max(_INCHES_A_LINE * len(lines), 0.7),
        left=machine_width + 0.1 + max(text_width(label_of(name, 44)) for name in bands),
    )
    axes = sheet.panels[0]
    markers.draw(axes, placed, upright=False, size=4.5)
    ratio_axis(axes.xaxis, markers.extent(placed), most=8)
    sizes = [len(band) for band in bands.values()]
    lines_axis(axes, len(lines), sizes)
    axes.set_yticks(range(1, len(lines) + 1), [name for name, _ in lines])
    axes.set_xlabel("speed-up of each row (×)")
    for comparison, first in zip(bands, accumulate(sizes, initial=1), strict=False):
        title = label_of(comparison, 44)
        axes.annotate(title, (0.012, first), xycoords=("figure fraction", "data"), va="center")
    caption = "Each mark is a row, and a ratio of two times from the same machine."
    return sheet.plot("machines", caption)


def _bands(machines: list[MachineResults], colours: Colours) -> dict[str, dict[str, list[Marker]]]:
    """The speed-ups, by comparison and then by machine."""
    bands: dict[str, dict[str, list[Marker]]] = {}
    for results in machines:
        for experiment in (e for e in experiments_of(results) if e.table.compare_machines):
            lines = summaries_of(results, experiment)
            for baseline, column in experiment.comparisons:
                timings = (line.timings.get(column.id) for line in lines)
                colour = colours[column.id]
                if found := [m for t in timings for m in markers.speedup_marker(0, t, colour)]:
                    comparison = f"{experiment.name}: {column.label} over {baseline.label}"
                    bands.setdefault(comparison, {})[results.folder.name] = found
    return bands
