"""DIMACS text and binary, and PACE, which is DIMACS text without the `e` before an edge."""

import re

import numpy as np

from hybridbench.harness.instances.formats.ids import Header, NumberedIds, numbered_pairs
from hybridbench.harness.instances.formats.parsed_graph import Edges, ParsedGraph, pairs_of_rows
from hybridbench.harness.instances.formats.text_lines import at_line, header_line, lines_after
from hybridbench.harness.instances.formats.words import counts_in, quoted
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import Array, check_size

GRAPH_PROBLEMS = {"edge", "edges", "col", "clq", "sp", "td", "tw", "tdp", "vc", "ds", "cep"}
# Some published complements begin their edge lines with `p`.
EDGE_MARKS = frozenset("eEaApP")
WEIGHT_MARKS = frozenset("nNvV")
IGNORED_MARKS = frozenset("dDfFxX")
EDGE_LINE = re.compile(r"\s*([ea]\s+)?\d+\s+\d+(\s+[\d.]+)?\s*", re.IGNORECASE)
STEINER_GRAPH = re.compile(r"(?i)section graph\s+nodes +(\d+)\s+(?:edges|arcs) +(\d+)")
# An unknown problem is a graph if it has pairs, and no longer lines such as clauses or hyperedges.
PAIR = re.compile(r"(?im)^ *(e\s+)?\d+[ \t]+\d")
LONGER_SET = re.compile(r"(?m)^ *(-?\d+[ \t]+){2}-?\d")
PREAMBLE_LENGTH = re.compile(rb" *(\d{1,9})[ \t\r]*\n")


def read_text(text: str) -> ParsedGraph:
    """Reads `p PROBLEM VERTICES EDGES`, and then lines `e U V` or `U V`."""
    text = text.replace(";", " ")
    if section := STEINER_GRAPH.search(text, 0, 1 << 16):
        body = re.split(r"(?im)^\s?end\b", text[section.end() :], maxsplit=1)[0]
        text = "\n" * text.count("\n", 0, section.end()) + section.expand(r"p edge \1 \2") + body
    header, lists_vertices = _header(text)
    if parsed := numbered_pairs(text, header, mark="e " if "\ne " in text else ""):
        return parsed
    ids, edges = NumberedIds(header.vertices), Edges()
    for number, line in lines_after(text, header.number):
        words = line.split()
        if not words or words[0][0] in "cC" or words[0] in IGNORED_MARKS:
            continue
        if lists_vertices and len(words) == 1:
            continue
        if words[0] in WEIGHT_MARKS:
            edges.weights.seen = True
            continue
        if words[0] in EDGE_MARKS:
            del words[0]
        if len(words) != 2:
            if len(words) != 3 or words[0].isalpha():
                raise at_line(number, f"expected an edge, but found {quoted(line)}")
            edges.weights.add(words[2], number)
        try:
            edges.ends.append(ids[words[0]])
            edges.ends.append(ids[words[1]])
        except InputError as error:
            raise at_line(number, error) from error
    return edges.on(ids.labels, header.edges)


def is_header(line: str) -> bool:
    """Whether this is a `p` line, rather than an edge at a vertex named p."""
    words = line.lower().replace(";", " ").split()
    if len(words) < 3 or words[0] != "p":
        return False
    return words[1] in GRAPH_PROBLEMS or (len(words) > 3 and bool(counts_in(words[2:])))


def _header(text: str) -> tuple[Header, bool]:
    """The `p` line, and whether lines of single vertices come before the edges."""
    name = "header `p edge VERTICES EDGES`"
    number, line = header_line(text, name, lambda it: is_header(it) or EDGE_LINE.fullmatch(it))
    if not is_header(line):
        option = "--columns 2,3" if line.lstrip()[0].isalpha() else "--format edgelist"
        advice = f"add the header, or read the list of pairs with {option}"
        raise at_line(number, f"an edge comes before the {name}; {advice}")
    _, problem, *words = line.lower().split()
    counts = counts_in(words)
    if problem not in GRAPH_PROBLEMS and (LONGER_SET.search(text) or not PAIR.search(text)):
        raise at_line(number, f"the problem {quoted(problem)} is not known to be a graph")
    # `p ocr LEFT RIGHT EDGES`; after a fourth number, an order of the vertices comes first.
    if problem == "ocr" and len(counts) in (3, 4):
        return Header(number, counts[0] + counts[1], counts[2]), len(counts) == 4
    if len(counts) not in (1, 2):
        raise at_line(number, f"expected `p {problem} VERTICES EDGES`, not {quoted(line)}")
    return Header(number, counts[0], counts[1] if len(counts) == 2 else None), False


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
    header, _ = _header("\n" + data[length.end() : start].decode("latin-1"))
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
