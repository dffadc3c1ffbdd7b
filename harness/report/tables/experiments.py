"""Each experiment as a table in the paper's shape, with the notes that its marks need."""

from collections.abc import Callable

from hybridbench.harness.analysis import growth
from hybridbench.harness.analysis.row_summaries import RowSummary, Timing, summaries_of
from hybridbench.harness.analysis.speedups import Speedup
from hybridbench.harness.analysis.wording import counted, printable
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.report.tables import cell_text
from hybridbench.harness.report.tables.cell_text import STOPPED
from hybridbench.harness.report.tables.grid import Cell, Grid, GridColumn, Part
from hybridbench.harness.report.tables.operations import operation_columns, operation_notes
from hybridbench.harness.report.tables.provenance import provenance_notes
from hybridbench.harness.store.folders import MachineResults
from hybridbench.solvers.problems import problem_named

_MOST_CAUSES = 10

_INTERVALS = "Ranges beside speed-ups are 95% intervals."
_SEEDS = (
    "Over several seeds: mean ± standard deviation. Speed-ups are geometric means, and ranges run "
    "from the lowest seed to the highest."
)
_STOPPED = f"{STOPPED} Stopped at its limit: a bound, or a figure for the same nodes on each side."
_PROJECTED = (
    "≈ Projected for the whole search from random probes, not measured. "
    "Its range leaves out changes in the machine's speed."
)
_UPPER = (
    "An upper estimate rests on a solution that is not proved optimal. The search may be far "
    "shorter; a longer `proof_time` with `prove: yes` may settle it."
)
_RENUMBERED = (
    "Over renumberings of the vertices: the median, and the range from the lowest to the highest. "
    "A search that stopped counts with its bound."
)
_UNCHECKED = (
    f"{cell_text.UNCHECKED} An external solver's claim that nothing smaller exists, which nothing "
    "checked. Add `prove: yes` to check it."
)
_UNPRINTED = f"{cell_text.UNPRINTED} In the paper's source, but not printed."


def grid_of(results: MachineResults, experiment: Experiment) -> Grid:
    title = printable(experiment.title) or experiment.name
    lines = summaries_of(results, experiment)
    provenance = provenance_notes(results, lines)
    if growth.times_operations(experiment):
        curves = growth.curves_of(results, experiment)
        failures = [f"Failed: {printable(error)}" for line in lines for error in line.errors]
        return Grid(
            title, operation_columns(curves), operation_notes(curves) + provenance + failures
        )
    columns = [
        *_instance_columns(experiment, lines),
        *_measured_columns(experiment, lines),
        *_projected_columns(experiment, lines),
        *_paper_columns(experiment, lines),
        GridColumn("modern", [cell_text.time_cell(line.proof) for line in lines], "Proof"),
    ]
    columns = [column for column in columns if column is columns[0] or not column.empty]
    return Grid(title, columns, _notes(experiment, lines, columns) + provenance + _failures(lines))


def _answer_label(experiment: Experiment) -> str:
    optimises = all(row.k is None for row in experiment.rows)
    return (
        problem_named(experiment.problem).size_label
        if optimises and experiment.problem
        else "answer"
    )


def _instance_columns(experiment: Experiment, lines: list[RowSummary]) -> list[GridColumn]:
    def counts(label: str, count: Callable[[RowSummary], int | None], part: Part) -> GridColumn:
        return GridColumn(label, [cell_text.count_cell(count(line)) for line in lines], part=part)

    return [
        GridColumn("graph", [cell_text.graph_cell(line) for line in lines], part="name", left=True),
        counts("|V|", lambda line: line.row.vertices, "detail"),
        counts("|E|", lambda line: line.edges, "detail"),
        counts("clusters", lambda line: line.row.clusters, "detail"),
        counts("k", lambda line: line.row.k, "name"),
        GridColumn(_answer_label(experiment), [cell_text.answer_cell(line) for line in lines]),
    ]


def _measured_columns(experiment: Experiment, lines: list[RowSummary]) -> list[GridColumn]:
    return _contender_columns(
        experiment,
        lines,
        "Measured",
        "main",
        cell_text.time_cell,
        lambda timing: timing.speedup.measured,
    )


def _projected_columns(experiment: Experiment, lines: list[RowSummary]) -> list[GridColumn]:
    return _contender_columns(
        experiment,
        lines,
        "Projected",
        "projection",
        cell_text.projected_time_cell,
        lambda timing: timing.speedup.projected,
    )


def _contender_columns(
    experiment: Experiment,
    lines: list[RowSummary],
    group: str,
    part: Part,
    time_cell: Callable[[Timing | None], Cell],
    speedup_of: Callable[[Timing], Speedup | None],
) -> list[GridColumn]:
    """A column of times for each contender, then one of speed-ups for each that has a baseline."""
    times, speedups = [], []
    for column in experiment.columns:
        label = printable(column.label)
        timings = [line.timings.get(column.id) for line in lines]
        times.append(GridColumn(label, [time_cell(timing) for timing in timings], group, part))
        ratios = [
            cell_text.speedup_cell(speedup_of(timing) if timing else None) for timing in timings
        ]
        if baseline := experiment.baseline_of(column):
            over = f"{group} speed-up over {printable(baseline.label)}"
            heading = ("speed-up", group) if len(experiment.columns) == 2 else (label, over)
            speedups.append(GridColumn(heading[0], ratios, heading[1], part))
    return times + speedups


def _paper_columns(experiment: Experiment, lines: list[RowSummary]) -> list[GridColumn]:
    if len(experiment.columns) < 2:
        return []
    papers = [line.row.paper for line in lines]
    baselines = [cell_text.paper_time_cell(paper.baseline if paper else None) for paper in papers]
    contenders = [cell_text.paper_time_cell(paper.contender if paper else None) for paper in papers]
    return [
        GridColumn(_answer_label(experiment), [*map(cell_text.paper_answer_cell, lines)], "Paper"),
        GridColumn(printable(experiment.columns[0].label), baselines, "Paper", "detail"),
        GridColumn(printable(experiment.columns[1].label), contenders, "Paper", "detail"),
        GridColumn("speed-up", [*map(cell_text.paper_speedup_cell, lines)], "Paper"),
    ]


def _notes(experiment: Experiment, lines: list[RowSummary], columns: list[GridColumn]) -> list[str]:
    marks = {cell.mark for column in columns for cell in column.cells}
    single = [
        timing for line in lines if len(line.records) == 1 for timing in line.timings.values()
    ]
    needed = {
        _INTERVALS: any(time.speedup.best and time.speedup.best.ratio.low for time in single),
        _SEEDS: any(len(line.answers) > 1 for line in lines),
        _RENUMBERED: any(line.renumbered for line in lines),
        _STOPPED: STOPPED in marks,
        _PROJECTED: any(column.part == "projection" for column in columns),
        _UPPER: any(time.upper_estimate for line in lines for time in line.timings.values()),
        _UNCHECKED: cell_text.UNCHECKED in marks,
        _UNPRINTED: cell_text.UNPRINTED in marks,
    }
    return [note for note in needed if needed[note]] + [*experiment.table.notes]


def _failures(lines: list[RowSummary]) -> list[str]:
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
