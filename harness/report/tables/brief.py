"""Each experiment as the paper prints its tables: one time a cell, and the speed-ups."""

from dataclasses import replace

from hybridbench.harness.analysis.row_summaries import RowSummary, summaries_of
from hybridbench.harness.analysis.wording import meaning_of, printable
from hybridbench.harness.model.experiments import Column, Experiment
from hybridbench.harness.report.tables import cell_text, notes
from hybridbench.harness.report.tables.experiments import grid_of, instance_columns, title_of
from hybridbench.harness.report.tables.grid import Grid, GridColumn
from hybridbench.harness.report.tables.provenance import provenance_notes
from hybridbench.harness.store.folders import MachineResults

# A study with more has room for its times or for its speed-ups, and not for both.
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
    if not experiment.table.printed.rows or len(printed) in (0, len(lines)):
        return [_brief(title, experiment, lines)]
    others = [line for line in lines if not line.printed]
    return [
        _brief(title, experiment, printed),
        _brief(f"{title}: rows that the paper does not print", experiment, others),
    ]


def _brief(title: str, experiment: Experiment, lines: list[RowSummary]) -> Grid:
    programs = {experiment.table.pair(program): program for program in experiment.table.programs}
    asked = {
        column.id: programs[baseline.id, column.id].title.lower()
        for baseline, column in experiment.comparisons
        if experiment.table.claims and (baseline.id, column.id) in programs
    }
    timed, group = experiment.columns, "Time"
    if len(timed) > 1 and timed[1].id in asked:
        timed, group = timed[:2], f"Our time, {asked[timed[1].id]}"
    speedups = _speedups(experiment, lines, asked)
    if experiment.role and len(timed) > _MOST_CONTENDERS:
        if len({baseline.id for baseline, _ in experiment.comparisons}) == 1:
            timed = timed[:1]
        else:
            speedups = []
    times = [
        GridColumn(
            printable(column.label),
            [cell_text.one_time_cell(line, column.id) for line in lines],
            group,
        )
        for column in timed
    ]
    columns = instance_columns(experiment, lines) + times + speedups
    columns = [column for column in columns if column is columns[0] or not column.empty]
    named = timed + [c for _, c in experiment.comparisons if c not in timed and c.id not in asked]
    remarks = notes.brief_notes(experiment, lines, columns) + notes.failures(lines)
    return Grid(title, columns, [*_meanings(named), *remarks])


def _speedups(
    experiment: Experiment, lines: list[RowSummary], asked: dict[str, str]
) -> list[GridColumn]:
    """`asked` names the program that each of the paper's pairs belongs to."""
    claimed = "Speed-up of " + (
        "folding over no folding" if experiment.table.compares_folding else "hybrid over lists"
    )
    theirs = [*map(cell_text.paper_speedup_cell, lines)]
    columns = [GridColumn("the paper", theirs, claimed if asked else "Speed-up in")]
    for baseline, column in experiment.comparisons:
        cells = [cell_text.one_speedup_cell(line, column.id) for line in lines]
        if column.id in asked:
            columns.append(GridColumn(f"ours, {asked[column.id]}", cells, claimed))
        else:
            over = f"Speed-up over {printable(baseline.label)}"
            columns.append(GridColumn(printable(column.label), cells, over))
    return columns


def _meanings(columns: list[Column]) -> list[str]:
    found = [
        f"{printable(column.label)}: {meaning}{', with folding' * (column.algorithm == 'fold')}"
        f"{f', in the {column.reading} reading' * bool(column.reading)}."
        for column in columns
        if (meaning := meaning_of(column.representation))
    ]
    return [" ".join(found)] if found else []
