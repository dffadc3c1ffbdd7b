"""Explicit undo.

Every edit is logged and taken back in reverse. Deleted vertices need no entries, since the vertex
list already holds them in order: an edit only notes how many were active when it was made.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.dispatch import operation, operation_with_default
from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.core.descriptions import Needs
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.representations._parts.vertex_list import Listed, deactivate

DELETED, ADDED, HIDDEN = range(3)  # a representation may have further kinds

# For a hidden vertex u, the field `v` holds its degree.
_EDIT = np.dtype([(name, np.uint16) for name in ("kind", "u", "v", "active")])
_MARK = np.dtype([("edits", np.int64), ("active", np.int64)])
_TOP = np.dtype([("edits", np.int64), ("marks", np.int64)])


class Trail(NamedTuple):
    edits: Array
    marks: Array
    top: Array


class Trailed(Listed):
    """A representation whose operations follow from `link`, `unlink` and `revive`.

    Its `delete_vertex` must leave the list that `neighbors` gave for that vertex intact.
    """

    degree: Array
    trail: Trail


def build_trail(graph: Graph, needs: Needs) -> Trail:
    n = graph.vertices
    # A contraction deletes and adds fewer edges than there are vertices left.
    additions = n * n if needs.contraction or needs.addition else 0
    return Trail(
        edits=np.zeros(n + graph.edges + additions + 2 * needs.growth, dtype=_EDIT),
        marks=np.zeros(needs.marks, dtype=_MARK),
        top=np.zeros(1, dtype=_TOP),
    )


@operation
def link(graph: Trailed, u: int, v: int) -> None:
    """Makes v a neighbour of u, in that direction alone and with no entry in the trail."""


@operation
def unlink(graph: Trailed, u: int, v: int) -> None:
    """The inverse of `link`."""


@operation
def revive(graph: Trailed, count: int) -> None:
    """Puts back the latest deleted vertices, with their edges, until `count` are active."""


@operation_with_default
def remove_edge(graph: Trailed, u: int, v: int) -> None:
    unlink(graph, u, v)
    unlink(graph, v, u)


@operation_with_default
def restore_edge(graph: Trailed, u: int, v: int) -> None:
    """Takes back the latest `remove_edge`."""
    link(graph, u, v)
    link(graph, v, u)


@operation_with_default
def take_back(graph: Trailed, kind: int, u: int, v: int) -> None:
    """Undoes an edit that is not to an edge: by default, the hiding of u."""
    graph.vertices.size[0] += 1
    graph.degree[u] = v


@step
def log(graph: Trailed, kind: int, u: int, v: int) -> None:
    top = graph.trail.top[0]
    edit = graph.trail.edits[np.uint64(top.edits)]
    top.edits += 1
    edit.kind = kind
    edit.u = u
    edit.v = v
    edit.active = graph.vertices.size[0]


@step
def hide(graph: Trailed, v: int) -> None:
    """Deletes a vertex without telling its neighbours, which are hidden too."""
    deactivate(graph.vertices, v)
    log(graph, np.int64(HIDDEN), v, graph.degree[v])
    graph.degree[v] = 0


@step
def push_mark(graph: Trailed) -> None:
    top = graph.trail.top[0]
    mark = graph.trail.marks[np.uint64(top.marks)]
    top.marks += 1
    mark.edits = top.edits
    mark.active = graph.vertices.size[0]


@step
def undo_to_mark(graph: Trailed) -> None:
    top = graph.trail.top[0]
    top.marks -= 1
    mark = graph.trail.marks[np.uint64(top.marks)]
    for i in range(top.edits - 1, mark.edits - 1, -1):
        edit = graph.trail.edits[np.uint64(i)]
        u, v = edit.u, edit.v
        if graph.vertices.size[0] < edit.active:
            revive(graph, np.int64(edit.active))
        if edit.kind == DELETED:
            restore_edge(graph, u, v)
        elif edit.kind == ADDED:
            unlink(graph, u, v)
            unlink(graph, v, u)
        else:
            take_back(graph, edit.kind, u, v)
    top.edits = mark.edits
    if graph.vertices.size[0] < mark.active:
        revive(graph, mark.active)


@ops.degrees.register(Trailed)
def _degrees(graph: Trailed) -> Array:
    return graph.degree


@ops.delete_edge.register(Trailed)
def _delete_edge(graph: Trailed, u: int, v: int) -> None:
    first, second = np.uint16(u), np.uint16(v)
    log(graph, np.int64(DELETED), first, second)
    remove_edge(graph, first, second)


@ops.add_edge.register(Trailed)
def _add_edge(graph: Trailed, u: int, v: int) -> None:
    first, second = np.uint16(u), np.uint16(v)
    log(graph, np.int64(ADDED), first, second)
    link(graph, first, second)
    link(graph, second, first)


@ops.contract.register(Trailed)
def _contract(graph: Trailed, u: int, v: int, buffer: Array) -> None:
    around = ops.neighbors(graph, v, buffer)
    ops.delete_vertex(graph, v)
    for i in range(len(around)):
        if around[i] != u and not ops.adjacent(graph, around[i], u):
            ops.add_edge(graph, u, around[i])


@ops.delete_component.register(Trailed)
def _delete_component(graph: Trailed, vertices: Array) -> None:
    for i in range(len(vertices)):
        hide(graph, vertices[i])


@ops.mark.register(Trailed)
def _mark(graph: Trailed) -> None:
    push_mark(graph)


@ops.undo.register(Trailed)
def _undo(graph: Trailed) -> None:
    undo_to_mark(graph)
