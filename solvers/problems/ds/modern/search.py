"""The `modern` Dominating Set search, and what it does to a graph too large for a bit matrix."""

from collections.abc import Generator

import numpy as np

from hybridbench.solvers.compiler.jit import kernel
from hybridbench.solvers.core.graph import MAX_SEARCH_VERTICES, Array, Graph
from hybridbench.solvers.core.search import Search
from hybridbench.solvers.modern import sparse
from hybridbench.solvers.modern.bounds import UNIT
from hybridbench.solvers.modern.large_search import Estimate, LargeSearch, Reducer
from hybridbench.solvers.modern.sparse import Agenda, Lists, has_item, next_item, read, sweep
from hybridbench.solvers.problems.ds.modern.cover import ELEMENT, SET
from hybridbench.solvers.problems.ds.modern.dense import DenseSearch, warm_up
from hybridbench.solvers.problems.ds.modern.sparse_rules import (
    SparseCover,
    apply_rules,
    new_sparse_cover,
)

__all__ = ["ModernSearch", "warm_up"]


def ModernSearch(graph: Graph, k: int | None) -> Search:
    """A search for the optimum or, given k, for any solution of size at most k."""
    if graph.vertices > MAX_SEARCH_VERTICES:
        return LargeSearch(DominationReducer, graph, k)
    return DenseSearch(graph, k)


class DominationReducer(Reducer):
    """Reduces as Set Cover, so a vertex may be left as only a set or only an element.

    A choice flags the vertices of a dominating set.
    """

    def __init__(self, graph: Graph) -> None:
        self._vertices = graph.vertices
        self._cover = new_sparse_cover(graph)
        self._scratch = np.empty(graph.vertices, np.int32)

    def bounds(self) -> tuple[int, int]:
        taken, sets = self._cover.tally[0].item()
        return taken, taken + sets

    def _agenda(self) -> Agenda:
        return sparse.new_agenda(2 * self._vertices, len(self._cover.lists.targets))

    def reduce(self) -> Generator[None, None, Lists]:
        cover = self._cover
        yield from sparse.sweep_until_stable(apply_rules, self._agenda(), cover, self._scratch, 0)
        elements, sets = cover.alive[ELEMENT::2].copy(), cover.alive[SET::2].copy()
        return (yield from sparse.remainder(cover.lists, elements, sets))

    def estimate(self, rest: Lists) -> Generator[None, None, Estimate]:
        """The solution is greedy, with the rules applied after each guess."""
        cover, greedy, agenda = self._cover, self._cover.copy(), self._agenda()
        yield
        for size in sparse.falling_thresholds(int(rest.lengths.max()) + 1):
            yield from sweep(apply_rules, agenda, greedy, self._scratch, size)
        agenda = sparse.new_agenda(self._vertices)
        yield from sweep(_drop_needless_sets, agenda, greedy, cover.alive)
        slack, prices = np.full(self._vertices, UNIT), np.zeros(self._vertices, np.int64)
        for sharers in (cover.degree[SET::2].copy(), np.zeros(self._vertices, np.int32)):
            yield from sweep(_raise_prices, agenda, cover, sharers, slack, prices)
        return Estimate(greedy.taken, greedy.taken * cover.alive[SET::2] * UNIT, [prices])

    def search(self, part: Graph, members: Array, k: int | None) -> DenseSearch:
        return DenseSearch(part, k, self._cover.alive.reshape(-1, 2)[members].ravel())

    def solution(self, choice: Array | None) -> Array:
        sets = self._cover.alive[SET::2]
        return np.flatnonzero(self._cover.taken | (sets if choice is None else sets & choice))


@kernel
def _drop_needless_sets(agenda: Agenda, greedy: SparseCover, left: Array) -> None:
    """A sweep that drops the greedy sets that others cover. `left` flags the reduced instance."""
    while has_item(agenda):
        chosen = next_item(agenda)
        if greedy.taken[chosen] and left[2 * chosen + SET]:
            is_needed = False
            for vertex in read(agenda, greedy.lists, chosen):
                is_needed |= left[2 * vertex + ELEMENT] and greedy.times_covered[vertex] == 1
            if not is_needed:
                greedy.taken[chosen] = False
                for vertex in read(agenda, greedy.lists, chosen):
                    greedy.times_covered[vertex] -= 1


@kernel
def _raise_prices(
    agenda: Agenda, cover: SparseCover, sharers: Array, slack: Array, prices: Array
) -> None:
    """A sweep of dual ascent: if the prices in no set exceed UNIT, their total is a lower bound.

    Each element takes its share of what its sets can spare, among the `sharers` still to come.
    """
    while has_item(agenda):
        element = next_item(agenda)
        if cover.alive[2 * element + ELEMENT]:
            rise = UNIT
            for vertex in read(agenda, cover.lists, element):
                if cover.alive[2 * vertex + SET]:
                    rise = min(rise, slack[vertex] // max(sharers[vertex], 1))
            prices[element] += rise
            for vertex in read(agenda, cover.lists, element):
                slack[vertex] -= rise
                sharers[vertex] -= 1
