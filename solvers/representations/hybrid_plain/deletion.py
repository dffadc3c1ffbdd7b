"""The paper's hybrid representation (Section 3), with deletion and implicit undo (Section 4).

Invariants, with degree = degree_stack[level]:
    rows[u, :degree[u]] are the neighbours of an active u               (AL and DEG)
    rows[u, slots[u, v]] == v  for every edge uv of the input           (IM, transposed)
    slots[u, v] == ABSENT      for every other pair

A deletion swaps an entry to just past the live part of its row, so it only permutes the cells
that were live at each earlier mark. The degree vector of that mark therefore restores the graph.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.dispatch import operation_with_default
from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.compiler.vectors import padded, stacked
from hybridbench.solvers.core.descriptions import Needs
from hybridbench.solvers.core.graph import Array, Graph, degree_counts
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.operations.plain import Plain
from hybridbench.solvers.representations._parts import filling
from hybridbench.solvers.representations._parts.vertex_list import (
    Listed,
    VertexList,
    build_vertex_list,
    deactivate,
    is_active,
)


class HybridArrays(NamedTuple):
    rows: Array
    slots: Array
    degree_stack: Array
    active_stack: Array  # the number of active vertices at each mark
    level: Array  # one cell: the number of marks
    vertices: VertexList


class Hybrid(Listed):
    """The structure. Its builds differ in how they read and copy the degree vector."""

    rows: Array
    slots: Array
    degree_stack: Array
    active_stack: Array
    level: Array


class PlainBuild(Plain, Hybrid):
    """It copies only the degrees of the vertices in LIST, so a deleted vertex's may be stale."""


class PlainHybrid(HybridArrays, PlainBuild):
    pass


class Extension:
    """A hybrid with further vectors, which are stacked by the level of its base."""

    base: Hybrid


def build_arrays(graph: Graph, needs: Needs, indexed: bool = True) -> HybridArrays:
    return HybridArrays(
        rows=filling.neighbor_rows(graph, grow=needs.addition),
        slots=filling.index_matrix(graph) if indexed else padded(0, 0),
        degree_stack=vector_stack(degree_counts(graph), needs),
        active_stack=np.zeros(needs.marks + 1, dtype=np.int64),
        level=np.zeros(1, dtype=np.uint64),
        vertices=build_vertex_list(graph.vertices),
    )


def vector_stack(first: Array, needs: Needs) -> Array:
    """Room for a copy of a vector at each mark."""
    stack = stacked(needs.marks + 1, len(first), first_line=48)
    stack[0, : len(first)] = first
    return stack


@operation_with_default
def detach(graph: Hybrid, degree: Array, u: int, v: int) -> None:
    """One half of the paper's DeleteEdge (Figure 2): takes v out of the live part of u's row."""
    last = np.uint16(degree[u] - 1)
    degree[u] = last
    slot = graph.slots[u, v]
    moved = graph.rows[u, last]
    graph.rows[u, slot] = moved
    graph.rows[u, last] = v
    graph.slots[u, moved] = slot
    graph.slots[u, v] = last


@ops.degrees.register(Hybrid)
def _degrees(graph: Hybrid) -> Array:
    return graph.degree_stack[graph.level[0]]


@ops.neighbors.register(Hybrid)
def _neighbors(graph: Hybrid, v: int, buffer: Array) -> Array:
    return graph.rows[np.uint64(v)][: ops.degrees(graph)[np.uint64(v)]]


@ops.adjacent.register(Hybrid)
def _adjacent(graph: Hybrid, u: int, v: int) -> bool:
    return graph.slots[np.uint64(v), np.uint64(u)] < ops.degrees(graph)[np.uint64(v)]


@ops.has_edges.register(PlainBuild)
def _has_edges(graph: PlainBuild, v: int) -> bool:
    return is_active(graph.vertices, v) and ops.degree(graph, v) != 0


@ops.delete_edge.register(Hybrid)
def _delete_edge(graph: Hybrid, u: int, v: int) -> None:
    degree = ops.degrees(graph)
    detach(graph, degree, np.uint16(u), np.uint16(v))
    detach(graph, degree, np.uint16(v), np.uint16(u))


@ops.delete_vertex.register(Hybrid)
def _delete_vertex(graph: Hybrid, v: int) -> None:
    """Figure 4. Emptying v's own row from the back would move nothing, so it is left alone."""
    vertex = np.uint16(v)
    degree = ops.degrees(graph)
    deactivate(graph.vertices, vertex)
    for i in range(degree[vertex]):
        detach(graph, degree, graph.rows[vertex, i], vertex)
    degree[vertex] = 0


@step
def open_level(graph: Hybrid) -> None:
    level = graph.level[0]
    graph.active_stack[level] = graph.vertices.size[0]
    graph.level[0] = level + np.uint64(1)


@step
@ops.mark.register(Hybrid)
def push_degrees(graph: Hybrid) -> None:
    """The paper passes a copy of DEG to each recursive call."""
    above = ops.degrees(graph)
    open_level(graph)
    ops.copy_active(graph, above, ops.degrees(graph))


@step
@ops.undo.register(Hybrid)
def pop_degrees(graph: Hybrid) -> None:
    level = graph.level[0] - np.uint64(1)
    graph.level[0] = level
    graph.vertices.size[0] = graph.active_stack[level]


@ops.active.register(Extension)
def _base_active(graph: Extension) -> Array:
    return ops.active(graph.base)


@ops.undo.register(Extension)
def _base_undo(graph: Extension) -> None:
    ops.undo(graph.base)


class PlainExtension(Plain, Extension):
    pass


@ops.has_edges.register(PlainExtension)
def _extension_has_edges(graph: PlainExtension, v: int) -> bool:
    return is_active(graph.base.vertices, v) and ops.degree(graph, v) != 0
