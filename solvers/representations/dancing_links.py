"""Knuth's dancing links: doubly linked rings, whose nodes keep their own links when taken out.

Invariants:
    node u heads the ring of u, which has a node for each of an active u's degree[u] neighbours
    the node for v in u's ring, and that for u in v's, are each other's `twin`
    a deleted v keeps its ring; only the twins of its nodes are taken out

Undoing in reverse order finds every node's neighbours as it left them, so it needs no search.
"""

from typing import Any, NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.compiler.vectors import padded
from hybridbench.solvers.core.descriptions import Needs, RepresentationKind
from hybridbench.solvers.core.graph import Array, Graph, neighbor_lists
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.representations._parts import trail, vertex_list
from hybridbench.solvers.representations._parts.filling import degree_vector
from hybridbench.solvers.representations._parts.trail import Trail, Trailed
from hybridbench.solvers.representations._parts.vertex_list import VertexList

_NODE = np.dtype([(name, np.uint32) for name in ("next", "previous", "twin", "vertex")])
_TOP = np.dtype([("nodes", np.uint32), ("heads", np.uint32), ("deleted", np.uint32)])


Records = Any  # an array of records, whose fields kernels read as attributes


class _Arrays(NamedTuple):
    nodes: Records
    deleted: Array  # a node of each edge that was deleted on its own, the latest last
    top: Array
    degree: Array
    last_degree: Array
    vertices: VertexList
    trail: Trail


class DancingLinks(_Arrays, Trailed):
    pass


def build(graph: Graph, needs: Needs) -> DancingLinks:
    n, (starts, targets) = graph.vertices, neighbor_lists(graph)
    used = n + len(targets)
    nodes = np.zeros(used + (n * n if needs.addition or needs.contraction else 0), dtype=_NODE)
    nodes["vertex"][n:used] = targets
    nodes["twin"][n:used] = n + np.argsort(targets, kind="stable")
    rings = np.insert(np.arange(n, used), starts[:-1], np.arange(n))  # each head, then its nodes
    following = np.roll(rings, -1)
    following[starts[1:] + np.arange(n)] = np.arange(n)
    nodes["next"][rings], nodes["previous"][following] = following, rings
    return DancingLinks(
        nodes=nodes,
        deleted=np.zeros(graph.edges, dtype=np.uint32),
        top=np.array([(used, n, 0)], dtype=_TOP),
        degree=degree_vector(graph),
        last_degree=padded(n, first_line=8),
        vertices=vertex_list.build_vertex_list(n),
        trail=trail.build_trail(graph, needs),
    )


REPRESENTATION = RepresentationKind("dancing links", build, "#8c510a")


@step
def _take_out(graph: DancingLinks, node: int, owner: int) -> None:
    links = graph.nodes[node]
    graph.nodes[links.previous].next = links.next
    graph.nodes[links.next].previous = links.previous
    graph.degree[owner] -= 1


@step
def _put_back(graph: DancingLinks, node: int, owner: int) -> None:
    links = graph.nodes[node]
    graph.nodes[links.previous].next = node
    graph.nodes[links.next].previous = node
    graph.degree[owner] += 1


@step
def _find(graph: DancingLinks, u: int, v: int) -> int:
    """The node for v in u's ring, or its head."""
    node = graph.nodes[np.uint64(u)].next
    while node != u and graph.nodes[node].vertex != v:
        node = graph.nodes[node].next
    return node


@ops.adjacent.register(DancingLinks)
def _adjacent(graph: DancingLinks, u: int, v: int) -> bool:
    return _find(graph, u, v) != u


@ops.neighbors.register(DancingLinks)
def _neighbors(graph: DancingLinks, v: int, buffer: Array) -> Array:
    node = np.uint32(v)
    around = buffer[: graph.degree[node]]
    for i in range(len(around)):
        node = graph.nodes[node].next
        around[i] = graph.nodes[node].vertex
    return around


@ops.delete_vertex.register(DancingLinks)
def _delete_vertex(graph: DancingLinks, v: int) -> None:
    node = vertex = np.uint32(v)
    vertex_list.deactivate(graph.vertices, vertex)
    for _ in range(graph.degree[vertex]):
        node = graph.nodes[node].next
        _take_out(graph, graph.nodes[node].twin, graph.nodes[node].vertex)
    graph.last_degree[vertex] = graph.degree[vertex]
    graph.degree[vertex] = 0


@trail.revive.register(DancingLinks)
def _revive(graph: DancingLinks, count: int) -> None:
    for place in range(graph.vertices.size[0], count):
        node = np.uint32(graph.vertices.order[np.uint64(place)])
        graph.degree[node] = graph.last_degree[node]
        for _ in range(graph.degree[node]):
            node = graph.nodes[node].next
            _put_back(graph, graph.nodes[node].twin, graph.nodes[node].vertex)
    graph.vertices.size[0] = count


@trail.remove_edge.register(DancingLinks)
def _remove_edge(graph: DancingLinks, u: int, v: int) -> None:
    top = graph.top[0]
    graph.deleted[top.deleted] = _find(graph, u, v)
    node = graph.deleted[top.deleted]
    top.deleted += 1
    _take_out(graph, node, u)
    _take_out(graph, graph.nodes[node].twin, v)


@trail.restore_edge.register(DancingLinks)
def _restore_edge(graph: DancingLinks, u: int, v: int) -> None:
    top = graph.top[0]
    top.deleted -= 1
    node = graph.deleted[top.deleted]
    _put_back(graph, node, u)
    _put_back(graph, graph.nodes[node].twin, v)


@trail.link.register(DancingLinks)
def _link(graph: DancingLinks, u: int, v: int) -> None:
    """An added edge is linked in both directions, so its nodes come in pairs."""
    top = graph.top[0]
    node = top.nodes
    top.nodes += 1
    links = graph.nodes[node]
    links.next, links.previous, links.vertex = graph.nodes[u].next, u, v
    links.twin = node + 1 if (node - top.heads) % 2 == 0 else node - 1
    _put_back(graph, node, u)


@trail.unlink.register(DancingLinks)
def _unlink(graph: DancingLinks, u: int, v: int) -> None:
    """Only the undo of an addition comes here, and finds its node first in the ring."""
    _take_out(graph, graph.nodes[u].next, u)
    graph.top[0].nodes -= 1
