"""Edge lists: SNAP, CSV, TSV and the like, with numbers or names for ids."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import islice

import numpy as np

from hybridbench.harness.instances.formats.ids import NamedIds, text_listing
from hybridbench.harness.instances.formats.layout import (
    ARROWS,
    TAIL_MARKS,
    Layout,
    find_layout,
    trimmed,
)
from hybridbench.harness.instances.formats.parsed_graph import ParsedGraph, as_pairs, new_ends
from hybridbench.harness.instances.formats.plain_pairs import listed_pairs
from hybridbench.harness.instances.formats.separators import numbered_rows
from hybridbench.harness.instances.formats.text_lines import (
    at_line,
    check_line_count,
    is_number,
    quoted,
    whole_number,
)
from hybridbench.solvers.core.errors import InputError

SPREADSHEET_ERROR = re.compile(r"^#(N/A|DIV/0!|NAME\?|NULL!|NUM!|REF!|VALUE!)", re.MULTILINE)


def read(text: str) -> ParsedGraph:
    """The vertices are the ids that occur."""
    layout = find_layout(text)
    check_line_count(text, layout.header_lines)
    if layout.columns == (0, 1) and (
        plain := listed_pairs(text, layout.header_lines, layout.separator)
    ):
        plain.doubts = layout.doubts
        return plain
    ids, ends, weighted = NamedIds(), new_ends(), layout.has_extras
    source, target = layout.columns
    usual_cells, weight_last = layout.usual_cells, layout.weight_last
    for number, cells in _body(text, layout):
        try:
            if len(cells) != usual_cells or not cells[source].strip():
                if not "".join(cells).strip():
                    continue
                weighted |= _check_irregular(cells, layout)
            elif weight_last and not is_number(cells[-1]):
                raise _too_many_cells(cells, layout)
            ends.append(ids[cells[source]])
            ends.append(ids[cells[target]])
        except InputError as error:
            raise at_line(number, error) from error
    names = list(ids.names)
    _check_names(names, text, layout)
    parsed = text_listing(names, as_pairs(ends))
    _, first_row = next(_body(text, layout))
    is_square = len(parsed.pairs) == layout.width > 2 and set(parsed.labels) <= {0, 1}
    if is_square and all(
        whole_number(cell) in (0, 1) for cell in trimmed(first_row, layout.separator)
    ):
        raise InputError("this looks like an adjacency matrix; list the edges, one pair a line")
    parsed.weighted = weighted
    parsed.doubts = [*layout.doubts, *_doubts(parsed, text, layout)]
    return parsed


def _body(text: str, layout: Layout) -> Iterator[tuple[int, list[str]]]:
    return islice(numbered_rows(text, layout.separator), layout.header_lines, None)


def _check_irregular(cells: list[str], layout: Layout) -> bool:
    """Refuses a row that may be misread. Returns whether it has more than the two ends."""
    if layout.separator is None and len(cells) > 2 == layout.width and cells[2][:1] in TAIL_MARKS:
        return cells[2].startswith("{") and cells[2] != "{}"
    is_trim = layout.separator and cells[-1].strip()
    filled = len(cells if is_trim else trimmed(cells, layout.separator))
    if filled <= max(layout.columns):
        raise InputError(f"an edge needs two ends, but there is only {_joined(cells, layout)}")
    lone_weight = filled == 3 and not layout.column_names and is_number(cells[2])
    if layout.separator or layout.column_names:
        fits = filled <= layout.width or lone_weight
    elif filled == layout.width > 2:
        fits = not layout.weight_last or is_number(cells[filled - 1])
    else:
        # Rows of many lengths are lists of neighbours, not edges with weights.
        fits = layout.width <= 3 and (filled == 2 or lone_weight)
    if not fits:
        raise _too_many_cells(cells, layout)
    return filled > 2


def _joined(cells: list[str], layout: Layout) -> str:
    return quoted((layout.separator or " ").join(cells))


def _too_many_cells(cells: list[str], layout: Layout) -> InputError:
    return InputError(
        f"cannot tell the two ends among the {len(cells)} fields of {_joined(cells, layout)}; put "
        "names that have spaces or commas in double quotes, or name another format with --format"
    )


def _first_use(name: str, text: str, layout: Layout) -> str:
    """The name and, unless its accents were respelled, its line."""
    for number, cells in _body(text, layout):
        if name in map(str.strip, cells):
            return f"line {number}: {quoted(name)}"
    return quoted(name)


def _check_names(names: list[str], text: str, layout: Layout) -> None:
    """Refuses ids which show that rows were misread."""
    if layout.column_names:
        headings = [layout.column_names[column] for column in layout.columns]
        if set(headings) <= set(names):
            raise InputError(
                f"{_first_use(headings[0], text, layout)} is both a heading and a vertex"
            )
    for name in names:
        if name in ARROWS or re.fullmatch(r"\d+:", name):
            raise InputError(f"{_first_use(name, text, layout)} stands where a vertex should")
    if "#" in text and (broken := SPREADSHEET_ERROR.search(text)):
        number = text.count("\n", 0, broken.start()) + 1
        raise at_line(number, f"{quoted(broken[0])} is a spreadsheet's error, not a vertex")
    hashed = next((name for name in names if name.startswith("#")), None)
    if hashed and re.search(r"(?m)^#[^\s#]", text):
        raise InputError(
            f"{_first_use(hashed, text, layout)} is a vertex, but lines that begin with # are "
            "comments; put such names in double quotes"
        )


def _doubts(parsed: ParsedGraph, text: str, layout: Layout) -> Iterator[str]:
    """Readings that are allowed, but probably not meant."""
    names = [label for label in parsed.labels if isinstance(label, str)]
    if not names:
        return
    words = [name for name in names if whole_number(name) is None]
    if 2 * len(words) <= len(names) and len(words) <= 10:
        yield f"{_first_use(words[0], text, layout)} is not an integer, so all ids are read as text"
    spellings: dict[str, str] = {}
    for name in names:
        loose = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
        if (other := spellings.setdefault(loose, name)) != name:
            yield f"{quoted(other)} and {quoted(name)} are nearly the same, but are two vertices"
            break
    uses = np.bincount(parsed.pairs.ravel())
    if not layout.column_names and uses[:2].sum() == 2 and uses.max() > 1:
        yield (
            f"line {layout.header_lines + 1} is read as an edge, though its ends occur nowhere "
            "else; if it is a header, put # before it"
        )
