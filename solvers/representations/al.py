"""Adjacency lists, tuned: a scan compares a whole vector of cells at a time."""

import numpy as np

from hybridbench.solvers.compiler.intrinsics import lowest_bit
from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.compiler.vectors import LANES, equal_lanes, load, splat
from hybridbench.solvers.core.descriptions import Needs, RepresentationKind
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.operations import paths
from hybridbench.solvers.representations._parts import array_lists, trail
from hybridbench.solvers.representations._parts.array_lists import ArrayLists, ListArrays


class AdjacencyLists(ListArrays, ArrayLists):
    arrays_are_disjoint = True


def build(graph: Graph, needs: Needs) -> AdjacencyLists:
    return AdjacencyLists(*array_lists.build_list_arrays(graph, needs))


REPRESENTATION = RepresentationKind("tuned AL", build, "#e69f00", "al", "tuned")


@step
def find(row: Array, v: int) -> np.uint64:
    """The slot of a vertex that is known to be in the row."""
    start = 0
    matches = equal_lanes(load(row, 0), splat(v))
    while not matches:
        start += LANES
        matches = equal_lanes(load(row, start), splat(v))
    return np.uint64(start) + lowest_bit(matches)


@step
def contains(row: Array, length: int, v: int) -> bool:
    left = np.int64(length)
    start = 0
    while left > LANES:
        if equal_lanes(load(row, start), splat(v)):
            return True
        start += LANES
        left -= LANES
    return np.int64(equal_lanes(load(row, start), splat(v))) & ((1 << left) - 1) != 0


@trail.unlink.register(AdjacencyLists)
def _unlink(graph: AdjacencyLists, u: int, v: int) -> None:
    array_lists.remove_at(graph, u, find(graph.rows[u], v))


@paths.next_neighbor.register(AdjacencyLists)
def _next_neighbor(graph: AdjacencyLists, v: int, first: int, buffer: Array) -> int:
    return paths.next_in_row(graph.rows[np.uint64(v)], ops.degree(graph, v), first)


@ops.adjacent.register(AdjacencyLists)
def _adjacent(graph: AdjacencyLists, u: int, v: int) -> bool:
    return contains(graph.rows[np.uint64(u)], graph.degree[np.uint64(u)], v)
