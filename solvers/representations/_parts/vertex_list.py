"""The list of active vertices (the paper's LIST and IDXLIST), which all representations share.

Invariants:
    order[position[v]] == v
    v is active  <=>  position[v] < count

Removal swaps a vertex to just past the end. So order[count:] lists the removed vertices, latest
first, and raising `count` brings them back.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.core import operations as ops
from hybridbench.solvers.core.graph import Array, Graph, degree_counts, neighbor_lists
from hybridbench.solvers.core.jit import step
from hybridbench.solvers.core.vectors import padded


class VertexList(NamedTuple):
    order: Array
    position: Array
    size: Array  # one cell: the count


class Listed:
    """A representation that has a vertex list."""

    vertices: VertexList


def build_vertex_list(n: int) -> VertexList:
    order, position = padded(n, first_line=16), padded(n, first_line=32)
    order[:n] = position[:n] = np.arange(n)
    return VertexList(order, position, np.array([n], dtype=np.int64))


def arcs(graph: Graph) -> tuple[Array, Array, Array]:
    """Each edge in both directions: its source, its target, and its slot in the source's list."""
    starts, targets = neighbor_lists(graph)
    sources = np.repeat(np.arange(graph.vertices, dtype=np.uint16), np.diff(starts))
    return sources, targets, (np.arange(len(targets)) - starts[sources]).astype(np.uint16)


def degree_vector(graph: Graph) -> Array:
    vector = padded(graph.vertices, first_line=48)
    vector[: graph.vertices] = degree_counts(graph)
    return vector


@step
def deactivate(vertices: VertexList, v: int) -> None:
    last = np.uint64(vertices.size[0] - 1)
    vertices.size[0] = last
    moved = vertices.order[last]
    place = vertices.position[np.uint64(v)]
    vertices.order[place] = moved
    vertices.position[moved] = place
    vertices.order[last] = v
    vertices.position[np.uint64(v)] = last


@ops.active.register(Listed)
def _active(graph: Listed) -> Array:
    return graph.vertices.order[: graph.vertices.size[0]]
