"""The reduction rules on adjacency lists: funnels, which include degrees 0 to 2, and unconfined.

The rules are those of Xiao and Nagamochi, as in Akiba and Iwata's solver. A vertex v is a *funnel*
with the *outlet* u if its other neighbours, the *rim*, form a clique. Some largest independent set
then holds u or v. So both go, with their common neighbours, and the rim is joined to the other
neighbours of u. At degree 2 that is folding.

Invariants: a living vertex's list has each living neighbour once, and perhaps removed vertices;
degree[v] counts the living ones; the list may grow in place to room[v] entries.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import inline, kernel, subroutine
from hybridbench.solvers.core.graph import MAX_VERTICES, Array
from hybridbench.solvers.modern import sparse
from hybridbench.solvers.modern.meter import counters
from hybridbench.solvers.modern.sparse import HUB, Agenda, Lists, due, push, read
from hybridbench.solvers.problems.vc.modern.reductions import LARGEST_CONFINING_SET, SEVERAL

LARGEST_RIM = 3
HUB_PAIRS = 65_521  # a prime

TALLY = counters("remaining", "funnels", "used", "test")


class SparseReduction(NamedTuple):
    """A graph under reduction, with what is needed to lift a solution back."""

    lists: Lists  # the targets from tally.used on are spare, for lists that outgrow their place
    room: Array
    alive: Array
    degree: Array
    funnels: Array  # rows (vertex, outlet, *rim), padded with the vertex
    tally: Array
    hub_pairs: Array  # remembers if two hubs are adjacent: 2 * their key + 1 if so, + 0 if not
    lacked_room: Array  # flags the hubs that `_has_room` has refused as outlets
    # In the unconfined test: N[S] is where `inside` is tally.test, and `touches` counts S there.
    inside: Array
    touches: Array
    frontier: Array


def new_reduction(lists: Lists, alive: Array) -> SparseReduction:
    """Copies packed lists, with no rule applied yet."""
    n, entries = len(alive), len(lists.targets)
    targets = np.empty(4 * entries + sparse.SHORT, np.int32)
    targets[:entries] = lists.targets
    return SparseReduction(
        lists=Lists(lists.starts.copy(), lists.lengths.copy(), targets),
        room=lists.lengths.copy(),
        alive=alive.copy(),
        degree=lists.lengths.copy(),
        funnels=np.empty((n, 2 + LARGEST_RIM), np.int32),
        tally=np.array([(np.count_nonzero(alive), 0, entries, 0)], TALLY),
        hub_pairs=np.zeros(HUB_PAIRS, np.int64),
        lacked_room=np.zeros(n, np.bool_),
        inside=np.zeros(n, np.int64),
        touches=np.zeros(n, np.uint8),
        frontier=np.empty(n, np.int32),
    )


def unfold(reduction: SparseReduction, independent: Array) -> None:
    """Turns the flags of an independent set of the reduced graph into those of the original."""
    _unfold(reduction.funnels[: reduction.tally["funnels"][0]], independent)


@kernel
def _unfold(funnels: Array, independent: Array) -> None:
    for row in range(len(funnels) - 1, -1, -1):
        blocked = False
        for column in range(2, funnels.shape[1]):
            blocked |= independent[funnels[row, column]]
        independent[funnels[row, 1 if blocked else 0]] = True


@subroutine
def _living(agenda: Agenda, lists: Lists, alive: Array, vertex: int) -> Array:
    """Drops the removed vertices from a vertex's list, and returns the list."""
    neighbors = read(agenda, lists, vertex)
    kept = 0
    for neighbor in neighbors:
        neighbors[kept] = neighbor
        kept += alive[neighbor]
    lists.lengths[vertex] = kept
    return neighbors[:kept]


