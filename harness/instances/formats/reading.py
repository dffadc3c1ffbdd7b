"""From a file's bytes to a graph: unpack, decode, find the format, read."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from hybridbench.harness.instances.formats import (
    adjacency_list,
    adjacency_matrix,
    dimacs,
    edge_list,
    gml,
    graph6,
    graphml,
    konect,
    matrix_market,
    metis,
    pajek,
)
from hybridbench.harness.instances.formats.decoding import decode_text
from hybridbench.harness.instances.formats.detection import declared_format, read_undeclared
from hybridbench.harness.instances.formats.ids import two_sides
from hybridbench.harness.instances.formats.lookalikes import refuse_counted_lists
from hybridbench.harness.instances.formats.parsed_graph import ParsedGraph
from hybridbench.harness.instances.formats.table import find_table
from hybridbench.harness.instances.formats.text_lines import errors_naming
from hybridbench.harness.instances.formats.unpacking import memory_for, read_file, unpack
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import Graph

Columns = str | Sequence[str | int] | None


def _read_edge_list(text: str, columns: Sequence[str] = (), has_sides: bool = False) -> ParsedGraph:
    table = find_table(text, [column for column in columns if not column.isdecimal()])
    parsed = edge_list.read(table, columns, is_edge_list=True, has_sides=has_sides)
    return two_sides(parsed) if has_sides else parsed


TEXT_READERS: dict[str, Callable[[str], ParsedGraph]] = {
    "dimacs": dimacs.read_text,
    "pace": dimacs.read_text,
    "metis": metis.read,
    "mtx": matrix_market.read,
    "edgelist": _read_edge_list,
    "konect": konect.read,
    "adjlist": adjacency_list.read,
    "matrix": adjacency_matrix.read,
    "sif": adjacency_list.read_sif,
    "pajek": pajek.read,
    "graphml": graphml.read,
    "gexf": graphml.read,
    "gml": gml.read,
    "graph6": graph6.read,
    "sparse6": graph6.read_sparse,
}
FORMATS = ("dimacs-binary", *TEXT_READERS, "bipartite")
SUFFIXES = {
    "dimacs": ("clq", "col", "mis", "dimacs", "gr"),
    "dimacs-binary": ("b",),
    "metis": ("graph", "metis"),
    "mtx": ("mtx", "mm"),
    "edgelist": ("csv", "tsv", "edges", "edgelist", "el"),
    "adjlist": ("adjlist",),
    "sif": ("sif",),
    "graphml": ("graphml",),
    "gexf": ("gexf",),
    "gml": ("gml",),
    "graph6": ("g6", "graph6"),
    "sparse6": ("s6", "sparse6"),
    "a hypergraph": ("hgr", "hmetis"),
    "Trivial Graph Format": ("tgf",),
    "LGL": ("lgl",),
    "LAD": ("lad",),
}


def read_graph(path: Path, file_format: str | None = None, columns: Columns = None) -> Graph:
    """The graph in a file. `file_format`, one of FORMATS, overrides detection.

    `columns` gives the two ends in an edge list, each by its heading or its number from 1.
    """
    return parse_graph(read_file(path), str(path), file_format, columns)


def parse_graph(
    data: bytes, name: str, file_format: str | None = None, columns: Columns = None
) -> Graph:
    """The graph in a file's bytes. `name` is for messages, and its suffix helps detection."""
    if file_format is not None and file_format not in FORMATS:
        raise InputError(f"{name}: the format {file_format!r} is none of {', '.join(FORMATS)}")
    ends = () if columns is None else two_columns(columns)
    with memory_for(name):
        data, name = unpack(data, name)
        if not ends and _is_binary(data, name, file_format):
            with errors_naming(name):
                kind, parsed = "dimacs-binary", dimacs.read_binary(data)
        else:
            text = decode_text(data, name)
            del data
            with errors_naming(name):
                kind, parsed = _read_text(text, name, file_format, ends)
        parsed.read_as = f"{kind}, {parsed.read_as}" if parsed.read_as else kind
        return parsed.finish(name)


def two_columns(columns: object) -> tuple[str, ...]:
    """The two headings or numbers of `A,B` or of a list."""
    given = columns.split(",") if isinstance(columns, str) else columns
    names = tuple(str(name).strip() for name in given) if isinstance(given, Sequence) else ()
    if len(names) != 2 or not all(names):
        raise InputError(f"expected two columns, such as 1,3 or from,to, not {columns!r}")
    return names


def _format_of_name(name: str) -> str | None:
    """The format that a file name's suffix stands for."""
    stem, _, suffix = re.sub(r"\.(gz|bz2|xz)$", "", name.lower()).rpartition(".")
    return next((kind for kind, known in SUFFIXES.items() if stem and suffix in known), None)


def _is_binary(data: bytes, name: str, file_format: str | None) -> bool:
    if file_format not in (None, "dimacs"):
        return file_format == "dimacs-binary"
    if _format_of_name(name) == "dimacs-binary":
        return bool(dimacs.PREAMBLE_LENGTH.match(data)) or data.isdigit()
    return dimacs.is_binary(data)


def _read_text(
    text: str, name: str, file_format: str | None, columns: Sequence[str]
) -> tuple[str, ParsedGraph]:
    if not text or text.isspace():
        raise InputError("the file is empty")
    chosen = file_format or declared_format(text)
    if chosen in (None, "adjlist") and not columns:
        refuse_counted_lists(text)
    if chosen == "bipartite":
        return chosen, _read_edge_list(text, columns, has_sides=True)
    if columns and chosen == "konect":
        return chosen, konect.read(text, columns)
    if columns:
        is_headless = chosen == "dimacs" and not re.search(r"(?im)^\s?p\s", text)
        if chosen not in (None, "edgelist") and not is_headless:
            raise InputError(f"columns can be chosen only in an edge list, and this is {chosen}")
        return "edgelist", _read_edge_list(text, columns)
    if chosen:
        return chosen, TEXT_READERS[chosen](text)
    named = _format_of_name(name)
    if named is None or named in ("edgelist", "dimacs-binary"):
        return read_undeclared(text, named_as_list=named == "edgelist")
    if named not in TEXT_READERS:
        raise InputError(f"by its suffix this is {named}, which is not read; export an edge list")
    try:
        return named, TEXT_READERS[named](text)
    except InputError as error:
        advice = "" if "--format" in str(error) else "; for a list of pairs use --format edgelist"
        label = "METIS" if named == "metis" else named
        raise InputError(f"{error} (the suffix says that the format is {label}{advice})") from error
