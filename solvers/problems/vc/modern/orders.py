"""The two vertex orders of the tree search, which forms cliques from the front of an order."""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.intrinsics import popcount
from hybridbench.solvers.compiler.jit import inline, kernel, subroutine
from hybridbench.solvers.core.graph import MAX_SEARCH_VERTICES, Array
from hybridbench.solvers.modern import bitsets

BY_DEGREE = 0
BY_CLIQUES = 1

# Sort keys pack several numbers, each below MAX_SEARCH_VERTICES, into one integer.
FIELD_BITS = (MAX_SEARCH_VERTICES - 1).bit_length()
FIELD_MASK = (1 << FIELD_BITS) - 1
LARGEST_RANKED_CLIQUE = 127


class Sorter(NamedTuple):
    """Scratch space for ordering vertices. The result is at the front of `order`."""

    order: Array
    position: Array
    left: Array
    common: Array
    degree_keys: Array
    keys: Array
    clique_of: Array
    rank: Array  # of each clique: low ranks come first
    tiebreak: Array  # of each vertex within its clique


def new_sorter(vertices: int) -> Sorter:
    """Room for that many vertices."""
    return Sorter(
        order=np.zeros(vertices, np.uint16),
        position=np.zeros(vertices, np.uint16),
        left=bitsets.empty(vertices),
        common=bitsets.empty(vertices),
        degree_keys=np.zeros(vertices, np.int32),
        keys=np.zeros(vertices, np.int64),
        clique_of=np.zeros(vertices, np.uint16),
        rank=np.zeros(vertices, np.int64),
        tiebreak=np.zeros(vertices, np.int64),
    )


@kernel
def order_by_degree(matrix: Array, members: Array, sorter: Sorter) -> int:
    """Puts last, again and again, the member with most neighbours left. Returns their number."""
    keys, left = sorter.degree_keys, sorter.left
    count = bitsets.list_common(members, members, sorter.order)
    bitsets.copy_first(members, left, len(members))
    for slot in range(count):
        vertex = sorter.order[slot]
        sorter.position[vertex] = slot
        keys[slot] = bitsets.count_common(members, matrix[vertex]) << FIELD_BITS | vertex
    for last in range(count - 1, -1, -1):
        highest = np.int32(0)
        for slot in range(last + 1):
            highest = max(highest, keys[slot])
        vertex = np.uint16(highest & FIELD_MASK)
        sorter.order[last] = vertex
        keys[sorter.position[vertex]] = keys[last]
        sorter.position[keys[last] & FIELD_MASK] = sorter.position[vertex]
        bitsets.discard(left, vertex)
        for neighbor in bitsets.each_common(matrix[vertex], left):
            keys[sorter.position[neighbor]] -= 1 << FIELD_BITS
    return count


@subroutine
def rank_cliques(matrix: Array, members: Array, sorter: Sorter) -> int:
    """Splits the members greedily into cliques and returns their number.

    Large cliques rank first, and among equals those with few neighbours.
    """
    words = len(members)
    left, common = sorter.left[:words], sorter.common[:words]
    bitsets.copy_first(members, left, words)
    cliques = 0
    vertex = bitsets.first_common(left, left)
    while vertex >= 0:
        bitsets.copy_first(left, common, words)
        size = 0
        total_degree = 0
        while vertex >= 0:
            bitsets.discard(left, vertex)
            sorter.clique_of[vertex] = cliques
            degree = bitsets.count_common(members, matrix[vertex])
            sorter.tiebreak[vertex] = degree
            size += 1
            total_degree += degree
            for index in range(words):
                common[index] &= matrix[vertex, index]
            vertex = bitsets.first_common(common, common)
        shortfall = max(LARGEST_RANKED_CLIQUE - size, 0)
        sorter.rank[cliques] = shortfall << FIELD_BITS | min(total_degree, FIELD_MASK)
        cliques += 1
        vertex = bitsets.first_common(left, left)
    return cliques


@inline
def _shell_sort(keys: Array, count: int) -> None:
    """NumPy's sort allocates, so kernels cannot use it."""
    gap = count
    while gap > 1:
        gap = gap // 3 + 1
        for start in range(gap, count):
            key = keys[start]
            slot = start
            while slot >= gap and keys[slot - gap] > key:
                keys[slot] = keys[slot - gap]
                slot -= gap
            keys[slot] = key


@subroutine
def order_by_rank(members: Array, sorter: Sorter) -> int:
    """Lists the members clique by clique, after `rank_cliques`. Returns their number."""
    count = bitsets.list_common(members, members, sorter.order)
    for slot in range(count):
        vertex = sorter.order[slot]
        clique = sorter.clique_of[vertex]
        key = sorter.rank[clique] << FIELD_BITS | clique
        key = key << FIELD_BITS | sorter.tiebreak[vertex]
        sorter.keys[slot] = key << FIELD_BITS | vertex
    _shell_sort(sorter.keys, count)
    for slot in range(count):
        sorter.order[slot] = sorter.keys[slot] & FIELD_MASK
    return count


@kernel
def lay_out(source: Array, order: Array, sorter: Sorter, target: Array) -> int:
    """Fills `target` with the subgraph whose vertex i is order[i], and returns the work."""
    members, position = sorter.left, sorter.position
    members[:] = 0
    for row in range(len(order)):
        bitsets.insert(members, order[row])
        position[order[row]] = row
    work = 0
    for row in range(len(order)):
        neighbors = target[row]
        neighbors[:] = 0
        for index in range(source.shape[1]):
            word = source[order[row], index] & members[index]
            work += 4 + 2 * popcount(word)
            for neighbor in bitsets.each_in_word(word, index):
                bitsets.insert(neighbors, position[neighbor])
    return work
