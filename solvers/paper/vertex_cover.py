"""Vertex Cover by branching on a vertex of maximum degree (Tables 2 and 3).

`taken[:size]` lists the steps that led to a node, each of which adds one vertex to the cover. A
step is a vertex, or with FOLDED added the middle vertex of a fold.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.graph import Array, Graph
from hybridbench.solvers.intrinsics import lowest_bit
from hybridbench.solvers.dispatch import operation
from hybridbench.solvers.jit import step
from hybridbench.solvers.paper.survey import lowest_with_degree, survey
from hybridbench.solvers.paper.walk import Cursor, Frame, Rules, allows, enter, note, record, visit
from hybridbench.solvers.representations import operations as ops
from hybridbench.solvers.representations.operations import NO_VERTEX, Representation, copy_cells
from hybridbench.solvers.vectors import LANES, equal_lanes, load, padded, splat

FOLDED = 0x8000
TAKE_VERTEX, TAKE_NEIGHBORS = range(2)


class Cover(NamedTuple):
    taken: Array
    witness: Array
    buffer: Array


class FoldingCover(NamedTuple):
    taken: Array
    witness: Array
    buffer: Array
    kept: Array  # for each fold, the neighbour that stands for all three vertices
    absorbed: Array  # and the other neighbour
    in_cover: Array


def cover_rules(graph: Graph) -> Cover:
    return Cover(*(padded(graph.vertices + 1, first_line=line) for line in (4, 12, 20)))


def folding_rules(graph: Graph) -> FoldingCover:
    extras = (padded(graph.vertices + 1, first_line=line) for line in (28, 36, 44))
    return FoldingCover(*cover_rules(graph), *extras)


@operation
def _fold(rules: Rules, graph: Representation, size: int) -> None:
    """Folds the lowest vertex of degree two if these rules fold, and says whether they do."""


@operation
def _write_witness(rules: Rules, size: int) -> None:
    """Turns the steps into a cover of the input graph."""


@_fold.register(Cover)
def _never_fold(rules: Cover, graph: Representation, size: int) -> bool:
    return False


@_write_witness.register(Cover)
def _copy_steps(rules: Cover, size: int) -> None:
    copy_cells(rules.taken[:size], rules.witness, 0)


@_fold.register(FoldingCover)
def _fold_lowest(rules: FoldingCover, graph: Representation, size: int) -> bool:
    """Section 4.6: two contractions merge a vertex and its two neighbours."""
    middle = np.uint16(lowest_with_degree(ops.degrees(graph), 0, 2))
    around = ops.neighbors(graph, middle, rules.buffer)
    kept, absorbed = min(around[0], around[1]), max(around[0], around[1])
    if ops.degree(graph, absorbed) > ops.degree(graph, kept):
        kept, absorbed = absorbed, kept
    rules.taken[size] = middle + FOLDED
    rules.kept[size] = kept
    rules.absorbed[size] = absorbed
    for gone in (middle, absorbed):
        ops.contract(graph, kept, gone, rules.buffer)
    return True


@_write_witness.register(FoldingCover)
def _unfold(rules: FoldingCover, size: int) -> None:
    """A cover with a merged vertex takes both neighbours; one without it takes the middle."""
    for place in range(size - 1, -1, -1):
        vertex = rules.taken[place]
        if vertex >= FOLDED:
            merged_is_taken = rules.in_cover[rules.kept[place]]
            vertex = rules.absorbed[place] if merged_is_taken else np.uint16(vertex - FOLDED)
        rules.witness[place] = vertex
        rules.in_cover[vertex] = 1
    for place in range(size):
        rules.in_cover[rules.witness[place]] = 0


@step
def _take(rules: Rules, graph: Representation, v: int, neighbors: bool, size: int) -> int:
    """Puts v, or else its neighbours, into the cover, deletes them and v, and returns the size."""
    end = size
    if neighbors:
        end = copy_cells(ops.neighbors(graph, v, rules.buffer), rules.taken, size)
    rules.taken[np.uint64(end)] = v
    ops.delete_vertices(graph, rules.taken[size : end + 1])
    return end if neighbors else size + 1


@step
def _triangle_tip(rules: Rules, graph: Representation) -> int:
    """The lowest vertex of degree two whose neighbours are adjacent."""
    degree = ops.degrees(graph)
    for start in range(0, len(degree), LANES):
        matches = equal_lanes(load(degree, start), splat(2))
        while matches:
            v = start + np.int64(lowest_bit(matches))
            around = ops.neighbors(graph, v, rules.buffer)
            if ops.adjacent(graph, around[0], around[1]):
                return int(v)
            matches &= matches - np.uint64(1)
    return NO_VERTEX


@visit.register(Cover, FoldingCover)
def _visit(rules: Rules, graph: Representation, frame: Frame, cursor: Cursor) -> int:
    """Repeats the first rule that applies.

    Isolated vertices affect no other rule, so they stay in the graph and count as gone.
    """
    while True:
        budget = cursor.best - 1 - frame.size
        if budget < 0:
            return 0
        degree = ops.degrees(graph)
        _, min_degree, max_degree, degree_sum = survey(degree, 0, len(degree))
        if max_degree == 0:
            _write_witness(rules, frame.size)
            record(cursor, frame.size)
            return 0
        if degree_sum > 2 * budget * max_degree:
            return 0
        v = NO_VERTEX
        if min_degree == 1:
            v = lowest_with_degree(degree, 0, 1)
        elif min_degree == 2:
            v = _triangle_tip(rules, graph)
            if v == NO_VERTEX and _fold(rules, graph, frame.size):
                frame.size += 1
                continue
        neighbors = v != NO_VERTEX
        if not neighbors:
            v = lowest_with_degree(degree, 0, max_degree)
            if max_degree <= budget:
                frame.vertex = v
                frame.degree = max_degree
                note(cursor, v)
                return 2
        frame.size = _take(rules, graph, v, neighbors, frame.size)


@allows.register(Cover, FoldingCover)
def _allows(rules: Rules, frame: Frame, best: int) -> bool:
    return frame.child == TAKE_VERTEX or frame.size + frame.degree < best


@enter.register(Cover, FoldingCover)
def _enter(rules: Rules, graph: Representation, frame: Frame, below: Frame) -> None:
    below.size = _take(rules, graph, frame.vertex, frame.child == TAKE_NEIGHBORS, frame.size)
