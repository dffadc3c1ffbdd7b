"""The local reduction rules: degrees 0, 1 and 2, and unconfined vertices.

Each rule leaves a graph whose largest independent set is smaller by a known amount.

Invariants: the graph is `matrix` restricted to `alive`; degree[v] counts v's living neighbours;
`low` holds every living vertex of degree at most 2.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import inline, kernel, subroutine
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.modern import bitsets
from hybridbench.solvers.modern.bitsets import ONE, signed
from hybridbench.solvers.modern.meter import counters

LARGEST_CONFINING_SET = 16
SEVERAL = -2

TALLY = counters("remaining", "taken", "folds", "last_tested")


class Reduction(NamedTuple):
    """A graph under reduction, with what is needed to lift a solution back."""

    matrix: Array
    alive: Array
    degree: Array
    low: Array
    untested: Array  # vertices that are due for the unconfined test
    taken: Array  # flags of the vertices put in the independent set
    folds: Array  # rows (centre, kept, merged)
    tally: Array
    listing: Array
    outside: Array  # in the unconfined test: living vertices outside N[S]
    touched_once: Array  # in the unconfined test: vertices with one neighbour in S


def new_reduction(graph: Graph) -> Reduction:
    """Lays out the graph, with no rule applied yet."""
    vertices = graph.vertices
    matrix = bitsets.adjacency_matrix(graph)
    degree = np.bitwise_count(matrix).sum(axis=1, dtype=np.int32)
    return Reduction(
        matrix=matrix,
        alive=bitsets.full(vertices),
        degree=degree,
        low=bitsets.from_flags(degree <= 2),
        untested=bitsets.empty(vertices),
        taken=np.zeros(vertices, np.bool_),
        folds=np.zeros((vertices // 2, 3), np.uint16),
        tally=np.array([(vertices, 0, 0, 0)], TALLY),
        listing=np.zeros(vertices, np.uint16),
        outside=bitsets.empty(vertices),
        touched_once=bitsets.empty(vertices),
    )


def unfold(reduction: Reduction, independent: Array) -> None:
    """Turns the flags of an independent set of the reduced graph into those of the original."""
    independent |= reduction.taken
    for centre, kept, merged in reduction.folds[: reduction.tally["folds"][0]][::-1].tolist():
        independent[merged if independent[kept] else centre] = True


@inline
def work_per_node(matrix: Array) -> int:
    """The words that a node of reduction may read. It grows with the graph, as later nodes do."""
    return 500_000 + 8 * matrix.size


@subroutine
def _remove(reduction: Reduction, vertex: int) -> None:
    bitsets.discard(reduction.alive, vertex)
    reduction.tally[0].remaining -= 1
    for neighbor in bitsets.each_common(reduction.matrix[vertex], reduction.alive):
        reduction.degree[neighbor] -= 1
        bitsets.insert(reduction.untested, neighbor)
        if reduction.degree[neighbor] <= 2:
            bitsets.insert(reduction.low, neighbor)


@subroutine
def take(reduction: Reduction, vertex: int) -> None:
    """Puts a vertex in the independent set, and its neighbours in the cover."""
    reduction.taken[vertex] = True
    reduction.tally[0].taken += 1
    for neighbor in bitsets.each_common(reduction.matrix[vertex], reduction.alive):
        _remove(reduction, signed(neighbor))
    _remove(reduction, vertex)


@inline
def _fold(reduction: Reduction, centre: int, kept: int, merged: int) -> None:
    """Replaces the path kept-centre-merged by `kept`, which then stands for both ends."""
    matrix = reduction.matrix
    tally = reduction.tally[0]
    reduction.folds[tally.folds, 0] = centre
    reduction.folds[tally.folds, 1] = kept
    reduction.folds[tally.folds, 2] = merged
    tally.folds += 1
    for neighbor in bitsets.each_common(matrix[merged], reduction.alive):
        if not bitsets.contains(matrix[kept], neighbor):
            bitsets.insert(matrix[kept], neighbor)
            bitsets.insert(matrix[neighbor], kept)
            reduction.degree[kept] += 1
            reduction.degree[neighbor] += 1
    _remove(reduction, merged)
    _remove(reduction, centre)


@inline
def _reduce_low_degree(reduction: Reduction, vertex: int) -> None:
    if bitsets.list_common(reduction.matrix[vertex], reduction.alive, reduction.listing) == 2:
        kept = signed(reduction.listing[0])
        merged = signed(reduction.listing[1])
        if reduction.degree[kept] < reduction.degree[merged]:
            kept, merged = merged, kept
        if not bitsets.contains(reduction.matrix[kept], merged):
            _fold(reduction, vertex, kept, merged)
            return
    take(reduction, vertex)


@inline
def _only_common(first: Array, second: Array) -> int:
    """The one vertex of the intersection, -1 if it is empty, or SEVERAL."""
    only = -1
    for index in range(len(first)):
        word = first[index] & second[index]
        if word:
            if only >= 0 or word & (word - ONE):
                return SEVERAL
            only = bitsets.lowest(index, word)
    return only


@inline
def _is_unconfined(reduction: Reduction, vertex: int) -> tuple[bool, int]:
    """Whether some largest independent set avoids the vertex, and the rows read to find out.

    Suppose that all of them contain S = {vertex}. A vertex with one neighbour in S could replace
    that neighbour, unless the set also holds one of its neighbours outside N[S]. If it has none,
    that is a contradiction; if it has one, S grows by it. Domination is the case |S| = 1.
    """
    matrix, outside, touched_once = reduction.matrix, reduction.outside, reduction.touched_once
    for index in range(len(outside)):
        outside[index] = reduction.alive[index]
        touched_once[index] = 0
    rows = 0
    forced = vertex
    for _ in range(LARGEST_CONFINING_SET):
        bitsets.discard(outside, forced)
        for index in range(len(outside)):
            neighbors = matrix[forced, index]
            touched_once[index] = touched_once[index] & ~neighbors | outside[index] & neighbors
            outside[index] &= ~neighbors
        forced = -1
        for rival in bitsets.each_common(touched_once, touched_once):
            rows += 1
            escape = _only_common(matrix[rival], outside)
            if escape == -1:
                return True, rows
            forced = max(forced, escape)
        if forced < 0:
            break
    return False, rows


@inline
def _next_untested(reduction: Reduction) -> int:
    """The next vertex that is due, or -1. It goes round, so that all get their turn."""
    tally = reduction.tally[0]
    vertices = len(reduction.degree)
    vertex = tally.last_tested
    for _ in range(vertices):
        vertex = vertex + 1 if vertex + 1 < vertices else 0
        if bitsets.contains(reduction.untested, vertex) and bitsets.contains(
            reduction.alive, vertex
        ):
            tally.last_tested = vertex
            return vertex
    return -1


@kernel
def apply_rules(reduction: Reduction) -> bool:
    """Does one node of work on the vertices that are due. Returns whether any may be left."""
    work = 0
    while work < work_per_node(reduction.matrix):
        rows = 4
        vertex = bitsets.first_common(reduction.low, reduction.alive)
        if vertex >= 0:
            bitsets.discard(reduction.low, vertex)
            if reduction.degree[vertex] <= 2:
                _reduce_low_degree(reduction, vertex)
        else:
            vertex = _next_untested(reduction)
            if vertex < 0:
                return False
            bitsets.discard(reduction.untested, vertex)
            unconfined, rows_read = _is_unconfined(reduction, vertex)
            rows += rows_read
            if unconfined:
                _remove(reduction, vertex)
        work += rows * (len(reduction.alive) + 4)
    return True
