"""Tables as GitHub-flavoured Markdown."""

import re

from hybridbench.harness.report.tables.cells import marks_in
from hybridbench.harness.report.tables.grid import Grid

# Whatever could start markup, mathematics, an entity or an automatic link.
_SPECIAL = re.compile(r"[\\`*_\[\]<>|&~$#@]|:(?=\S)|(?<=www)\.", re.IGNORECASE)


def markdown_of(*grids: Grid) -> str:
    parts = []
    for grid in grids:
        title, lead, *notes = map(_escaped, [grid.title, grid.lead, *grid.notes])
        parts += [f"## {title}", lead, markdown_table(grid), *notes]
    return "\n\n".join(filter(None, [*parts, *map(_escaped, marks_in(grids))])) + "\n"


def markdown_table(grid: Grid) -> str:
    lines = [
        [_escaped(field.in_one_line) for field in grid.fields],
        [":--" if field.left else "--:" for field in grid.fields],
    ]
    for caption in grid.blocks:
        if caption:
            lines.append([f"*{_escaped(caption)}*", *[""] * (len(grid.fields) - 1)])
        lines += [[_escaped(cell.in_one_line) for cell in cells] for cells in grid.block(caption)]
    return "\n".join(f"| {' | '.join(texts)} |" for texts in lines)


def _escaped(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", text)
