"""The paper's graphs by name, and any graph from what a user typed."""

import os
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from hybridbench.harness.instances import generators
from hybridbench.harness.instances.catalogue import Entry, catalogue, data_folder
from hybridbench.harness.instances.formats import parse_graph, read_graph
from hybridbench.harness.instances.formats.reading import Columns
from hybridbench.harness.instances.formats.unpacking import read_file, read_stream
from hybridbench.solvers.core.errors import InputError, RunError
from hybridbench.solvers.core.graph import Graph


def graph_names() -> list[str]:
    """The names that `named_graph` knows."""
    return list(catalogue().graphs)


def named_graph(name: str) -> Graph:
    """Reads the graph's fetched file, or else builds it, and checks it against the catalogue."""
    entry = catalogue().entry(name)
    if entry.file_sha256 and entry.path.exists():
        graph = _read_original(entry)
    elif entry.generator:
        generate: Callable[..., Graph] = getattr(generators, entry.generator)
        graph = generate(**entry.arguments)
    else:
        raise InputError(
            f"{name} is not in {data_folder()} yet: run `make data` or `hybridbench fetch {name}`"
        )
    if graph.checksum != entry.checksum:
        raise RunError(
            f"{name} came out with the checksum {graph.checksum}, but the catalogue has "
            f"{entry.checksum}: its generator or data/catalogue.yaml has been changed"
        )
    return graph


def load_graph(source: str, file_format: str | None = None, columns: Columns = None) -> Graph:
    """The graph in a file, on standard input (`-`) or of a name. A file wins over a name."""
    if source == "-":
        name = "standard input"
        return parse_graph(read_stream(sys.stdin.buffer, name), name, file_format, columns)
    # Unlike Path's methods, these answer False for text that cannot be a path.
    exists, is_folder = os.path.exists(source), os.path.isdir(source)  # noqa: PTH110, PTH112
    if (is_folder or not exists) and source in catalogue().graphs:
        return replace(named_graph(source), read_as="a named graph")
    if not exists:
        suggestion = catalogue().suggestion(source)
        raise InputError(f"{source}: there is no such file and no graph of this name{suggestion}")
    return read_graph(Path(source), file_format, columns)


def _read_original(entry: Entry) -> Graph:
    data = read_file(entry.path)
    if not entry.is_original(data):
        raise InputError(
            f"{entry.path} is damaged: its SHA-256 is not the original's. "
            f"Delete it, or run `hybridbench fetch {entry.name}` to replace it"
        )
    return parse_graph(data, str(entry.path), "dimacs-binary")
