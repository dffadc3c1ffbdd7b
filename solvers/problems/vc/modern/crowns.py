"""The crown reduction, from a maximum matching of the graph's bipartite double cover.

A crown is an independent set S whose neighbourhood is matched into S. Some largest independent
set contains it. Once the double cover has a perfect matching, the linear relaxation has the
optimum n / 2, so no independent set has more than half of a component.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import inline, kernel
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.modern import bitsets
from hybridbench.solvers.modern.bitsets import signed
from hybridbench.solvers.problems.vc.modern.reductions import Reduction, take, work_per_node


class Matching(NamedTuple):
    """A matching between a left and a right copy of the living vertices."""

    left_of: Array  # the partner of each matched right vertex
    free_left: Array
    free_right: Array
    unvisited: Array  # right vertices
    path_left: Array  # the alternating path in hand
    path_right: Array
    reached: Array  # left vertices
    queue: Array
    untried: Array  # vertices that may yet prove to lie in a crown


def new_matching(reduction: Reduction) -> Matching:
    """The empty matching."""
    vertices = len(reduction.matrix)
    return Matching(
        left_of=np.zeros(vertices, np.int64),
        free_left=reduction.alive.copy(),
        free_right=reduction.alive.copy(),
        unvisited=bitsets.empty(vertices),
        path_left=np.zeros(vertices + 1, np.int64),
        path_right=np.zeros(vertices + 1, np.int64),
        reached=bitsets.empty(vertices),
        queue=np.zeros(vertices, np.uint16),
        untried=reduction.alive.copy(),
    )


@inline
def _augment_from(matrix: Array, matching: Matching, root: int) -> bool:
    """Searches depth first for an augmenting path, and applies it."""
    depth = 0
    matching.path_left[0] = root
    while depth >= 0:
        neighbors = matrix[matching.path_left[depth]]
        right = bitsets.first_common(neighbors, matching.free_right)
        if right >= 0:
            matching.path_right[depth] = right
            for step in range(depth + 1):
                matching.left_of[matching.path_right[step]] = matching.path_left[step]
            bitsets.discard(matching.free_left, root)
            bitsets.discard(matching.free_right, right)
            return True
        right = bitsets.first_common(neighbors, matching.unvisited)
        if right < 0:
            depth -= 1
        else:
            bitsets.discard(matching.unvisited, right)
            matching.path_right[depth] = right
            depth += 1
            matching.path_left[depth] = matching.left_of[right]
    return False


@kernel
def augment(reduction: Reduction, matching: Matching) -> bool:
    """Makes one pass over the free vertices. Returns whether the matching grew."""
    bitsets.copy_first(reduction.alive, matching.unvisited, len(reduction.alive))
    grew = False
    for root in bitsets.each_common(matching.free_left, reduction.alive):
        grew |= _augment_from(reduction.matrix, matching, signed(root))
    return grew


@inline
def _close(reduction: Reduction, matching: Matching) -> tuple[bool, int]:
    """Adds to `reached`, and lists in `queue`, all that alternating paths reach from it.

    Returns whether that is a crown, and how many vertices were scanned, which is then its size.
    Reaching a vertex that was tried before ends the search: what it reaches is not independent.
    """
    bitsets.copy_first(reduction.alive, matching.unvisited, len(reduction.alive))
    size = bitsets.list_common(matching.reached, reduction.alive, matching.queue)
    scanned = 0
    while scanned < size:
        neighbors = reduction.matrix[matching.queue[scanned]]
        scanned += 1
        if bitsets.first_common(neighbors, matching.reached) >= 0:
            return False, scanned
        for right in bitsets.each_common(neighbors, matching.unvisited):
            bitsets.discard(matching.unvisited, right)
            left = matching.left_of[right]
            if not bitsets.contains(matching.untried, left):
                return False, scanned
            if not bitsets.contains(matching.reached, left):
                bitsets.insert(matching.reached, left)
                matching.queue[size] = left
                size += 1
    return True, size


@kernel
def take_crowns(reduction: Reduction, matching: Matching) -> bool:
    """Does one node of work, given a maximum matching. Returns whether any vertex may be untried.

    The free vertices go first, together: they always reach a crown. The rest is then perfectly
    matched, and stays so when a crown reached from a single vertex is taken.
    """
    work = 0
    while work < work_per_node(reduction.matrix):
        root = bitsets.first_common(matching.free_left, reduction.alive)
        if root < 0:
            root = bitsets.first_common(matching.untried, reduction.alive)
        if root < 0:
            return False
        for index in range(len(reduction.alive)):
            matching.reached[index] = matching.free_left[index] & reduction.alive[index]
        bitsets.insert(matching.reached, root)
        is_crown, size = _close(reduction, matching)
        bitsets.discard(matching.untried, root)
        if is_crown:
            for slot in range(size):
                take(reduction, signed(matching.queue[slot]))
        work += 4 * (size + 1) * (len(reduction.alive) + 4)
    return True
