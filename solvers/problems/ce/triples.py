"""Finding the lowest conflict triple with a given middle. The paper does not say how it does.

Our reading asks, for each pair of the middle's neighbours, whether they are adjacent. A tuned
representation may answer many such queries at once.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.core import operations as ops
from hybridbench.solvers.core import vectors as vec
from hybridbench.solvers.core.arrays import set_cells
from hybridbench.solvers.core.descriptions import Representation
from hybridbench.solvers.core.dispatch import operation_with_default
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.core.jit import step
from hybridbench.solvers.core.operations import NO_VERTEX
from hybridbench.solvers.core.plain import Plain
from hybridbench.solvers.core.vectors import LANES, list_buffer, padded

# The neighbours of the middle in ascending order, and the lowest pair x < z of them that is not an
# edge, or NO_VERTEX twice.
OpenPair = tuple[Array, int | np.int64, int | np.int64]


class TripleTest(NamedTuple):
    around: Array
    buffer: Array
    flags: Array  # all zero between uses


class MarkedNeighbors(TripleTest):
    """Marks the middle's neighbours in an array, and counts the marks in the list of each."""


READINGS = {"paper": TripleTest, "marks": MarkedNeighbors}


def build_triple_test(n: int, reading: str) -> TripleTest:
    around, buffer = (list_buffer(n, first_line=line) for line in (12, 20))
    return READINGS[reading](around, buffer, padded(n, dtype=np.uint8, first_line=28))


@operation_with_default
def open_pair(test: TripleTest, graph: Representation, y: int) -> OpenPair:
    return _by_queries(graph, test, y)


@operation_with_default
def _by_queries(graph: Representation, test: TripleTest, y: int) -> OpenPair:
    set_cells(test.flags, ops.neighbors(graph, y, test.buffer), 1)
    count = 0
    for start in range(0, len(test.flags), LANES):
        flagged = vec.equal_lanes(vec.load(test.flags, start), vec.splat(1))
        count = vec.append_lanes(vec.counting_from(start), flagged, test.around, count)
    around = test.around[:count]
    x, z = _first_open_pair(test, graph, y, around)
    set_cells(test.flags, around, 0)
    return around, x, z


@step
def _first_open_pair(
    test: TripleTest, graph: Representation, y: int, around: Array
) -> tuple[int, int]:
    for i in range(len(around) - 1):
        if not ops.sees_later(graph, y, around, i, test.flags):
            return int(np.int64(around[i])), ops.first_stranger(graph, around, i)
    return NO_VERTEX, NO_VERTEX


@step
def _sorted_neighbors(test: TripleTest, graph: Representation, y: int) -> Array:
    """By insertion, since a few edits leave a list almost in order."""
    listed = ops.neighbors(graph, y, test.buffer)
    for i in range(len(listed)):
        v, place = listed[i], np.uint64(i)
        while place and test.around[place - np.uint64(1)] > v:
            test.around[place] = test.around[place - np.uint64(1)]
            place -= np.uint64(1)
        test.around[place] = v
    return test.around[: len(listed)]


@_by_queries.register(Plain)
def _by_single_queries(graph: Plain, test: TripleTest, y: int) -> OpenPair:
    around = _sorted_neighbors(test, graph, y)
    for i in range(len(around) - 1):
        z = ops.first_stranger(graph, around, i)
        if z != NO_VERTEX:
            return around, np.int64(around[i]), z
    return around, NO_VERTEX, NO_VERTEX


@open_pair.register(MarkedNeighbors)
def _by_marks(test: MarkedNeighbors, graph: Representation, y: int) -> OpenPair:
    around = _sorted_neighbors(test, graph, y)
    set_cells(test.flags, around, 1)
    first = 0
    while first < len(around) - 1:
        if ops.count_flagged(graph, around[first], test.flags, test.buffer) < len(around) - 1:
            break
        first += 1
    x = z = NO_VERTEX
    if first < len(around) - 1:
        # Taking the marks off its neighbours leaves those of the vertices that it lacks.
        x = around[first]
        set_cells(test.flags, ops.neighbors(graph, x, test.buffer), 0)
        first += 1
        while not test.flags[around[np.uint64(first)]]:
            first += 1
        z = around[first]
    set_cells(test.flags, around, 0)
    return around, x, z
