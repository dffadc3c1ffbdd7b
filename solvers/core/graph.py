"""The immutable simple graph that readers produce and searches start from."""

import hashlib
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hybridbench.solvers.core.errors import InputError

Array = NDArray[Any]

# Dominating Set doubles the vertices, and a doubled number must still fit a uint16 cell.
MAX_VERTICES = 16_384
MAX_EDGES = 20_000_000


@dataclass(frozen=True, eq=False)
class Graph:
    """A simple undirected graph on the vertices 0 .. vertices - 1.

    `pairs` has one row (u, v) with u < v for each edge, in ascending order. `labels[v]` is what
    the user calls vertex v.
    """

    vertices: int
    pairs: Array = field(repr=False)
    labels: Sequence[Hashable] = field(repr=False)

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
        check_size(self.vertices, self.vertices * (self.vertices - 1) // 2 - self.edges)
        missing = ~np.tri(self.vertices, dtype=bool)
        missing[self.pairs[:, 0], self.pairs[:, 1]] = False
        return simple_graph(self.vertices, np.argwhere(missing), self.labels)


def check_size(vertices: int, edges: int) -> None:
    """Refuses a graph past the limits."""
    if vertices > MAX_VERTICES:
        raise InputError(f"{vertices:,} vertices are more than the limit of {MAX_VERTICES:,}")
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
    keys = np.sort((low * MAX_VERTICES + high)[low != high])
    keys = keys[np.diff(keys, prepend=np.int32(-1)) != 0]
    check_size(vertices, len(keys))
    edges = np.stack(np.divmod(keys, MAX_VERTICES), axis=1)
    edges.flags.writeable = False
    return Graph(vertices, edges, range(1, vertices + 1) if labels is None else labels)


def neighbor_lists(graph: Graph) -> tuple[Array, Array]:
    """Returns (starts, targets): v's neighbours, ascending, are targets[starts[v]:starts[v+1]]."""
    low, high = graph.pairs[:, 0], graph.pairs[:, 1]
    keys = np.concatenate([low * 65_536 + high, high * 65_536 + low])
    keys.sort()
    starts = np.searchsorted(keys >> 16, np.arange(graph.vertices + 1, dtype=np.int32))
    return starts.astype(np.int64), (keys & 65_535).astype(np.uint16)


def degree_counts(graph: Graph) -> Array:
    """The degree of each vertex."""
    return np.bincount(graph.pairs.ravel(), minlength=graph.vertices)
