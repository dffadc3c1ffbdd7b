"""From a file's bytes to a graph: unpack, decode, find the format, read."""

from collections.abc import Callable
from pathlib import Path

from hybridbench.harness.instances.formats import (
    dimacs,
    edge_list,
    graph6,
    markup,
    matrix_market,
    metis,
)
from hybridbench.harness.instances.formats.decoding import decode_text
from hybridbench.harness.instances.formats.detection import (
    declared_format,
    format_of_name,
    read_undeclared,
)
from hybridbench.harness.instances.formats.parsed_graph import ParsedGraph, errors_naming
from hybridbench.harness.instances.formats.unpacking import read_file, unpack
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import Graph

TEXT_READERS: dict[str, Callable[[str], ParsedGraph]] = {
    "dimacs": dimacs.read_text,
    "pace": dimacs.read_text,
    "metis": metis.read,
    "mtx": matrix_market.read,
    "edgelist": edge_list.read,
    "graphml": markup.read_graphml,
    "gml": markup.read_gml,
    "graph6": graph6.read,
}
FORMATS = ("dimacs-binary", *TEXT_READERS)


def read_graph(path: Path, file_format: str | None = None) -> Graph:
    """The graph in a file. `file_format`, one of FORMATS, overrides detection."""
    return parse_graph(read_file(path), str(path), file_format)


def parse_graph(data: bytes, name: str, file_format: str | None = None) -> Graph:
    """The graph in a file's bytes. `name` is for messages, and its suffix helps detection."""
    if file_format is not None and file_format not in FORMATS:
        raise InputError(f"{name}: the format {file_format!r} is none of {', '.join(FORMATS)}")
    data = unpack(data, name)
    if _is_binary(data, name, file_format):
        with errors_naming(name):
            parsed = dimacs.read_binary(data)
    else:
        text = decode_text(data, name)
        with errors_naming(name):
            parsed = _read_text(text, name, file_format)
    return parsed.finish(name)


def _is_binary(data: bytes, name: str, file_format: str | None) -> bool:
    if file_format not in (None, "dimacs"):
        return file_format == "dimacs-binary"
    if format_of_name(name) == "dimacs-binary":
        return bool(dimacs.PREAMBLE_LENGTH.match(data)) or data.isdigit()
    return dimacs.is_binary(data)


def _read_text(text: str, name: str, file_format: str | None) -> ParsedGraph:
    if not text or text.isspace():
        raise InputError("the file is empty")
    if chosen := file_format or declared_format(text):
        return TEXT_READERS[chosen](text)
    named = format_of_name(name)
    if named in TEXT_READERS and named != "edgelist":
        return TEXT_READERS[named](text)
    return read_undeclared(text, named_as_list=named == "edgelist")
