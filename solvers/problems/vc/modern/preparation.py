"""The first phase: reduce the graph until no rule applies, and split it into components."""

from collections.abc import Iterator

import numpy as np

from hybridbench.solvers.compiler.jit import kernel
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.modern import bitsets
from hybridbench.solvers.problems.vc.modern.component import Component
from hybridbench.solvers.problems.vc.modern.crowns import augment, new_matching, take_crowns
from hybridbench.solvers.problems.vc.modern.orders import lay_out, new_sorter, order_by_degree
from hybridbench.solvers.problems.vc.modern.reductions import Reduction, apply_rules


def prepare(reduction: Reduction) -> Iterator[Component | None]:
    """Yields once a node: a component if the node completed one, otherwise None."""
    yield from _reduce(reduction)
    unsplit = reduction.alive.copy()
    members = np.zeros_like(unsplit)
    sorter = new_sorter(len(reduction.matrix))
    while unsplit.any():
        _split_off(reduction.matrix, unsplit, members, sorter.order)
        size = order_by_degree(reduction.matrix, members, sorter)
        yield None
        names = sorter.order[:size].copy()
        matrix = bitsets.empty_matrix(size)
        lay_out(reduction.matrix, names, sorter, matrix)
        yield Component(matrix, names)


def _reduce(reduction: Reduction) -> Iterator[None]:
    """Ends after a round that changes nothing, which leaves the double cover perfectly matched."""
    remaining = reduction.tally["remaining"]
    before = None
    while remaining[0] != before:
        before = remaining[0]
        reduction.untested[:] = reduction.alive
        while apply_rules(reduction):
            yield None
        yield None
        matching = new_matching(reduction)
        while augment(reduction, matching):
            yield None
        while take_crowns(reduction, matching):
            yield None
        yield None


@kernel
def _split_off(matrix: Array, unsplit: Array, members: Array, queue: Array) -> None:
    """Moves the component of the lowest vertex from `unsplit` to `members`."""
    members[:] = 0
    queue[0] = bitsets.first_common(unsplit, unsplit)
    bitsets.discard(unsplit, queue[0])
    size = 1
    scanned = 0
    while scanned < size:
        vertex = queue[scanned]
        scanned += 1
        bitsets.insert(members, vertex)
        size += bitsets.list_common(matrix[vertex], unsplit, queue[size:])
        for index in range(len(unsplit)):
            unsplit[index] &= ~matrix[vertex, index]
