"""Finding the lowest conflict triple with a given middle. The paper does not say how it does.

Our reading asks, for each pair of the middle's neighbours, whether they are adjacent. A tuned
representation may answer many such queries at once.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.arrays import set_cells
from hybridbench.solvers.compiler.dispatch import operation_with_default
from hybridbench.solvers.compiler.vectors import list_buffer, padded
from hybridbench.solvers.core.descriptions import Representation
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.operations import queries
from hybridbench.solvers.operations.basic import NO_VERTEX
from hybridbench.solvers.operations.queries import OpenPair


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
    return queries.open_pair(graph, y, test.around, test.buffer, test.flags)


@open_pair.register(MarkedNeighbors)
def _by_marks(test: MarkedNeighbors, graph: Representation, y: int) -> OpenPair:
    around = queries.sorted_neighbors(graph, y, test.around, test.buffer)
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
