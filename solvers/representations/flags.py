"""Lists that a deletion never changes, with a flag and a degree for each vertex, as in Akiba and
Iwata's Vertex Cover solver. Scans compare a vector of cells at a time, as tuned AL's do.

Invariants:
    rows[u, :length[u]] are the neighbours of u, deleted ones included
    degree[u] is the number of those that are alive, or zero if u is not

Only edits to edges change a list, and they are undone explicitly.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.vectors import padded
from hybridbench.solvers.core.descriptions import Needs, RepresentationKind
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.operations import paths
from hybridbench.solvers.representations._parts import filling, trail, vertex_list
from hybridbench.solvers.representations._parts.trail import Trail, Trailed
from hybridbench.solvers.representations._parts.vertex_list import VertexList
from hybridbench.solvers.representations.al import contains, find


class _Arrays(NamedTuple):
    rows: Array
    length: Array
    alive: Array
    degree: Array
    last_degree: Array
    vertices: VertexList
    trail: Trail


class Flags(_Arrays, Trailed):
    pass


def build(graph: Graph, needs: Needs) -> Flags:
    alive = padded(graph.vertices, dtype=np.uint8, first_line=40)
    alive.fill(1)
    length = padded(graph.vertices, first_line=24)
    length[:] = degree = filling.degree_vector(graph)
    return Flags(
        rows=filling.neighbor_rows(graph, grow=needs.addition or needs.contraction),
        length=length,
        alive=alive,
        degree=degree,
        last_degree=padded(graph.vertices, first_line=8),
        vertices=vertex_list.build_vertex_list(graph.vertices),
        trail=trail.build_trail(graph, needs),
    )


REPRESENTATION = RepresentationKind("flags", build, "#6a3d9a")


@trail.link.register(Flags)
def _link(graph: Flags, u: int, v: int) -> None:
    graph.rows[u, graph.length[u]] = v
    graph.length[u] += 1
    graph.degree[u] += 1


@trail.unlink.register(Flags)
def _unlink(graph: Flags, u: int, v: int) -> None:
    graph.length[u] -= 1
    graph.degree[u] -= 1
    graph.rows[u, find(graph.rows[u], v)] = graph.rows[u, graph.length[u]]


@ops.neighbors.register(Flags)
def _neighbors(graph: Flags, v: int, buffer: Array) -> Array:
    row = graph.rows[np.uint64(v)]
    count = 0
    for i in range(graph.length[np.uint64(v)]):
        buffer[np.uint64(count)] = row[i]
        count += graph.alive[row[i]]
    return buffer[:count]


@paths.next_neighbor.register(Flags)
def _next_neighbor(graph: Flags, v: int, first: int, buffer: Array) -> int:
    return paths.next_in_row(graph.rows[np.uint64(v)], np.int64(graph.length[np.uint64(v)]), first)


@ops.adjacent.register(Flags)
def _adjacent(graph: Flags, u: int, v: int) -> bool:
    return contains(graph.rows[np.uint64(u)], graph.length[np.uint64(u)], v)


@ops.delete_vertex.register(Flags)
def _delete_vertex(graph: Flags, v: int) -> None:
    vertex = np.uint16(v)
    vertex_list.deactivate(graph.vertices, vertex)
    graph.alive[vertex] = 0
    for i in range(graph.length[vertex]):
        graph.degree[graph.rows[vertex, i]] -= graph.alive[graph.rows[vertex, i]]
    graph.last_degree[vertex] = graph.degree[vertex]
    graph.degree[vertex] = 0


@trail.revive.register(Flags)
def _revive(graph: Flags, count: int) -> None:
    for place in range(graph.vertices.size[0], count):
        v = graph.vertices.order[np.uint64(place)]
        for i in range(graph.length[v]):
            graph.degree[graph.rows[v, i]] += graph.alive[graph.rows[v, i]]
        graph.alive[v] = 1
        graph.degree[v] = graph.last_degree[v]
    graph.vertices.size[0] = count
