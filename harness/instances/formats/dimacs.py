"""DIMACS text and binary, and PACE, which is DIMACS text without the `e` before an edge."""

import re
from typing import NamedTuple

import numpy as np

from hybridbench.harness.instances.formats.ids import NumberedIds
from hybridbench.harness.instances.formats.parsed_graph import (
    ParsedGraph,
    Weights,
    as_pairs,
    errors_naming,
    new_ends,
    pairs_of_rows,
)
from hybridbench.harness.instances.formats.plain_pairs import numbered_pairs
from hybridbench.harness.instances.formats.text_lines import (
    at_line,
    counts_in,
    first_lines,
    lines_after,
    quoted,
)
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import Array, check_size

GRAPH_PROBLEMS = {"edge", "edges", "col", "clq", "sp", "td", "tw", "tdp", "vc", "ds", "cep"}
# Some published complements begin their edge lines with `p`.
EDGE_MARKS = frozenset("eEaApP")
WEIGHT_MARKS = frozenset("nNvV")
IGNORED_MARKS = frozenset("dDfFxX")
EDGE_LINE = re.compile(r"\s*([ea]\s+)?\d+\s+\d+(\s+[\d.]+)?\s*", re.IGNORECASE)
STEINER_GRAPH = re.compile(r"(?i)section graph\s+nodes +(\d+)\s+(?:edges|arcs) +(\d+)")
# Under another problem's name, pairs show a graph, unless there are clauses or hyperedges too.
PAIR = re.compile(r"(?im)^ *(e\s+)?\d+[ \t]+\d")
LONGER_SET = re.compile(r"(?m)^ *(-?\d+[ \t]+){2}-?\d")
PREAMBLE_LENGTH = re.compile(rb" *(\d{1,9})[ \t\r]*\n")


class Header(NamedTuple):
    """The `p` line."""

    number: int
    vertices: int
    edges: int | None
    lists_vertices: bool = False


def read_text(text: str) -> ParsedGraph:
    """Reads `p PROBLEM VERTICES EDGES`, and then lines `e U V` or `U V`."""
    text = text.replace(";", " ")
    if section := STEINER_GRAPH.search(text, 0, 1 << 16):
        edges = re.split(r"(?im)^\s?end\b", text[section.end() :], maxsplit=1)[0]
        text = "\n" * text.count("\n", 0, section.end()) + section.expand(r"p edge \1 \2") + edges
    header = _header(text)
    ids, ends, weights = NumberedIds(header.vertices), new_ends(), Weights()
    mark = "e " if "\ne " in text else ""
    if (pairs := numbered_pairs(text, header.number, header.vertices, mark)) is not None:
        return ParsedGraph(ids.labels, pairs, header.edges)
    for number, line in lines_after(text, header.number):
        words = line.split()
        if not words or words[0][0] in "cC" or words[0] in IGNORED_MARKS:
            continue
        if header.lists_vertices and len(words) == 1:
            continue
        if words[0] in WEIGHT_MARKS:
            weights.seen = True
            continue
        if words[0] in EDGE_MARKS:
            del words[0]
        if len(words) != 2:
            if len(words) != 3 or words[0].isalpha():
                raise at_line(number, f"expected an edge, but found {quoted(line)}")
            weights.add(words[2], number)
        try:
            ends.append(ids[words[0]])
            ends.append(ids[words[1]])
        except InputError as error:
            raise at_line(number, error) from error
    return ParsedGraph(ids.labels, as_pairs(ends), header.edges, weights)


def is_header(line: str) -> bool:
    """Whether this is a `p` line, rather than an edge at a vertex named p."""
    words = line.lower().replace(";", " ").split()
    if len(words) < 3 or words[0] != "p":
        return False
    return words[1] in GRAPH_PROBLEMS or (len(words) > 3 and bool(counts_in(words[2:])))


def _header(text: str) -> Header:
    for number, line in first_lines(text):
        if EDGE_LINE.fullmatch(line):
            raise at_line(
                number,
                "an edge comes before the header `p edge VERTICES EDGES`; "
                "add the header, or read the list of pairs with "
                + ("--columns 2,3" if line.lstrip()[0].isalpha() else "--format edgelist"),
            )
        if not is_header(line):
            continue
        _, problem, *words = line.lower().split()
        counts = counts_in(words)
        if problem not in GRAPH_PROBLEMS and (LONGER_SET.search(text) or not PAIR.search(text)):
            raise at_line(number, f"the problem {quoted(problem)} is not known to be a graph")
        # `p ocr LEFT RIGHT EDGES`; after a fourth number, an order of the vertices comes first.
        has_order = problem == "ocr" and len(counts) == 4
        if problem == "ocr" and len(counts) in (3, 4):
            counts = [counts[0] + counts[1], counts[2]]
        if len(counts) not in (1, 2):
            raise at_line(number, f"expected `p {problem} VERTICES EDGES`, not {quoted(line)}")
        edges = counts[1] if len(counts) == 2 else None
        with errors_naming(f"line {number}"):
            check_size(counts[0], edges or 0)
        return Header(number, counts[0], edges, has_order)
    raise InputError("the header `p edge VERTICES EDGES` is missing")


def is_binary(data: bytes) -> bool:
    """Whether the data begins with the length of a preamble, and then that preamble."""
    length = PREAMBLE_LENGTH.match(data)
    return bool(length and re.match(rb"c\s|p +[a-z]+ +\d", data[length.end() :][:80], re.I))


def read_binary(data: bytes) -> ParsedGraph:
    """Reads the preamble's length, the preamble, and the lower triangle in rows of whole bytes."""
    length = PREAMBLE_LENGTH.match(data)
    if not length:
        raise at_line(1, "a DIMACS binary file begins with the length of its preamble")
    start = length.end() + int(length[1])
    if start > len(data):
        raise InputError(f"byte {len(data):,}: the file is cut within its preamble")
    header = _header("\n" + data[length.end() : start].decode("latin-1"))
    stops = start + np.cumsum(np.arange(header.vertices) // 8 + 1)
    end = int(stops[-1]) if header.vertices else start
    if end > len(data):
        vertex = np.searchsorted(stops, len(data), side="right") + 1
        raise InputError(
            f"byte {len(data):,}: the file is cut in the row of vertex {vertex:,}; "
            f"{header.vertices:,} vertices need {end:,} bytes"
        )
    if data[end:].strip():
        raise InputError(f"byte {end:,}: data follows the last row, so the file is damaged")
    octets = np.frombuffer(data, dtype=np.uint8)
    check_size(header.vertices, int(np.bitwise_count(octets[start:end]).sum()))

    def row(vertex: int) -> Array:
        bits = np.unpackbits(octets[stops[vertex] - vertex // 8 - 1 : stops[vertex]])
        if bits[vertex + 1 :].any():
            raise InputError(
                f"byte {stops[vertex] - 1:,}: the row of vertex {vertex + 1:,} has a bit out of "
                "range, so the file is damaged"
            )
        return bits

    return ParsedGraph(
        range(1, header.vertices + 1), pairs_of_rows(header.vertices, row), header.edges
    )
