"""The Set Cover reductions, which keep the optimum.

Take the only set of an element. Drop a set that lies within another. Drop an element that is
covered whenever some other element is. Each can newly apply only to an item that lost a partner.
"""

import numpy as np

from hybridbench.solvers.compiler.jit import inline, kernel
from hybridbench.solvers.modern import bitsets
from hybridbench.solvers.modern.meter import Record
from hybridbench.solvers.problems.ds.modern.cover import SET, Cover, partners, remove, take


@inline
def _find_supersets(cover: Cover, meter: Record, item: int) -> bool:
    """Whether other items have all this item's live partners. If so, `common` holds them."""
    common = cover.common
    bitsets.copy_first(cover.alive_bits[item & 1], common, len(common))
    bitsets.discard(common, item >> 1)
    for partner in partners(cover.lists, item):
        meter.work += 3
        if cover.alive[partner]:
            row = cover.neighborhoods[partner >> 1]
            left = np.uint64(0)
            for word in range(len(common)):
                common[word] &= row[word]
                left |= common[word]
            meter.work += 8 + len(common) // 4
            if not left:
                return False
    return True


@inline
def _take_only_set(cover: Cover, meter: Record, element: int) -> None:
    for candidate in partners(cover.lists, element):
        if cover.alive[candidate]:
            take(cover, meter, candidate)


@kernel
def reduce(cover: Cover, meter: Record, until: int) -> bool:
    """Works through the queue until the meter reaches `until`. False if an element has no set."""
    while cover.length.queue and meter.work < until:
        cover.length.queue -= 1
        item = cover.queue[cover.length.queue]
        cover.queued[item] = 0
        meter.work += 5
        if not cover.alive[item]:
            continue
        if item & 1 == SET:
            if cover.degree[item] == 0 or _find_supersets(cover, meter, item):
                remove(cover, meter, item)
        elif cover.degree[item] == 0:
            return False
        elif cover.degree[item] == 1:
            _take_only_set(cover, meter, item)
        elif _find_supersets(cover, meter, item):
            for implied in bitsets.each_common(cover.common, cover.common):
                remove(cover, meter, np.uint16(2 * bitsets.signed(implied)))
    return True
