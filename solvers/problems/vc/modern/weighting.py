"""Local search with edge weights, after Cai, Su, Luo and Sattar's NuMVC.

It holds a set that is larger than its best independent set, and swaps vertices to be rid of the
*conflicts*, the edges inside the set. A conflict gains weight for as long as it lasts. On sparse
graphs with rigid structure, this finds what tabu search misses.

Invariant: score[v] is the weight of the edges from v into the set.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import inline, kernel, subroutine
from hybridbench.solvers.compiler.mixing import random_below
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.modern.meter import Record, count_node, counters, may_continue
from hybridbench.solvers.modern.sparse import relist
from hybridbench.solvers.problems.vc.modern.local_search import lists_of

# A key packs (score, time of the last move, vertex), so that one pass finds the least.
VERTEX_BITS = 14
SCORE_SHIFT = 40
VERTEX_MASK = (1 << VERTEX_BITS) - 1
TIME_MASK = (1 << SCORE_SHIFT - VERTEX_BITS) - 1
LARGEST_SCORE = (1 << 22) - 1
NO_KEY = 1 << 62

PROGRESS = counters("size", "conflicts", "steps", "dropped")


class Weighting(NamedTuple):
    """The graph as lists, whose slots name their edges, and the current set."""

    starts: Array
    neighbors: Array
    edge_of: Array
    ends: Array
    inside: Array
    score: Array
    moved_at: Array
    keys: Array  # NO_KEY inside the set
    may_leave: Array  # whether a neighbour has moved since the vertex came in
    weight: Array
    conflicts: Array
    place: Array  # of an edge among the conflicts
    progress: Array


CHANGING_FIELDS = Weighting._fields[Weighting._fields.index("inside") :]


def new_weighting(matrix: Array, independent: Array) -> Weighting:
    """A search that stands at these independent vertices."""
    n = len(matrix)
    starts, neighbors = lists_of(matrix)
    owners = np.repeat(np.arange(n), np.diff(starts))
    pairs = np.minimum(owners, neighbors) * n + np.maximum(owners, neighbors)
    edges, edge_of = np.unique(pairs, return_inverse=True)
    inside = np.isin(np.arange(n), independent)
    score = np.bincount(owners[inside[neighbors]], minlength=n)
    return Weighting(
        starts=starts,
        neighbors=neighbors,
        edge_of=edge_of.astype(np.uint32),
        ends=np.stack(np.divmod(edges, n), axis=1).astype(np.uint16),
        inside=inside,
        score=score,
        moved_at=np.zeros(n, np.int64),
        keys=np.where(inside, NO_KEY, score << SCORE_SHIFT | np.arange(n)),
        may_leave=np.ones(n, np.bool_),
        weight=np.ones(len(edges), np.int64),
        conflicts=np.zeros(len(edges), np.uint32),
        place=np.zeros(len(edges), np.uint32),
        progress=np.array([(len(independent), 0, 0, 0)], PROGRESS),
    )


@inline
def _renew_key(search: Weighting, vertex: int) -> None:
    score = min(search.score[vertex], LARGEST_SCORE)
    key = score << SCORE_SHIFT | (search.moved_at[vertex] & TIME_MASK) << VERTEX_BITS | vertex
    search.keys[vertex] = NO_KEY if search.inside[vertex] else key


@subroutine
def _flip(search: Weighting, meter: Record, vertex: int) -> None:
    progress = search.progress[0]
    enters = not search.inside[vertex]
    search.inside[vertex] = enters
    search.may_leave[vertex] = False
    search.moved_at[vertex] = progress.steps
    progress.size += 1 if enters else -1
    _renew_key(search, vertex)
    for slot in range(search.starts[vertex], search.starts[vertex + 1]):
        neighbor, edge = np.int64(search.neighbors[slot]), search.edge_of[slot]
        search.score[neighbor] += search.weight[edge] if enters else -search.weight[edge]
        search.may_leave[neighbor] = True
        _renew_key(search, neighbor)
        if search.inside[neighbor]:
            length = progress.conflicts
            progress.conflicts = relist(search.conflicts, search.place, length, edge, enters)
        meter.work += 6


@inline
def _cheapest_outside(search: Weighting, meter: Record) -> int:
    """The outside vertex of least score that moved longest ago, but not the last to leave."""
    dropped = search.progress[0].dropped
    least = search.keys[dropped] = NO_KEY
    for vertex in range(len(search.keys)):
        least = min(least, search.keys[vertex])
    _renew_key(search, dropped)
    meter.work += 40 + len(search.keys) // 8
    return dropped if least == NO_KEY else least & VERTEX_MASK


@inline
def _resolve_a_conflict(search: Weighting, meter: Record) -> None:
    """Drops an end of a random conflict, and makes the others heavier."""
    progress = search.progress[0]
    edge = search.conflicts[random_below(meter, progress.conflicts)]
    first, second = np.int64(search.ends[edge, 0]), np.int64(search.ends[edge, 1])
    if search.may_leave[first] != search.may_leave[second]:
        is_first = search.may_leave[first]
    elif search.score[first] != search.score[second]:
        is_first = search.score[first] > search.score[second]
    else:
        is_first = search.moved_at[first] < search.moved_at[second]
    progress.dropped = first if is_first else second
    _flip(search, meter, progress.dropped)
    for edge in search.conflicts[: progress.conflicts]:
        search.weight[edge] += 1
        search.score[search.ends[edge, 0]] += 1
        search.score[search.ends[edge, 1]] += 1
        meter.work += 3


@kernel
def swap_past(search: Weighting, meters: Array, record: int, batch: int) -> bool:
    """Swaps until the set is independent and larger than `record` (True), or the meter stops it.

    A node does about `batch` work.
    """
    meter = meters[0]
    progress = search.progress[0]
    while may_continue(meter):
        node_end = meter.work + batch
        improved = False
        while meter.work < node_end and not improved:
            progress.steps += 1
            is_stuck = progress.conflicts > 0
            _flip(search, meter, _cheapest_outside(search, meter))
            if is_stuck:
                _resolve_a_conflict(search, meter)
            improved = progress.conflicts == 0 and progress.size > record
        count_node(meter, progress.dropped)
        if improved:
            return True
    return False
