"""For each table: the times on a log scale, and beside them the speed-ups."""

from matplotlib.axes import Axes

from hybridbench.harness.analysis.row_summaries import RowSummary
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.report.outputs import Plot
from hybridbench.harness.report.plots import markers
from hybridbench.harness.report.plots.canvas import WIDTH, Sheet, label_of, text_width
from hybridbench.harness.report.plots.markers import Marker
from hybridbench.harness.report.plots.palette import Colours
from hybridbench.harness.report.plots.scales import lines_axis, ratio_axis, time_axis

# More lines than this have no room for names, and are ranked by time.
_MOST_NAMED = 40
_NAME_LENGTH = 36
_INCHES_A_CONTENDER = 0.07
_INCHES_A_TICK = 0.42


def times_plot(experiment: Experiment, lines: list[RowSummary], colours: Colours) -> Plot | None:
    lines = [line for line in lines if line.timings]
    named = len(lines) <= _MOST_NAMED
    if not named:
        lines.sort(key=lambda line: _ranking_time(line, experiment))
    times, speedups = _markers(experiment, lines, colours)
    if not times:
        return None
    names = [label_of(line.name, _NAME_LENGTH) for line in lines] if named else []
    line_height = 0.08 + _INCHES_A_CONTENDER * max(len(experiment.columns), 2)
    sheet = Sheet(
        experiment.title or experiment.name,
        markers.column_keys(experiment.columns, colours)
        + markers.shape_keys([*times, *(m for found in speedups.values() for m in found)], False),
        panels=1 + len(speedups),
        across=1 + len(speedups),
        height=max(line_height * len(lines), 0.7) if named else 4.5,
        left=0.2 + max(map(text_width, names), default=0.5),
        gaps=(0.25, 0),
        first_width=2 if len(speedups) > 2 else 1,
    )
    for axes, found in zip(sheet.panels, (times, *speedups.values()), strict=True):
        markers.draw(axes, found, upright=False, size=5 if named else 2.5)
        lines_axis(axes, len(lines), bands=[1] * len(names))
    first, *others = sheet.panels
    time_axis(first.xaxis, markers.extent(times), most=_room_for_ticks(first))
    first.set_xlabel("time (log scale)")
    if named:
        first.set_yticks(range(1, len(lines) + 1), names)
    else:
        first.set_ylabel(f"rows, ranked by the time of {label_of(experiment.columns[0].label)}")
    for axes, (baseline, found) in zip(others, speedups.items(), strict=True):
        ratio_axis(axes.xaxis, markers.extent(found), most=_room_for_ticks(axes))
        size = "small" if len(speedups) > 3 else None
        axes.set_xlabel(f"speed-up over\n{label_of(baseline, 16)} (×)", fontsize=size)
        axes.set_yticks([])
    caption = "The time of each search. Bars are intervals, or the range of repeated rows."
    if speedups:
        caption += " Each baseline has a panel of the speed-ups over it."
    if any(line.row.paper for line in lines):
        caption += " The paper's times come from its own machines: compare the speed-ups."
    return sheet.plot(f"{experiment.name}-times", caption)


def _room_for_ticks(axes: Axes) -> int:
    return max(int(axes.get_position().width * WIDTH / _INCHES_A_TICK), 3)


def _ranking_time(line: RowSummary, experiment: Experiment) -> float:
    timing = line.timings.get(experiment.columns[0].id) or next(iter(line.timings.values()))
    return timing.projected.value if timing.projected else timing.seconds


def _markers(
    experiment: Experiment, lines: list[RowSummary], colours: Colours
) -> tuple[list[Marker], dict[str, list[Marker]]]:
    """The times, and by the label of their baseline the speed-ups."""
    times: list[Marker] = []
    speedups: dict[str, list[Marker]] = {}
    count = len(experiment.columns)
    for number, line in enumerate(lines, start=1):
        for position, column in enumerate(experiment.columns):
            timing, colour = line.timings.get(column.id), colours[column.id]
            place = number + _offset(position, count)
            times += markers.time_marker(place, timing, colour)
            times += markers.paper_time_marker(place, line, position, colour)
            if baseline := experiment.baseline_of(column):
                place = place if count > 2 else number
                found = markers.speedup_marker(place, timing, colour)
                if position == 1:
                    found += markers.paper_speedup_marker(place, line.paper_speedup)
                speedups.setdefault(baseline.label, []).extend(found)
    return times, {label: found for label, found in speedups.items() if found}


def _offset(position: int, count: int) -> float:
    """The contenders of a line stand one below the other."""
    return (position - (count - 1) / 2) * 0.72 / count
