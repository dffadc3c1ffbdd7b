"""Vertex Cover by branching on a vertex of maximum degree (Tables 2 and 3).

`taken[:size]` lists the steps that led to a node, each of which adds one vertex to the cover. A
step is a vertex, or with FOLDED added the middle vertex of a fold.
"""

from typing import Any, NamedTuple

import numpy as np

from hybridbench.solvers.cells import copy_cells, set_cells
from hybridbench.solvers.dispatch import operation
from hybridbench.solvers.graph import Array, Graph
from hybridbench.solvers.jit import step
from hybridbench.solvers.mixing import note
from hybridbench.solvers.paper.survey import all_with_degree, lowest_with_degree, survey
from hybridbench.solvers.paper.walk import Cursor, Frame, Rules, allows, enter, record, visit
from hybridbench.solvers.representations import operations as ops
from hybridbench.solvers.representations.operations import (
    NO_VERTEX,
    Representation,
)
from hybridbench.solvers.representations.vertex_list import few_are_active
from hybridbench.solvers.vectors import LANES, list_buffer, splat, store

FOLDED = 0x8000
_NO_TIP = 0x10000
TAKE_VERTEX, TAKE_NEIGHBORS = range(2)


class Cover(NamedTuple):
    taken: Array
    witness: Array
    buffer: Array
    tips: Array
    everyone: Array  # 0, 1, 2 and so on
    listed: Array  # while few vertices are active: those,
    listed_degree: Array  # and their degrees


class FoldingCover(NamedTuple):
    cover: Cover
    kept: Array  # for each fold, the neighbour that stands for all three vertices
    absorbed: Array  # and the other neighbour
    in_cover: Array

    @property
    def witness(self) -> Array:
        return self.cover.witness


def cover_rules(graph: Graph) -> Cover:
    rules = Cover(*(list_buffer(graph.vertices, first_line=4 + 8 * i) for i in range(7)))
    rules.everyone[:] = np.arange(len(rules.everyone))
    return rules


def folding_rules(graph: Graph) -> FoldingCover:
    extras = (list_buffer(graph.vertices, first_line=line) for line in (0, 24, 60))
    return FoldingCover(cover_rules(graph), *extras)


@operation
def _cover(rules: Rules) -> Any:
    """The part that all cover rules have."""


@operation
def _fold(rules: Rules, graph: Representation, middle: int, size: int) -> Any:
    """Folds a vertex of degree two if these rules fold, and says whether they do."""


@operation
def _write_witness(rules: Rules, size: int) -> None:
    """Turns the steps into a cover of the input graph."""


@_cover.register(Cover)
def _itself(rules: Cover) -> Cover:
    return rules


@_fold.register(Cover)
def _never_fold(rules: Cover, graph: Representation, middle: int, size: int) -> bool:
    return False


@_write_witness.register(Cover)
def _copy_steps(rules: Cover, size: int) -> None:
    copy_cells(rules.taken[:size], rules.witness, 0)


@_cover.register(FoldingCover)
def _inner_cover(rules: FoldingCover) -> Cover:
    return rules.cover


@_fold.register(FoldingCover)
def _contract_twice(rules: FoldingCover, graph: Representation, middle: int, size: int) -> bool:
    """Section 4.6: two contractions merge a vertex and its two neighbours."""
    u, v = ops.two_neighbors(graph, middle, rules.cover.buffer)
    kept, absorbed = min(u, v), max(u, v)
    if ops.degree(graph, absorbed) > ops.degree(graph, kept):
        kept, absorbed = absorbed, kept
    rules.cover.taken[size] = middle + FOLDED
    rules.kept[size] = kept
    rules.absorbed[size] = absorbed
    for gone in (np.uint16(middle), absorbed):
        ops.contract(graph, kept, gone, rules.cover.buffer)
    return True


