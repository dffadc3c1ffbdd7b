"""Edge lists: SNAP, CSV, TSV and the like, with numbers or names for ids."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from hybridbench.harness.instances.formats.adjacency_list import split_list
from hybridbench.harness.instances.formats.columns import find_ends, find_weights
from hybridbench.harness.instances.formats.ids import ARROWS, NamedIds, listed_pairs, text_listing
from hybridbench.harness.instances.formats.lookalikes import doubt_attributes, doubt_sides
from hybridbench.harness.instances.formats.parsed_graph import Edges, ParsedGraph
from hybridbench.harness.instances.formats.separators import numbered_rows, trimmed
from hybridbench.harness.instances.formats.table import Table
from hybridbench.harness.instances.formats.text_lines import at_line, check_line_count
from hybridbench.harness.instances.formats.words import MISSING, is_number, quoted, whole_number
from hybridbench.solvers.core.errors import InputError

SPREADSHEET_ERROR = re.compile(r"^#(N/A|DIV/0!|NAME\?|NULL!|NUM!|REF!|VALUE!)", re.MULTILINE)
WEIGHT_IN_BRACES = re.compile(r"""['"]weight['"]: ?(?:np\.\w+\()?([^,})]*)""")


def read(
    table: Table, columns: Sequence[str] = (), is_edge_list: bool = False, has_sides: bool = False
) -> ParsedGraph:
    """The vertices are the ids that occur. Naming the `columns` says that every row is an edge."""
    ends = _chosen_ends(table, columns) if columns else find_ends(table, is_edge_list)
    header_lines = table.rows[0].number - 1
    check_line_count(table.text, header_lines)
    parsed = listed_pairs(table.text, header_lines, table.separator) if ends == (0, 1) else None
    parsed = parsed or _read_rows(table, ends, is_chosen=bool(columns))
    parsed.doubts = [*table.doubts, *parsed.doubts, *_doubts(parsed, table)]
    if not is_edge_list:
        doubt_attributes(parsed, table, ends)
    parsed.read_as = f"columns {ends[0] + 1} and {ends[1] + 1}"
    if len(table.headings) >= max(len(table.rows[0].cells), max(ends) + 1):
        parsed.read_as += f" ({table.headings[ends[0]]}, {table.headings[ends[1]]})"
        if not has_sides:
            doubt_sides(parsed, table.headings[ends[0]], table.headings[ends[1]])
    return parsed


def _chosen_ends(table: Table, columns: Sequence[str]) -> tuple[int, int]:
    width = max(len(row.cells) for row in table.rows)
    places = {name.lower(): place for place, name in enumerate(table.headings)}
    places |= {str(place + 1): place for place in range(width)}
    for column in columns:
        if column.lower() not in places:
            headed = f", or one of {quoted(', '.join(table.headings))}" if table.headings else ""
            raise InputError(f"there is no column {quoted(column)}: give 1 to {width}{headed}")
    source, target = (places[column.lower()] for column in columns)
    if source == target:
        raise InputError("the two ends need two different columns")
    return source, target


def _read_rows(table: Table, columns: tuple[int, int], is_chosen: bool) -> ParsedGraph:
    ids, edges = NamedIds(), Edges()
    (source, target), width, last_end = columns, table.width, max(columns)
    weight, is_surely_weight = find_weights(table, columns)
    used = 2 + len(ARROWS.intersection(table.rows[0].cells[1:2]))
    has_braces = "{" in table.text
    must_be_positive = (is_surely_weight or has_braces) and not is_chosen
    anyway = f"--columns {source + 1},{target + 1}"
    for number, cells in _body(table):
        try:
            value = None
            if has_braces and (braced := WEIGHT_IN_BRACES.search(" ".join(cells))):
                value = braced[1]
            if has_braces or not last_end < len(cells) == width or not cells[source].strip():
                if not (cells := trimmed(cells, table.separator)):
                    continue
                _check_width(cells, table.separator, last_end, len(cells) if is_chosen else width)
            edges.ends.append(ids[cells[source]])
            edges.ends.append(ids[cells[target]])
            edges.weights.seen |= len(cells) > used
            if weight is not None:
                value = cells[weight].strip() if weight < len(cells) else ""
                # If blanks separate the cells, a word here could be the second half of a name.
                if must_be_positive and not (
                    table.separator or is_number(value) or value in MISSING
                ):
                    _check_width(cells, None, last_end, weight)
            is_doubtful = value is not None and edges.weights.add(value, number)
            if is_doubtful and value and must_be_positive:
                raise InputError(
                    f"the weight {quoted(value)} is missing, zero or below, so this may not be an "
                    f"edge; delete such rows, or read every row as an edge with {anyway}"
                )
        except InputError as error:
            raise at_line(number, error) from error
    names = list(ids.names)
    _check_names(names, table, columns)
    parsed = text_listing(edges.on(names))
    if (missing := MISSING.intersection(names)) and len(missing) < len(names):
        cause = f"{_first_use(min(missing), table)} looks like a missing value"
        if not is_chosen:
            raise InputError(f"{cause}; delete such rows, or read it as a vertex with {anyway}")
        parsed.doubts.append(f"{cause}, but is read as a vertex")
    return parsed


