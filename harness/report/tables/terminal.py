"""Tables and the verdict as plain text."""

import textwrap
import unicodedata
from dataclasses import replace

from hybridbench.harness.analysis.claims import claims_of, headline
from hybridbench.harness.analysis.control import control_warnings
from hybridbench.harness.analysis.studies import fastest_representation
from hybridbench.harness.analysis.wording import shortened
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.tables import QUESTIONS
from hybridbench.harness.report.tables.experiments import grid_of
from hybridbench.harness.report.tables.grid import Cell, Grid, GridColumn
from hybridbench.harness.store.folders import MachineResults

WIDTH = 110
_CELL_WIDTH = 40
_GAP = "  "
_ASCII = str.maketrans(
    {"×": "x", "≈": "~", "≥": ">=", "≤": "<=", "–": "-", "±": "+/-", "µ": "u", "²": "^2",
     "†": "*", "‡": "'"}
)  # fmt: skip


def table_text(results: MachineResults, experiment: Experiment) -> str:
    """The table, without its lesser columns or in several blocks if it is too wide."""
    grid = grid_of(results, experiment)
    blocks = [block for part in grid.with_projections_apart() for block in _fitted(part)]
    body = "\n\n".join("\n".join(_drawn(block)) for block in blocks)
    return "\n".join([_wrapped(grid.title), "", body, *map(_wrapped, grid.notes)])


def verdict_text(machines: list[MachineResults]) -> str:
    """The gain in each build, and each claim's verdicts. Empty for users' own experiments."""
    claims = claims_of(machines)
    if not claims:
        return _wrapped(fastest_representation(machines))
    lines = [_wrapped(f"{q.title} ({q.condition}): {headline(machines, q)}") for q in QUESTIONS]
    rows = [[question.title.lower() for question in QUESTIONS] + [""]]
    for claim in claims:
        found = (claim.findings.get(question) or claim.findings[None] for question in QUESTIONS)
        rows.append([*(finding.verdict for finding in found), claim.statement])
    width = max(len(word) for row in rows for word in row[:-1]) + len(_GAP)
    lines.append("")
    for *words, statement in rows:
        start = _GAP + "".join(word.ljust(width) for word in words)
        lines.append(_wrapped(start + statement, len(start)))
    remarks = [fastest_representation(machines), *control_warnings(machines)]
    return "\n".join(lines + [_wrapped(remark) for remark in remarks if remark])


def _wrapped(text: str, indent: int = 2) -> str:
    return textwrap.fill(text.translate(_ASCII), WIDTH, subsequent_indent=" " * indent)


def _fits(grid: Grid) -> bool:
    return all(_width(line) <= WIDTH for line in _drawn(grid))


def _fitted(grid: Grid) -> list[Grid]:
    if _fits(grid):
        return [grid]
    brief = replace(grid, columns=grid.having("name", "main", "projection"))
    if _fits(brief):
        return [brief]
    blocks: list[list[GridColumn]] = [[]]
    for _, group in replace(grid, columns=grid.having("main", "projection")).groups:
        pieces = [group] if _fits(grid.excerpt(group)) else [[column] for column in group]
        for piece in pieces:
            if blocks[-1] and not _fits(grid.excerpt(blocks[-1] + piece)):
                blocks.append([])
            blocks[-1] += piece
    return [grid.excerpt(block) for block in blocks]


def _drawn(grid: Grid) -> list[str]:
    """The lines of a table. Each group's name stands in a rule over its columns."""
    drawn, banners = [], []
    for name, columns in grid.groups:
        name = _plain(name)
        texts = [[_plain(column.label), *map(_cell_text, column.cells)] for column in columns]
        widths = [max(map(_width, column)) for column in texts]
        span = sum(widths) + len(_GAP) * (len(widths) - 1)
        widths[0] += max(_width(name) - span, 0)
        rule = "-" * (span - _width(name) - 1) if name else ""
        banners.append(_padded(f"{name} {rule}".rstrip(), span, left=True))
        for column, (label, *cells), width in zip(columns, texts, widths, strict=True):
            drawn.append([_padded(text, width, column.left) for text in [label, *cells]])
    lines = [_GAP.join(texts).rstrip() for texts in zip(*drawn, strict=True)]
    return [_GAP.join(banners).rstrip(), *lines] if grid.grouped else lines


def _cell_text(cell: Cell) -> str:
    return replace(cell, text=_plain(cell.text)).in_one_line.translate(_ASCII)


def _plain(text: str) -> str:
    wide = _width(text) > len(text)
    return shortened(text.translate(_ASCII), _CELL_WIDTH // 2 if wide else _CELL_WIDTH)


def _width(text: str) -> int:
    return sum(
        2 if unicodedata.east_asian_width(letter) in "WF" else not unicodedata.combining(letter)
        for letter in text
    )


def _padded(text: str, width: int, left: bool) -> str:
    padding = " " * (width - _width(text))
    return text + padding if left else padding + text
