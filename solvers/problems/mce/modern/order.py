"""A degeneracy order, in which no vertex has many later neighbours."""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import kernel
from hybridbench.solvers.core.graph import Array, Graph, neighbor_lists, simple_graph


class Ordered(NamedTuple):
    """The graph, numbered in that order. v's neighbours are targets[starts[v]:starts[v + 1]]."""

    names: Array  # the numbers in the input
    starts: Array
    later: Array  # where each vertex's later neighbours start
    targets: Array


def ordered(graph: Graph) -> Ordered:
    n = graph.vertices
    starts, targets = neighbor_lists(graph)
    degree = np.diff(starts)
    names = np.argsort(degree, kind="stable")
    place = np.argsort(names)
    first_of_degree = np.searchsorted(degree[names], np.arange(n + 1))
    _peel(starts, targets.astype(np.uint32), degree, names, place, first_of_degree)
    renumbered = simple_graph(n, place[graph.pairs])
    starts, targets = neighbor_lists(renumbered)
    later = starts[:-1] + np.bincount(renumbered.pairs[:, 1], minlength=n)
    return Ordered(names.astype(np.uint32), starts, later, targets.astype(np.uint32))


@kernel
def _peel(
    starts: Array, targets: Array, degree: Array, names: Array, place: Array, first_of_degree: Array
) -> None:
    """Removes a vertex of least degree again and again. Those left stay sorted by degree."""
    for turn in range(len(names)):
        v = names[turn]
        for u in targets[starts[v] : starts[v + 1]]:
            if place[u] > turn:
                front = max(first_of_degree[degree[u]], turn + 1)
                other = names[front]
                names[place[u]], place[other] = other, place[u]
                names[front], place[u] = u, front
                first_of_degree[degree[u]] = front + 1
                degree[u] -= 1
