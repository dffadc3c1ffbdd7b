"""The paper's Tables 2 to 5 in its own layout, with our figures beside its."""

from dataclasses import replace

from hybridbench.harness.analysis.claims import table_claim
from hybridbench.harness.analysis.row_summaries import RowSummary
from hybridbench.harness.analysis.wording import printable
from hybridbench.harness.model.experiments import Column, Experiment
from hybridbench.harness.model.tables import PUBLISHED
from hybridbench.harness.report.tables import cell_text, notes
from hybridbench.harness.report.tables.experiments import answer_label, instance_columns, title_of
from hybridbench.harness.report.tables.grid import Cell, Grid, GridColumn
from hybridbench.harness.store.folders import MachineResults

_SIZES = {"vertices": "|V|", "edges": "|E|", "clusters": "C"}


def is_the_papers(experiment: Experiment) -> bool:
    """Whether its first two contenders are the programs that one of the paper's tables times."""
    table, ids = experiment.table, tuple(column.id for column in experiment.columns[:2])
    return bool(table.printed.speedups) and ids == table.pair(PUBLISHED)


def beside_grids(
    results: MachineResults, experiment: Experiment, lines: list[RowSummary]
) -> list[Grid]:
    """The programs as published, under their verdict; then the speed-ups of the others."""
    # Another config for the same table has its own verdict. The studies still give evidence.
    kept = [e for e in results.experiments if e.role != experiment.role] + [experiment]
    claim = table_claim([replace(results, experiments=kept)], experiment.role or "")
    finding = claim.findings[PUBLISHED]
    names = [c for c in instance_columns(experiment, lines) if c.part != "main" and not c.empty]
    names = [replace(column, label=_SIZES.get(column.label, column.label)) for column in names]
    answers = GridColumn(answer_label(experiment), [*map(_answer_cell, lines)], part="name")
    first = [*names, answers, *_published_columns(experiment.columns[:2], lines)]
    remarks = notes.brief_notes(experiment, lines, first) + notes.failures(lines)
    lead = f"{finding.figure} {finding.detail}".strip()
    grids = [Grid(title_of(experiment), first, [*claim.evidence, *remarks], finding.verdict, lead)]
    if others := [_speedup_column(*pair, lines) for pair in experiment.comparisons[1:]]:
        second = [*(column for column in names if column.part == "name"), *others]
        verdicts = [
            f"{program.title}: {found.verdict}. {found.figure}"
            for program in experiment.table.programs[1:]
            for found in [claim.findings[program]]
        ]
        title = f"{title_of(experiment)}: with better programs"
        grids.append(Grid(title, second, [notes.TWO_TIMES], lead=" ".join(verdicts)))
    return grids


def _answer_cell(line: RowSummary) -> Cell:
    """The paper's answer, with ours below it unless that is proved to be the same."""
    ours, theirs = cell_text.answer_cell(line), line.row.paper.answer if line.row.paper else None
    if theirs is None:
        return replace(ours, note="")
    if all(answer.agrees_with(theirs) for answer in line.answers):
        return Cell(str(theirs), "paper")
    return Cell(str(theirs), "paper", spread=f"ours: {ours.text}", mark=cell_text.DIFFERS)


def _published_columns(pair: list[Column], lines: list[RowSummary]) -> list[GridColumn]:
    papers = [line.row.paper for line in lines if line.row.paper]
    times = [paper.baseline for paper in papers], [paper.contender for paper in papers]
    theirs = [[*map(cell_text.paper_time_cell, found)] for found in times]
    ours = [[cell_text.one_time_cell(line, column.id) for line in lines] for column in pair]
    speedups = [cell_text.one_speedup_cell(line, pair[1].id) for line in lines]
    return [
        *(
            GridColumn(printable(column.label), cells, group)
            for group, found in (("The paper's times", theirs), ("Our times", ours))
            for column, cells in zip(pair, found, strict=True)
        ),
        GridColumn("the paper's", [*map(cell_text.paper_speedup_cell, lines)], "Speed-up"),
        GridColumn("ours", speedups, "Speed-up"),
    ]


def _speedup_column(baseline: Column, column: Column, lines: list[RowSummary]) -> GridColumn:
    cells = []
    for line in lines:
        times = (cell_text.one_time_cell(line, found.id).text for found in (baseline, column))
        speedup = cell_text.one_speedup_cell(line, column.id)
        cells.append(replace(speedup, spread=" / ".join(filter(None, times))))
    return GridColumn(printable(f"{column.label} over {baseline.label}"), cells)
