"""Vertex Cover by branching on a vertex of maximum degree (Tables 2 and 3).

`taken[:size]` lists the steps that led to a node, each of which adds one vertex to the cover. A
step is either a vertex that was taken, or FOLDED plus the middle vertex of a fold.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.arrays import copy_cells, set_cells
from hybridbench.solvers.compiler.dispatch import operation
from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.compiler.mixing import note
from hybridbench.solvers.compiler.vectors import list_buffer
from hybridbench.solvers.core.descriptions import Representation
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.operations import degrees, queries
from hybridbench.solvers.operations.basic import NO_VERTEX
from hybridbench.solvers.operations.degrees import Scratch, build_scratch
from hybridbench.solvers.operations.queries import name_of
from hybridbench.solvers.paper.walk import Cursor, Frame, Rules, Start, allows, enter, record, visit

FOLDED = 0x8000
TAKE_VERTEX, TAKE_NEIGHBORS = range(2)
# A node within this factor of failing the bound has too few nodes below it to repay renumbering.
_SLACK_TO_RENUMBER = 1.4


class Cover(NamedTuple):
    taken: Array
    witness: Array
    buffer: Array
    tips: Array
    scratch: Scratch


class FoldingCover(NamedTuple):
    taken: Array
    witness: Array
    buffer: Array
    tips: Array
    scratch: Scratch
    kept: Array  # for each fold, the neighbour that stands for all three vertices
    absorbed: Array  # and the other neighbour
    in_cover: Array


def prepare(graph: Graph, k: int | None, variant: str) -> Start:
    n = graph.vertices
    taken, witness, buffer, tips, *for_folds = (
        list_buffer(n, first_line=line) for line in (4, 12, 20, 28, 0, 24, 60)
    )
    cover = Cover(taken, witness, buffer, tips, build_scratch(n))
    rules = {"paper": cover, "fold": FoldingCover(*cover, *for_folds)}[variant]
    return Start(rules, witness, graph, n)


@operation
def _fold(rules: Rules, graph: Representation, middle: int, size: int) -> bool:
    """Folds a vertex of degree two if these rules fold, and says whether they do."""


@operation
def _write_witness(rules: Rules, size: int) -> None:
    """Turns the steps into a cover of the input graph."""


@_fold.register(Cover)
def _never_fold(rules: Cover, graph: Representation, middle: int, size: int) -> bool:
    return False


@_write_witness.register(Cover)
def _copy_steps(rules: Cover, size: int) -> None:
    copy_cells(rules.taken[:size], rules.witness, 0)


@_fold.register(FoldingCover)
def _contract_twice(rules: FoldingCover, graph: Representation, middle: int, size: int) -> bool:
    """Section 4.6: two contractions merge a vertex and its two neighbours."""
    u, v = ops.two_neighbors(graph, middle, rules.buffer)
    kept, absorbed = min(u, v), max(u, v)
    if ops.degree(graph, absorbed) > ops.degree(graph, kept):
        kept, absorbed = absorbed, kept
    rules.taken[size] = name_of(graph, middle) + FOLDED
    rules.kept[size] = name_of(graph, kept)
    rules.absorbed[size] = name_of(graph, absorbed)
    for gone in (np.uint16(middle), absorbed):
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
    set_cells(rules.in_cover, rules.witness[:size], 0)


@step
def _take(rules: Cover, graph: Representation, v: int, neighbors: bool, size: int) -> int:
    """Puts v, or else its neighbours, into the cover, deletes them and v, and returns the size."""
    if neighbors:
        return queries.delete_with_neighbors(graph, v, rules.taken, size, rules.buffer)
    rules.taken[np.uint64(size)] = name_of(graph, v)
    queries.delete_one(graph, v, rules.buffer)
    return size + 1


@visit.register(Cover, FoldingCover)
def _visit(rules: Cover, graph: Representation, frame: Frame, cursor: Cursor) -> int:
    """Repeats the first rule that applies.

    Isolated vertices affect no other rule, so they stay in the graph and count as gone.
    """
    while True:
        budget = cursor.best - 1 - frame.size
        if budget < 0:
            return 0
        found = degrees.survey(graph, rules.scratch)
        if found.greatest == 0:
            _write_witness(rules, frame.size)
            record(cursor, frame.size)
            return 0
        if found.total > 2 * budget * found.greatest:
            return 0
        v = NO_VERTEX
        if found.least == 1:
            v = degrees.lowest_of_least(found)
        elif found.least == 2:
            v = queries.lowest_triangle_tip(graph, found, rules.tips, rules.buffer)
            middle = degrees.lowest_of_least(found)
            if v == NO_VERTEX and _fold(rules, graph, middle, frame.size):
                frame.size += 1
                continue
        neighbors = v != NO_VERTEX
        if not neighbors:
            v = degrees.lowest_of_greatest(found)
            if found.greatest <= budget:
                note(cursor, name_of(graph, v))
                repays = 2 * budget * found.greatest > _SLACK_TO_RENUMBER * found.total
                frame.vertex = queries.renumber(graph, v) if repays else v
                frame.degree = found.greatest
                return 2
        frame.size = _take(rules, graph, v, neighbors, frame.size)


@allows.register(Cover, FoldingCover)
def _allows(rules: Rules, frame: Frame, best: int) -> bool:
    return frame.child == TAKE_VERTEX or frame.size + frame.degree < best


@enter.register(Cover, FoldingCover)
def _enter(rules: Cover, graph: Representation, frame: Frame, below: Frame) -> None:
    neighbors = frame.child == TAKE_NEIGHBORS
    below.size = _take(rules, graph, frame.vertex, neighbors, frame.size)
