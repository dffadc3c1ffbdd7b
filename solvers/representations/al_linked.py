"""The other reading of the paper's baseline: singly linked lists with explicit undo. A plain build.

Invariants:
    node u is the head of u's list, which has degree[u] further nodes for an active u
    a deleted v keeps its list, of last_degree[v] nodes, which an undo links to it again
    the nodes that are in no list are those from `unused` on, and the chain from `freed`

Nodes come from one pool, and each list starts in consecutive ones, which is kinder to the cache
than malloc would be.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.vectors import padded
from hybridbench.solvers.core.descriptions import Needs, RepresentationKind
from hybridbench.solvers.core.graph import Array, Graph, neighbor_lists
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.operations.plain import Plain
from hybridbench.solvers.representations._parts import trail, vertex_list
from hybridbench.solvers.representations._parts.filling import degree_vector
from hybridbench.solvers.representations._parts.trail import Trail, Trailed
from hybridbench.solvers.representations._parts.vertex_list import VertexList

END = 0  # node 0 is a head, so nothing points to it
_NODE = np.dtype([("next", np.uint32), ("vertex", np.uint16)], align=True)
_POOL = np.dtype([("freed", np.uint32), ("unused", np.uint32)])


class _Arrays(NamedTuple):
    nodes: Array
    pool: Array
    degree: Array
    last_degree: Array
    vertices: VertexList
    trail: Trail


class LinkedLists(Plain, _Arrays, Trailed):
    pass


def build(graph: Graph, needs: Needs) -> LinkedLists:
    n, (starts, targets) = graph.vertices, neighbor_lists(graph)
    used = n + len(targets)
    nodes = np.zeros(used + (n * n if needs.addition or needs.contraction else 0), dtype=_NODE)
    nodes["vertex"][n:used] = targets
    nodes["next"][n:used] = np.arange(n, used) + 1
    listed = np.flatnonzero(np.diff(starts))
    nodes["next"][listed] = n + starts[listed]
    nodes["next"][n + starts[listed + 1] - 1] = END
    return LinkedLists(
        nodes=nodes,
        pool=np.array([(END, used)], dtype=_POOL),
        degree=degree_vector(graph),
        last_degree=padded(n, first_line=8),
        vertices=vertex_list.build_vertex_list(n),
        trail=trail.build_trail(graph, needs),
    )


REPRESENTATION = RepresentationKind("linked AL", build, None, None, "plain")


@trail.link.register(LinkedLists)
def _link(graph: LinkedLists, u: int, v: int) -> None:
    nodes, pool = graph.nodes, graph.pool[0]
    node = pool.freed
    if node == END:
        node = pool.unused
        pool.unused += 1
    else:
        pool.freed = nodes[node].next
    nodes[node].vertex = v
    nodes[node].next = nodes[u].next
    nodes[u].next = node
    graph.degree[u] += 1


@trail.unlink.register(LinkedLists)
def _unlink(graph: LinkedLists, u: int, v: int) -> None:
    nodes, pool = graph.nodes, graph.pool[0]
    before, node = np.uint32(u), nodes[u].next
    while nodes[node].vertex != v:
        before, node = node, nodes[node].next
    nodes[before].next = nodes[node].next
    nodes[node].next = pool.freed
    pool.freed = node
    graph.degree[u] -= 1


@ops.neighbors.register(LinkedLists)
def _neighbors(graph: LinkedLists, v: int, buffer: Array) -> Array:
    node = np.uint32(v)
    around = buffer[: graph.degree[node]]
    for i in range(len(around)):
        node = graph.nodes[node].next
        around[i] = graph.nodes[node].vertex
    return around


@ops.adjacent.register(LinkedLists)
def _adjacent(graph: LinkedLists, u: int, v: int) -> bool:
    node = graph.nodes[np.uint64(u)].next
    while node != END and graph.nodes[node].vertex != v:
        node = graph.nodes[node].next
    return node != END


@ops.delete_vertex.register(LinkedLists)
def _delete_vertex(graph: LinkedLists, v: int) -> None:
    vertex = np.uint16(v)
    vertex_list.deactivate(graph.vertices, vertex)
    node = graph.nodes[vertex].next
    while node != END:
        trail.unlink(graph, graph.nodes[node].vertex, vertex)
        node = graph.nodes[node].next
    graph.last_degree[vertex] = graph.degree[vertex]
    graph.degree[vertex] = 0


@trail.revive.register(LinkedLists)
def _revive(graph: LinkedLists, count: int) -> None:
    for place in range(graph.vertices.size[0], count):
        v = graph.vertices.order[np.uint64(place)]
        graph.degree[v] = graph.last_degree[v]
        node = graph.nodes[v].next
        while node != END:
            trail.link(graph, graph.nodes[node].vertex, v)
            node = graph.nodes[node].next
    graph.vertices.size[0] = count
