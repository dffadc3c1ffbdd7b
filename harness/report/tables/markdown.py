"""A table as GitHub-flavoured Markdown."""

import re

from hybridbench.harness.report.tables.grid import Grid, GridColumn

# Whatever could start markup, mathematics, an entity or an automatic link.
_SPECIAL = re.compile(r"[\\`*_\[\]<>|&~$#@]|:(?=\S)|(?<=www)\.", re.IGNORECASE)


def markdown_of(*grids: Grid) -> str:
    return "\n".join(map(_section, grids))


def _section(grid: Grid) -> str:
    tables = [_table(part) for part in grid.with_projections_apart()]
    title, opening, *notes = map(_escaped, [grid.title, grid.opening, *grid.notes])
    return "\n\n".join(filter(None, [f"## {title}", opening, *tables, *notes])) + "\n"


def _table(grid: Grid) -> str:
    lines = [
        [_escaped(_heading(column)) for column in grid.columns],
        [":--" if column.left else "--:" for column in grid.columns],
        *([_escaped(cell.in_one_line) for cell in cells] for cells in grid.lines),
    ]
    return "\n".join(f"| {' | '.join(texts)} |" for texts in lines)


def _heading(column: GridColumn) -> str:
    return f"{column.group}: {column.label}" if column.group else column.label


def _escaped(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", text)
