"""The Vertex Cover search on a bit matrix: reduce, split, then solve the components in rounds.

In each round every unsolved component gives each task a share of the round's work. Rounds start
short and double, so an easy graph never pays for a long local search. A task that moves a bound
starts its turn again, so on a graph too large to solve the work goes where it still helps.
"""

from collections.abc import Mapping

import numpy as np

from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.core.snapshots import flatten, sections
from hybridbench.solvers.modern.bounds import IRREDUCIBLE, BoundedSearch
from hybridbench.solvers.modern.meter import DIGEST_PRIME, METER
from hybridbench.solvers.problems.vc.modern.component import Component, Task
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


class DenseSearch(BoundedSearch):
    """Finds a minimum vertex cover or, given k, any cover of at most k vertices."""

    def __init__(self, graph: Graph, k: int | None, more_shares: Shares = ()) -> None:
        self._shares = (*SHARES[:1], *more_shares, *SHARES[1:])
        self.longest_stretch = 20_000 // (1 + graph.vertices**2 // 250_000)
        super().__init__(graph, k)

    def _start(self) -> None:
        self._meter = np.zeros(1, METER)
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
        return int(self._meter["nodes"][0])

    @property
    def digest(self) -> int:
        return int(self._meter["digest"][0])

    @property
    def lower_bound(self) -> int:
        return self._graph.vertices - self._gained - self._unsplit - self._ceiling

    @property
    def upper_bound(self) -> int:
        return self._graph.vertices - self._gained - self._found

    def advance(self, nodes: int) -> None:
        node_limit = min(self.nodes + nodes, np.iinfo(np.int64).max)
        self._meter["node_limit"] = node_limit
        while self.nodes < node_limit and not self.finished:
            if self._unsplit:
                self._prepare_one_node()
            else:
                self._take_turn()

    def choice(self) -> Array:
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
    (component,) = filter(None, prepare(new_reduction(IRREDUCIBLE)))
    for task, _ in (*SHARES, *more_shares):
        meter = np.zeros(1, METER)
        meter["node_limit"] = meter["work_limit"] = 1
        component.work_on(task, meter, 0)
