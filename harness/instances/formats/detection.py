"""Finds the format of a text: by what it declares, by its name, or by the shape of its numbers."""

import re
from collections.abc import Callable, Hashable
from itertools import islice

import numpy as np

from hybridbench.harness.instances.formats import (
    dimacs,
    edge_list,
    graph6,
    markup,
    matrix_market,
    metis,
)
from hybridbench.harness.instances.formats.parsed_graph import ParsedGraph
from hybridbench.harness.instances.formats.text_lines import at_line, counts_in, first_lines, quoted
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import MAX_VERTICES

OPENING_CHARACTERS = 1 << 16
OPENING_LINES = 50
SUFFIXES = {
    "dimacs": ("clq", "col", "mis", "dimacs", "gr"),
    "dimacs-binary": ("b",),
    "metis": ("graph", "metis"),
    "mtx": ("mtx", "mm"),
    "edgelist": ("csv", "tsv", "edges", "edgelist", "el"),
    "graphml": ("graphml",),
    "gml": ("gml",),
    "graph6": ("g6", "graph6"),
}
OTHER_FORMATS = {
    "JSON": r'\{\s*"|\[\s*[\[{]',
    "Graphviz DOT": r"(?i)(strict\s+)?(di)?graph(\s+\S+)?\s*\{(?![}'])",
    "Pajek": r"(?i)\*(vertices|network)\b",
    "sparse6 or digraph6": r">>(sparse|digraph)6<<|[:&][?-~]+\s*$",
    "a Git LFS pointer": r"version https://git-lfs",
}


def format_of_name(name: str) -> str | None:
    """The format that a file name's suffix stands for."""
    stem, _, suffix = re.sub(r"\.(gz|bz2|xz)$", "", name.lower()).rpartition(".")
    return next((kind for kind, known in SUFFIXES.items() if stem and suffix in known), None)


def declared_format(text: str) -> str | None:
    """The format whose banner, header or syntax the text has."""
    opening = text[:OPENING_CHARACTERS].lstrip()
    if re.match(r"<(\?xml|!|html|(\w+:)?graphml)", opening):
        return "graphml"
    if matrix_market.banner_words(text) is not None:
        return "mtx"
    if markup.GML_START.search(opening):
        return "gml"
    if graph6.is_graph6(text):
        return "graph6"
    for kind, signature in OTHER_FORMATS.items():
        if re.match(signature, opening):
            raise InputError(f"this looks like {kind}, which is not read; export an edge list")
    uncommented = (line for _, line in first_lines(text) if line.lstrip()[0] not in "cC")
    lines = list(islice(uncommented, OPENING_LINES))
    marked_edges = sum(bool(re.match(r"[eE] +\d+ +\d+\s*$", line)) for line in lines)
    if any(map(dimacs.is_header, lines)) or 2 * marked_edges > len(lines):
        return "dimacs"
    return None


def read_undeclared(text: str, named_as_list: bool) -> ParsedGraph:
    """Reads an edge list, unless its first line gives the sizes of what follows."""
    opening = list(islice(first_lines(text), OPENING_LINES))
    rows = [re.split(r"[\s,;]+", line.strip()) for _, line in opening]
    counts = counts_in(rows[0]) if len(rows) > 1 else []
    if not 2 <= len(counts) <= 4:
        return edge_list.read(text)
    number, line = opening[0]
    like_an_edge = len(set(map(len, rows))) == 1
    if not (named_as_list and like_an_edge):
        matrix = _attempt(matrix_market.read, text)
        if matrix and (matrix.count_is_right or not like_an_edge):
            return matrix
        lists = _attempt(metis.read, text)
        if lists and not like_an_edge:
            return lists
        if lists and lists.count_is_right:
            return _either(lists, edge_list.read(text), number, line, "use --format metis")
    plain = edge_list.read(text)
    sized = _without_size_line(plain, *counts) if len(counts) == 2 else None
    if sized and (counts[1] > counts[0] or not like_an_edge):
        sized.doubts.append(f"line {number} is read as the numbers of vertices and edges")
        return sized
    if sized and not named_as_list:
        return _either(sized, plain, number, line, "remove it or begin it with `p td`")
    return plain


def _attempt(reader: Callable[[str], ParsedGraph], text: str) -> ParsedGraph | None:
    try:
        return reader(text)
    except InputError:
        return None


def _without_size_line(plain: ParsedGraph, vertices: int, edges: int) -> ParsedGraph | None:
    """The reading of a first line `VERTICES EDGES`, if the other lines bear it out."""
    if edges != len(plain.pairs) - 1 or vertices > MAX_VERTICES or edges > vertices**2:
        return None
    used = [plain.labels[index] for index in np.unique(plain.pairs[1:])]
    labels = range(vertices) if 0 in used else range(1, vertices + 1)
    places: dict[Hashable, int] = {label: place for place, label in enumerate(labels)}
    if not all(label in places for label in used):
        return None
    indices = [places.get(label, 0) for label in plain.labels]
    return ParsedGraph(labels, np.array(indices)[plain.pairs[1:]], weighted=plain.weighted)


def _either(
    sized: ParsedGraph, plain: ParsedGraph, number: int, line: str, advice: str
) -> ParsedGraph:
    """The reading on which both agree, or an error."""
    if list(sized.labels) == list(plain.labels) and sized.graph.checksum == plain.graph.checksum:
        return sized
    raise at_line(
        number,
        f"the file is ambiguous: {quoted(line)} could be an edge or the sizes of the graph. "
        f"If it is an edge, use --format edgelist; if not, {advice}",
    )