@subroutine
def remove(agenda: Agenda, reduction: SparseReduction, vertex: int) -> None:
    """Removes a living vertex. It is in the cover unless `unfold` picks it for a funnel."""
    reduction.alive[vertex] = False
    reduction.tally[0].remaining -= 1
    agenda.tally[0].count += 1
    for neighbor in read(agenda, reduction.lists, vertex):
        reduction.degree[neighbor] -= 1
        if reduction.alive[neighbor] and reduction.degree[neighbor] <= LARGEST_RIM + 1:
            push(agenda, neighbor)


@inline
def _key_of(first: int, second: int) -> int:
    return min(first, second) * MAX_VERTICES + max(first, second)


@subroutine
def _are_adjacent(agenda: Agenda, reduction: SparseReduction, first: int, second: int) -> bool:
    lists, key = reduction.lists, _key_of(first, second)
    if lists.lengths[first] > lists.lengths[second]:
        first, second = second, first
    are_hubs = lists.lengths[first] > HUB
    if are_hubs and reduction.hub_pairs[key % HUB_PAIRS] >> 1 == key:
        return reduction.hub_pairs[key % HUB_PAIRS] & 1 == 1
    found = False
    for neighbor in read(agenda, lists, first):
        found |= neighbor == second
    if are_hubs:
        reduction.hub_pairs[key % HUB_PAIRS] = 2 * key + found
    return found


@subroutine
def _append(agenda: Agenda, reduction: SparseReduction, vertex: int, neighbor: int) -> None:
    lists, tally = reduction.lists, reduction.tally[0]
    if lists.lengths[vertex] == reduction.room[vertex]:
        neighbors = _living(agenda, lists, reduction.alive, vertex)
        if 4 * len(neighbors) >= 3 * reduction.room[vertex]:
            for slot in range(len(neighbors)):
                lists.targets[tally.used + slot] = neighbors[slot]
            lists.starts[vertex] = tally.used
            reduction.room[vertex] = 2 * len(neighbors) + 2
            tally.used += reduction.room[vertex]
    lists.targets[lists.starts[vertex] + lists.lengths[vertex]] = neighbor
    lists.lengths[vertex] += 1
    reduction.degree[vertex] += 1


@inline
def _find_outlet(agenda: Agenda, reduction: SparseReduction, neighbors: Array) -> int:
    """The outlet of least degree whose funnel adds no more edges than it removes, or -1."""
    best = -1
    rim = len(neighbors) - 1
    for outlet in neighbors:
        others = reduction.degree[outlet] - 1
        fits = rim * others <= rim + others + 1
        if fits and (best < 0 or reduction.degree[outlet] < reduction.degree[best]):
            for first in neighbors:
                for second in neighbors:
                    if fits and first < second and first != outlet and second != outlet:
                        fits = _are_adjacent(agenda, reduction, first, second)
            if fits:
                best = outlet
    return best


@inline
def _has_room(agenda: Agenda, reduction: SparseReduction, neighbors: Array, outlet: int) -> bool:
    """Whether `targets` has room to move every list that the funnel makes outgrow its place."""
    if reduction.lacked_room[outlet] and reduction.degree[outlet] > HUB:
        return False
    added = len(neighbors) + reduction.degree[outlet]
    entries = 0
    for neighbor in neighbors:
        entries += reduction.degree[neighbor] + added
    for neighbor in _living(agenda, reduction.lists, reduction.alive, outlet):
        entries += reduction.degree[neighbor] + len(neighbors)
    spare = len(reduction.lists.targets) - reduction.tally[0].used
    reduction.lacked_room[outlet] = 8 * entries > spare
    return not reduction.lacked_room[outlet]


