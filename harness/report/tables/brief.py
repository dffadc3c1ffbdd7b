"""Each experiment in brief: one time a cell, and the speed-ups."""

from dataclasses import replace

from hybridbench.harness.analysis.extensions import extension_verdict
from hybridbench.harness.analysis.row_summaries import RowSummary, summaries_of
from hybridbench.harness.analysis.wording import meaning_of, printable
from hybridbench.harness.model.experiments import Column, Experiment
from hybridbench.harness.report.tables import cell_text, notes
from hybridbench.harness.report.tables.beside import beside_grids, is_the_papers
from hybridbench.harness.report.tables.experiments import grid_of, instance_columns, title_of
from hybridbench.harness.report.tables.grid import Grid, GridColumn
from hybridbench.harness.report.tables.provenance import provenance_notes
from hybridbench.harness.store.folders import MachineResults

# A study with more has room only for its first times, beside its speed-ups.
_MOST_CONTENDERS = 6


def grids_of(results: MachineResults, experiment: Experiment) -> list[Grid]:
    """The brief table, then one of any rows that the paper does not print, then all in detail."""
    if not experiment.table.detailed:
        measured = provenance_notes(results, summaries_of(results, experiment))
        return [replace(g, notes=g.notes + measured) for g in brief_grids(results, experiment)]
    detail = grid_of(results, experiment)
    detail = replace(detail, title=f"{detail.title}: every row and contender in detail")
    return [*brief_grids(results, experiment), detail]


def brief_grids(results: MachineResults, experiment: Experiment) -> list[Grid]:
    title, lines = title_of(experiment), summaries_of(results, experiment)
    printed = [line for line in lines if line.printed]
    if not (printed and experiment.table.printed.rows):
        return [_brief(title, experiment, lines)]
    if is_the_papers(experiment):
        grids = beside_grids(results, experiment, printed)
    else:
        grids = [_brief(title, experiment, printed)]
    if others := [line for line in lines if not line.printed]:
        grids.append(_brief(f"{title}: rows that the paper does not print", experiment, others))
    return grids


def _brief(title: str, experiment: Experiment, lines: list[RowSummary]) -> Grid:
    timed = experiment.columns
    if len(timed) > _MOST_CONTENDERS and experiment.role:
        timed = timed[: 2 if experiment.table.claims else 1]
    group = "Our times" if experiment.table.claims else "Time"
    times = []
    for column in timed:
        cells = [cell_text.one_time_cell(line, column.id) for line in lines]
        times.append(GridColumn(printable(column.label), cells, group))
    theirs = [*map(cell_text.paper_speedup_cell, lines)]
    speedups = [GridColumn("the paper's", theirs, "Speed-up")]
    for baseline, column in experiment.comparisons:
        cells = [cell_text.one_speedup_cell(line, column.id) for line in lines]
        label = printable(f"{column.label} over {baseline.label}")
        speedups.append(GridColumn(label, cells, "Speed-up"))
    columns = instance_columns(experiment, lines) + times + speedups
    for column in experiment.columns if experiment.table.shows_memory else ():
        cells = [cell_text.memory_cell(line, column.id) for line in lines]
        columns.append(GridColumn(printable(column.label), cells, "Memory"))
    columns = [column for column in columns if column is columns[0] or not column.empty]
    remarks = notes.brief_notes(experiment, lines, columns) + notes.failures(lines)
    remarks = [*_meanings(experiment.columns), *remarks]
    return Grid(title, columns, remarks, lead=extension_verdict(experiment, lines))


def _meanings(columns: list[Column]) -> list[str]:
    found = [
        f"{printable(column.label)}: {meaning}{', with folding' * (column.algorithm == 'fold')}"
        f"{f', in the {column.reading} reading' * bool(column.reading)}."
        for column in columns
        if (meaning := meaning_of(column.representation))
    ]
    return [" ".join(found)] if found else []
