"""The immutable simple graph that readers produce and searches start from."""

import hashlib
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hybridbench.solvers.core.errors import InputError

Array = NDArray[Any]

MAX_VERTICES = 2_000_000
# For whatever has uint16 cells or takes n x n memory. Dominating Set doubles the vertices, and a
# doubled number must still fit a cell.
MAX_SEARCH_VERTICES = 16_384
MAX_EDGES = 20_000_000


@dataclass(frozen=True, eq=False)
class Graph:
    """A simple undirected graph on the vertices 0 .. vertices - 1.

    `pairs` has one row (u, v) with u < v for each edge, in ascending order. `labels[v]` is what
    the user calls vertex v. `read_as` says how its file was understood, if it came from one.
    """

    vertices: int
    pairs: Array = field(repr=False)
    labels: Sequence[Hashable] = field(repr=False)
    read_as: str | None = field(default=None, repr=False)

    @property
    def edges(self) -> int:
        """The number of edges."""
        return len(self.pairs)

    @cached_property
    def checksum(self) -> str:
        """SHA-256 of the vertex count and the edge set, as little-endian 32-bit numbers."""
        digest = hashlib.sha256(self.vertices.to_bytes(4, "little"))
        digest.update(self.pairs.astype("<i4").tobytes())
        return digest.hexdigest()

    def complement(self) -> "Graph":
        """The graph with an edge exactly where this one has none."""
        edges = self.vertices * (self.vertices - 1) // 2 - self.edges
        if edges > MAX_EDGES:
            raise InputError(
                f"the complement's {edges:,} edges are more than the limit of {MAX_EDGES:,}"
            )
        missing = ~np.tri(self.vertices, dtype=bool)
        missing[self.pairs[:, 0], self.pairs[:, 1]] = False
        graph = simple_graph(self.vertices, np.argwhere(missing), self.labels)
        return replace(graph, read_as=self.read_as and f"{self.read_as}, then complemented")


def check_size(vertices: int, edges: int, most_vertices: int = MAX_VERTICES) -> None:
    """Refuses a graph past the limits."""
    if vertices > most_vertices:
        raise InputError(f"{vertices:,} vertices are more than the limit of {most_vertices:,}")
    if edges > MAX_EDGES:
        raise InputError(f"{edges:,} edges are more than the limit of {MAX_EDGES:,}")


def simple_graph(
    vertices: int, pairs: ArrayLike, labels: Sequence[Hashable] | None = None
) -> Graph:
    """Merges repeated and reversed pairs and drops loops. Labels default to 1 .. vertices."""
    check_size(vertices, 0)
    ends = np.asarray(pairs).reshape(-1, 2)
    if len(ends) and not 0 <= ends.min() <= ends.max() < vertices:
        raise InputError(f"an edge has an end outside 0 to {vertices - 1}")
    ends = ends.astype(np.int32, copy=False)
    low, high = np.minimum(ends[:, 0], ends[:, 1]), np.maximum(ends[:, 0], ends[:, 1])
    keys = _keys(low, high, vertices)[low != high]
    keys.sort()
    keys = keys[np.diff(keys, prepend=np.int32(-1)) != 0]
    check_size(vertices, len(keys))
    edges = np.stack(np.divmod(keys, max(vertices, 1)), axis=1, dtype=np.int32)
    edges.flags.writeable = False
    return Graph(vertices, edges, range(1, vertices + 1) if labels is None else labels)


def neighbor_lists(graph: Graph) -> tuple[Array, Array]:
    """Returns (starts, targets): v's neighbours, ascending, are targets[starts[v]:starts[v+1]].

    The targets are uint16 up to MAX_SEARCH_VERTICES vertices, and uint32 beyond.
    """
    n = graph.vertices
    low, high = graph.pairs[:, 0], graph.pairs[:, 1]
    keys = np.concatenate([_keys(low, high, n), _keys(high, low, n)])
    keys.sort()
    starts = np.searchsorted(keys, np.arange(n + 1, dtype=keys.dtype) * n)
    keys %= max(n, 1)
    return starts.astype(np.int64), keys.astype(np.uint32 if n > MAX_SEARCH_VERTICES else np.uint16)


def degree_counts(graph: Graph) -> Array:
    """The degree of each vertex."""
    return np.bincount(graph.pairs.ravel(), minlength=graph.vertices)


def _keys(first: Array, second: Array, vertices: int) -> Array:
    """One number for each pair, in the order of the pairs, and no wider than it must be."""
    keys: Array = first.astype(np.int32 if vertices**2 < 2**31 else np.int64)
    keys *= vertices
    keys += second
    return keys
