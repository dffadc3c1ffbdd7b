"""Tells an edge list's titles and header from its edges, and finds the columns of the two ends."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import dropwhile, islice
from typing import NamedTuple

from hybridbench.harness.instances.formats import headings
from hybridbench.harness.instances.formats.separators import (
    SAMPLE_ROWS,
    find_separator,
    numbered_rows,
)
from hybridbench.harness.instances.formats.text_lines import (
    MAX_HEADER_LINES,
    at_line,
    is_number,
    quoted,
    whole_number,
)
from hybridbench.solvers.core.errors import InputError

MAX_TITLE_ROWS = 10
ARROWS = {"-", "--", "->", "-->", "<->", "→"}
TAIL_MARKS = "{#%"
MAX_HEADINGS = 50
ADVICE = "name the columns of the two ends source and target"


class Row(NamedTuple):
    """A line's number, its trimmed cells, and how many cells it had before."""

    number: int
    cells: list[str]
    untrimmed: int


@dataclass(frozen=True)
class Layout:
    """Edges begin after line `header_lines`, and fill up to `width` cells.

    A row that splits into `usual_cells` needs no closer look, except that with `weight_last` its
    last word must be a number: between blanks, it could be the rest of a name.
    """

    separator: str | None
    header_lines: int
    column_names: list[str]
    columns: tuple[int, int]
    width: int
    usual_cells: int
    weight_last: bool
    has_extras: bool
    doubts: list[str]


def find_layout(text: str) -> Layout:
    """Judges by the first rows."""
    separator = find_separator(text)
    numbered = islice(numbered_rows(text, separator), MAX_HEADER_LINES)
    filled = (Row(number, trimmed(cells, separator), len(cells)) for number, cells in numbered)
    rows = list(islice((row for row in filled if row.cells), SAMPLE_ROWS))
    start, named = _named_columns(rows) or (_count_leading(rows, separator), None)
    titles, body = rows[:start], rows[start:]
    if not body:
        raise InputError("there are no edges; a graph without any needs a header, as in `p td 5 0`")
    if not named and not body[0].cells[0] and len(body[0].cells) > 2:
        raise at_line(body[0].number, f"the first cell is empty; if this is a header, {ADVICE}")
    width = _commonest(len(row.cells) for row in body if _is_edge_shaped(row.cells, separator)) or 2
    names, columns, used_cells = [], (0, 1), 2
    if titles and (named or _is_header(titles[-1].cells, width)):
        header = titles.pop()
        names, width, columns = header.cells, len(header.cells), named or _unnamed_columns(header)
    elif all(len(row.cells) > 2 and row.cells[1] in ARROWS for row in body):
        columns, used_cells = (0, 2), 3
    whole = (row.untrimmed for row in body if max(columns) < len(row.cells) <= width)
    unmistakable = bool(names) or _has_integer_ends(body[0].cells)
    doubts = [
        f"line {row.number}: {quoted(' '.join(row.cells))} is skipped as a title"
        for row in titles
        if not unmistakable or _is_edge_shaped(row.cells, separator)
    ]
    return Layout(
        separator=separator,
        header_lines=body[0].number - 1,
        column_names=names,
        columns=columns,
        width=width,
        usual_cells=(separator and _commonest(whole)) or max(width, max(columns) + 1),
        weight_last=not separator and not unmistakable and width > used_cells,
        has_extras=any(len(row.cells) > used_cells for row in body),
        doubts=doubts[:1],
    )


def trimmed(cells: list[str], separator: str | None) -> list[str]:
    """The cells without blanks, empty last cells, and a closing comment or dictionary."""
    cells = [cell.strip() for cell in cells]
    if separator is None:
        tails = (place for place, cell in enumerate(cells[2:], 2) if cell[:1] in TAIL_MARKS)
        cells = cells[: next(tails, None)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _commonest(counts: Iterable[int]) -> int | None:
    return next((count for count, _ in Counter(counts).most_common(1)), None)


def _named_columns(rows: list[Row]) -> tuple[int, tuple[int, int]] | None:
    """The number of rows up to a header like `source,target` or `user1,user2`, and its columns."""
    for place, row in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        columns = headings.end_columns(row.cells[:MAX_HEADINGS])
        if columns is None:
            continue
        # In the list `node1 node2`, `node3 node4`, the first row is an edge.
        stems = {headings.stem(row.cells[column]) for column in columns}
        below = [other.cells for other in rows[place + 1 :] if other.cells != row.cells]
        ends = (cell for cells in below for cell in cells[: max(columns) + 1])
        has_room = not below or max(map(len, below)) > max(columns)
        if has_room and stems.isdisjoint(map(headings.stem, ends)):
            return place + 1, columns
    return None


def _unnamed_columns(header: Row) -> tuple[int, int]:
    """The first two columns, unless their names speak against it."""
    if not headings.may_begin_with_ends(header.cells):
        raise at_line(header.number, f"cannot tell which columns to read; {ADVICE}")
    return 0, 1


def _is_header(cells: list[str], width: int) -> bool:
    return len(cells) == width and not any(map(is_number, cells))


def _count_leading(rows: list[Row], separator: str | None) -> int:
    """The number of rows above the first edge."""
    count = 0
    while count < min(MAX_TITLE_ROWS, len(rows) - 1):
        below = [row.cells for row in rows[count + 1 :]]
        if not _is_leading(rows[count].cells, below, separator):
            break
        count += 1
    return count


def _is_leading(cells: list[str], below: list[list[str]], separator: str | None) -> bool:
    """Whether a row is a title or a header: it names no vertex, and is unlike the rows below."""
    vertices = {cell for other in below for cell in other[:2]}
    integer_rows = list(dropwhile(lambda other: not _has_integer_ends(other), below))
    integer_ids = bool(integer_rows) and all(map(_has_integer_ends, integer_rows))
    if not cells[0] or all(map(is_number, cells)):
        return False
    if not _is_edge_shaped(cells, separator):
        if separator and len(cells) > 1:
            return False
        return integer_ids or vertices.isdisjoint(cells)
    if is_number(cells[0]) or not vertices.isdisjoint(cells[:2]):
        return False
    return integer_ids or headings.are_generic(cells[:2], vertices) or _heads_weights(cells, below)


def _heads_weights(cells: list[str], below: list[list[str]]) -> bool:
    return any(
        all(is_number(other[column]) for other in below if column < len(other))
        for column, cell in enumerate(cells)
        if headings.plain(cell) in headings.WEIGHT_NAMES
    )


def _has_integer_ends(cells: list[str]) -> bool:
    return len(cells) > 1 and None not in map(whole_number, cells[:2])


def _is_edge_shaped(cells: list[str], separator: str | None) -> bool:
    """Between blanks, more than two words could be names with spaces in them."""
    if len(cells) < 2 or not all(cells[:2]):
        return False
    if separator or _has_integer_ends(cells):
        return True
    return all(map(is_number, cells[3 if cells[1] in ARROWS else 2 :]))
