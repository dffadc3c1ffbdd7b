"""The Vertex Cover search on a bit matrix: reduce, split, then solve the components in rounds.

In each round every unsolved component gives each task a share of the round's work. Rounds start
short and double, so an easy graph never pays for a long local search. A task that moves a bound
starts its turn again, so on a graph too large to solve the work goes where it still helps.
"""

from collections.abc import Mapping

import numpy as np

from hybridbench.solvers.core.graph import Array, Graph, simple_graph
from hybridbench.solvers.core.snapshots import flatten, sections
from hybridbench.solvers.problems.vc.modern.component import Component, Task
from hybridbench.solvers.problems.vc.modern.meter import DIGEST_PRIME, new_meter
from hybridbench.solvers.problems.vc.modern.preparation import prepare
from hybridbench.solvers.problems.vc.modern.reductions import new_reduction, unfold

Shares = tuple[tuple[Task, int], ...]

SHARES: Shares = (
    ("walk", 8),
    ("partition", 3),
    ("multicover", 1),
    ("ladder", 6),
    ("proof", 48),
)
FIRST_WORK_PER_SHARE = 20_000
MOST_DOUBLINGS = 10


class DenseSearch:
    """Finds a minimum vertex cover or, given k, any cover of at most k vertices."""

    def __init__(self, graph: Graph, k: int | None, more_shares: Shares = ()) -> None:
        self._shares = (*SHARES[:1], *more_shares, *SHARES[1:])
        self._graph = graph
        self._k = k
        self.longest_stretch = 20_000 // (1 + graph.vertices**2 // 250_000)
        self._start()

    def _start(self) -> None:
        self._meter = new_meter()
        self._reduction = new_reduction(self._graph)
        self._preparation = prepare(self._reduction)
        self._preparation_nodes = 0
        self._components: list[Component] = []
        self._split_vertices = 0
        # Sums over the components of len(best) and of the ceiling.
        self._found = 0
        self._ceiling = 0
        # The turn in progress, and the reading of the meter at which it ends.
        self._round = 0
        self._component = 0
        self._task = -1
        self._turn_end = 0

    @property
    def nodes(self) -> int:
        """Nodes visited so far."""
        return int(self._meter["nodes"][0])

    @property
    def digest(self) -> int:
        """A running 64-bit hash of the decisions so far."""
        return int(self._meter["digest"][0])

    @property
    def finished(self) -> bool:
        """Whether the answer is proved."""
        if self._k is None:
            return self.lower_bound == self.upper_bound
        return self.upper_bound <= self._k or self.lower_bound > self._k

    @property
    def lower_bound(self) -> int:
        """A size that no cover is below, as proved so far."""
        return self._graph.vertices - self._gained - self._unsplit - self._ceiling

    @property
    def upper_bound(self) -> int:
        """The size of the smallest cover so far."""
        return self._graph.vertices - self._gained - self._found

    def advance(self, nodes: int) -> None:
        """Visits that many nodes, or fewer if the search finishes."""
        node_limit = min(self.nodes + nodes, np.iinfo(np.int64).max)
        self._meter["node_limit"] = node_limit
        while self.nodes < node_limit and not self.finished:
            if self._unsplit:
                self._prepare_one_node()
            else:
                self._take_turn()

    def solution(self) -> Array | None:
        """The smallest cover so far, or None if it is larger than k."""
        if self._k is not None and self.upper_bound > self._k:
            return None
        return np.flatnonzero(self.choice())

    def choice(self) -> Array:
        """The flags of the smallest cover so far."""
        independent = np.zeros(self._graph.vertices, np.bool_)
        for component in self._components:
            independent[component.names[component.best]] = True
        unfold(self._reduction, independent)
        return ~independent

    def snapshot(self) -> dict[str, Array]:
        """A copy of the progress. The reduced graph is left out: `restore` derives it again."""
        place = [self._preparation_nodes, self._round, self._component, self._task, self._turn_end]
        components = dict(enumerate(component.snapshot() for component in self._components))
        return flatten({"meter": self._meter, "place": np.array(place), **components})

    def restore(self, snapshot: Mapping[str, Array]) -> None:
        """Continues from a snapshot of a search with the same graph and k."""
        if self.nodes:
            self._start()
        preparation_nodes, *turn = snapshot["place"].tolist()
        for _ in range(preparation_nodes):
            self._prepare_one_node()
        self._round, self._component, self._task, self._turn_end = turn
        self._meter[:] = snapshot["meter"]
        for index, saved in sections(snapshot).items():
            self._components[int(index)].restore(saved)
        self._found = sum(len(component.best) for component in self._components)
        self._ceiling = sum(component.ceiling for component in self._components)

    @property
    def _gained(self) -> int:
        """What the reductions add to an independent set of the reduced graph."""
        tally = self._reduction.tally
        return int(tally["taken"][0] + tally["folds"][0])

    @property
    def _unsplit(self) -> int:
        """The vertices of the reduced graph that are in no component yet."""
        return int(self._reduction.tally["remaining"][0]) - self._split_vertices

    def _prepare_one_node(self) -> None:
        if (component := next(self._preparation)) is not None:
            self._components.append(component)
            self._split_vertices += len(component.names)
            self._ceiling += component.ceiling
        self._preparation_nodes += 1
        self._meter["nodes"] += 1
        self._meter["digest"] = (self.digest ^ (self._unsplit + 1)) * DIGEST_PRIME % 2**64

    def _take_turn(self) -> None:
        while self._components[self._component].solved or self._meter["work"][0] >= self._turn_end:
            self._next_turn()
        component = self._components[self._component]
        # With a ceiling this low, the lower bound would pass k.
        too_small = 0 if self._k is None else component.ceiling - (self._k + 1 - self.lower_bound)
        found, ceiling = len(component.best), component.ceiling
        self._meter["work_limit"] = self._turn_end
        component.work_on(self._shares[self._task][0], self._meter, too_small)
        if (found, ceiling) != (len(component.best), component.ceiling):
            self._found += len(component.best) - found
            self._ceiling += component.ceiling - ceiling
            self._start_turn()

    def _next_turn(self) -> None:
        self._task += 1
        if self._task == len(self._shares) or self._components[self._component].solved:
            self._task = 0
            self._component += 1
        if self._component == len(self._components):
            self._component = 0
            self._round += 1
        self._start_turn()

    def _start_turn(self) -> None:
        work_per_share = FIRST_WORK_PER_SHARE << min(self._round, MOST_DOUBLINGS)
        self._turn_end = int(self._meter["work"][0]) + self._shares[self._task][1] * work_per_share


def warm_up(more_shares: Shares = ()) -> None:
    """Compiles or loads the kernels, by giving each task a node on an irreducible graph."""
    ring = [(vertex, (vertex + step) % 13) for vertex in range(13) for step in (1, 5)]
    (component,) = filter(None, prepare(new_reduction(simple_graph(13, ring))))
    for task, _ in (*SHARES, *more_shares):
        meter = new_meter()
        meter["node_limit"] = meter["work_limit"] = 1
        component.work_on(task, meter, 0)
