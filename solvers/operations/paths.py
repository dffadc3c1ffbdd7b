"""Finding an induced path x - y - z with a given end x, as Cluster Editing does at every node.

The middle y is a neighbour of x, and z is a *stranger*: a neighbour of y that is neither x nor
adjacent to x. These operations assume that the graph has lost no vertices but whole components.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler import vectors as vec
from hybridbench.solvers.compiler.arrays import set_cells
from hybridbench.solvers.compiler.dispatch import operation_with_default
from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.compiler.vectors import LANES, list_buffer, load, padded, splat
from hybridbench.solvers.core.descriptions import Representation
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.operations import basic as ops

NOT_FOUND = 0xFFFF  # above every vertex, so that it is also the lowest of no vertices
MiddleAndEnd = tuple[int | np.int64, int | np.int64]


class PathScratch(NamedTuple):
    around: Array  # for the neighbours of x
    buffer: Array
    marks: Array  # NOT_FOUND for x and its neighbours, and all zero between uses


def build_path_scratch(n: int) -> PathScratch:
    around, buffer = (list_buffer(n, first_line=line) for line in (12, 20))
    return PathScratch(around, buffer, padded(n, first_line=28))


@operation_with_default
def takes_shortcuts(graph: Representation) -> bool:
    """Whether a node may use what its parent found. A plain build starts afresh at each node."""
    return True


@operation_with_default
def path_from(
    graph: Representation, x: int, least: MiddleAndEnd, scratch: PathScratch
) -> MiddleAndEnd:
    """The lowest (y, z), or NOT_FOUND twice. The graph must have no path below (x, *least), and
    least[0] must be zero or a neighbour of x.

    The first pair that could be the answer usually is, so it is tried before anything is marked.
    """
    y = least[0] or next_neighbor(graph, x, 0, scratch.buffer)
    if y == NOT_FOUND:
        return NOT_FOUND, NOT_FOUND
    z = next_neighbor(graph, y, least_end(x, y, least), scratch.buffer)
    if z != NOT_FOUND and not ops.adjacent(graph, x, z):
        return y, z
    return path_by_marks(graph, x, y, scratch)


@step
def least_end(x: int, y: int, least: MiddleAndEnd) -> int | np.int64:
    """A lower bound on z. It is above x, or the same path from its other end would be lower."""
    return max(x + 1, least[1] if y == least[0] else 0)


@operation_with_default
def next_neighbor(graph: Representation, v: int, first: int, buffer: Array) -> np.int64:
    """The lowest neighbour of v from `first` on."""
    around = ops.neighbors(graph, v, buffer)
    lowest = np.int64(NOT_FOUND)
    for i in range(len(around)):
        if around[i] >= first and around[i] < lowest:
            lowest = np.int64(around[i])
    return lowest


@step
def next_in_row(row: Array, length: int, first: int) -> int:
    """`next_neighbor` by vectors, in a padded row. Cells below `first` wrap around to the top."""
    distance = splat(NOT_FOUND)
    for start in range(0, length, LANES):
        past_end = vec.lanes_from_bits(-1 << min(length - start, LANES))
        ahead = vec.either(vec.subtract(load(row, start), splat(first)), past_end)
        distance = vec.lane_minimum(distance, ahead)
    return min(first + vec.smallest(distance), NOT_FOUND)


@step
def stranger_by_queries(graph: Representation, x: int, y: int, buffer: Array) -> np.int64:
    """The lowest stranger, by an adjacency query for each neighbour of y."""
    around = ops.neighbors(graph, y, buffer)
    lowest = np.int64(NOT_FOUND)
    for i in range(len(around)):
        z = np.int64(around[i])
        if z != x and not ops.adjacent(graph, x, z) and z < lowest:
            lowest = z
    return lowest


@step
def path_by_marks(graph: Representation, x: int, first: int, scratch: PathScratch) -> MiddleAndEnd:
    """Marks the neighbours of x in an array, and so needs no adjacency query."""
    around, marks = ops.neighbors(graph, x, scratch.around), scratch.marks
    set_cells(marks, around, NOT_FOUND)
    marks[np.uint64(x)] = NOT_FOUND
    y, z = next_neighbor(graph, x, first, scratch.buffer), np.int64(NOT_FOUND)
    while y != NOT_FOUND:
        theirs = ops.neighbors(graph, y, scratch.buffer)
        for i in range(len(theirs)):
            z = min(z, np.int64(theirs[i] | marks[theirs[i]]))
        if z != NOT_FOUND:
            break
        y = next_neighbor(graph, x, y + 1, scratch.buffer)
    set_cells(marks, around, 0)
    marks[np.uint64(x)] = 0
    return y, z
