"""Adjacency lists (AL): rows in one array, scan-and-swap deletion and explicit undo.

Invariants:
    rows[u, :degree[u]] are the neighbours of an active u
    rows[v, :last_degree[v]] are those that a deleted v had, which an undo links to it again

A scan compares a whole vector of cells at a time.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.core import operations as ops
from hybridbench.solvers.core.descriptions import Needs, RepresentationKind
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.core.intrinsics import lowest_bit
from hybridbench.solvers.core.vectors import LANES, equal_lanes, load, padded, splat
from hybridbench.solvers.representations._parts.trail import (
    Trail,
    Trailed,
    build_trail,
    link,
    revive,
    unlink,
)
from hybridbench.solvers.representations._parts.vertex_list import (
    VertexList,
    arcs,
    build_vertex_list,
    deactivate,
    degree_vector,
)


class _Lists(NamedTuple):
    rows: Array
    degree: Array
    last_degree: Array
    vertices: VertexList
    trail: Trail


class AdjacencyLists(_Lists, Trailed):
    pass


def build_adjacency_lists(graph: Graph, needs: Needs) -> AdjacencyLists:
    n = graph.vertices
    degree = degree_vector(graph)
    sources, targets, places = arcs(graph)
    rows = padded(n, n if needs.addition or needs.contraction else int(degree.max()))
    rows[sources, places] = targets
    return AdjacencyLists(
        rows=rows,
        degree=degree,
        last_degree=padded(n, first_line=8),
        vertices=build_vertex_list(n),
        trail=build_trail(graph, needs),
    )


REPRESENTATION = RepresentationKind("AL", build_adjacency_lists, "#d55e00")


@link.register(AdjacencyLists)
def _link(graph: AdjacencyLists, u: int, v: int) -> None:
    end = graph.degree[u]
    graph.rows[u, end] = v
    graph.degree[u] = end + 1


@unlink.register(AdjacencyLists)
def _unlink(graph: AdjacencyLists, u: int, v: int) -> None:
    row = graph.rows[u]
    start = 0
    matches = equal_lanes(load(row, 0), splat(v))
    while not matches:
        start += LANES
        matches = equal_lanes(load(row, start), splat(v))
    last = np.uint16(graph.degree[u] - 1)
    graph.degree[u] = last
    row[np.uint64(start) + lowest_bit(matches)] = row[last]


@ops.neighbors.register(AdjacencyLists)
def _neighbors(graph: AdjacencyLists, v: int, buffer: Array) -> Array:
    return graph.rows[np.uint64(v)][: graph.degree[np.uint64(v)]]


@ops.adjacent.register(AdjacencyLists)
def _adjacent(graph: AdjacencyLists, u: int, v: int) -> bool:
    row = graph.rows[np.uint64(u)]
    left = np.int64(graph.degree[np.uint64(u)])
    start = 0
    while left > LANES:
        if equal_lanes(load(row, start), splat(v)):
            return True
        start += LANES
        left -= LANES
    return np.int64(equal_lanes(load(row, start), splat(v))) & ((1 << left) - 1) != 0


@ops.delete_vertex.register(AdjacencyLists)
def _delete_vertex(graph: AdjacencyLists, v: int) -> None:
    vertex = np.uint16(v)
    count = graph.degree[vertex]
    deactivate(graph.vertices, vertex)
    for i in range(count):
        unlink(graph, graph.rows[vertex, i], vertex)
    graph.last_degree[vertex] = count
    graph.degree[vertex] = 0


@revive.register(AdjacencyLists)
def _revive(graph: AdjacencyLists, count: int) -> None:
    for place in range(graph.vertices.size[0], count):
        v = graph.vertices.order[np.uint64(place)]
        graph.degree[v] = graph.last_degree[v]
        for i in range(graph.last_degree[v]):
            link(graph, graph.rows[v, i], v)
    graph.vertices.size[0] = count


@ops.sees_later.register(AdjacencyLists)
def _sees_later(graph: AdjacencyLists, y: int, around: Array, i: int, flags: Array) -> bool:
    """A short row is compared with each later vertex at once; a long one is read only once."""
    x = around[np.uint64(i)]
    if graph.degree[x] <= LANES:
        return ops.short_row_sees_later(graph.rows[x], graph.degree[x], around, i)
    seen = 0
    for j in range(graph.degree[x]):
        seen += flags[graph.rows[x, j]]
    return seen == len(around) - 1
