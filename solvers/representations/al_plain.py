"""The paper's baseline: adjacency lists that are scanned one cell at a time, with explicit undo."""

import numpy as np

from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.core.descriptions import Needs, RepresentationKind
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.operations.plain import Plain
from hybridbench.solvers.representations._parts import array_lists, trail
from hybridbench.solvers.representations._parts.array_lists import ArrayLists, ListArrays


class PlainLists(Plain, ListArrays, ArrayLists):
    pass


def build(graph: Graph, needs: Needs) -> PlainLists:
    return PlainLists(*array_lists.build_list_arrays(graph, needs))


REPRESENTATION = RepresentationKind("plain AL", build, "#d55e00", "al", "plain")


@step
def find(row: Array, v: int) -> np.uint64:
    """The slot of a vertex that is known to be in the row."""
    slot = np.uint64(0)
    while row[slot] != v:
        slot += np.uint64(1)
    return slot


@step
def contains(cells: Array, v: int) -> bool:
    for i in range(len(cells)):
        if cells[i] == v:
            return True
    return False


@trail.unlink.register(PlainLists)
def _unlink(graph: PlainLists, u: int, v: int) -> None:
    array_lists.remove_at(graph, u, find(graph.rows[u], v))


@ops.adjacent.register(PlainLists)
def _adjacent(graph: PlainLists, u: int, v: int) -> bool:
    return contains(graph.rows[np.uint64(u)][: graph.degree[np.uint64(u)]], np.uint16(v))
