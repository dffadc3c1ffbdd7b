"""Tells an edge list's titles and header from its edges, and finds the columns of the two ends."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import dropwhile, islice, permutations
from typing import NamedTuple

from hybridbench.harness.formats.cells import SAMPLE_ROWS, find_separator, numbered_rows
from hybridbench.harness.formats.lines import (
    MAX_HEADER_LINES,
    at_line,
    is_number,
    quoted,
    whole_number,
)
from hybridbench.solvers.errors import InputError

MAX_TITLE_ROWS = 10
ARROWS = {"-", "--", "->", "-->", "<->", "→"}
TAIL_MARKS = "{#%"
_NOUN = "(node|vertex)?(id|name)?"
SOURCE = re.compile(f"{_NOUN}(source|src|from|start|origin|tail|parent){_NOUN}")
TARGET = re.compile(f"{_NOUN}(target|tgt|dst|dest|destination|to|end|head|child){_NOUN}")
NUMBERED = re.compile(r"([a-z]{2,})[ _.]?(1)|([a-z]{2,})[ _.](a)")
WEIGHT_NAMES = {"weight", "value", "cost", "length", "distance", "time", "timestamp"}
INDEX_NAMES = {"id", "index", "edge", "edgeid", "no", "row"}


class Row(NamedTuple):
    """A line's number and its cells, without the blanks around them and the empty ones after."""

    number: int
    cells: list[str]


@dataclass(frozen=True)
class Layout:
    """Edges begin after line `header_lines`, and most have `width` cells."""

    separator: str | None
    header_lines: int
    columns: tuple[int, int]
    width: int
    column_names: list[str]
    has_extras: bool
    doubts: list[str]


def find_layout(text: str) -> Layout:
    """Judges by the first rows."""
    separator = find_separator(text)
    numbered = islice(numbered_rows(text, separator), MAX_HEADER_LINES)
    filled = (Row(number, trimmed(cells, separator)) for number, cells in numbered)
    rows = list(islice((row for row in filled if row.cells), SAMPLE_ROWS))
    start, columns = _named_columns(rows) or (_count_leading(rows, separator), None)
    titles, body = rows[:start], rows[start:]
    if not body:
        raise InputError("there are no edges; a graph without any needs a header, as in `p td 5 0`")
    shaped = [row.cells for row in body if _is_edge_shaped(row.cells, separator)]
    width = Counter(map(len, shaped)).most_common(1)[0][0] if shaped else 2
    names: list[str] = []
    if titles and (columns or _is_header(titles[-1].cells, width)):
        header = titles.pop()
        names, width = header.cells, len(header.cells)
        columns = columns or _unnamed_columns(header)
    elif all(len(row.cells) > 2 and row.cells[1] in ARROWS for row in body):
        columns = (0, 2)
    obvious = bool(names) or _has_integer_ends(body[0].cells)
    doubts = [
        f"line {row.number}: {quoted(' '.join(row.cells))} is skipped as a title"
        for row in titles
        if not obvious or _is_edge_shaped(row.cells, separator)
    ]
    has_extras = any(len(row.cells) > (2 if names or not columns else 3) for row in body)
    header_lines = body[0].number - 1
    return Layout(separator, header_lines, columns or (0, 1), width, names, has_extras, doubts[:1])


def trimmed(cells: list[str], separator: str | None) -> list[str]:
    """The cells without blanks, empty last cells, and a closing comment or dictionary."""
    cells = [cell.strip() for cell in cells]
    if separator is None:
        tails = (place for place, cell in enumerate(cells[2:], 2) if cell[:1] in TAIL_MARKS)
        cells = cells[: next(tails, None)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def _named_columns(rows: list[Row]) -> tuple[int, tuple[int, int]] | None:
    """The number of rows up to a header like `source,target` or `user1,user2`, and its columns."""
    for place, row in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        columns = _end_columns(row.cells[:50])
        if columns is None:
            continue
        # In the list `node1 node2`, `node3 node4`, the first row is an edge.
        stems = {_stem(row.cells[column]) for column in columns}
        below = [other.cells for other in rows[place + 1 :] if other.cells != row.cells]
        if not any(_stem(cell) in stems for cells in below for cell in cells[: max(columns) + 1]):
            return place + 1, columns
    return None


def _stem(name: str) -> str:
    return re.sub(r"[ _.][a-z]$", "", name.lower()).rstrip("0123456789")


def _end_columns(names: list[str]) -> tuple[int, int] | None:
    for (first, source), (second, target) in permutations(enumerate(names), 2):
        if SOURCE.fullmatch(_plain(source)) and TARGET.fullmatch(_plain(target)):
            return first, second
        if NUMBERED.fullmatch(source.lower()):
            successor = source[:-1] + chr(ord(source[-1]) + 1)
            if target.lower() == successor.lower():
                return first, second
    return None


def _unnamed_columns(header: Row) -> tuple[int, int]:
    """The first two columns, unless their names speak against it."""
    names = [_plain(name) for name in header.cells]
    if WEIGHT_NAMES & set(names[:2]) or (len(names) > 2 and names[0] in INDEX_NAMES):
        raise at_line(
            header.number, "cannot tell which columns hold the ends; name them source and target"
        )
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
    weighted = all(len(other) > 2 and is_number(other[2]) for other in below)
    return integer_ids or (weighted and len(cells) > 2 and _plain(cells[2]) in WEIGHT_NAMES)


def _has_integer_ends(cells: list[str]) -> bool:
    return len(cells) > 1 and None not in map(whole_number, cells[:2])


def _is_edge_shaped(cells: list[str], separator: str | None) -> bool:
    """Between blanks, more than two words could be names with spaces in them."""
    if len(cells) < 2 or not all(cells[:2]):
        return False
    if separator or _has_integer_ends(cells):
        return True
    return all(map(is_number, cells[3 if cells[1] in ARROWS else 2 :]))
