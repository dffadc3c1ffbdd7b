"""The `modern` Cluster Editing search, and what it does to a graph too large for a bit matrix."""

from collections.abc import Generator

import numpy as np

from hybridbench.solvers.compiler.jit import kernel
from hybridbench.solvers.core.graph import MAX_SEARCH_VERTICES, Array, Graph
from hybridbench.solvers.core.search import Search
from hybridbench.solvers.modern import sparse
from hybridbench.solvers.modern.bounds import UNIT
from hybridbench.solvers.modern.large_search import Estimate, LargeSearch, Reducer
from hybridbench.solvers.modern.sparse import Agenda, Lists, has_item, next_item, read, sweep
from hybridbench.solvers.problems.ce.modern.annealing import Annealing
from hybridbench.solvers.problems.ce.modern.clustering import Neighbors, list_edits
from hybridbench.solvers.problems.ce.modern.dense import DenseSearch, warm_up
from hybridbench.solvers.problems.ce.modern.sparse_rules import (
    apply_rules,
    count_common,
    new_editing,
)

__all__ = ["ModernSearch", "warm_up"]

ANNEALING_SWEEPS = 16
ANNEALING_EDGES = 10_000  # sets the length of a step


def ModernSearch(graph: Graph, k: int | None) -> Search:
    """A search for the optimum or, given k, for any solution of size at most k."""
    if graph.vertices > MAX_SEARCH_VERTICES:
        return LargeSearch(EditingReducer, graph, k)
    return DenseSearch(graph, k)


class EditingReducer(Reducer):
    """Takes out whole clusters. A choice gives each vertex the name of its cluster.

    The rules name a cluster by a member. The annealing's names start at n, so that none clash.
    """

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._editing = new_editing(graph)

    def bounds(self) -> tuple[int, int]:
        tally = self._editing.tally[0]
        return int(tally["edits"]), int(tally["edits"] + tally["edges"])

    def reduce(self) -> Generator[None, None, Lists]:
        editing = self._editing
        agenda = sparse.new_agenda(self._graph.vertices, 2 * self._graph.edges)
        yield from sparse.sweep_until_stable(apply_rules, agenda, editing)
        return (yield from sparse.remainder(editing.lists, editing.alive, editing.alive))

    def estimate(self, rest: Lists) -> Generator[None, None, Estimate]:
        n = self._graph.vertices
        neighbors = Neighbors(np.append(rest.starts, len(rest.targets)), rest.targets)
        movable = np.flatnonzero(rest.lengths).astype(np.int32)
        annealing = Annealing(movable, ANNEALING_SWEEPS, 0, np.arange(n, dtype=np.int32))
        while not annealing.finished:
            annealing.step(neighbors, ANNEALING_EDGES)
            yield
        agenda, labels = sparse.new_agenda(n), annealing.labels
        twice_edits, most_common = np.zeros(n, np.int64), np.zeros(n, np.int64)
        yield from sweep(_count_edits, agenda, rest, labels, np.bincount(labels), twice_edits)
        yield from sweep(count_common, agenda, rest, np.full(n, -1, np.int32), most_common)
        choice = np.where(rest.lengths > 0, labels + n, self._editing.clusters)
        bound = (rest.lengths - 1 - most_common) * (UNIT // 2)
        return Estimate(choice, twice_edits * (UNIT // 2), [bound])

    def search(self, part: Graph, members: Array, k: int | None) -> DenseSearch:
        return DenseSearch(part, k)

    def adopt(self, choice: Array, members: Array, found: Array) -> None:
        choice[members] = members[found]

    def solution(self, choice: Array | None) -> Array:
        return list_edits(self._graph, self._editing.clusters if choice is None else choice)


@kernel
def _count_edits(agenda: Agenda, lists: Lists, labels: Array, sizes: Array, edits: Array) -> None:
    """A sweep that counts the edits at each vertex."""
    while has_item(agenda):
        vertex = next_item(agenda)
        friends = 0
        for neighbor in read(agenda, lists, vertex):
            friends += labels[neighbor] == labels[vertex]
        edits[vertex] = lists.lengths[vertex] + sizes[labels[vertex]] - 1 - 2 * friends
