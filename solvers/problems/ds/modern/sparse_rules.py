"""The Set Cover reductions of reductions.py, on adjacency lists.

Vertex v gives the element 2v and the set 2v + 1, as in cover.py. The lists are closed
neighbourhoods in ascending order, and never change. degree[item] counts the item's live partners.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import inline, kernel, subroutine
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.modern import sparse
from hybridbench.solvers.modern.meter import counters
from hybridbench.solvers.modern.sparse import HUB, Agenda, Lists, due, push, read
from hybridbench.solvers.problems.ds.modern.cover import ELEMENT, SET

WORK_PER_LOOKUP = 4
TALLY = counters("taken", "sets")


class SparseCover(NamedTuple):
    """What is left of the instance."""

    lists: Lists
    alive: Array
    degree: Array
    taken: Array  # flags of vertices
    times_covered: Array  # for each vertex
    tally: Array  # the sets taken and the sets left

    def copy(self) -> "SparseCover":
        """A copy that shares the lists, which never change."""
        return SparseCover(self.lists, *(np.copy(array) for array in self[1:]))


def new_sparse_cover(graph: Graph) -> SparseCover:
    """The whole instance."""
    n = graph.vertices
    starts, lengths, targets = sparse.lists_of(graph)
    own_places = starts + np.bincount(graph.pairs[:, 1], minlength=n)
    closed = Lists(starts + np.arange(n), lengths + 1, np.insert(targets, own_places, np.arange(n)))
    return SparseCover(
        lists=closed,
        alive=np.ones(2 * n, np.bool_),
        degree=np.repeat(closed.lengths, 2),
        taken=np.zeros(n, np.bool_),
        times_covered=np.zeros(n, np.int32),
        tally=np.array([(0, n)], TALLY),
    )


@subroutine
def _remove(agenda: Agenda, cover: SparseCover, item: int) -> None:
    cover.alive[item] = False
    cover.tally[0].sets -= item & 1 == SET
    agenda.tally[0].count += 1
    for vertex in read(agenda, cover.lists, item >> 1):
        partner = 2 * vertex + 1 - (item & 1)
        if cover.alive[partner]:
            cover.degree[partner] -= 1
            if cover.degree[partner] <= 2 or cover.lists.lengths[vertex] <= sparse.SHORT:
                push(agenda, partner)


@subroutine
def _take(agenda: Agenda, cover: SparseCover, chosen: int) -> None:
    cover.taken[chosen] = True
    cover.alive[2 * chosen + SET] = False
    cover.tally[0].taken += 1
    cover.tally[0].sets -= 1
    for vertex in read(agenda, cover.lists, chosen):
        cover.times_covered[vertex] += 1
        if cover.alive[2 * vertex + ELEMENT]:
            _remove(agenda, cover, 2 * vertex + ELEMENT)


@inline
def _compare(agenda: Agenda, cover: SparseCover, item: int, partners: Array, rarest: int) -> None:
    """Applies the subset rules. An item with all these partners is in the list of the rarest."""
    for vertex in read(agenda, cover.lists, rarest):
        other = 2 * vertex + (item & 1)
        if other == item or not cover.alive[other] or cover.degree[other] < len(partners):
            continue
        has_all = True
        for partner in partners:
            if partner != rarest:
                agenda.tally[0].work += WORK_PER_LOOKUP
                if not sparse.is_listed(cover.lists, vertex, partner):
                    has_all = False
                    break
        if has_all and item & 1 == SET:
            _remove(agenda, cover, item)
            return
        if has_all:
            _remove(agenda, cover, other)


@inline
def _reduce_item(agenda: Agenda, cover: SparseCover, item: int, partners: Array) -> None:
    count = 0
    rarest = item >> 1
    for vertex in read(agenda, cover.lists, item >> 1):
        if cover.alive[2 * vertex + 1 - (item & 1)]:
            partners[count] = vertex
            if count == 0 or cover.lists.lengths[vertex] < cover.lists.lengths[rarest]:
                rarest = vertex
            count += 1
    if count == 1 and item & 1 == ELEMENT:
        _take(agenda, cover, rarest)
    elif count == 0 or (count == 1 and cover.degree[2 * rarest + ELEMENT] > 1):
        _remove(agenda, cover, item)
    elif cover.lists.lengths[rarest] <= HUB and sparse.can_afford(agenda, cover.lists, rarest):
        _compare(agenda, cover, item, partners[:count], rarest)


@kernel
def apply_rules(agenda: Agenda, cover: SparseCover, partners: Array, take_from: int) -> None:
    """A sweep of the rules. `partners` is scratch space, with a cell for each vertex.

    Unless `take_from` is 0, the cursor only looks for sets of that many elements or more, and takes
    them on a guess.
    """
    for item, is_cursor in due(agenda):
        if not cover.alive[item]:
            continue
        if not is_cursor or take_from == 0:
            _reduce_item(agenda, cover, item, partners)
        elif item & 1 == SET and cover.degree[item] >= take_from:
            _take(agenda, cover, item >> 1)
