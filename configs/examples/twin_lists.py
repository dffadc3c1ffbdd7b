"""A representation of one's own: the hybrid without its n x n matrix.

Each entry of an adjacency list knows where its twin, the same edge seen from the other end, lies.
That is all that deletion needs, so deletion and undo cost what the hybrid's do, in O(n + m) memory
plus the degree vectors. The price is the adjacency test, which has to scan a list.

Invariants, with degree = degree_stack[level]:
    target[start[u] : start[u] + degree[u]] are the neighbours of an active u
    twin[twin[i]] == i, and if entry i leads from u to v, then entry twin[i] leads from v to u
    order[position[v]] == v, and v is active if position[v] < active_stack[level]
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hybridbench import representation as api

Array = NDArray[Any]


class TwinLists(NamedTuple):
    start: Array
    target: Array
    twin: Array
    order: Array
    position: Array
    degree_stack: Array
    active_stack: Array
    level: Array


def build(graph: api.Graph, needs: api.Needs) -> TwinLists:
    n = graph.vertices
    start, target = api.neighbor_lists(graph)
    degree_stack = np.zeros((needs.marks + 1, len(api.vertex_vector(n))), dtype=np.uint16)
    degree_stack[0, :n] = np.diff(start)
    return TwinLists(
        start=start.astype(np.uint32),
        target=target,
        # The entries are sorted by (source, target), so sorting by target lists their twins.
        twin=np.argsort(target, kind="stable").astype(np.uint32),
        order=np.arange(n, dtype=np.uint16),
        position=np.arange(n, dtype=np.uint16),
        degree_stack=degree_stack,
        active_stack=np.full(needs.marks + 1, n),
        level=np.zeros(1, dtype=np.uint32),
    )


@api.active.register(TwinLists)
def active(graph: TwinLists) -> Array:
    return graph.order[: graph.active_stack[graph.level[0]]]


@api.degrees.register(TwinLists)
def degrees(graph: TwinLists) -> Array:
    return graph.degree_stack[graph.level[0]]


@api.neighbors.register(TwinLists)
def neighbors(graph: TwinLists, v: int, buffer: Array) -> Array:
    return graph.target[graph.start[v] : graph.start[v] + api.degrees(graph)[v]]


@api.adjacent.register(TwinLists)
def adjacent(graph: TwinLists, u: int, v: int) -> bool:
    for entry in range(graph.start[u], graph.start[u] + api.degrees(graph)[u]):
        if graph.target[entry] == v:
            return True
    return False


@api.inline
def swap_entries(graph: TwinLists, i: int, j: int) -> None:
    twin_of_i, twin_of_j = graph.twin[i], graph.twin[j]
    graph.target[i], graph.target[j] = graph.target[j], graph.target[i]
    graph.twin[i], graph.twin[j] = twin_of_j, twin_of_i
    graph.twin[twin_of_j], graph.twin[twin_of_i] = i, j


@api.delete_vertex.register(TwinLists)
def delete_vertex(graph: TwinLists, v: int) -> None:
    degree = api.degrees(graph)
    for entry in range(graph.start[v], graph.start[v] + degree[v]):
        u = graph.target[entry]
        degree[u] -= 1
        swap_entries(graph, graph.twin[entry], graph.start[u] + degree[u])
    degree[v] = 0

    graph.active_stack[graph.level[0]] -= 1
    last = graph.active_stack[graph.level[0]]
    moved, place = graph.order[last], graph.position[v]
    graph.order[place], graph.position[moved] = moved, place
    graph.order[last], graph.position[v] = v, last


@api.mark.register(TwinLists)
def mark(graph: TwinLists) -> None:
    before = api.degrees(graph)
    graph.active_stack[graph.level[0] + 1] = graph.active_stack[graph.level[0]]
    graph.level[0] += 1
    after = api.degrees(graph)
    for v in range(len(before)):
        after[v] = before[v]


@api.undo.register(TwinLists)
def undo(graph: TwinLists) -> None:
    graph.level[0] -= 1
