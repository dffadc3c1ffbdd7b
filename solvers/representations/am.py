"""The adjacency matrix, tuned: a byte for each pair, and explicit undo.

Invariants:
    u and v are adjacent  <=>  matrix[u, v] and alive[u] and alive[v]
    reach[u] is the number of alive v with matrix[u, v], even for a deleted u
    degree[u] == reach[u] & alive[u], where `alive` is all ones or zero

Deleting a batch leaves the matrix alone and subtracts its rows from `reach`; adding them undoes it.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler import vectors as vec
from hybridbench.solvers.compiler.intrinsics import lowest_bit
from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.compiler.vectors import LANES, Vector, list_buffer, load, padded, splat
from hybridbench.solvers.core.descriptions import Needs, RepresentationKind
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.operations import paths
from hybridbench.solvers.operations.degrees import few_are_active
from hybridbench.solvers.representations._parts.filling import byte_matrix, degree_vector
from hybridbench.solvers.representations._parts.trail import (
    Trail,
    Trailed,
    build_trail,
    hide,
    link,
    revive,
    unlink,
)
from hybridbench.solvers.representations._parts.vertex_list import (
    VertexList,
    build_vertex_list,
    deactivate,
)

ALIVE = 0xFFFF


class _Matrix(NamedTuple):
    matrix: Array
    alive: Array
    reach: Array
    degree: Array
    scratch: Array
    vertices: VertexList
    trail: Trail


class AdjacencyMatrix(_Matrix, Trailed):
    pass


def build_adjacency_matrix(graph: Graph, needs: Needs) -> AdjacencyMatrix:
    n = graph.vertices
    matrix = byte_matrix(graph)
    alive, reach = padded(n, first_line=8), padded(n, first_line=24)
    degree = degree_vector(graph)
    alive[:n] = ALIVE
    reach[:] = degree
    scratch = list_buffer(n, first_line=40)
    return AdjacencyMatrix(
        matrix, alive, reach, degree, scratch, build_vertex_list(n), build_trail(graph, needs)
    )


REPRESENTATION = RepresentationKind(
    "tuned AM", build_adjacency_matrix, "#cc79a7", "am", "tuned", bytes_per_pair=1
)


@link.register(AdjacencyMatrix)
def _link(graph: AdjacencyMatrix, u: int, v: int) -> None:
    graph.matrix[u, v] = 1
    graph.reach[u] += 1
    graph.degree[u] += 1


@unlink.register(AdjacencyMatrix)
def _unlink(graph: AdjacencyMatrix, u: int, v: int) -> None:
    graph.matrix[u, v] = 0
    graph.reach[u] -= 1
    graph.degree[u] -= 1


@step
def _live_cells(graph: AdjacencyMatrix, v: int, start: int) -> Vector:
    return vec.both(load(graph.matrix[v], start), load(graph.alive, start))


@ops.neighbors.register(AdjacencyMatrix)
def _neighbors(graph: AdjacencyMatrix, v: int, buffer: Array) -> Array:
    if few_are_active(graph):
        return ops.keep_adjacent(graph, ops.active(graph), v, buffer)
    count = 0
    for start in range(0, len(graph.alive), LANES):
        found = vec.equal_lanes(_live_cells(graph, np.uint16(v), start), splat(1))
        count = vec.append_lanes(vec.counting_from(start), found, buffer, count)
    return buffer[:count]


@ops.two_neighbors.register(AdjacencyMatrix)
def _two_neighbors(graph: AdjacencyMatrix, v: int, buffer: Array) -> tuple[np.uint16, np.uint16]:
    """Finds the maximum and the sum of the two neighbours' numbers, which needs no branch."""
    higher = sums = splat(0)
    for start in range(0, len(graph.alive), LANES):
        mask = vec.subtract(splat(0), _live_cells(graph, np.uint16(v), start))
        numbers = vec.both(vec.counting_from(start), mask)
        higher, sums = vec.lane_maximum(higher, numbers), vec.add(sums, numbers)
    return np.uint16(vec.total(sums) - vec.largest(higher)), np.uint16(vec.largest(higher))


@ops.adjacent.register(AdjacencyMatrix)
def _adjacent(graph: AdjacencyMatrix, u: int, v: int) -> bool:
    return graph.matrix[np.uint64(v), np.uint64(u)] != 0


@ops.delete_vertex.register(AdjacencyMatrix)
def _delete_vertex(graph: AdjacencyMatrix, v: int) -> None:
    """The textbook way, as Table 1 has it: a scan of the row, and an undo for each edge."""
    around = ops.neighbors(graph, v, graph.scratch)
    for i in range(len(around)):
        ops.delete_edge(graph, v, around[i])
    hide(graph, np.uint16(v))


@step
def _shift_reach(graph: AdjacencyMatrix, start: int, cells: Vector, deleting: bool) -> Vector:
    reach = load(graph.reach, start)
    reach = vec.subtract(reach, cells) if deleting else vec.add(reach, cells)
    vec.store(graph.reach, start, reach)
    return reach


@step
def _shift_degrees(graph: AdjacencyMatrix, vertices: Array, deleting: bool) -> None:
    """Takes the rows two at a time, which halves the writes."""
    odd = len(vertices) & 1
    for i in range(odd, len(vertices), 2):
        first, second = graph.matrix[vertices[i]], graph.matrix[vertices[i + 1]]
        for start in range(0, len(graph.alive), LANES):
            _shift_reach(graph, start, vec.add(load(first, start), load(second, start)), deleting)
    for start in range(0, len(graph.alive), LANES):
        cells = vec.both(load(graph.matrix[vertices[0]], start), splat(odd))
        reach = _shift_reach(graph, start, cells, deleting)
        vec.store(graph.degree, start, vec.both(reach, load(graph.alive, start)))


@ops.delete_vertices.register(AdjacencyMatrix)
def _delete_vertices(graph: AdjacencyMatrix, vertices: Array) -> None:
    for i in range(len(vertices)):
        deactivate(graph.vertices, vertices[i])
        graph.alive[vertices[i]] = 0
    _shift_degrees(graph, vertices, True)


@revive.register(AdjacencyMatrix)
def _revive(graph: AdjacencyMatrix, count: int) -> None:
    vertices = graph.vertices.order[graph.vertices.size[0] : count]
    graph.vertices.size[0] = count
    for i in range(len(vertices)):
        graph.alive[vertices[i]] = ALIVE
    _shift_degrees(graph, vertices, False)


@paths.next_neighbor.register(AdjacencyMatrix)
def _next_neighbor(graph: AdjacencyMatrix, v: int, first: int, buffer: Array) -> int | np.int64:
    for start in range(first & -LANES, len(graph.alive), LANES):
        found = vec.equal_lanes(load(graph.matrix[np.uint64(v)], start), splat(1))
        found &= np.uint64(-1 << max(first - start, 0))
        if found:
            return start + np.int64(lowest_bit(found))
    return paths.NOT_FOUND


@ops.supersets.register(AdjacencyMatrix)
def _supersets(graph: AdjacencyMatrix, members: Array, buffer: Array) -> Array:
    count = 0
    for start in range(0, len(graph.alive), LANES):
        common = _live_cells(graph, members[0], start)
        if vec.equal_lanes(common, splat(1)):
            for i in range(1, len(members)):
                common = vec.both(common, load(graph.matrix[members[i]], start))
            count = vec.append_lanes(
                vec.counting_from(start), vec.equal_lanes(common, splat(1)), buffer, count
            )
    return buffer[:count]
