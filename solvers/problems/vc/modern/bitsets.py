"""Sets of vertices as arrays of 64-bit words, and graphs as matrices with one such set a row."""

from typing import Any

import numpy as np

from hybridbench.solvers.compiler.bits import bit_of, lowest_vertex, word_of
from hybridbench.solvers.compiler.intrinsics import popcount
from hybridbench.solvers.compiler.jit import inline, kernel, subroutine
from hybridbench.solvers.core.graph import Array, Graph

ONE = np.uint64(1)
# Casts to the type of Numba's plain integers. Mixing one with a uint64 would give a float.
signed: Any = np.int64


def empty_set(vertices: int) -> Array:
    """An empty set with room for that many vertices."""
    return np.zeros((vertices + 63) // 64, np.uint64)


def full_set(vertices: int) -> Array:
    """The set of the vertices 0 .. vertices - 1."""
    words = ~empty_set(vertices)
    words[-1:] >>= np.uint64(-vertices % 64)
    return words


def empty_matrix(vertices: int) -> Array:
    """The matrix of a graph without edges."""
    return np.zeros((vertices, (vertices + 63) // 64), np.uint64)


def adjacency_matrix(graph: Graph) -> Array:
    """The matrix whose row v is the set of v's neighbours."""
    matrix = empty_matrix(graph.vertices)
    for source, target in (graph.pairs.T, graph.pairs.T[::-1]):
        cells = source * matrix.shape[1] + (target >> 6)
        np.bitwise_or.at(matrix.reshape(-1), cells, ONE << (target & 63).astype(np.uint8))
    return matrix


def degrees(matrix: Array) -> Array:
    """The size of each row."""
    return np.bitwise_count(matrix).sum(axis=1, dtype=np.int32)


@inline
def contains(members: Array, vertex: int) -> bool:
    """Whether the vertex is in the set."""
    return members[word_of(vertex)] & bit_of(vertex) != 0


@inline
def insert(members: Array, vertex: int) -> None:
    """Puts the vertex in the set."""
    members[word_of(vertex)] |= bit_of(vertex)


@inline
def discard(members: Array, vertex: int) -> None:
    """Takes the vertex out of the set."""
    members[word_of(vertex)] &= ~bit_of(vertex)


@inline
def copy_first(source: Array, target: Array, count: int) -> None:
    """Copies the first cells of an array."""
    for index in range(count):
        target[index] = source[index]


@inline
def clear(cells: Array) -> None:
    """Sets every cell to zero."""
    for index in range(len(cells)):
        cells[index] = 0


@inline
def count_common(first: Array, second: Array) -> int:
    """The size of the intersection. Here and below, `second` may have spare words."""
    count = 0
    for index in range(len(first)):
        count += popcount(first[index] & second[index])
    return count


@inline
def first_common(first: Array, second: Array) -> Any:
    """The lowest vertex of the intersection, or -1."""
    for index in range(len(first)):
        word = first[index] & second[index]
        if word:
            return signed(lowest_vertex(index, word))
    return -1


@subroutine
def list_common(first: Array, second: Array, listing: Array) -> int:
    """Lists the intersection in ascending order and returns its size."""
    count = 0
    for index in range(len(first)):
        word = first[index] & second[index]
        while word:
            listing[np.uint64(count)] = lowest_vertex(index, word)
            count += 1
            word &= word - ONE
    return count


@kernel
def lay_out(source: Array, order: Array, members: Array, position: Array, target: Array) -> int:
    """Fills `target` with the subgraph whose vertex i is order[i], and returns the work.

    `members` and `position` are scratch space as large as the source.
    """
    clear(members)
    for row in range(len(order)):
        insert(members, order[row])
        position[order[row]] = row
    work = 0
    for row in range(len(order)):
        neighbors = target[row]
        clear(neighbors)
        for index in range(source.shape[1]):
            word = source[order[row], index] & members[index]
            work += 4 + 2 * popcount(word)
            while word:
                insert(neighbors, position[lowest_vertex(index, word)])
                word &= word - ONE
    return work
