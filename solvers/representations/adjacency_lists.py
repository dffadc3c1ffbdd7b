"""Adjacency lists (AL): rows in one array, scan-and-swap deletion and explicit undo.

Invariants:
    rows[u, :degree[u]] are the neighbours of an active u
    rows[v, :last_degree[v]] are those that a deleted v had, which an undo links to it again

A scan compares a whole vector of cells at a time.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.graph import Array, Graph
from hybridbench.solvers.intrinsics import lowest_bit
from hybridbench.solvers.jit import step
from hybridbench.solvers.representations import operations as ops
from hybridbench.solvers.representations.operations import NO_VERTEX, Needs
from hybridbench.solvers.representations.trail import (
    Trail,
    build_trail,
    link,
    revive,
    unlink,
    use_trail,
)
from hybridbench.solvers.representations.vertex_list import (
    VertexList,
    arcs,
    build_vertex_list,
    deactivate,
    degree_vector,
)
from hybridbench.solvers.vectors import LANES, equal_lanes, load, padded, splat


class AdjacencyLists(NamedTuple):
    rows: Array
    degree: Array
    last_degree: Array
    seen: Array  # all zero between operations
    vertices: VertexList
    trail: Trail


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
        seen=padded(n, dtype=np.uint8, first_line=40),
        vertices=build_vertex_list(n),
        trail=build_trail(graph, needs),
    )


use_trail(AdjacencyLists)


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


@step
def _set_seen(graph: AdjacencyLists, vertices: Array, value: bool) -> None:
    for i in range(len(vertices)):
        graph.seen[vertices[i]] = value


@step
def _count_seen(graph: AdjacencyLists, u: int) -> int:
    count = 0
    for i in range(graph.degree[u]):
        count += graph.seen[graph.rows[u, i]]
    return count


@ops.open_pair.register(AdjacencyLists)
def _open_pair(graph: AdjacencyLists, y: int, around: Array) -> tuple[np.int64, np.int64]:
    """Counts each neighbour's edges into `around`, which spares a scan for every pair."""
    _set_seen(graph, around, True)
    i = 0
    while i < len(around) - 1 and _count_seen(graph, around[i]) == len(around) - 1:
        i += 1
    _set_seen(graph, around, False)
    for j in range(i + 1, len(around)):
        if not ops.adjacent(graph, around[i], around[j]):
            return np.int64(around[i]), np.int64(around[j])
    return np.int64(NO_VERTEX), np.int64(NO_VERTEX)
