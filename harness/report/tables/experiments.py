"""Each experiment in detail: every contender, with intervals, times per node and projections."""

from collections.abc import Callable

from hybridbench.harness.analysis.row_summaries import RowSummary, Timing, summaries_of
from hybridbench.harness.analysis.speedups import Speedup
from hybridbench.harness.analysis.wording import printable
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.report.tables import cell_text, notes
from hybridbench.harness.report.tables.grid import Cell, Grid, GridColumn, Part
from hybridbench.harness.report.tables.provenance import provenance_notes
from hybridbench.harness.store.folders import MachineResults


def title_of(experiment: Experiment) -> str:
    return printable(experiment.title) or experiment.name


def grid_of(results: MachineResults, experiment: Experiment) -> Grid:
    title = title_of(experiment)
    lines = summaries_of(results, experiment)
    provenance = provenance_notes(results, lines)
    columns = [
        *instance_columns(experiment, lines),
        *_measured_columns(experiment, lines),
        *_projected_columns(experiment, lines),
        *_paper_columns(experiment, lines),
        GridColumn("modern", [cell_text.time_cell(line.proof) for line in lines], "Proof"),
    ]
    columns = [column for column in columns if column is columns[0] or not column.empty]
    remarks = notes.detail_notes(experiment, lines, columns) + provenance + notes.failures(lines)
    return Grid(title, columns, remarks)


def answer_label(experiment: Experiment) -> str:
    if any(row.k is not None for row in experiment.rows):
        return "answer"
    return experiment.described.answer_label(as_printed=bool(experiment.table.about))


def instance_columns(experiment: Experiment, lines: list[RowSummary]) -> list[GridColumn]:
    def counts(label: str, count: Callable[[RowSummary], int | None], part: Part) -> GridColumn:
        return GridColumn(label, [cell_text.count_cell(count(line)) for line in lines], part=part)

    return [
        GridColumn("graph", [cell_text.graph_cell(line) for line in lines], part="name", left=True),
        counts("vertices", lambda line: line.row.vertices, "detail"),
        counts("edges", lambda line: line.edges, "detail"),
        counts("clusters", lambda line: line.row.clusters, "detail"),
        counts("k", lambda line: line.row.k, "name"),
        GridColumn(answer_label(experiment), [cell_text.answer_cell(line) for line in lines]),
        GridColumn("largest size", [*map(cell_text.largest_cell, lines)]),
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
        GridColumn(answer_label(experiment), [*map(cell_text.paper_answer_cell, lines)], "Paper"),
        GridColumn(printable(experiment.columns[0].label), baselines, "Paper", "detail"),
        GridColumn(printable(experiment.columns[1].label), contenders, "Paper", "detail"),
        GridColumn("speed-up", [*map(cell_text.paper_speedup_cell, lines)], "Paper"),
    ]
