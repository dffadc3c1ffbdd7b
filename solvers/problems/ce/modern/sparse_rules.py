"""Rules that find a cluster of some optimal solution, and a lower bound, on adjacency lists.

The proofs take an optimal clustering with the most clusters. There each vertex is adjacent to at
least half of its cluster C, and its *margin*, its neighbours in C less its non-neighbours, is what
it would lose by leaving. The margins of two neighbours in C with c common neighbours add up to at
most 2c + 2, and neither is below 1.

Invariants: the lists never change; degree[v] counts v's living neighbours; a dead vertex has its
cluster, and the edits at it are paid.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import inline, kernel, subroutine
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.modern import sparse
from hybridbench.solvers.modern.meter import counters
from hybridbench.solvers.modern.sparse import HUB, Agenda, Lists, due, push, read

TALLY = counters("edits", "edges", "mark")


class Editing(NamedTuple):
    """What is left of the graph."""

    lists: Lists
    alive: Array
    degree: Array
    clusters: Array
    tally: Array  # the edits paid, the edges left, and the latest mark
    marks: Array
    votes: Array  # scratch, all zero between uses


def new_editing(graph: Graph) -> Editing:
    """The whole graph."""
    n, lists = graph.vertices, sparse.lists_of(graph)
    return Editing(
        lists=lists,
        alive=np.ones(n, np.bool_),
        degree=lists.lengths.copy(),
        clusters=np.arange(n, dtype=np.int32),
        tally=np.array([(0, graph.edges, 0)], TALLY),
        marks=np.zeros(n, np.int64),
        votes=np.zeros(n, np.int32),
    )


@subroutine
def _settle(agenda: Agenda, editing: Editing, vertex: int, cluster: int) -> None:
    """Moves a vertex to a cluster, and pays for deleting all its edges."""
    editing.alive[vertex] = False
    editing.clusters[vertex] = cluster
    editing.tally[0].edits += editing.degree[vertex]
    editing.tally[0].edges -= editing.degree[vertex]
    agenda.tally[0].count += 1
    for neighbor in read(agenda, editing.lists, vertex):
        if editing.alive[neighbor]:
            editing.degree[neighbor] -= 1
            if editing.degree[neighbor] <= 1 or editing.lists.lengths[neighbor] <= sparse.SHORT:
                push(agenda, neighbor)


@subroutine
def _mark_neighbors(agenda: Agenda, editing: Editing, vertex: int) -> int:
    """Gives the living neighbours a new mark, and returns it."""
    editing.tally[0].mark += 1
    for neighbor in read(agenda, editing.lists, vertex):
        if editing.alive[neighbor]:
            editing.marks[neighbor] = editing.tally[0].mark
    return editing.tally[0].mark


@subroutine
def _count_shared(agenda: Agenda, editing: Editing, vertex: int, center: int, mark: int) -> int:
    """The common living neighbours of a vertex and a centre, whose neighbours have that mark."""
    lists, count = editing.lists, 0
    if lists.lengths[vertex] > HUB + lists.lengths[center]:
        for neighbor in read(agenda, lists, center):
            count += editing.alive[neighbor] and sparse.is_listed(lists, vertex, neighbor)
    else:
        for neighbor in read(agenda, lists, vertex):
            count += editing.marks[neighbor] == mark
    return count


@subroutine
def _pair_up(agenda: Agenda, editing: Editing, vertex: int, partner: int) -> None:
    _settle(agenda, editing, vertex, partner)
    _settle(agenda, editing, partner, partner)
    editing.tally[0].edits -= 1


@inline
def _reduce_leaves(agenda: Agenda, editing: Editing, stem: int) -> None:
    """A leaf is alone or in a pair with its stem, so all leaves of a stem but one are alone.

    The *stem* is a leaf's neighbour. If it is in no triangle, its margin is at most 1 in any
    cluster, so it may as well pair with the last leaf.
    """
    lists = editing.lists
    leaf = longest = -1
    for neighbor in read(agenda, lists, stem):
        if not editing.alive[neighbor]:
            continue
        if editing.degree[neighbor] > 1:
            if longest < 0 or lists.lengths[neighbor] > lists.lengths[longest]:
                longest = neighbor
        elif leaf < 0:
            leaf = neighbor
        else:
            _settle(agenda, editing, np.int64(neighbor), np.int64(neighbor))
    if leaf < 0 or not sparse.can_afford(agenda, lists, stem):
        return
    mark = _mark_neighbors(agenda, editing, stem)
    for neighbor in read(agenda, lists, stem):
        is_unchecked = editing.alive[neighbor] and neighbor != longest
        if is_unchecked and _count_shared(agenda, editing, neighbor, stem, mark):
            return
    _pair_up(agenda, editing, leaf, stem)


@inline
def _has_suitor(agenda: Agenda, editing: Editing, center: int, mark: int) -> bool:
    """Whether N[center] has a *suitor*: an outside vertex adjacent to more than half of it."""
    most = 0
    for vote in (1, -1):
        for member in read(agenda, editing.lists, center):
            if editing.alive[member]:
                for other in read(agenda, editing.lists, member):
                    if editing.alive[other] and other != center and editing.marks[other] != mark:
                        editing.votes[other] += vote
                        most = max(most, editing.votes[other])
    return 2 * most > editing.degree[center] + 1


@inline
def _reduce_near_clique(agenda: Agenda, editing: Editing, center: int) -> None:
    """Cao and Chen's rule: C = N[center] is a cluster if it has no suitor and is nearly a clique.

    With `missing` non-edges in C and `leaving` edges out of it, splitting C takes at least
    |C| - 1 - missing edits, and making it a cluster takes missing + leaving.
    """
    degree = editing.degree[center]
    neighbors = read(agenda, editing.lists, center)
    unevenness = 0
    for member in neighbors:
        if editing.alive[member]:
            unevenness += abs(editing.degree[member] - degree)
    if unevenness > degree:
        return
    mark = _mark_neighbors(agenda, editing, center)
    twice_missing = leaving = 0
    for member in neighbors:
        if editing.alive[member]:
            inside = 1 + _count_shared(agenda, editing, member, center, mark)
            twice_missing += degree - inside
            leaving += editing.degree[member] - inside
            if twice_missing + leaving > degree:
                return
    if _has_suitor(agenda, editing, center, mark):
        return
    edits = editing.tally[0].edits + twice_missing // 2 + leaving
    for member in neighbors:
        if editing.alive[member]:
            _settle(agenda, editing, np.int64(member), center)
    _settle(agenda, editing, center, center)
    editing.tally[0].edits = edits


@kernel
def apply_rules(agenda: Agenda, editing: Editing, guess: bool) -> None:
    """A sweep of the rules. With `guess`, the cursor pairs up the vertices that they leave."""
    for vertex, is_cursor in due(agenda):
        if not editing.alive[vertex]:
            continue
        stem = vertex
        if editing.degree[vertex] == 1:
            for neighbor in read(agenda, editing.lists, vertex):
                if editing.alive[neighbor] and editing.lists.lengths[neighbor] <= sparse.SHORT:
                    stem = neighbor
        _reduce_leaves(agenda, editing, stem)
        if editing.alive[vertex] and sparse.can_afford(agenda, editing.lists, vertex):
            _reduce_near_clique(agenda, editing, vertex)
        if guess and is_cursor:
            for neighbor in read(agenda, editing.lists, vertex):
                if editing.alive[vertex] and editing.alive[neighbor]:
                    _pair_up(agenda, editing, vertex, np.int64(neighbor))


@kernel
def count_common(agenda: Agenda, lists: Lists, marks: Array, most_common: Array) -> None:
    """A sweep that bounds, for each vertex, the common neighbours that it has with a neighbour.

    By Dirac's theorem a cycle of edges passes through all of a cluster of three or more. Along
    it, the margins add up to at most the sum of 1 + most_common. The gain is half of that.
    """
    for vertex, _ in due(agenda):
        neighbors = read(agenda, lists, vertex)
        for neighbor in neighbors:
            marks[neighbor] = vertex
        for neighbor in neighbors:
            if (lists.lengths[neighbor], neighbor) > (len(neighbors), vertex):
                continue
            common = lists.lengths[neighbor] - 1
            if common < HUB:
                common = 0
                for other in read(agenda, lists, neighbor):
                    common += marks[other] == vertex
            most_common[vertex] = max(most_common[vertex], common)
            most_common[neighbor] = max(most_common[neighbor], common)
