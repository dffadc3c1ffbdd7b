"""Questions about degrees that the searches ask at every node.

They take `vertices` and `degree` side by side, in whole vectors. Cells of degree zero are ignored.
"""

from hybridbench.solvers.graph import Array
from hybridbench.solvers.intrinsics import popcount
from hybridbench.solvers.jit import step
from hybridbench.solvers.vectors import (
    LANES,
    add,
    append_lanes,
    either,
    equal_lanes,
    lane_maximum,
    lane_minimum,
    lanes_from_bits,
    largest,
    load,
    smallest,
    splat,
    subtract,
    total,
    widen,
)


@step
def survey(degree: Array) -> tuple[int, int, int, int]:
    """How many degrees there are, the least (65,536 if none), the greatest, and their sum."""
    zeros = 0
    least_below = splat(0xFFFF)
    greatest = splat(0)
    sums = widen(splat(0))
    for start in range(0, len(degree), LANES):
        cells = load(degree, start)
        zeros += popcount(equal_lanes(cells, splat(0)))
        least_below = lane_minimum(least_below, subtract(cells, splat(1)))  # zero wraps around
        greatest = lane_maximum(greatest, cells)
        sums = add(sums, widen(cells))
    return len(degree) - zeros, smallest(least_below) + 1, largest(greatest), total(sums)


@step
def lowest_with_degree(vertices: Array, degree: Array, wanted: int) -> int:
    lowest = splat(0xFFFF)
    for start in range(0, len(degree), LANES):
        others = lanes_from_bits(~equal_lanes(load(degree, start), splat(wanted)))
        lowest = lane_minimum(lowest, either(load(vertices, start), others))
    return smallest(lowest)


@step
def all_with_degree(vertices: Array, degree: Array, wanted: int, buffer: Array) -> Array:
    count = 0
    for start in range(0, len(degree), LANES):
        matches = equal_lanes(load(degree, start), splat(wanted))
        count = append_lanes(load(vertices, start), matches, buffer, count)
    return buffer[:count]
