"""The `modern` Dominating Set search, and what it does to a graph too large for a bit matrix."""

from collections.abc import Generator, Iterator

import numpy as np

from hybridbench.solvers.compiler.jit import kernel
from hybridbench.solvers.core.graph import MAX_SEARCH_VERTICES, Array, Graph
from hybridbench.solvers.core.search import Search
from hybridbench.solvers.modern import sparse
from hybridbench.solvers.modern.bounds import UNIT
from hybridbench.solvers.modern.large_search import Estimate, LargeSearch, Reducer
from hybridbench.solvers.modern.meter import LOCAL_NODE_WORK, record
from hybridbench.solvers.modern.sparse import Agenda, Lists, due, read, sweep
from hybridbench.solvers.problems.ds.modern import local_search, sparse_rules
from hybridbench.solvers.problems.ds.modern.components import Component, prune_and_label
from hybridbench.solvers.problems.ds.modern.cover import ELEMENT, SET, new_partners
from hybridbench.solvers.problems.ds.modern.dense import DenseSearch, warm_up
from hybridbench.solvers.problems.ds.modern.local_search import find_smaller_cover
from hybridbench.solvers.problems.ds.modern.sparse_rules import SparseCover, apply_rules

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
        self._cover = sparse_rules.new_sparse_cover(graph)
        self._scratch = np.empty(graph.vertices, np.int32)

    def bounds(self) -> tuple[int, int]:
        taken, sets = self._cover.tally[0].item()
        return taken, taken + sets

    def _agenda(self) -> Agenda:
        return sparse.new_agenda(2 * self._vertices, len(self._cover.lists.targets))

    def reduce(self) -> Generator[None, None, Lists]:
        cover, agenda = self._cover, self._agenda()
        yield from sparse.sweep_until_stable(apply_rules, agenda, cover, self._scratch, 0)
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
        return DenseSearch(part, k, self._alive_in(members))

    def improve(self, part: Graph, members: Array, best: Array, progress: dict) -> Iterator[int]:
        alive, lists = self._alive_in(members), new_partners(part, np.uint32)
        prune_and_label(lists, alive, np.full(len(alive), -1), np.empty(len(alive), np.uint32))
        walk, meter = local_search.new_walk(part.vertices, np.uint32), record("work", "digest")
        elements, sets = (2 * np.flatnonzero(alive[side::2]) + side for side in (ELEMENT, SET))
        local_search.start_walk(walk, lists, Component(elements, sets))
        cover = sets[best[sets >> 1]]
        local_search.add_all(walk, lists, meter, cover)
        progress |= walk._asdict()
        size = len(cover)
        while True:
            yield size - len(cover)
            size, until = len(cover), meter.work + LOCAL_NODE_WORK
            while len(cover) > 1 and find_smaller_cover(walk, lists, meter, len(cover), until):
                cover = walk.chosen[: walk.state.chosen].copy()
                meter.work += len(cover) // 8  # for that copy
            best[:] = False
            best[cover >> 1] = True

    def _alive_in(self, members: Array) -> Array:
        return self._cover.alive.reshape(-1, 2)[members].ravel()

    def solution(self, choice: Array | None) -> Array:
        sets = self._cover.alive[SET::2]
        return np.flatnonzero(self._cover.taken | (sets if choice is None else sets & choice))


@kernel
def _drop_needless_sets(agenda: Agenda, greedy: SparseCover, left: Array) -> None:
    """A sweep that drops the greedy sets that others cover. `left` flags the reduced instance."""
    for chosen, _ in due(agenda):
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
    for element, _ in due(agenda):
        if cover.alive[2 * element + ELEMENT]:
            rise = UNIT
            for vertex in read(agenda, cover.lists, element):
                if cover.alive[2 * vertex + SET]:
                    rise = min(rise, slack[vertex] // max(sharers[vertex], 1))
            prices[element] += rise
            for vertex in read(agenda, cover.lists, element):
                slack[vertex] -= rise
                sharers[vertex] -= 1
