"""The weighted problem that the exact search works on, and how verdicts on pairs shrink it.

Only listed pairs may share a cluster. The gain of a clustering is `offset` plus the weights of the
listed pairs inside clusters. Merged vertices act through their leader, the lowest of them.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import kernel
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.problems.ce.modern.clustering import connect, sum_by

# Verdicts are bits, so that a pair can get both and show a contradiction.
JOIN = 1
FORBID = 2

# What becomes of a pair that is no longer listed.
TOGETHER = -1
APART = -2

# A pair is in the support of a fractional point if its value is above this.
SUPPORT = 0.01


class Pairs(NamedTuple):
    """Pairs of leaders with low < high, in ascending order."""

    low: Array
    high: Array
    weight: Array


class Instance(NamedTuple):
    """`leader` has an entry for each vertex of the component. Only leaders have pairs."""

    leader: Array
    pairs: Pairs
    offset: int


class Links(NamedTuple):
    """The pairs at v fill the slots starts[v]:starts[v + 1], with the support before middles[v].

    A slot holds the pair's other end, its number and its value in the point.
    """

    starts: Array
    middles: Array
    target: Array
    pair: Array
    value: Array


def contract(problem: Instance, verdicts: Array) -> tuple[Instance, Array] | None:
    """The smaller problem and each old pair's fate: a new number, TOGETHER or APART.

    Returns None if no clustering obeys the verdicts.
    """
    low, high, weight = problem.pairs
    n = len(problem.leader)
    joined = (verdicts & JOIN) != 0
    leader = connect(problem.leader, low[joined], high[joined])
    sizes = np.bincount(leader[problem.leader == np.arange(n)], minlength=n)
    allowed = np.flatnonzero(verdicts < FORBID)
    one, other = leader[low[allowed]], leader[high[allowed]]
    inside = allowed[one == other]
    if 2 * len(inside) != sizes @ (sizes - 1):
        return None
    keys = np.minimum(one, other).astype(np.int32) * n + np.maximum(one, other)
    keys, group, counts = np.unique(keys, return_inverse=True, return_counts=True)
    new_low, new_high = np.divmod(keys, n)
    complete = counts == sizes[new_low] * sizes[new_high]
    fate = np.full(len(low), APART)
    fate[allowed] = np.where(complete, np.cumsum(complete) - 1, APART)[group]
    fate[inside] = TOGETHER
    pairs = Pairs(
        new_low[complete].astype(np.uint16),
        new_high[complete].astype(np.uint16),
        sum_by(group, weight[allowed], len(keys))[complete].astype(np.int32),
    )
    return Instance(leader, pairs, problem.offset + int(weight[inside].sum())), fate


def link(problem: Instance, point: Array) -> Links:
    """Lists the pairs at each vertex."""
    n = len(problem.leader)
    slots = 2 * len(point)
    links = Links(
        np.zeros(n + 1, np.uint32),
        np.empty(n, np.uint32),
        np.empty(slots, np.uint16),
        np.empty(slots, np.uint32),
        np.empty(slots, np.float32),
    )
    _link(problem.pairs, point, links, np.empty(n, np.uint32))
    return links


@kernel
def _link(pairs: Pairs, point: Array, links: Links, backs: Array) -> None:
    for pair in range(len(point)):
        links.starts[pairs.low[pair] + 1] += 1
        links.starts[pairs.high[pair] + 1] += 1
    for vertex in range(len(backs)):
        links.starts[vertex + 1] += links.starts[vertex]
        links.middles[vertex] = links.starts[vertex]
        backs[vertex] = links.starts[vertex + 1]
    for pair in range(len(point)):
        for vertex in (pairs.low[pair], pairs.high[pair]):
            if point[pair] > SUPPORT:
                slot = links.middles[vertex]
                links.middles[vertex] += 1
            else:
                backs[vertex] -= 1
                slot = backs[vertex]
            links.target[slot] = pairs.low[pair] + pairs.high[pair] - vertex
            links.pair[slot] = pair
            links.value[slot] = point[pair]