@inline
def _reduce_funnel(agenda: Agenda, reduction: SparseReduction, vertex: int) -> None:
    lists, alive = reduction.lists, reduction.alive
    neighbors = _living(agenda, lists, alive, vertex)
    outlet = np.int64(neighbors[0]) if len(neighbors) else vertex
    if len(neighbors) > 1:
        if not sparse.can_afford(agenda, lists, vertex):
            return
        outlet = _find_outlet(agenda, reduction, neighbors)
        if outlet < 0 or not _has_room(agenda, reduction, neighbors, outlet):
            return
    row = reduction.funnels[reduction.tally[0].funnels]
    reduction.tally[0].funnels += 1
    row[:] = vertex
    row[1] = outlet
    end = 2
    for neighbor in neighbors:
        if neighbor != outlet and _are_adjacent(agenda, reduction, neighbor, np.int32(outlet)):
            remove(agenda, reduction, np.int64(neighbor))
        elif neighbor != outlet:
            row[end] = neighbor
            end += 1
    remove(agenda, reduction, vertex)
    if outlet != vertex:
        remove(agenda, reduction, outlet)
    for first in row[2:end]:
        for second in read(agenda, lists, outlet):
            if alive[second] and not _are_adjacent(agenda, reduction, first, second):
                _append(agenda, reduction, first, second)
                _append(agenda, reduction, second, first)
                reduction.hub_pairs[_key_of(first, second) % HUB_PAIRS] = 0


@inline
def _only_escape(agenda: Agenda, reduction: SparseReduction, vertex: int, size: int) -> int:
    """The one neighbour outside N[S], -1 if there is none, or SEVERAL. `size` is that of N(S)."""
    lists = reduction.lists
    if reduction.degree[vertex] > size + HUB:
        return SEVERAL
    if lists.lengths[vertex] > 2 * reduction.degree[vertex]:
        _living(agenda, lists, reduction.alive, vertex)
    only = -1
    for slot in range(lists.starts[vertex], lists.starts[vertex] + lists.lengths[vertex]):
        agenda.tally[0].work += 1
        neighbor = lists.targets[slot]
        if reduction.alive[neighbor] and reduction.inside[neighbor] != reduction.tally[0].test:
            if only >= 0:
                return SEVERAL
            only = neighbor
    return only


@inline
def _is_unconfined(agenda: Agenda, reduction: SparseReduction, vertex: int) -> bool:
    """Whether some largest independent set avoids the vertex, by the test in reductions.py."""
    tally = reduction.tally[0]
    tally.test += 1
    size = 0
    forced = vertex
    for _ in range(LARGEST_CONFINING_SET):
        reduction.inside[forced] = tally.test
        for neighbor in _living(agenda, reduction.lists, reduction.alive, forced):
            if reduction.inside[neighbor] != tally.test:
                reduction.inside[neighbor] = tally.test
                reduction.touches[neighbor] = 0
                reduction.frontier[size] = neighbor
                size += 1
            reduction.touches[neighbor] += 1
        forced = -1
        for neighbor in reduction.frontier[:size]:
            if reduction.touches[neighbor] == 1:
                escape = _only_escape(agenda, reduction, neighbor, size)
                if escape == -1:
                    return True
                if escape >= 0 and reduction.degree[escape] <= sparse.SHORT:
                    forced = escape
        if forced < 0:
            break
    return False


@kernel
def apply_rules(
    agenda: Agenda, reduction: SparseReduction, rim: int, unconfined: bool, peel_from: int
) -> None:
    """A sweep for funnels with up to that rim, and perhaps for unconfined vertices.

    A vertex of degree `peel_from` or more that the cursor meets goes into the cover, on a guess.
    """
    for vertex, is_cursor in due(agenda):
        if reduction.alive[vertex] and reduction.degree[vertex] <= rim + 1:
            _reduce_funnel(agenda, reduction, vertex)
        if reduction.alive[vertex]:
            is_peeled = is_cursor and reduction.degree[vertex] >= peel_from
            may_test = unconfined and sparse.can_afford(agenda, reduction.lists, vertex)
            if is_peeled or (may_test and _is_unconfined(agenda, reduction, vertex)):
                remove(agenda, reduction, vertex)
