"""Each experiment as a table in the paper's shape, with the notes that its marks need."""

from collections.abc import Callable

from hybridbench.harness.records import Experiment
from hybridbench.harness.report import cells, growth
from hybridbench.harness.report.grid import Cell, Grid, Part, Strip
from hybridbench.harness.report.lines import Line, Timing, lines_of
from hybridbench.harness.report.operations_table import operation_notes, operation_strips
from hybridbench.harness.report.wording import counted, printable
from hybridbench.harness.statistics import Speedup
from hybridbench.harness.store import MachineResults

_SIZE_LABELS = {"vc": "|C|", "ds": "|D|", "ce": "edits"}
_MOST_CAUSES = 10

_INTERVALS = "Ranges beside speed-ups and projections are 95% intervals."
_SEEDS = (
    "Over several seeds: mean ± standard deviation. Speed-ups are geometric means, and ranges run "
    "from the lowest seed to the highest."
)
_STOPPED = (
    f"{cells.STOPPED} Stopped at its limit: a bound, or a figure for the same nodes on each side."
)
_PROJECTED = (
    "≈ Projected for the whole search from random probes, not measured. "
    "Its range leaves out changes in the machine's speed."
)
_UNPRINTED = f"{cells.UNPRINTED} In the paper's source, but not printed."
_OTHER_GRAPHS = (
    "Our random graphs have the paper's sizes, but are not the authors': answers may differ."
)


def grid_of(results: MachineResults, experiment: Experiment) -> Grid:
    title = printable(experiment.title) or experiment.name
    lines = lines_of(results, experiment)
    if growth.times_operations(experiment):
        curves = growth.curves_of(results, experiment)
        failures = [f"Failed: {printable(error)}" for line in lines for error in line.errors]
        return Grid(title, operation_strips(curves), operation_notes(curves) + failures)
    strips = [
        *_instance_strips(experiment, lines),
        *_measured_strips(experiment, lines),
        *_projected_strips(experiment, lines),
        *_paper_strips(experiment, lines),
        Strip("modern", [cells.time_cell(line.proof) for line in lines], "Proof"),
    ]
    strips = [strip for strip in strips if strip is strips[0] or not strip.empty]
    return Grid(title, strips, _notes(experiment, lines, strips) + _failures(lines))


def _answer_label(experiment: Experiment) -> str:
    optimises = all(row.k is None for row in experiment.rows)
    return _SIZE_LABELS[experiment.problem] if optimises and experiment.problem else "answer"


def _instance_strips(experiment: Experiment, lines: list[Line]) -> list[Strip]:
    def counts(label: str, count: Callable[[Line], int | None], part: Part) -> Strip:
        return Strip(label, [cells.count_cell(count(line)) for line in lines], part=part)

    return [
        Strip("graph", [cells.graph_cell(line) for line in lines], part="name", left=True),
        counts("|V|", lambda line: line.row.vertices, "detail"),
        counts("|E|", lambda line: line.edges, "detail"),
        counts("clusters", lambda line: line.row.clusters, "detail"),
        counts("k", lambda line: line.row.k, "name"),
        Strip(_answer_label(experiment), [cells.answer_cell(line) for line in lines]),
    ]


def _measured_strips(experiment: Experiment, lines: list[Line]) -> list[Strip]:
    return _contender_strips(
        experiment, lines, "Measured", "main", cells.time_cell, lambda timing: timing.speedup
    )


def _projected_strips(experiment: Experiment, lines: list[Line]) -> list[Strip]:
    return _contender_strips(
        experiment,
        lines,
        "Projected",
        "projection",
        cells.projected_time_cell,
        lambda timing: timing.projected_speedup,
    )


def _contender_strips(
    experiment: Experiment,
    lines: list[Line],
    group: str,
    part: Part,
    time_cell: Callable[[Timing | None], Cell],
    speedup_of: Callable[[Timing], Speedup | None],
) -> list[Strip]:
    """A column of times for each contender, then one of speed-ups for each but the baseline."""
    times, speedups = [], []
    for column in experiment.columns:
        label = printable(column.label)
        timings = [line.timings.get(column.id) for line in lines]
        times.append(Strip(label, [time_cell(timing) for timing in timings], group, part))
        ratios = [cells.speedup_cell(speedup_of(timing) if timing else None) for timing in timings]
        if len(experiment.columns) == 2:
            speedups.append(Strip("speed-up", ratios, group, part))
        else:
            speedups.append(Strip(label, ratios, f"{group} speed-up over {times[0].label}", part))
    return times + speedups[1:]


def _paper_strips(experiment: Experiment, lines: list[Line]) -> list[Strip]:
    if len(experiment.columns) < 2:
        return []
    papers = [line.row.paper for line in lines]
    baselines = [cells.paper_time_cell(paper.baseline if paper else None) for paper in papers]
    contenders = [cells.paper_time_cell(paper.contender if paper else None) for paper in papers]
    return [
        Strip(_answer_label(experiment), [*map(cells.paper_answer_cell, lines)], "Paper"),
        Strip(printable(experiment.columns[0].label), baselines, "Paper", "detail"),
        Strip(printable(experiment.columns[1].label), contenders, "Paper", "detail"),
        Strip("speed-up", [*map(cells.paper_speedup_cell, lines)], "Paper"),
    ]


def _notes(experiment: Experiment, lines: list[Line], strips: list[Strip]) -> list[str]:
    marks = {cell.mark for strip in strips for cell in strip.cells}
    single = [
        timing for line in lines if len(line.answers) == 1 for timing in line.timings.values()
    ]
    needed = {
        _INTERVALS: any(
            time.projected or (time.speedup and time.speedup.ratio.low) for time in single
        ),
        _SEEDS: any(len(line.answers) > 1 for line in lines),
        _STOPPED: cells.STOPPED in marks,
        _PROJECTED: any(strip.part == "projection" for strip in strips),
        _UNPRINTED: cells.UNPRINTED in marks,
        _OTHER_GRAPHS: experiment.role in ("table4", "table5"),
    }
    return [note for note in needed if needed[note]]


def _failures(lines: list[Line]) -> list[str]:
    """One note for each cause."""
    names: dict[str, list[str]] = {}
    for line in lines:
        for error in line.errors:
            names.setdefault(printable(error), []).append(line.name)
    notes = []
    for cause, (first, *others) in names.items():
        more = f" and {counted(len(others), 'more row')}" if others else ""
        notes.append(f"Failed: {first}{more}: {cause}")
    if len(notes) > _MOST_CAUSES:
        notes[_MOST_CAUSES:] = ["More rows failed: runs.csv has every cause."]
    return notes
