"""Questions about the degree vector that the searches ask at every node.

They read the whole vector, 32 degrees at a time, where the paper follows the list of active
vertices one by one.
"""

import numpy as np

from hybridbench.solvers.graph import Array
from hybridbench.solvers.intrinsics import lowest_bit, popcount
from hybridbench.solvers.jit import step
from hybridbench.solvers.vectors import (
    LANES,
    add,
    equal_lanes,
    lane_maximum,
    lane_minimum,
    largest,
    load,
    smallest,
    splat,
    subtract,
    total,
    widen,
)


@step
def survey(degree: Array, start: int, stop: int) -> tuple[int, int, int, int]:
    """Over the vectors from `start` to `stop`: how many degrees are positive, the least of those
    (65,536 if none), the greatest, and the sum."""
    zeros = 0
    least_below = splat(0xFFFF)
    greatest = splat(0)
    sums = widen(splat(0))
    for first in range(start, stop, LANES):
        cells = load(degree, first)
        zeros += popcount(equal_lanes(cells, splat(0)))
        least_below = lane_minimum(least_below, subtract(cells, splat(1)))  # zero wraps around
        greatest = lane_maximum(greatest, cells)
        sums = add(sums, widen(cells))
    return stop - start - zeros, smallest(least_below) + 1, largest(greatest), total(sums)


@step
def lowest_with_degree(degree: Array, start: int, wanted: int) -> int:
    """The lowest vertex from `start` on with a positive degree that some vertex there has."""
    matches = equal_lanes(load(degree, start), splat(wanted))
    while not matches:
        start += LANES
        matches = equal_lanes(load(degree, start), splat(wanted))
    return start + int(np.int64(lowest_bit(matches)))
