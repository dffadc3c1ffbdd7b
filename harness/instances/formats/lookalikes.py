"""Files that could be read as edges or lists, but would then give a graph that nobody meant."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from hybridbench.harness.instances.formats.headings import KEY, VERTEX, are_alike, is_a, is_end
from hybridbench.harness.instances.formats.parsed_graph import ParsedGraph
from hybridbench.harness.instances.formats.table import Table
from hybridbench.harness.instances.formats.text_lines import split_lines
from hybridbench.harness.instances.formats.words import counts_in, is_number, quoted, sort_of
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import MAX_VERTICES

# A line that ends in a degree, above one with a single neighbour and the edge's dictionary.
MULTILINE_LIST = re.compile(r"[ \t,;]\d+\s*\n([^\s,;]+ |[^\n\t,;]+[\t,;])\{['}]")


def refuse_counted_lists(text: str) -> None:
    """Refuses the formats that mix degrees with their vertices."""
    rows = (counts_in(words) for words in map(str.split, split_lines(text)) if words)
    sizes = next(rows, [])
    kind = _counted_format(sizes[0], rows) if len(sizes) == 1 else None
    if MULTILINE_LIST.search(text, 0, 4096):
        kind = "networkx's multiline adjacency list"
    if kind:
        raise InputError(f"this looks like {kind}, which is not read; export an edge list")


def _counted_format(vertices: int, rows: Iterator[list[int]]) -> str | None:
    """LAD has a line `[LABEL] DEGREE NEIGHBOUR...` for each vertex, and NDE `VERTEX DEGREE`."""
    is_lad = is_labelled_lad = True
    degrees, count, widest = {}, 0, 0
    for count, row in enumerate(islice(rows, min(vertices, MAX_VERTICES)), 1):
        is_lad &= row[:1] == [len(row) - 1]
        is_labelled_lad &= row[1:2] == [len(row) - 2]
        widest = max(widest, len(row))
        if len(row) == 2:
            degrees[row[0]] = row[1]
        if not (is_lad or is_labelled_lad or len(degrees) == count):
            return None
    if vertices < 2 or count < vertices:
        return None
    if is_lad or (is_labelled_lad and widest > 3):
        return None if next(rows, None) else "LAD"
    if len(degrees) == vertices and sum(degrees.values()) == 2 * sum(1 for _ in rows):
        return "NDE, with the degrees above the edges"
    return None


def doubt_attributes(parsed: ParsedGraph, table: Table, ends: tuple[int, int]) -> None:
    """Warns or refuses if the rows may be vertices with a value each: no first end repeats."""
    pairs, rows, loops = parsed.pairs, len(parsed.pairs), len(parsed.looped)
    if table.headings and [is_a(KEY, table.headings[end]) for end in ends] == [False, True]:
        pairs, ends = pairs[:, ::-1], ends[::-1]
    if rows < 3 - bool(table.headings) or np.bincount(pairs[:, 0]).max() > 1:
        return
    key, value = ((table.headings or table.rows[0].cells)[end] for end in ends)
    keys, values = ({sort_of(row.cells[end]) for row in table.rows} for end in ends)
    uses, are_apart = np.bincount(pairs[:, 1]), next(_shared(parsed), None) is None
    # Numbers may be in both columns by chance, but a name that is in both is a vertex.
    if (table.headings and are_alike(key, value)) or not (are_apart or loops or "whole" in keys):
        return
    distinct = np.count_nonzero(uses)
    may_be_header = not is_number(key) and uses[1:2].sum() == 1 < distinct < rows
    is_headed = table.headings or may_be_header or is_a(VERTEX, key)
    is_keyed = is_a(KEY, key) or (are_apart and is_headed and distinct > 1)
    are_unlike = keys.isdisjoint(values) or "fraction" in values - keys or 2 * loops > rows
    cause = "a table of vertices and their attributes, with one row for each vertex"
    if are_unlike or (is_keyed and not is_end(value)):
        raise InputError(f"this looks like {cause}; edges need headings such as source and target")
    if 1 < distinct < rows and (are_apart or loops or 4 * distinct <= rows):
        parsed.doubts.append(f"the rows are read as edges, but this may be {cause}")


def doubt_sides(parsed: ParsedGraph, first: str, second: str) -> None:
    """Warns if the headings name two kinds of thing, and a number occurs below both."""
    if not are_alike(first, second) and (number := next(filter(is_number, _shared(parsed)), None)):
        parsed.doubts.append(
            f"{quoted(first)} and {quoted(second)} may be two sides, but {number} is one "
            "vertex in both; to keep them apart, give the format bipartite (--format bipartite)"
        )


def _shared(parsed: ParsedGraph) -> Iterator[str]:
    """The ids that occur in both columns."""
    first, second = parsed.pairs.T
    return (str(parsed.labels[vertex]) for vertex in first[np.isin(first, second)])
