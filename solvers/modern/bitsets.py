"""Sets of vertices as arrays of 64-bit words, and graphs as matrices with one such set a row.

The generators here are for kernels, in which LLVM reduces them to plain loops.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from hybridbench.solvers.compiler.bits import bit_of, lowest_vertex, word_of
from hybridbench.solvers.compiler.intrinsics import popcount
from hybridbench.solvers.compiler.jit import inline, kernel, step, subroutine
from hybridbench.solvers.core.graph import Array, Graph

ONE = np.uint64(1)
# Casts to the type of Numba's plain integers. Mixing one with a uint64 would give a float.
signed: Any = np.int64


def words_for(vertices: int) -> int:
    """The length of a set with room for that many vertices."""
    return (vertices + 63) // 64


def empty(vertices: int) -> Array:
    """An empty set with room for that many vertices."""
    return np.zeros(words_for(vertices), np.uint64)


def from_flags(flags: Array) -> Array:
    """The set of the vertices whose flags are true."""
    padded = np.concatenate([flags != 0, np.zeros(-len(flags) % 64, np.bool_)])
    return np.packbits(padded, bitorder="little").view(np.uint64)


def full(vertices: int) -> Array:
    """The set of the vertices 0 .. vertices - 1."""
    return from_flags(np.ones(vertices, np.bool_))


def empty_matrix(vertices: int) -> Array:
    """The matrix of a graph without edges."""
    return np.zeros((vertices, words_for(vertices)), np.uint64)


def adjacency_matrix(graph: Graph, closed: bool = False) -> Array:
    """The matrix whose row v is the set of v's neighbours, and if `closed` of v itself."""
    matrix = empty_matrix(graph.vertices)
    _insert_edges(matrix, graph.pairs.astype(np.uint16, order="C"), closed)
    return matrix


@kernel
def _insert_edges(matrix: Array, pairs: Array, closed: bool) -> None:
    for low, high in pairs:
        insert(matrix[low], high)
        insert(matrix[high], low)
    for vertex in range(len(matrix) if closed else 0):
        insert(matrix[vertex], vertex)


@inline
def lowest(index: int, word: np.uint64) -> int:
    """`lowest_vertex` as a signed integer."""
    return signed(lowest_vertex(index, word))


@inline
def each_in_word(word: np.uint64, index: int = 0) -> Iterator[np.uint64]:
    """The vertices of a word that has that index in its set, in ascending order."""
    while word:
        yield lowest_vertex(index, word)
        word &= word - ONE


@step
def fill(members: Array, vertices: int) -> None:
    """Makes a set hold just the vertices 0 .. vertices - 1."""
    for index in range(len(members)):
        left = max(vertices - 64 * index, 0)
        members[index] = ~np.uint64(0) if left >= 64 else bit_of(left) - ONE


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
            return lowest(index, word)
    return -1


@inline
def each_common(first: Array, second: Array) -> Iterator[np.uint64]:
    """The intersection in ascending order. Each word is read once, when its turn comes."""
    index = np.uint64(0)  # a `range` that lives across a yield would not stay in registers
    while index < np.uint64(len(first)):
        word = first[index] & second[index]
        while word:
            yield lowest_vertex(index, word)
            word &= word - ONE
        index += ONE


@subroutine
def list_common(first: Array, second: Array, listing: Array) -> int:
    """Lists the intersection in ascending order and returns its size."""
    count = 0
    for vertex in each_common(first, second):
        listing[np.uint64(count)] = vertex
        count += 1
    return count
