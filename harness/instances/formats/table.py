"""Tells a table's titles and header from its rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import dropwhile, islice

from hybridbench.harness.instances.formats.headings import VERTEX, is_a, named_ends, stem
from hybridbench.harness.instances.formats.ids import ARROWS
from hybridbench.harness.instances.formats.separators import SplitLine, filled_rows, find_separator
from hybridbench.harness.instances.formats.words import MISSING, is_number, quoted, whole_number
from hybridbench.solvers.core.errors import InputError

MAX_TITLE_ROWS = 10
SAMPLE_ROWS = 5_000
ROWS_BELOW_A_TITLE = 200


@dataclass(frozen=True)
class Table:
    """`rows` is a sample: the first rows below the titles and the `headings`."""

    text: str
    separator: str | None
    headings: list[str]
    rows: list[SplitLine]
    doubts: list[str]

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.headings) or max(2, *(len(row.cells) for row in self.rows))


def find_table(text: str, names: Sequence[str] = ()) -> Table:
    """`names` are headings that the user gave."""
    separator = find_separator(text)
    rows = list(islice(filled_rows(text, separator), SAMPLE_ROWS))
    cells = [row.cells for row in rows[:ROWS_BELOW_A_TITLE]]
    named = _through_header(cells, names)
    start = named or _count_leading(cells, separator)
    if start == len(rows):
        raise InputError("there are no edges; a graph without any needs a header, as in `p td 5 0`")
    titles, body = rows[:start], rows[start:]
    *above, first_line = text.split("\n", body[0].number)[: body[0].number]
    width = max(len(row.cells) for row in body)
    # R quotes its row names, and gives them no heading.
    row_names = [""] if first_line.startswith('"') and body[0].cells[0].isdecimal() else []
    headings = []
    if titles and (named or len(titles[-1].cells) in (width, width - len(row_names))):
        headings = titles.pop().cells
        headings = row_names + headings if len(headings) == width - 1 else headings
    elif above:
        words = [word.strip() for word in above[-1].lstrip("#%/ ").split(separator)]
        words = words if len(words) == width else above[-1].lstrip("#%/ ").split()
        headings = words if len(words) == width and _names_ends(words, names) else []
    doubts = [
        f"line {row.number}: {quoted(' '.join(row.cells))} is skipped as a title"
        for row in titles
        if not (headings or _has_integer_ends(body[0].cells)) or _is_edge(row.cells, separator)
    ]
    return Table(text, separator, headings, body, doubts[:1])


def _has_integer_ends(cells: list[str]) -> bool:
    """Whether a row begins with two whole numbers."""
    return len(cells) > 1 and None not in map(whole_number, cells[:2])


def _names_ends(cells: list[str], names: Sequence[str]) -> bool:
    if names:
        return set(map(str.lower, names)) <= set(map(str.lower, cells))
    return named_ends(cells) is not None


def _through_header(rows: list[list[str]], names: Sequence[str]) -> int:
    """The number of rows up to a header that names the two ends, or 0."""
    for count, cells in enumerate(rows[: MAX_TITLE_ROWS + 1], 1):
        if names and _names_ends(cells, names):
            return count
        if ends := named_ends(cells):
            # `node1 node2` above `node3 node4` is an edge and no header, as is `u v` above `x y`.
            below = [other for other in rows[count:] if other != cells]
            vertices = {cell for other in below for cell in other[: max(ends) + 1]}
            stems = {stem(cells[end]) for end in ends}
            letters = len(cells[ends[0]]) == 1 and any(
                len(v) == 1 and v.isalpha() for v in vertices
            )
            has_room = not below or max(map(len, below)) > max(ends)
            if has_room and not letters and stems.isdisjoint(map(stem, vertices)):
                return count
    return 0


def _count_leading(rows: list[list[str]], separator: str | None) -> int:
    """The number of rows above the first edge."""
    most = max(0, min(MAX_TITLE_ROWS, len(rows) - 1))
    return next((i for i in range(most) if not _leads(rows[i], rows[i + 1 :], separator)), most)


def _leads(cells: list[str], below: list[list[str]], separator: str | None) -> bool:
    """Whether a row is a title or a header: it names no vertex, and is unlike the rows below."""
    vertices = {cell for other in below for cell in other[:2]}
    integer_rows = list(dropwhile(lambda other: not _has_integer_ends(other), below))
    integer_ids = bool(integer_rows) and all(map(_has_integer_ends, integer_rows))
    # pandas numbers the columns that have no name, and leaves the heading of its index empty.
    if not cells[0]:
        return len(cells) > 2 and (cells[1:3] == ["0", "1"] or not any(map(is_number, cells)))
    if all(map(is_number, cells)):
        return cells[:2] == ["0", "1"] and not any(map(is_number, vertices))
    if not _is_edge(cells, separator):
        return not (separator and len(cells) > 1) and (integer_ids or vertices.isdisjoint(cells))
    if is_number(cells[0]) or not vertices.isdisjoint(cells[:2]):
        return False
    if [cell.lower() for cell in cells[:2]] in (["a", "b"], ["x", "y"]) and not integer_ids:
        return all(len(vertex) > 1 for vertex in vertices)
    heads_numbers = (
        all(len(other) > place and is_number(other[place]) for other in below)
        for place, cell in enumerate(cells)
        if cell and cell not in MISSING and not is_number(cell)
    )
    return integer_ids or all(is_a(VERTEX, cell) for cell in cells[:2]) or any(heads_numbers)


def _is_edge(cells: list[str], separator: str | None) -> bool:
    """Where blanks separate the cells, a row of more than two words could be a title instead."""
    if len(cells) < 2 or not all(cells[:2]):
        return False
    further = cells[3 if cells[1] in ARROWS else 2 :]
    return bool(separator) or _has_integer_ends(cells) or all(map(is_number, further))
