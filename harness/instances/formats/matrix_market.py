"""Matrix Market: a square matrix, each of whose entries is an edge."""

import math
import re

from hybridbench.harness.instances.formats.ids import Header, NumberedIds, numbered_pairs
from hybridbench.harness.instances.formats.parsed_graph import Edges, ParsedGraph
from hybridbench.harness.instances.formats.text_lines import at_line, header_line, lines_after
from hybridbench.harness.instances.formats.words import counts_in, is_number, quoted
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import MAX_VERTICES, check_size

OPENING_CHARACTERS = 1 << 18
BANNER = re.compile(r"^[ \t]*%{1,2} ?MatrixMarket\b(.*)", re.IGNORECASE | re.MULTILINE)
SIZE_ADVICE = "begin with `ROWS COLUMNS ENTRIES`, or for a list of pairs use --format edgelist"
COMMENTED_SIZE = re.compile(r"%[ \t]*(\d{1,60})[ \t]+\1[ \t]+(\d{1,60})[ \t]*")


def banner_words(text: str) -> list[str] | None:
    """What the banner says, or None without one."""
    banner = BANNER.search(text, 0, 4096)
    return banner[1].lower().split() if banner else None


def read(text: str) -> ParsedGraph:
    """Reads the coordinate or the array form. The banner may be missing."""
    text = text.replace(";", " ")
    banner = banner_words(text) or []
    if "array" in banner:
        return _read_array(text, banner)
    header = _coordinate_size(text, bool(banner))
    widest = 4 if "complex" in banner else 3
    parsed = numbered_pairs(text, header) or _read_entries(text, header, widest)
    if header.edges is None:
        parsed.labels = range(1, int(parsed.pairs.max()) + 2)
        if parsed.pairs[0].tolist() == [len(parsed.labels) - 1, len(parsed.pairs) - 2]:
            raise at_line(header.number + 1, f"this could be an entry or the sizes; {SIZE_ADVICE}")
        parsed.doubts.append("the size line is missing, so the vertices end at the largest number")
    return parsed


def _read_entries(text: str, header: Header, widest: int) -> ParsedGraph:
    ids, edges = NumberedIds(header.vertices), Edges()
    for number, line in lines_after(text, header.number):
        words = line.split()
        if len(words) != 2:
            if not words:
                continue
            if not 2 < len(words) <= widest:
                raise at_line(number, f"expected `ROW COLUMN [VALUE]`, not {quoted(line)}")
            edges.weights.add(words[2], number)
        try:
            edges.ends.append(ids[words[0]])
            edges.ends.append(ids[words[1]])
        except InputError as error:
            raise at_line(number, error) from error
    return edges.on(ids.labels, header.edges)


def _first_numbers(text: str) -> tuple[int, list[int]]:
    """The first line past comments and titles, and its counts."""
    name = "Matrix Market size line `ROWS COLUMNS ENTRIES`"
    number, line = header_line(text, name, lambda it: not it.lstrip()[0].isalpha())
    return number, counts_in(line.split())


def _coordinate_size(text: str, has_banner: bool) -> Header:
    """The size line. Where it is missing, a header above the entries that allows any vertex."""
    number, counts = _first_numbers(text)
    if len(counts) == 3 and counts[0] == counts[1]:
        return Header(number, counts[0], counts[2])
    # Some files have the size line commented out, so that they can be read as edge lists.
    above = text[:OPENING_CHARACTERS].split("\n", number - 1)[:-1]
    for place, line in enumerate(above, 1):
        if size := COMMENTED_SIZE.fullmatch(line):
            return Header(place, int(size[1]), int(size[2]))
    if len(counts) == 3:
        raise at_line(number, f"a graph's matrix is square, not {counts[0]:,} by {counts[1]:,}")
    if has_banner:
        return Header(number - 1, MAX_VERTICES, None)
    raise at_line(number, f"the size is missing; {SIZE_ADVICE}")


def _read_array(text: str, banner: list[str]) -> ParsedGraph:
    """Reads a value a line, by columns. A symmetric matrix has only its lower triangle."""
    header_lines, counts = _first_numbers(text)
    if len(counts) != 2 or counts[0] != counts[1]:
        raise at_line(header_lines, "expected the size `ROWS COLUMNS` of a square matrix")
    vertices = counts[0]
    check_size(vertices, 0)
    below = 1 if "skew-symmetric" in banner else 0 if "symmetric" in banner else -vertices
    cells = (
        (row, column)
        for column in range(vertices)
        for row in range(max(column + below, 0), vertices)
    )
    edges = Edges()
    for number, line in lines_after(text, header_lines):
        if not line.strip():
            continue
        cell = next(cells, None)
        if cell is None:
            raise at_line(number, "there are more values than the matrix has cells")
        if not is_number(line) or math.isnan(value := float(line.replace(",", "."))):
            raise at_line(number, f"expected one number, not {quoted(line)}")
        if value:
            edges.ends.extend(cell)
        if value not in (0, 1):
            edges.weights.add(value, number)
    if cell := next(cells, None):
        raise InputError(f"the file is cut before row {cell[0] + 1} of column {cell[1] + 1}")
    return edges.on(range(1, vertices + 1))