def _body(table: Table) -> Iterator[tuple[int, list[str]]]:
    return islice(numbered_rows(table.text, table.separator), table.rows[0].number - 1, None)


def _check_width(cells: list[str], separator: str | None, last_end: int, width: int) -> None:
    if len(cells) <= last_end:
        row = quoted((separator or " ").join(cells))
        advice = "; if it is a vertex without neighbours, use --format adjlist" * (width == 2)
        raise InputError(f"an edge needs two ends, but there is only {row}{advice}")
    if len(cells) > width:
        raise InputError(
            f"cannot tell the two ends among the {len(cells)} fields of "
            f"{quoted((separator or ' ').join(cells))}; put names that have spaces or commas in "
            "double quotes, or give the numbers of the two columns with --columns"
        )


def _first_use(name: str, table: Table) -> str:
    """`line 3: 'name'`, or only the name if the file spells its accents in another way."""
    for number, cells in _body(table):
        if name in map(str.strip, cells):
            return f"line {number}: {quoted(name)}"
    return quoted(name)


def _check_names(names: list[str], table: Table, columns: tuple[int, int]) -> None:
    """Refuses ids which show that rows were misread."""
    known, text = set(names), table.text
    headings = [heading for place, heading in enumerate(table.headings) if place in columns]
    if headings and known.issuperset(headings) and not is_number(headings[0]):
        raise InputError(f"{_first_use(headings[0], table)} is both a heading and a vertex")
    for name in names:
        items = [] if name.isalnum() else split_list(name)
        is_list = len(items) > 1 and known.issuperset(items)
        if is_list or (len(items) > 2 and all(map(str.isdecimal, items)) and items[0] in known):
            raise InputError(f"{_first_use(name, table)} is a list; use --format adjlist")
    if "#" in text and (broken := SPREADSHEET_ERROR.search(text)):
        number = text.count("\n", 0, broken.start()) + 1
        raise at_line(number, f"{quoted(broken[0])} is a spreadsheet's error, not a vertex")
    hashed = next((name for name in names if name.startswith("#")), None)
    if hashed and re.search(r"(?m)^#[^\s#]", text):
        raise InputError(
            f"{_first_use(hashed, table)} is a vertex, but lines that begin with # are "
            "comments; put such names in double quotes"
        )


def _doubts(parsed: ParsedGraph, table: Table) -> Iterator[str]:
    """Readings that are allowed, but probably not meant."""
    uses = np.bincount(parsed.pairs.ravel())
    names = [label for label in parsed.labels if isinstance(label, str)]
    if not names:
        lowest = [str(label) for label in parsed.labels[:2]]
        if lowest[0][0] == "-" != lowest[-1][0] and len(parsed.labels) > 2:
            yield f"{_first_use(lowest[0], table)} is read as a vertex, not as a missing value"
        return
    words = [name for name in names if whole_number(name) is None]
    if 2 * len(words) <= len(names) and len(words) <= 10:
        yield f"{_first_use(words[0], table)} is not an integer, so all ids are read as text"
    spellings: dict[str, str] = {}
    for name in names:
        loose = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
        if (other := spellings.setdefault(loose, name)) != name:
            yield f"{quoted(other)} and {quoted(name)} are nearly the same, but are two vertices"
            break
    if not table.headings and uses[:2].sum() == 2 and uses.max() > 1:
        yield (
            f"line {table.rows[0].number} is read as an edge, though its ends occur nowhere "
            "else; if it is a header, put # before it"
        )
