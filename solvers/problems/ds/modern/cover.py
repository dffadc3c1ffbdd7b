"""Dominating Set as Set Cover, with removals that can be undone.

Vertex v gives two items: the element 2v, which must be covered, and the set 2v + 1, which covers
v's closed neighbourhood. A set and an element that it holds are partners. For every item:

    degree[item] = the number of its live partners
    alive[item]  = bit v of alive_bits[item & 1] = the item is not on the trail
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.bits import bit_of
from hybridbench.solvers.compiler.jit import inline, merged, subroutine
from hybridbench.solvers.core.graph import Array, Graph, neighbor_lists
from hybridbench.solvers.modern import bitsets
from hybridbench.solvers.modern.meter import Record, record

ELEMENT, SET = 0, 1


class Partners(NamedTuple):
    """An item's partners are targets[starts[item]:ends[item]]."""

    starts: Array
    ends: Array
    targets: Array


class Cover(NamedTuple):
    """What is left of the instance, and how it came about."""

    lists: Partners
    neighborhoods: Array  # closed, as a bitset for each vertex
    alive: Array
    alive_bits: Array
    degree: Array
    trail: Array  # removed items, oldest first
    taken: Array  # the sets in the partial solution
    queue: Array  # items that lost a partner since the reductions last saw them
    queued: Array
    common: Array  # scratch: one bitset
    length: Record  # of the trail, the taken sets and the queue


def new_partners(graph: Graph, cell: type = np.uint16) -> Partners:
    """The lists of the whole instance, in cells of a type that holds twice the vertices."""
    n = graph.vertices
    starts, neighbors = neighbor_lists(graph)
    closed: Array = np.insert(neighbors, starts[:-1], np.arange(n)).astype(cell)
    starts += np.arange(n + 1)
    offsets = (starts[:, None] + [0, len(closed)]).astype(np.uint32)
    return Partners(
        starts=offsets[:-1].flatten(),
        ends=offsets[1:].flatten(),
        targets=np.concatenate([2 * closed + SET, 2 * closed + ELEMENT]),
    )


def new_cover(graph: Graph) -> Cover:
    """The whole instance, with every item in the queue."""
    n, lists = graph.vertices, new_partners(graph)
    length = record("trail", "taken", "queue")
    length.queue = 2 * n
    return Cover(
        lists=lists,
        neighborhoods=bitsets.adjacency_matrix(graph, closed=True),
        alive=np.ones(2 * n, np.uint8),
        alive_bits=np.stack([bitsets.full(n), bitsets.full(n)]),
        degree=(lists.ends - lists.starts).astype(np.int32),
        trail=np.zeros(2 * n, np.uint16),
        taken=np.zeros(n, np.uint16),
        # One spare cell lets `remove` append without a branch.
        queue=np.arange(2 * n + 1, dtype=np.uint16),
        queued=np.ones(2 * n, np.uint8),
        common=bitsets.empty(n),
        length=length,
    )


@merged
def partners(lists: Partners, item: int) -> Array:
    """The item's partners, live or not."""
    return lists.targets[lists.starts[item] : lists.ends[item]]


@inline
def _flip(cover: Cover, item: int) -> None:
    cover.alive[item] ^= 1
    cover.alive_bits[item & 1, item >> 7] ^= bit_of(item >> 1)


@subroutine
def remove(cover: Cover, meter: Record, item: int) -> None:
    """Removes a live item and queues its partners."""
    _flip(cover, item)
    cover.trail[cover.length.trail] = item
    cover.length.trail += 1
    waiting = np.uint64(cover.length.queue)
    around = partners(cover.lists, item)
    for partner in around:
        cover.degree[partner] -= 1
        fresh = cover.alive[partner] > cover.queued[partner]
        cover.queue[waiting] = partner
        cover.queued[partner] |= fresh
        waiting += np.uint64(fresh)
    cover.length.queue = waiting
    meter.work += 20 + 2 * len(around)


@subroutine
def take(cover: Cover, meter: Record, chosen: int) -> None:
    """Puts a live set in the solution."""
    cover.taken[cover.length.taken] = chosen
    cover.length.taken += 1
    for element in partners(cover.lists, chosen):
        if cover.alive[element]:
            remove(cover, meter, element)
    remove(cover, meter, chosen)


@subroutine
def rewind(cover: Cover, trail: int, taken: int) -> None:
    """Returns to an earlier state, in which the queue was empty."""
    for item in cover.queue[: cover.length.queue]:
        cover.queued[item] = 0
    for item in cover.trail[trail : cover.length.trail]:
        _flip(cover, item)
        for partner in partners(cover.lists, item):
            cover.degree[partner] += 1
    cover.length.queue = 0
    cover.length.trail = trail
    cover.length.taken = taken
