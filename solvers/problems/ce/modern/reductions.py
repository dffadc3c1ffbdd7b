"""Verdicts on pairs that keep an optimal clustering, if any clustering beats the incumbent.

The first three rules are after Böcker, Briesemeister and Klau. The heavy rules keep some optimum,
and stay true when applied one after another. The others hold in every optimum above the incumbent.
"""

import numpy as np

from hybridbench.solvers.compiler.jit import inline, kernel
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.problems.ce.modern.problem import FORBID, JOIN, Links, Pairs
from hybridbench.solvers.problems.ce.modern.relaxation import Bound

TWIN_WORK_PER_PAIR = 20
UNLISTED = 1 << 40


def forced_by_bound(bound: Bound, needed: int) -> Array:
    """Settles each pair whose other choice would bring the bound below the gain that is needed."""
    slack = bound.value - needed
    return (JOIN * (bound.profit > slack) + FORBID * (bound.profit < -slack)).astype(np.uint8)


def add_local_verdicts(pairs: Pairs, links: Links, verdicts: Array) -> None:
    """Applies the rules that look at one pair and its surroundings."""
    n = len(links.middles)
    used = np.zeros(n, bool)
    _settle_heavy_pairs(pairs, verdicts, np.zeros(n, np.int64), used)
    _join_twins(pairs, links, verdicts, np.full(n, UNLISTED), used)


@kernel
def _settle_heavy_pairs(pairs: Pairs, verdicts: Array, attraction: Array, used: Array) -> None:
    """Forbids or joins each pair whose weight outweighs the positive weights at its ends."""
    for pair in range(len(verdicts)):
        attraction[pairs.low[pair]] += max(pairs.weight[pair], 0)
        attraction[pairs.high[pair]] += max(pairs.weight[pair], 0)
    for pair in range(len(verdicts)):
        low = pairs.low[pair]
        high = pairs.high[pair]
        weight = pairs.weight[pair]
        if -weight >= min(attraction[low], attraction[high]):
            verdicts[pair] |= FORBID
        elif 3 * weight >= attraction[low] + attraction[high] and not (used[low] or used[high]):
            verdicts[pair] |= JOIN
            used[low] = True
            used[high] = True


@inline
def _compare(
    pairs: Pairs, links: Links, vertex: int, twin: int, margin: int, weight_to: Array
) -> tuple[bool, int]:
    """Whether the twin's weights differ from `weight_to` by less than the margin, and the work."""
    work = 0
    for slot in range(links.starts[twin], links.starts[twin + 1]):
        work += 1
        if links.target[slot] != vertex:
            margin -= abs(weight_to[links.target[slot]] - pairs.weight[links.pair[slot]])
            if margin <= 0:
                return False, work
    return True, work


@kernel
def _join_twins(pairs: Pairs, links: Links, verdicts: Array, weight_to: Array, used: Array) -> None:
    """Joins u and v if they have the same partners, at weights that differ by under 2 w(u, v).

    If they were apart, the gains of moving u to v and of moving v to u would sum to more than 0.
    """
    work = TWIN_WORK_PER_PAIR * len(verdicts)
    for vertex in range(len(used)):
        if used[vertex] or work < 0:
            continue
        start = links.starts[vertex]
        end = links.starts[vertex + 1]
        for slot in range(start, end):
            weight_to[links.target[slot]] = pairs.weight[links.pair[slot]]
        for slot in range(start, end):
            twin = links.target[slot]
            alike = links.starts[twin + 1] - links.starts[twin] == end - start
            if alike and twin > vertex and weight_to[twin] > 0:
                alike, spent = _compare(pairs, links, vertex, twin, 2 * weight_to[twin], weight_to)
                work -= spent
                if alike:
                    verdicts[links.pair[slot]] |= JOIN
                    used[twin] = True
        for slot in range(start, end):
            weight_to[links.target[slot]] = UNLISTED
