"""A vertex and its neighbours on each line: adjacency lists, and Cytoscape's SIF."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from hybridbench.harness.instances.formats.headings import SOURCE, TARGET, is_a, named_ends
from hybridbench.harness.instances.formats.ids import ARROWS, NamedIds, text_listing
from hybridbench.harness.instances.formats.parsed_graph import Edges, ParsedGraph
from hybridbench.harness.instances.formats.separators import SplitLine, filled_rows, find_separator
from hybridbench.harness.instances.formats.table import MAX_TITLE_ROWS, SAMPLE_ROWS
from hybridbench.harness.instances.formats.text_lines import at_line, first_lines, lines_after
from hybridbench.harness.instances.formats.words import MISSING, is_number, quoted
from hybridbench.solvers.core.errors import InputError

WITH_COLON = re.compile(r"\s*(\d+ ?:|[^\s,;:][^\t,;:{]*:(?=\s|$))([^:]*)")
HEADING = re.compile(r"neighbou?rs?|adjacen.*|friends|targets", re.IGNORECASE)


def read(text: str) -> ParsedGraph:
    """An edge may be listed at one end or at both."""
    return _listing(_lists(text))


def find(text: str) -> ParsedGraph | None:
    """Reads lists that have colons, or a line for each vertex and every edge once or twice."""
    if _has_colons(text):
        return read(text)
    owners, widths, entries = set(), set(), 0
    with suppress(InputError):
        for count, (_, cells) in enumerate(_lists(text), 1):
            owners.add(cells[0])
            widths.add(len(cells))
            entries += len(cells) - 1
            if len(owners) < count or (count == SAMPLE_ROWS and max(widths) < 3):
                return None
        if max(widths, default=0) > 2 and len((parsed := read(text)).labels) == len(owners):
            edges = parsed.graph.edges
            if entries == 2 * edges or (entries == edges and 1 in widths):
                return None if len(parsed.looped) else parsed
    return None


def read_sif(text: str) -> ParsedGraph:
    """Reads lines `VERTEX KIND NEIGHBOUR...`. Names may have spaces if tabs separate them."""

    def without_kinds() -> Iterator[SplitLine]:
        separator = "\t" if "\t" in text else find_separator(text)
        for place, (number, cells) in enumerate(filled_rows(text, separator)):
            if len(cells) == 2:
                raise at_line(number, "expected `VERTEX KIND NEIGHBOUR`, but there are two fields")
            if place or named_ends(cells) != (0, 2):
                yield SplitLine(number, cells[:1] + cells[2:])

    return _listing(without_kinds())


def split_list(cell: str) -> list[str]:
    """The items of a cell such as `ben, cleo`, `[2, 3]` or `2 3`."""
    items = [item.strip(" \t'\"") for item in re.split("[,;|]", cell.strip(" \t[]{}()"))]
    words = " ".join(items).split()
    return words if all(map(str.isdecimal, words)) else list(filter(None, items))


def _has_colons(text: str) -> bool:
    lines = [line for _, line in islice(first_lines(text), 50)]
    return 2 * sum(bool(WITH_COLON.fullmatch(line)) for line in lines) > len(lines)


def _lists(text: str) -> Iterator[SplitLine]:
    """The rows, without titles and a header."""
    rows = _colon_rows(text) if _has_colons(text) else _separated_rows(text)
    first = list(islice(rows, 5 * MAX_TITLE_ROWS))
    words = [place for place, row in enumerate(first, 1) if not is_number(row.cells[0])]
    start = len(words) if words and words[-1] == len(words) <= len(first) // 2 else 0
    for place, row in enumerate(first[:MAX_TITLE_ROWS], 1):
        if row.cells[0].startswith("sep="):
            start = max(start, place)
        if len(row.cells) == 2 and (HEADING.fullmatch(row.cells[1]) or _heads_ends(row.cells)):
            start = place
    yield from first[start:]
    yield from rows


def _heads_ends(cells: list[str]) -> bool:
    return is_a(SOURCE, cells[0]) and is_a(TARGET, cells[1])


def _colon_rows(text: str) -> Iterator[SplitLine]:
    has_begun, has_commas = False, "," in text
    for number, line in lines_after(text, 0):
        if found := WITH_COLON.fullmatch(line):
            has_begun, items = True, split_list(found[2])
            neighbors = items[0].split() if len(items) == 1 and not has_commas else items
            yield SplitLine(number, [found[1].strip(" :'\""), *neighbors])
        elif has_begun and line.strip():
            raise at_line(number, f"expected `VERTEX: NEIGHBOURS`, not {quoted(line)}")


def _separated_rows(text: str) -> Iterator[SplitLine]:
    separator = find_separator(text)
    sample = islice(filled_rows(text, separator), SAMPLE_ROWS)
    in_one_cell = separator is None or all(len(row.cells) <= 2 for row in sample)
    for number, cells in filled_rows(text, separator):
        if in_one_cell and not "".join(cells).isalnum():
            cells = [item for cell in cells if cell not in ARROWS for item in split_list(cell)]
        if cells:
            yield SplitLine(number, cells)


def _listing(rows: Iterable[SplitLine]) -> ParsedGraph:
    ids, edges = NamedIds(), Edges()
    for number, cells in rows:
        try:
            if missing := MISSING.intersection(cells):
                raise InputError(f"{min(missing)!r} is a missing value; delete or rename it")
            vertex = ids[cells[0]]
            for neighbor in filter(None, cells[1:]):
                edges.ends.append(vertex)
                edges.ends.append(ids[neighbor])
        except InputError as error:
            raise at_line(number, error) from error
    if not ids:
        raise InputError("there are no vertices")
    parsed = edges.on(list(ids.names))
    first = next(iter(ids.names))
    if len(parsed.pairs) and parsed.pairs.min() > 0 and first not in ("0", "1"):
        parsed.doubts.append(
            f"{quoted(first)} is read as a vertex without neighbours; if it is a title or a "
            "count, put # before it"
        )
    return text_listing(parsed)
