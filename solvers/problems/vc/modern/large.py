"""Vertex Cover's share of the search of a large graph. A choice flags the vertices of a cover."""

from collections.abc import Generator

import numpy as np

from hybridbench.solvers.core.graph import MAX_VERTICES, Array, Graph
from hybridbench.solvers.modern.large_search import UNIT, Estimate
from hybridbench.solvers.modern.sparse import (
    Lists,
    falling_thresholds,
    lists_of,
    new_agenda,
    remainder,
    sweep,
    sweep_until_stable,
)
from hybridbench.solvers.problems.vc.modern.dense import DenseSearch, Shares, warm_up
from hybridbench.solvers.problems.vc.modern.sparse_bounds import (
    augment,
    fill_up,
    new_matching,
    partition_greedily,
    remove_flagged,
    unmatch_dead,
)
from hybridbench.solvers.problems.vc.modern.sparse_rules import (
    LARGEST_RIM,
    apply_rules,
    new_reduction,
    unfold,
)

MOST_MATCHING_SWEEPS = 40
NO_PEELING = MAX_VERTICES
# Reductions tend to leave graphs on which the solution is harder to find than the bound.
MORE_SHARES: Shares = (("weighting", 16),)


class CoverReducer:
    """Reduces by local rules and crowns."""

    def __init__(self, graph: Graph) -> None:
        self._vertices = n = graph.vertices
        self._reduction = new_reduction(lists_of(graph), np.ones(n, np.bool_))
        self._matching = new_matching(n)
        self._agenda = new_agenda(n, 2 * graph.edges)

    def warm_up(self) -> None:
        warm_up(MORE_SHARES)

    def bounds(self) -> tuple[int, int]:
        tally = self._reduction.tally[0]
        size = self._vertices - int(tally["funnels"])
        return size - int(tally["remaining"]), size

    def reduce(self) -> Generator[None, None, Lists]:
        agenda, reduction, matching = self._agenda, self._reduction, self._matching
        lists, alive = reduction.lists, reduction.alive
        yield from sweep(apply_rules, agenda, reduction, 1, False, NO_PEELING)
        yield from self._apply_all_rules()
        for run in range(MOST_MATCHING_SWEEPS):
            if (yield from sweep(augment, agenda, lists, alive, matching, run)):
                continue
            # The matching is maximum, so the free vertices reach a crown, whose head is this.
            head = (matching.left_of >= 0) & (matching.reached_in[matching.left_of] == run)
            if not (yield from sweep(remove_flagged, agenda, reduction, head)):
                break
            yield from self._apply_all_rules()
            unmatch_dead(matching, alive)
        return (yield from remainder(lists, alive, alive))

    def _apply_all_rules(self) -> Generator[None]:
        rules = self._reduction, LARGEST_RIM, True, NO_PEELING
        yield from sweep_until_stable(apply_rules, self._agenda, *rules)

    def estimate(self, rest: Lists) -> Generator[None, None, Estimate]:
        """The cover comes from reducing and peeling, after Chang, Li and Zhang."""
        n = self._vertices
        agenda = new_agenda(n, len(rest.targets))
        peeled = new_reduction(rest, self._reduction.alive)
        yield
        for degree in falling_thresholds(int(rest.lengths.max())):
            yield from sweep(apply_rules, agenda, peeled, LARGEST_RIM, False, degree)
        independent = np.zeros(n, np.bool_)
        unfold(peeled, independent)
        yield from sweep(fill_up, agenda, rest, independent)
        leader = np.full(n, -1, np.int32)
        yield from sweep(partition_greedily, agenda, rest, leader, np.zeros_like(leader))
        bounds = [(leader != np.arange(n)) * UNIT, (self._matching.right_of >= 0) * (UNIT // 2)]
        return Estimate(~independent, ~independent * UNIT, bounds)

    def search(self, part: Graph, members: Array, k: int | None) -> DenseSearch:
        return DenseSearch(part, k, MORE_SHARES)

    def adopt(self, choice: Array, members: Array, found: Array) -> None:
        choice[members] = found

    def solution(self, choice: Array | None) -> Array:
        alive = self._reduction.alive
        independent = np.zeros_like(alive) if choice is None else alive & ~choice
        unfold(self._reduction, independent)
        return np.flatnonzero(~independent)
