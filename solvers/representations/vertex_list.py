"""The list of active vertices (the paper's LIST and IDXLIST), which all representations share.

Invariants:
    order[position[v]] == v
    v is active  <=>  position[v] < count

Removal swaps a vertex to just past the end. So order[count:] lists the removed vertices, latest
first, and raising `count` brings them back.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.graph import Array, Graph, neighbor_lists
from hybridbench.solvers.intrinsics import lowest_bit
from hybridbench.solvers.jit import step
from hybridbench.solvers.representations.operations import Representation
from hybridbench.solvers.vectors import LANES, load, padded, store


class VertexList(NamedTuple):
    order: Array
    position: Array
    size: Array  # one cell: the count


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
    vector[: graph.vertices] = np.bincount(graph.pairs.ravel(), minlength=graph.vertices)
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


def listed_vertices(graph: Representation) -> Array:
    """The body of `active` for a representation whose field `vertices` is a VertexList."""
    return graph.vertices.order[: graph.vertices.size[0]]


@step
def copy_vector(source: Array, target: Array) -> None:
    """Copies a padded row of cells into one that is at least as long."""
    for start in range(0, len(source), LANES):
        store(target, start, load(source, start))


@step
def list_bits(word: int, first_vertex: int, buffer: Array, count: int) -> int:
    """Appends the vertices of a word's set bits to buffer[:count], and returns the new count."""
    bits = np.uint64(word)
    while bits:
        buffer[np.uint64(count)] = first_vertex + np.int64(lowest_bit(bits))
        bits &= bits - np.uint64(1)
        count += 1
    return count
