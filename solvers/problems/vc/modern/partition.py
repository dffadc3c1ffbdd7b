"""A partition into few cliques, by iterated greedy search. An independent set meets each once.

Listing the vertices clique by clique and partitioning greedily in that order never needs more
cliques than before, whatever the order of the cliques. A rare kick, which may cost cliques, frees
the search from dead ends.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import inline, kernel
from hybridbench.solvers.compiler.mixing import random_below
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.modern import bitsets
from hybridbench.solvers.modern.meter import Record, count_node, counters, may_continue
from hybridbench.solvers.problems.vc.modern import orders
from hybridbench.solvers.problems.vc.modern.orders import FIELD_MASK, Sorter

REVERSED = 0
SHUFFLED = 1
SHUFFLES = 4
PASSES_PER_KICK = 32

PROGRESS = counters("cliques")


class Partition(NamedTuple):
    """The vertices listed clique by clique, and scratch space."""

    order: Array
    best_order: Array
    progress: Array
    everyone: Array
    ordered_matrix: Array
    sorter: Sorter


CHANGING_FIELDS = ("order", "best_order", "progress")


def new_partition(order: Array) -> Partition:
    """Single vertices, in the order of the first greedy pass."""
    vertices = len(order)
    return Partition(
        order=order.astype(np.uint16),
        best_order=order.astype(np.uint16),
        progress=np.array([(vertices,)], PROGRESS),
        everyone=bitsets.full(vertices),
        ordered_matrix=bitsets.empty_matrix(vertices),
        sorter=orders.new_sorter(vertices),
    )


@inline
def _shuffle_ranks(sorter: Sorter, meter: Record, cliques: int) -> None:
    """Ranks the cliques in reverse, at random or, half of the time, by size with random ties."""
    shuffle = random_below(meter, SHUFFLES)
    for clique in range(cliques):
        if shuffle == REVERSED:
            sorter.rank[clique] = cliques - clique
        else:
            by_size = 0 if shuffle == SHUFFLED else sorter.rank[clique] & ~FIELD_MASK
            sorter.rank[clique] = by_size | random_below(meter, FIELD_MASK)
    for vertex in range(len(sorter.tiebreak)):
        sorter.tiebreak[vertex] = random_below(meter, FIELD_MASK)


@kernel
def shrink_partition(matrix: Array, partition: Partition, meters: Array) -> bool:
    """Makes one pass a node until there are fewer cliques (True), or the meter stops it."""
    meter = meters[0]
    sorter, order, ordered_matrix = partition.sorter, partition.order, partition.ordered_matrix
    while may_continue(meter):
        if random_below(meter, PASSES_PER_KICK) == 0:
            slot = random_below(meter, len(order))
            order[0], order[slot] = order[slot], order[0]
        meter.work += orders.lay_out(matrix, order, sorter, ordered_matrix)
        cliques = orders.rank_cliques(ordered_matrix, partition.everyone, sorter)
        _shuffle_ranks(sorter, meter, cliques)
        for slot in range(orders.order_by_rank(partition.everyone, sorter)):
            sorter.order[slot] = order[sorter.order[slot]]
        bitsets.copy_first(sorter.order, order, len(order))
        meter.work += 100 * len(order)
        count_node(meter, cliques)
        if cliques < partition.progress[0].cliques:
            partition.progress[0].cliques = cliques
            bitsets.copy_first(order, partition.best_order, len(order))
            return True
    return False
