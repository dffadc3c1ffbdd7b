"""The adjacency matrix of the paper's Table 1: a byte for each pair, read one at a time.

Invariants:
    active u and v are adjacent  <=>  matrix[u, v]
    lost[:top] lists the last_degree[v] neighbours of each deleted v, the latest last

Deleting a vertex reads its row through LIST and leaves the matrix alone. The undo needs no scan.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.vectors import padded
from hybridbench.solvers.core.descriptions import Needs, RepresentationKind
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.operations.plain import Plain
from hybridbench.solvers.representations._parts import trail, vertex_list
from hybridbench.solvers.representations._parts.filling import byte_matrix, degree_vector
from hybridbench.solvers.representations._parts.trail import Trail, Trailed
from hybridbench.solvers.representations._parts.vertex_list import VertexList


class _Arrays(NamedTuple):
    matrix: Array
    degree: Array
    last_degree: Array
    lost: Array
    top: Array  # one cell
    vertices: VertexList
    trail: Trail


class PlainMatrix(Plain, _Arrays, Trailed):
    pass


def build(graph: Graph, needs: Needs) -> PlainMatrix:
    edits = trail.build_trail(graph, needs)
    return PlainMatrix(
        matrix=byte_matrix(graph),
        degree=degree_vector(graph),
        last_degree=padded(graph.vertices, first_line=8),
        lost=np.zeros(len(edits.edits), dtype=np.uint16),
        top=np.zeros(1, dtype=np.uint64),
        vertices=vertex_list.build_vertex_list(graph.vertices),
        trail=edits,
    )


REPRESENTATION = RepresentationKind("plain AM", build, "#8e2a63", "am", "plain", bytes_per_pair=1)


@trail.link.register(PlainMatrix)
def _link(graph: PlainMatrix, u: int, v: int) -> None:
    graph.matrix[u, v] = 1
    graph.degree[u] += 1


@trail.unlink.register(PlainMatrix)
def _unlink(graph: PlainMatrix, u: int, v: int) -> None:
    graph.matrix[u, v] = 0
    graph.degree[u] -= 1


@ops.adjacent.register(PlainMatrix)
def _adjacent(graph: PlainMatrix, u: int, v: int) -> bool:
    return graph.matrix[np.uint64(v), np.uint64(u)] != 0


@ops.neighbors.register(PlainMatrix)
def _neighbors(graph: PlainMatrix, v: int, buffer: Array) -> Array:
    return ops.keep_adjacent(graph, ops.active(graph), v, buffer)


@ops.delete_vertex.register(PlainMatrix)
def _delete_vertex(graph: PlainMatrix, v: int) -> None:
    vertex = np.uint16(v)
    vertex_list.deactivate(graph.vertices, vertex)
    around = ops.neighbors(graph, vertex, graph.lost[graph.top[0] :])
    for i in range(len(around)):
        graph.degree[around[i]] -= 1
    graph.top[0] += graph.degree[vertex]
    graph.last_degree[vertex] = graph.degree[vertex]
    graph.degree[vertex] = 0


@trail.revive.register(PlainMatrix)
def _revive(graph: PlainMatrix, count: int) -> None:
    for place in range(graph.vertices.size[0], count):
        v = graph.vertices.order[np.uint64(place)]
        graph.degree[v] = graph.last_degree[v]
        graph.top[0] -= graph.last_degree[v]
        around = graph.lost[graph.top[0] :][: graph.last_degree[v]]
        for i in range(len(around)):
            graph.degree[around[i]] += 1
    graph.vertices.size[0] = count
