"""Finds the format of a text: by what it declares, by its name, or by its shape."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import islice

import numpy as np

from hybridbench.harness.instances.formats import (
    adjacency_list,
    adjacency_matrix,
    dimacs,
    edge_list,
    gml,
    graph6,
    konect,
    matrix_market,
    metis,
)
from hybridbench.harness.instances.formats.headings import named_ends
from hybridbench.harness.instances.formats.parsed_graph import ParsedGraph
from hybridbench.harness.instances.formats.table import Table, find_table
from hybridbench.harness.instances.formats.text_lines import at_line, first_lines
from hybridbench.harness.instances.formats.words import counts_in, quoted, sort_of
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import MAX_VERTICES

OPENING_CHARACTERS = 1 << 16
OPENING_LINES = 50
# These patterns are matched against the opening lines, with the comments left out.
OTHER_FORMATS = {
    "JSON": r'\{\s*"|\[\s*[\[{]',
    "DOT": r"(?is)(/\*.*?\*/\s*)?(strict\s+)?(di)?graph(\s+(\"[^\"]*\"|\S+))?\s*\{(?![}'])",
    "digraph6": r">>digraph6<<|&[?-~]+(\n|$)",
    "logic program facts": r"\w+\(.*\) ?\.",
    "LEDA, UCINET, GDF or TSPLIB": r"(?i)leda\.graph|dl\s+\w+ ?=|nodedef>|name ?:.*\ntype",
    "Tulip, VNA, NWB or dreadnaut": r"(?i)\(tlp|\*nodes?\b|n ?= ?\d+.* g\s",
    "Harwell-Boeing": r"(.*\n){1,2}(?i:[rpc][suhzr][ae])( +\d+){3,4} *\n\(",
    "YAML": r"([^:\n]*:.*\n)*(nodes|edges|links):\n *- ",
    "a list of labelled graphs (gSpan)": r"t [# \d]+\nv \d",
    "a Git LFS pointer": r"version https://git-lfs",
}
# In these, a line that begins with # is no comment.
MARKED_FORMATS = {
    "Trivial Graph Format": r"[01]\b.*\n++(?:\d.*+\n++)++#[ \t]*\n+\d",
    "LGL": r"(# \d+\n(\d+( \S+)?\n)+|# \S+\n([^\s\d#]\S*( [\d.]+)?\n)+){2}",
}


def declared_format(text: str) -> str | None:
    """The format whose banner, header or syntax the text has."""
    opening = text[:OPENING_CHARACTERS].lstrip()
    if re.match(r"<(\?xml|!|html|gexf|(\w+:)?graphml)", opening):
        return "gexf" if re.search(r"<(\w+:)?gexf\b", opening) else "graphml"
    if matrix_market.banner_words(text) is not None:
        return "mtx"
    if konect.HEADER.search(opening, 0, 4096):
        return "konect"
    if gml.START.search(opening):
        return "gml"
    if re.search(r"(?im)^[ \t]*\*vertices\b", opening):
        return "pajek"
    if dimacs.STEINER_GRAPH.search(opening):
        return "pace"
    if graph6.is_graph6(text):
        return "graph6"
    if re.match(r">>sparse6<<|:[?-~]+[ \t]*(\n|$)", opening):
        return "sparse6"
    uncommented = (line for _, line in first_lines(text) if line.lstrip()[0] not in "cC")
    lines = list(islice(uncommented, OPENING_LINES))
    marked_edges = sum(bool(re.match(r"[eE] +\d+ +\d+\s*$", line)) for line in lines)
    for kind, signature in OTHER_FORMATS.items():
        if re.match(signature, "\n".join(lines).lstrip()):
            raise InputError(f"this looks like {kind}, which is not read; export an edge list")
    if any(map(dimacs.is_header, lines)) or 2 * marked_edges > len(lines):
        return "dimacs"
    for kind, signature in MARKED_FORMATS.items():
        if re.match(signature, text):
            advice = "if every line without # is an edge, use --format edgelist"
            raise InputError(f"this looks like {kind}, which is not read; {advice}")
    return None


def read_undeclared(text: str, named_as_list: bool) -> tuple[str, ParsedGraph]:
    """The format that the shape of the text bears out, and its reading."""
    if matrix := adjacency_matrix.find(text):
        return "matrix", matrix
    opening = islice(first_lines(text), OPENING_LINES)
    rows = [re.split(r"[\s,;]+", line.strip()) for _, line in opening]
    like_an_edge = len(set(map(len, rows))) == 1
    if len(rows) > 1 and 2 <= len(counts_in(rows[0])) <= 4 and not (named_as_list and like_an_edge):
        entries = _attempt(lambda: matrix_market.read(text))
        if entries and (entries.count_is_right or not like_an_edge):
            return "mtx", entries
        lists = _attempt(lambda: metis.read(text))
        if lists and not like_an_edge:
            return "metis", lists
        if lists and lists.count_is_right:
            return "metis", _either(lists, find_table(text), "use --format metis")
    if lists := adjacency_list.find(text):
        return "adjlist", lists
    table = find_table(text)
    if _may_be_matrix(table):
        raise InputError("this looks like a matrix with a diagonal; if it is, use --format matrix")
    return "edgelist", _read_pairs(table, named_as_list)


def _may_be_matrix(table: Table) -> bool:
    """Whether the rows are a square that is symmetric, or that cannot be read as edges."""
    is_wide = table.width > 3
    if len(table.rows) > table.width + is_wide or named_ends(table.headings):
        return False
    if adjacency_matrix.find(table.text, evidence="symmetry"):
        return True
    # Three edges with a bad weight are a square too.
    if not is_wide and all(sort_of(c) != "fraction" for row in table.rows for c in row.cells[:2]):
        return False
    square = _attempt(lambda: adjacency_matrix.read(table.text))
    return bool(square and len(square.labels) > 2 and not _attempt(lambda: edge_list.read(table)))


def _attempt(read: Callable[[], ParsedGraph]) -> ParsedGraph | None:
    try:
        return read()
    except InputError:
        return None


def _read_pairs(table: Table, named_as_list: bool) -> ParsedGraph:
    """Reads an edge list, which may begin with `N`, `N M`, or N and M on a line each."""
    first = [row.cells for row in table.rows[:3]]
    lines = 2 if list(map(len, first[:2])) == [1, 1] else 1
    sizes = counts_in([cell for cells in first[:lines] for cell in cells])
    below = replace(table, rows=table.rows[lines:])
    if len(sizes) not in (1, 2) or table.headings or not (sized := _sized(below, *sizes)):
        return edge_list.read(table)
    n, m, listed = sizes[0], sizes[-1], len(sized.pairs)
    number = table.rows[0].number
    if len(first[0]) != 2 or len(first[1]) != 2 or listed == m > n:
        what = "numbers of vertices and edges" if len(sizes) == 2 else "number of vertices"
        sized.doubts.append(f"line {number} is read as the {what}")
        return sized
    if n < m <= n * (n - 1) // 2 or (sized.count_is_right and not named_as_list):
        return _either(sized, table, "leave only the number of vertices there")
    plain = edge_list.read(table)
    if abs(listed - m) <= 1 < listed - 2 and len(plain.labels) > len(np.unique(sized.pairs)):
        plain.doubts.append(f"line {number} is read as an edge; if it gives the sizes, remove it")
    return plain


def _sized(table: Table, vertices: int, edges: int | None = None) -> ParsedGraph | None:
    """The rows as edges on so many vertices, numbered from 0 or from 1, if they fit."""
    largest = max((max(counts_in(row.cells[:2]), default=0) for row in table.rows), default=None)
    if largest is None or not largest <= vertices <= MAX_VERTICES or (edges or 0) > vertices**2:
        return None
    parsed = edge_list.read(table, is_edge_list=table.width == 3 and edges == len(table.rows))
    labels = range(vertices) if 0 in parsed.labels else range(1, vertices + 1)
    if not all(isinstance(label, int) and label in labels for label in parsed.labels):
        return None
    pairs = np.array(parsed.labels)[parsed.pairs] - labels.start
    return replace(parsed, labels=labels, pairs=pairs, declared_edges=edges)


def _either(sized: ParsedGraph, table: Table, advice: str) -> ParsedGraph:
    """The first line may be the sizes or an edge. That is an error, unless both give one graph."""
    plain = edge_list.read(table, is_edge_list=True)
    if list(sized.labels) == list(plain.labels) and sized.graph.checksum == plain.graph.checksum:
        return sized
    number, cells = table.rows[0]
    raise at_line(
        number,
        f"the file is ambiguous: {quoted(' '.join(cells))} could be an edge or the sizes of the "
        f"graph. If it is an edge, use --format edgelist; if not, {advice}",
    )
