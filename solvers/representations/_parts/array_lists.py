"""Adjacency lists as rows of one array, with deletion by a swap and explicit undo.

Invariants:
    rows[u, :degree[u]] are the neighbours of an active u
    rows[v, :last_degree[v]] are the neighbours that a deleted v had, for an undo to put back

What differs between the builds is how they find a vertex in a row: `unlink` and `adjacent`.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.compiler.vectors import padded
from hybridbench.solvers.core.descriptions import Needs
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.representations._parts import filling, trail, vertex_list
from hybridbench.solvers.representations._parts.trail import Trail, Trailed
from hybridbench.solvers.representations._parts.vertex_list import VertexList


class ListArrays(NamedTuple):
    rows: Array
    degree: Array
    last_degree: Array
    vertices: VertexList
    trail: Trail


class ArrayLists(Trailed):
    rows: Array
    last_degree: Array


def build_list_arrays(graph: Graph, needs: Needs) -> ListArrays:
    may_grow = needs.addition or needs.contraction or needs.growth > 0
    return ListArrays(
        rows=filling.neighbor_rows(graph, may_grow),
        degree=filling.degree_vector(graph),
        last_degree=padded(graph.vertices, first_line=8),
        vertices=vertex_list.build_vertex_list(graph.vertices),
        trail=trail.build_trail(graph, needs),
    )


@step
def append(graph: ArrayLists, u: int, v: int) -> np.uint16:
    """Puts v at the end of u's row, and returns its slot."""
    end = graph.degree[u]
    graph.rows[u, end] = v
    graph.degree[u] = end + 1
    return end


@step
def remove_at(graph: ArrayLists, u: int, slot: int) -> np.uint16:
    """Moves the last neighbour of u into the slot, and returns it."""
    last = np.uint16(graph.degree[u] - 1)
    graph.degree[u] = last
    moved = graph.rows[u, last]
    graph.rows[u, slot] = moved
    return moved


@trail.link.register(ArrayLists)
def _link(graph: ArrayLists, u: int, v: int) -> None:
    append(graph, u, v)


@ops.neighbors.register(ArrayLists)
def _neighbors(graph: ArrayLists, v: int, buffer: Array) -> Array:
    return graph.rows[np.uint64(v)][: graph.degree[np.uint64(v)]]


@ops.delete_vertex.register(ArrayLists)
def _delete_vertex(graph: ArrayLists, v: int) -> None:
    vertex = np.uint16(v)
    count = graph.degree[vertex]
    vertex_list.deactivate(graph.vertices, vertex)
    for i in range(count):
        trail.unlink(graph, graph.rows[vertex, i], vertex)
    graph.last_degree[vertex] = count
    graph.degree[vertex] = 0


@trail.revive.register(ArrayLists)
def _revive(graph: ArrayLists, count: int) -> None:
    for place in range(graph.vertices.size[0], count):
        v = graph.vertices.order[np.uint64(place)]
        graph.degree[v] = graph.last_degree[v]
        for i in range(graph.last_degree[v]):
            trail.link(graph, graph.rows[v, i], v)
    graph.vertices.size[0] = count
