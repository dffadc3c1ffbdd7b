"""The arrays that representations start from."""

import numpy as np

from hybridbench.solvers.compiler.vectors import padded
from hybridbench.solvers.core.graph import Array, Graph, degree_counts, neighbor_lists

ABSENT = 0xFFFF


def arcs(graph: Graph) -> tuple[Array, Array, Array]:
    """Each edge in both directions: its source, its target, and its slot in the source's list."""
    starts, targets = neighbor_lists(graph)
    sources = np.repeat(np.arange(graph.vertices, dtype=np.uint16), np.diff(starts))
    return sources, targets, (np.arange(len(targets)) - starts[sources]).astype(np.uint16)


def neighbor_rows(graph: Graph, grow: bool) -> Array:
    """The paper's AL. Rows that may grow have room for every vertex."""
    sources, targets, places = arcs(graph)
    rows = padded(graph.vertices, graph.vertices if grow else int(places.max(initial=0)) + 1)
    rows[sources, places] = targets
    return rows


def index_matrix(graph: Graph) -> Array:
    """The paper's IM, transposed: cell (u, v) has the slot of v in u's row, or ABSENT."""
    sources, targets, places = arcs(graph)
    slots = padded(graph.vertices, graph.vertices, first_line=8)
    slots.fill(ABSENT)
    slots[sources, targets] = places
    return slots


def degree_vector(graph: Graph) -> Array:
    vector = padded(graph.vertices, first_line=48)
    vector[: graph.vertices] = degree_counts(graph)
    return vector


def byte_matrix(graph: Graph) -> Array:
    """The paper's AM."""
    sources, targets, _ = arcs(graph)
    matrix = padded(graph.vertices, graph.vertices, dtype=np.uint8)
    matrix[sources, targets] = 1
    return matrix
