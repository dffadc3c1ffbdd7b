"""The Set Cover reductions, which keep the optimum.

Take the only set of an element. Drop a set that lies within another. Drop an element that is
covered whenever some other element is. Each can newly apply only to an item that lost a partner.
"""

import numpy as np

from hybridbench.solvers.compiler.bits import bit_of
from hybridbench.solvers.compiler.jit import inline, subroutine
from hybridbench.solvers.problems.ds.modern.cover import (
    SET,
    Cover,
    lowest_position,
    partners,
    remove,
    take,
)
from hybridbench.solvers.problems.ds.modern.state import Record


@inline
def _find_supersets(cover: Cover, clock: Record, item: int) -> bool:
    """Whether other items have all this item's live partners. If so, `common` holds them."""
    common = cover.common
    for word in range(len(common)):
        common[word] = cover.alive_bits[item & 1, word]
    common[item >> 7] ^= bit_of(item >> 1)
    for partner in partners(cover.lists, item):
        clock.work += 3
        if cover.alive[partner]:
            row = cover.neighborhoods[partner >> 1]
            left = np.uint64(0)
            for word in range(len(common)):
                common[word] &= row[word]
                left |= common[word]
            clock.work += 8 + len(common) // 4
            if not left:
                return False
    return True


@inline
def _drop_implied_elements(cover: Cover, clock: Record) -> None:
    for word in range(len(cover.common)):
        bits = cover.common[word]
        while bits:
            remove(cover, clock, np.uint16(2 * lowest_position(word, bits)))
            bits &= bits - np.uint64(1)


@inline
def _take_only_set(cover: Cover, clock: Record, element: int) -> None:
    for candidate in partners(cover.lists, element):
        if cover.alive[candidate]:
            take(cover, clock, candidate)


@subroutine
def reduce(cover: Cover, clock: Record, until: int) -> bool:
    """Works through the queue until the clock says `until`. False if an element has no set."""
    while cover.length.queue and clock.work < until:
        cover.length.queue -= 1
        item = cover.queue[cover.length.queue]
        cover.queued[item] = 0
        clock.work += 5
        if not cover.alive[item]:
            continue
        if item & 1 == SET:
            if cover.degree[item] == 0 or _find_supersets(cover, clock, item):
                remove(cover, clock, item)
        elif cover.degree[item] == 0:
            return False
        elif cover.degree[item] == 1:
            _take_only_set(cover, clock, item)
        elif _find_supersets(cover, clock, item):
            _drop_implied_elements(cover, clock)
    return True