@_write_witness.register(FoldingCover)
def _unfold(rules: FoldingCover, size: int) -> None:
    """A cover with a merged vertex takes both neighbours; one without it takes the middle."""
    for place in range(size - 1, -1, -1):
        vertex = rules.cover.taken[place]
        if vertex >= FOLDED:
            merged_is_taken = rules.in_cover[rules.kept[place]]
            vertex = rules.absorbed[place] if merged_is_taken else np.uint16(vertex - FOLDED)
        rules.cover.witness[place] = vertex
        rules.in_cover[vertex] = 1
    set_cells(rules.in_cover, rules.cover.witness[:size], 0)


@step
def _take(cover: Cover, graph: Representation, v: int, neighbors: bool, size: int) -> int:
    """Puts v, or else its neighbours, into the cover, deletes them and v, and returns the size."""
    end = size
    if neighbors:
        end = copy_cells(ops.neighbors(graph, v, cover.buffer), cover.taken, size)
    cover.taken[np.uint64(end)] = v
    ops.delete_vertices(graph, cover.taken[size : end + 1])
    return end if neighbors else size + 1


@step
def _vertices_and_degrees(cover: Cover, graph: Representation) -> tuple[Array, Array]:
    degree = ops.degrees(graph)
    if not few_are_active(graph):
        return cover.everyone, degree
    active = ops.active(graph)
    end = (len(active) | LANES - 1) + 1
    store(cover.listed_degree, end - LANES, splat(0))
    for i in range(len(active)):
        cover.listed[i] = active[i]
        cover.listed_degree[i] = degree[active[i]]
    return cover.listed, cover.listed_degree[:end]


@step
def _triangle_tip(cover: Cover, graph: Representation, tips: Array) -> int:
    """The lowest of the vertices of degree two whose neighbours are adjacent."""
    lowest = _NO_TIP
    for i in range(len(tips)):
        u, v = ops.two_neighbors(graph, tips[i], cover.buffer)
        in_triangle = ops.adjacent(graph, u, v)
        lowest = min(lowest, tips[i] + _NO_TIP * (not in_triangle))
    return NO_VERTEX if lowest == _NO_TIP else lowest


@visit.register(Cover, FoldingCover)
def _visit(rules: Rules, graph: Representation, frame: Frame, cursor: Cursor) -> int:
    """Repeats the first rule that applies.

    Isolated vertices affect no other rule, so they stay in the graph and count as gone.
    """
    cover = _cover(rules)
    while True:
        budget = cursor.best - 1 - frame.size
        if budget < 0:
            return 0
        vertices, degree = _vertices_and_degrees(cover, graph)
        _, min_degree, max_degree, degree_sum = survey(degree)
        if max_degree == 0:
            _write_witness(rules, frame.size)
            record(cursor, frame.size)
            return 0
        if degree_sum > 2 * budget * max_degree:
            return 0
        v = NO_VERTEX
        if min_degree == 1:
            v = lowest_with_degree(vertices, degree, 1)
        elif min_degree == 2:
            v = _triangle_tip(cover, graph, all_with_degree(vertices, degree, 2, cover.tips))
            middle = lowest_with_degree(vertices, degree, 2)
            if v == NO_VERTEX and _fold(rules, graph, middle, frame.size):
                frame.size += 1
                continue
        neighbors = v != NO_VERTEX
        if not neighbors:
            v = lowest_with_degree(vertices, degree, max_degree)
            if max_degree <= budget:
                frame.vertex = v
                frame.degree = max_degree
                note(cursor, v)
                return 2
        frame.size = _take(cover, graph, v, neighbors, frame.size)


@allows.register(Cover, FoldingCover)
def _allows(rules: Rules, frame: Frame, best: int) -> bool:
    return frame.child == TAKE_VERTEX or frame.size + frame.degree < best


@enter.register(Cover, FoldingCover)
def _enter(rules: Rules, graph: Representation, frame: Frame, below: Frame) -> None:
    neighbors = frame.child == TAKE_NEIGHBORS
    below.size = _take(_cover(rules), graph, frame.vertex, neighbors, frame.size)
