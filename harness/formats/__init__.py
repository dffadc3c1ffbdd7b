"""Graph files."""

from pathlib import Path

import numpy as np

from hybridbench.harness.formats.unpacking import read_file
from hybridbench.solvers.graph import Graph, simple_graph

FORMATS = ("dimacs-binary",)


def read_graph(path: Path, file_format: str | None = None) -> Graph:
    """The graph in a file."""
    return parse_graph(read_file(path), str(path), file_format)


def parse_graph(data: bytes, name: str, file_format: str | None = None) -> Graph:
    """The graph in a well-formed DIMACS binary file."""
    length, _, rest = data.partition(b"\n")
    preamble, body = rest[: int(length)], np.frombuffer(rest[int(length) :], dtype=np.uint8)
    vertices = next(int(line.split()[2]) for line in preamble.splitlines() if line[:1] == b"p")
    widths = np.arange(vertices) // 8 + 1
    starts = 8 * (np.cumsum(widths) - widths)
    bits = np.flatnonzero(np.unpackbits(body))
    rows = np.searchsorted(starts, bits, side="right") - 1
    return simple_graph(vertices, np.stack([rows, bits - starts[rows]], axis=1))
