"""Tables, the three replies and the verdicts as plain text."""

import io
import shutil
import textwrap
from dataclasses import replace

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from hybridbench.harness.analysis.claims import Claim, claims_of
from hybridbench.harness.analysis.control import control_warnings
from hybridbench.harness.analysis.replies import replies_of
from hybridbench.harness.analysis.wording import counted, shortened
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.tables import PROGRAMS
from hybridbench.harness.report.layouts import layout_of
from hybridbench.harness.report.reference import matches_of, summary_of
from hybridbench.harness.report.tables.grid import Cell, Grid, GridColumn
from hybridbench.harness.store.folders import MachineResults

WIDTH = 110
_LEAST_WIDTH = 60
_CELL_WIDTH = 40
_MOST_LINES = 40
_GAP = 3
_RULE = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)
_ASCII = str.maketrans(
    {"×": "x", "≈": "~", "≥": ">=", "≤": "<=", "–": "-", "±": "+/-", "µ": "u", "²": "^2",
     "†": "*", "‡": "'", "“": '"', "”": '"', "≠": "#"}
)  # fmt: skip


def table_text(results: MachineResults, experiment: Experiment) -> str:
    """The brief tables, each in several blocks if it is too wide."""
    grids = layout_of(experiment).brief_grids(results, experiment)
    parts = []
    for grid in grids:
        shown = [replace(column, cells=column.cells[:_MOST_LINES]) for column in grid.columns]
        heading = "\n".join(map(_wrapped, filter(None, [grid.title, grid.opening])))
        parts += [heading, *map(_drawn, _blocks(replace(grid, columns=shown)))]
        if (hidden := len(grid.lines) - _MOST_LINES) > 0:
            parts.append(f"The report has {counted(hidden, 'more line')}.")
    notes = dict.fromkeys(note for grid in grids for note in grid.notes)
    return "\n".join(["\n\n".join(parts), *map(_wrapped, notes)])


def verdict_text(machines: list[MachineResults]) -> str:
    """Each claim's verdicts, then the three replies. Empty for users' own experiments."""
    claims = claims_of(machines)
    replies = [
        _wrapped(f"{reply.question} {reply.short} {reply.evidence}")
        for reply in replies_of(machines, claims)
    ]
    if any("~" in reply for reply in replies):
        replies.append("~ marks a figure that rests on projected times.")
    if not claims:
        return "\n".join(replies)
    compared = [summary_of(found) for results in machines if (found := matches_of(results))]
    last = map(_wrapped, [*control_warnings(machines), *compared])
    return "\n".join([_drawn(_verdict_columns(claims)), "", *replies, *last])


def _verdict_columns(claims: list[Claim]) -> list[GridColumn]:
    columns = []
    for program in PROGRAMS:
        found = [claim.findings.get(program) or claim.findings[None] for claim in claims]
        cells = [Cell(finding.verdict) for finding in found]
        columns.append(GridColumn(program.title.lower(), cells, left=True))
    statements = [Cell(claim.statement) for claim in claims]
    return [*columns, GridColumn("the paper's claim", statements, left=True)]


def _width() -> int:
    return min(max(shutil.get_terminal_size((WIDTH, 0)).columns, _LEAST_WIDTH), WIDTH)


def _wrapped(text: str) -> str:
    return textwrap.fill(text.translate(_ASCII), _width(), subsequent_indent="  ")


def _blocks(grid: Grid) -> list[list[GridColumn]]:
    """Each block begins with the columns that name the lines."""
    grid = replace(grid, columns=[*map(_narrowed, grid.columns)])
    names = grid.having("name")
    if _fits(grid.columns):
        return [grid.columns]
    blocks: list[list[GridColumn]] = [[]]
    for _, group in replace(grid, columns=grid.having("main")).groups:
        for piece in [group] if _fits(names + group) else [[column] for column in group]:
            if blocks[-1] and not _fits(names + blocks[-1] + piece):
                blocks.append([])
            blocks[-1] += piece
    return [names + block for block in blocks]


def _narrowed(column: GridColumn) -> GridColumn:
    cells = [replace(cell, text=shortened(cell.text, _CELL_WIDTH)) for cell in column.cells]
    return replace(column, cells=cells)


def _fits(columns: list[GridColumn]) -> bool:
    return sum(_column_width(column) + _GAP for column in columns) <= _width() + _GAP


def _texts(column: GridColumn) -> list[str]:
    return [cell.in_one_line.translate(_ASCII) for cell in column.cells]


def _column_width(column: GridColumn) -> int:
    """A group's heading wraps, and is given room enough to do so in three lines."""
    group = [*column.group.split(), " " * (len(column.group) // 3)]
    return max(map(cell_len, [*_heading_lines(column), *group, *_texts(column)]))


def _heading_lines(column: GridColumn) -> list[str]:
    return [
        shortened(part, _CELL_WIDTH)
        for part in column.label.replace(" over ", "\nover ").split("\n")
    ]


def _drawn(columns: list[GridColumn]) -> str:
    table = Table(box=_RULE, show_edge=False, pad_edge=False)
    for column in columns:
        heading = Text("\n".join([column.group, *_heading_lines(column)]).strip().translate(_ASCII))
        table.add_column(
            heading,
            justify="left" if column.left else "right",
            max_width=_column_width(column),
            overflow="fold",
        )
    for texts in zip(*map(_texts, columns), strict=True):
        table.add_row(*map(Text, texts))  # as Text, a user's brackets are no markup
    drawn = io.StringIO()
    Console(file=drawn, width=_width(), color_system=None, force_jupyter=False).print(table)
    return "\n".join(line.rstrip() for line in drawn.getvalue().splitlines())
