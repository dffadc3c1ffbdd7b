"""Finds 2-partition inequalities (Grötschel and Wakabayashi) that a fractional point violates.

For disjoint sets of centres S and leaves T:  x(S to T) - x(within S) - x(within T) <= |S|.
A cluster with s centres and t leaves adds s - (t - s)(t - s - 1) / 2 <= s to the left side.
One centre gives a star, and one centre with two leaves a conflict triple.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import inline, kernel, subroutine
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.problems.ce.modern.chance import below, fill_shuffled
from hybridbench.solvers.problems.ce.modern.problem import Links
from hybridbench.solvers.problems.ce.modern.rows import Draft, close_row

CENTER = 1
LEAF = -1

MOST_CENTERS = 3
TRIES_PER_CENTER = 16
# A prime above the number of vertices, so that its multiples visit every leaf.
LEAF_STRIDE = 16_411
LEAST_GAIN = 0.01
# A recruit that gains this share of what the last one did is taken without a full scan.
GOOD_SHARE = 0.9
# Short rows are cheap to price and converge fast, so a row stops growing at this violation.
ENOUGH_VIOLATION = 0.5
# A hub would need too many short rows. It gets plain stars, with a violation to match its degree.
HUB_DEGREE = 128
HUB_VIOLATION_PER_LEAF = 0.05


class Growth(NamedTuple):
    """The sets being grown: `members` have a `side`, and the vertices in `nearby` are `seen`.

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
    _separate(links, draft, growth, np.empty(n, np.uint32), work, seed)


@inline
def _enlist(links: Links, growth: Growth, vertex: int, side: int, reached: int) -> int:
    """Puts a vertex on a side, and returns the new number of nearby vertices."""
    growth.side[vertex] = side
    for slot in range(links.starts[vertex], links.middles[vertex]):
        other = links.target[slot]
        growth.pull[other] += np.float32(side) * links.value[slot]
        growth.nearby[np.uint64(reached)] = other
        reached += 1 - growth.seen[other]
        growth.seen[other] = 1
    return reached


@inline
def _best_recruit(
    growth: Growth, choices: int, place: int, good: float, may_be_center: bool
) -> tuple[int, float]:
    """Scans `nearby` on from `place`. Returns the best place or -1, and the violation it adds."""
    best = -1
    best_gain = LEAST_GAIN
    for _ in range(choices):
        place = place + 1 if place + 1 < choices else 0
        vertex = growth.nearby[np.uint64(place)]
        pull = growth.pull[vertex]
        gain = max(pull, -1.0 - pull if may_be_center else 0.0)
        if gain > best_gain and growth.side[vertex] == 0:
            best = place
            best_gain = gain
            if gain >= good:
                break
    return best, best_gain


@subroutine
def _grow(
    links: Links, growth: Growth, center: int, vertex: int, seed: int
) -> tuple[int, float, int]:
    """Grows the sets from a centre and a leaf. Returns their size, the violation and the work."""
    growth.members[0] = center
    size = 1
    centers = 1
    degree = _enlist(links, growth, center, CENTER, 0)
    reached = degree
    is_hub = degree > HUB_DEGREE
    enough = HUB_VIOLATION_PER_LEAF * degree if is_hub else ENOUGH_VIOLATION
    place = below(degree, seed)
    gain = float(growth.pull[vertex])
    violation = -1.0
    work = 0
    while place >= 0 and violation < enough:
        side = LEAF if growth.pull[vertex] > 0 else CENTER
        reached = _enlist(links, growth, vertex, side, reached)
        growth.members[size] = vertex
        size += 1
        centers += side == CENTER
        violation += gain
        choices = degree if is_hub else reached
        work += choices + links.middles[vertex] - links.starts[vertex]
        good = GOOD_SHARE * gain if size > 2 else GOOD_SHARE
        may_be_center = centers < MOST_CENTERS and not is_hub
        place, gain = _best_recruit(growth, choices, place, good, may_be_center)
        vertex = growth.nearby[np.uint64(max(place, 0))]
    for other in growth.nearby[:reached]:
        growth.pull[other] = 0
        growth.seen[other] = 0
    return size, violation, work


@subroutine
def _write_row(links: Links, draft: Draft, side: Array, members: Array) -> None:
    """Writes the sets' row if it fits. Pairs that are not listed are 0, and need no term."""
    rows = draft.rows
    end = np.int64(rows.starts[draft.written[0]])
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
    links: Links, draft: Draft, growth: Growth, order: Array, work: int, seed: int
) -> None:
    fill_shuffled(order, 0, seed)
    for center in order:
        leaves = links.target[links.starts[center] : links.middles[center]]
        first = below(len(leaves), seed + work)
        for turn in range(min(len(leaves), TRIES_PER_CENTER)):
            if work <= 0 or draft.written[0] == len(draft.hashes):
                return
            leaf = leaves[(first + turn * LEAF_STRIDE) % len(leaves)]
            if growth.last_center[leaf] == center:
                continue
            size, violation, spent = _grow(links, growth, center, leaf, seed - work)
            work -= spent
            if violation > LEAST_GAIN:
                _write_row(links, draft, growth.side, growth.members[:size])
                for vertex in growth.members[:size]:
                    growth.last_center[vertex] = center
            for vertex in growth.members[:size]:
                growth.side[vertex] = 0
