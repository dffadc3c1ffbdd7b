"""The rule that drops a set which lies in another. The paper does not say how it tests that.

Our reading looks only at the sets that have shrunk, and compares each with the sets of its rarest
element, by adjacency queries. The other readings drop the same sets.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.core import operations as ops
from hybridbench.solvers.core import vectors as vec
from hybridbench.solvers.core.arrays import copy_vector, set_cells
from hybridbench.solvers.core.descriptions import Representation
from hybridbench.solvers.core.dispatch import operation_with_default
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.core.jit import step
from hybridbench.solvers.core.plain import Plain
from hybridbench.solvers.core.vectors import LANES, list_buffer, load, padded, splat

_UNCHECKED = 0xFFFF


class SubsetTest(NamedTuple):
    first_element: int
    checked_size: Array  # each set's size when it was last known to lie in no other
    shrunk: Array
    members: Array
    buffer: Array
    theirs: Array
    flags: Array  # all zero between uses


class AllPairs(SubsetTest):
    """Compares every set with every other, by adjacency queries."""


class MarkedMembers(SubsetTest):
    """Marks the members of a set in an array, and counts the marks in each candidate's list."""


READINGS = {"paper": SubsetTest, "all-pairs": AllPairs, "marks": MarkedMembers}


def build_subset_test(first_element: int, reading: str) -> SubsetTest:
    vertices = 2 * first_element
    shrunk, members, buffer, theirs = (list_buffer(vertices, line) for line in (36, 12, 20, 44))
    checked_size = padded(vertices, first_line=28)
    flags = padded(vertices, dtype=np.uint8, first_line=56)
    return READINGS[reading](first_element, checked_size, shrunk, members, buffer, theirs, flags)


@step
def forget_sizes(test: SubsetTest) -> None:
    for candidate in range(test.first_element):
        test.checked_size[candidate] = _UNCHECKED


@operation_with_default
def remember_sizes(graph: Representation, test: SubsetTest) -> None:
    """No set lies in another now."""
    copy_vector(ops.degrees(graph)[: test.first_element], test.checked_size)


@remember_sizes.register(Plain)
def _remember_through_list(graph: Plain, test: SubsetTest) -> None:
    ops.copy_active(graph, ops.degrees(graph), test.checked_size)


@operation_with_default
def drop_subsets(test: SubsetTest, graph: Representation) -> None:
    """Only a set that has shrunk can have come to lie in another."""
    shrunk = _shrunk_sets(graph, test)
    for i in range(len(shrunk)):
        if ops.degree(graph, shrunk[i]) == 0 or _lies_in_another(test, graph, shrunk[i]):
            ops.delete_vertex(graph, shrunk[i])


@operation_with_default
def _shrunk_sets(graph: Representation, test: SubsetTest) -> Array:
    """Empty sets cost a vector scan nothing, so they stay in the graph and count as gone."""
    size = ops.degrees(graph)
    count = 0
    for start in range(0, test.first_element, LANES):
        sizes = load(size, start)
        shrunk = vec.lower_lanes(sizes, load(test.checked_size, start))
        shrunk &= vec.lower_lanes(splat(0), sizes)
        count = vec.append_lanes(vec.counting_from(start), shrunk, test.shrunk, count)
    return test.shrunk[:count]


@_shrunk_sets.register(Plain)
def _shrunk_sets_in_list(graph: Plain, test: SubsetTest) -> Array:
    listed, size = ops.active(graph), ops.degrees(graph)
    count = 0
    for i in range(len(listed)):
        v = listed[i]
        test.shrunk[np.uint64(count)] = v
        count += (v < test.first_element) & (size[v] < test.checked_size[v])
    return test.shrunk[:count]


@step
def _outranks(graph: Representation, other: int, candidate: int) -> bool:
    """Of two equal sets, the higher-numbered one counts as lying in the other."""
    size = ops.degrees(graph)
    return size[other] + (other < candidate) > size[candidate]


@step
def _has_all(graph: Representation, other: int, members: Array) -> bool:
    for i in range(len(members)):
        if not ops.adjacent(graph, other, members[i]):
            return False
    return True


@operation_with_default
def _lies_in_another(test: SubsetTest, graph: Representation, candidate: int) -> bool:
    return _has_superset(
        graph, candidate, ops.neighbors(graph, candidate, test.members), test.buffer
    )


@operation_with_default
def _has_superset(graph: Representation, candidate: int, members: Array, buffer: Array) -> bool:
    others = ops.supersets(graph, members, buffer)
    for i in range(len(others)):
        if _outranks(graph, others[i], candidate):
            return True
    return False


@_has_superset.register(Plain)
def _has_superset_by_queries(graph: Plain, candidate: int, members: Array, buffer: Array) -> bool:
    others = ops.neighbors(graph, ops.least_connected(graph, members), buffer)
    for i in range(len(others)):
        if _outranks(graph, others[i], candidate) and _has_all(graph, others[i], members):
            return True
    return False


@drop_subsets.register(AllPairs)
def _compare_all_pairs(test: AllPairs, graph: Representation) -> None:
    listed = ops.active(graph)
    count = 0
    for i in range(len(listed)):
        test.shrunk[np.uint64(count)] = listed[i]
        count += listed[i] < test.first_element
    sets = test.shrunk[:count]
    for i in range(count):
        members = ops.neighbors(graph, sets[i], test.members)
        for j in range(count):
            if _outranks(graph, sets[j], sets[i]) and _has_all(graph, sets[j], members):
                ops.delete_vertex(graph, sets[i])
                break


@_lies_in_another.register(MarkedMembers)
def _lies_in_another_by_marks(test: MarkedMembers, graph: Representation, candidate: int) -> bool:
    members = ops.neighbors(graph, candidate, test.members)
    others = ops.neighbors(graph, ops.least_connected(graph, members), test.buffer)
    set_cells(test.flags, members, 1)
    found = False
    for i in range(len(others)):
        if _outranks(graph, others[i], candidate):
            found = ops.count_flagged(graph, others[i], test.flags, test.theirs) == len(members)
            if found:
                break
    set_cells(test.flags, members, 0)
    return found
