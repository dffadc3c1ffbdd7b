"""Finds 2-partition inequalities (Grötschel and Wakabayashi) that a fractional point violates.

For disjoint sets of centres S and leaves T:  x(S to T) - x(within S) - x(within T) <= |S|.
A cluster with s centres and t leaves adds s - (t - s)(t - s - 1) / 2 <= s to the left side.
One centre gives a star, and one centre with two leaves a conflict triple.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.graph import Array
from hybridbench.solvers.jit import inline, kernel, subroutine
from hybridbench.solvers.modern.ce.chance import below
from hybridbench.solvers.modern.ce.problem import Links
from hybridbench.solvers.modern.ce.rows import Draft, close_row

CENTER = 1
LEAF = -1
T = np.array([0.05, 0.05, 1.0, 0.9, 16.0, 1, 0])


class Growth(NamedTuple):
    """The sets being grown. members[:size] have a `side`; nearby[:reached] are `seen`.

    pull[v] is x(v to S) - x(v to T). last_center[v] is the first centre of the last row with v.
    """

    side: Array
    pull: Array
    seen: Array
    members: Array
    nearby: Array
    last_center: Array


def separate(links: Links, draft: Draft, work: int, seed: int) -> None:
    """Adds violated rows until the draft is full, the work is spent or all centres are tried."""
    n = len(links.middles)
    growth = Growth(
        np.zeros(n, np.int8),
        np.zeros(n, np.float32),
        np.zeros(n, np.uint8),
        np.empty(n, np.uint16),
        np.empty(n + 1, np.uint16),
        np.full(n, -1),
    )
    _separate(links, draft, growth, np.empty(n, np.uint16), work, seed, T)


@inline
def _enlist(links: Links, growth: Growth, vertex: int, side: int, reached: int) -> int:
    growth.side[vertex] = side
    for slot in range(links.starts[vertex], links.middles[vertex]):
        other = links.target[slot]
        growth.pull[other] += np.float32(side) * links.value[slot]
        growth.nearby[np.uint64(reached)] = other
        reached += 1 - growth.seen[other]
        growth.seen[other] = 1
    return reached


@inline
def _best_recruit(growth: Growth, reached: int, place: int, enough: float, T) -> tuple[int, float]:
    """Scans on from `place` for the vertex that adds the most violation, or adds enough."""
    best = -1
    best_gain = T[0]
    for _ in range(reached):
        place = place + 1 if place + 1 < reached else 0
        vertex = growth.nearby[np.uint64(place)]
        gain = max(growth.pull[vertex], -T[2] - growth.pull[vertex])
        if gain > best_gain and growth.side[vertex] == 0:
            best = place
            best_gain = gain
            if gain >= enough:
                break
    return best, best_gain


@subroutine
def _grow(
    links: Links, growth: Growth, center: int, leaf: int, seed: int, T
) -> tuple[int, float, int]:
    """Grows the sets greedily. Returns their size, the violation and the work done."""
    growth.members[0] = center
    reached = _enlist(links, growth, center, CENTER, 0)
    place = below(reached, seed)
    gain = np.float64(growth.pull[leaf])
    violation = -1.0
    size = 1
    vertex = leaf
    while place >= 0:
        violation += gain
        growth.members[size] = vertex
        size += 1
        reached = _enlist(
            links, growth, vertex, LEAF if growth.pull[vertex] > 0 else CENTER, reached
        )
        place, gain = _best_recruit(growth, reached, place, T[3] * gain if size > 2 else T[3], T)
        vertex = growth.nearby[max(place, 0)]
    for vertex in growth.nearby[:reached]:
        growth.pull[vertex] = 0
        growth.seen[vertex] = 0
    return size, violation, size * reached


@subroutine
def _write_row(links: Links, draft: Draft, side: Array, members: Array) -> None:
    rows = draft.rows
    end = np.int64(rows.starts[draft.count[0]])
    centers = 0
    for vertex in members:
        centers += side[vertex] == CENTER
        for slot in range(links.starts[vertex], links.starts[vertex + 1]):
            other = links.target[slot]
            if side[other] != 0 and other > vertex:
                if end == len(rows.pair):
                    return
                rows.pair[end] = links.pair[slot]
                rows.factor[end] = -side[vertex] * side[other]
                end += 1
    close_row(draft, end, centers, 0.0)


@kernel
def _separate(
    links: Links, draft: Draft, growth: Growth, order: Array, work: int, seed: int, T
) -> None:
    for vertex in range(len(order)):
        place = below(vertex + 1, (seed << 32) + vertex)
        order[vertex] = order[place]
        order[place] = vertex
    for center in order:
        leaves = links.target[links.starts[center] : links.middles[center]]
        first = below(len(leaves), (seed << 32) - center)
        for turn in range(min(len(leaves), np.int64(T[4]))):
            leaf = leaves[(first + turn * 16411) % len(leaves)]
            if work <= 0 or draft.count[0] == len(draft.hashes):
                return
            if growth.last_center[leaf] == center:
                continue
            size, violation, spent = _grow(links, growth, center, leaf, seed + work, T)
            work -= spent
            if violation > T[1]:
                _write_row(links, draft, growth.side, growth.members[:size])
            for vertex in growth.members[:size]:
                growth.side[vertex] = 0
                if violation > T[1] and T[5]:
                    growth.last_center[vertex] = center
