"""The modern Cluster Editing search.

Annealing and a star packing bound each connected component from both sides. Those where the two
differ go to branch and cut, smallest first, while longer and longer annealing runs go on beside it.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hybridbench.solvers.graph import Array, Graph, neighbor_lists, simple_graph
from hybridbench.solvers.modern.ce.annealing import Annealing
from hybridbench.solvers.modern.ce.candidates import Candidates
from hybridbench.solvers.modern.ce.clustering import (
    Neighbors,
    connect,
    cross,
    gain_by_region,
    list_edits,
    name_by_lowest,
    singletons,
    sum_by,
)
from hybridbench.solvers.modern.ce.node import Node
from hybridbench.solvers.modern.ce.packing import Packing
from hybridbench.solvers.modern.ce.records import flatten, rebuild
from hybridbench.solvers.modern.ce.tree import Tree

# A component with more candidate pairs than this gets annealing and the packing only.
MAX_PAIRS = 1_000_000
FIRST_SWEEPS = 8
MOST_SWEEPS = 2_048
ANNEALING_PERIOD = 8


@dataclass
class Progress:
    """All that a search changes.

    A component is named by its lowest vertex, which indexes `edits` (those of the incumbent
    `clusters`), `bounds` and `oversized`. `members` is the component in the exact search.
    """

    clusters: Array
    edits: Array
    bounds: Array
    oversized: Array
    nodes: int = 0
    digest: int = 0
    runs: int = 0
    annealing: Annealing | None = None
    packing: Packing | None = None
    packed: int = 0
    members: Array | None = None
    candidates: Candidates | None = None
    tree: Tree | None = None


class ModernSearch:
    """Finds the fewest edits or, given k, any solution of at most k edits."""

    def __init__(self, graph: Graph, k: int | None) -> None:
        n = graph.vertices
        self._graph = graph
        self._k = k
        self._neighbors = Neighbors(*neighbor_lists(graph))
        self._component = connect(singletons(n), *graph.pairs.T.astype(np.uint16, order="C"))
        self._sizes = np.bincount(self._component, minlength=n)
        self._edges = sum_by(self._component, np.diff(self._neighbors.starts), n) // 2
        self._state = Progress(
            singletons(n), self._edges.copy(), np.zeros(n, np.int64), np.zeros(n, bool)
        )

    @property
    def nodes(self) -> int:
        """Batches of annealing, packing or listing, and rounds of branch and cut, so far."""
        return self._state.nodes

    @property
    def digest(self) -> int:
        """A running hash of both bounds and of the branches."""
        return self._state.digest

    @property
    def finished(self) -> bool:
        """Whether the answer is proved."""
        edits = int(self._state.edits.sum())
        if self._k is None:
            return edits == self.lower_bound
        return not self.lower_bound <= self._k < edits

    @property
    def lower_bound(self) -> int:
        """A number of edits that no solution is below."""
        return int(self._state.bounds.sum())

    def advance(self, nodes: int) -> None:
        """Visits that many nodes, or fewer if the search finishes."""
        state = self._state
        for _ in range(nodes):
            if self.finished:
                return
            self._visit()
            state.nodes += 1
            path = state.tree.path[-1:].tobytes() if state.tree else b""
            for value in (int(state.edits.sum()), self.lower_bound, int.from_bytes(path)):
                state.digest = (state.digest + value + 1) * 0x100000001B3 % (2**63 - 25)

    def solution(self) -> Array | None:
        """The pairs to edit in the best solution so far, or None if it does not fit k."""
        if self._k is not None and int(self._state.edits.sum()) > self._k:
            return None
        return list_edits(self._graph, self._state.clusters)

    def snapshot(self) -> dict[str, Array]:
        """A copy of the progress."""
        return flatten(self._state, "progress")

    def restore(self, snapshot: Mapping[str, Array]) -> None:
        """Continues from a snapshot of a search with the same graph and k."""
        self._state = rebuild(Progress, "progress", snapshot)

    def _visit(self) -> None:
        state = self._state
        if state.runs == 0:
            self._anneal()
        elif not state.packed:
            self._pack()
        elif state.nodes % ANNEALING_PERIOD == 0:
            self._anneal()
        elif state.tree:
            self._search(state.tree)
        elif candidates := state.candidates or self._next_component():
            self._list_candidates(candidates)
        else:
            self._anneal()

    def _anneal(self) -> None:
        state = self._state
        if state.annealing is None:
            movable = np.flatnonzero((state.bounds < state.edits)[self._component])
            sweeps = min(FIRST_SWEEPS << min(2 * state.runs, 32), MOST_SWEEPS)
            state.annealing = Annealing.start(len(state.clusters), movable, sweeps, state.runs)
        state.annealing.step(self._neighbors)
        if state.annealing.finished:
            found = name_by_lowest(state.annealing.labels)
            state.clusters = cross(self._neighbors, state.clusters, found)
            gains = gain_by_region(self._neighbors, state.clusters, self._component)
            state.edits = self._edges - gains
            state.annealing = None
            state.runs += 1

    def _pack(self) -> None:
        state = self._state
        state.packing = state.packing or Packing.start(self._neighbors)
        state.packing.step()
        state.bounds = sum_by(self._component, state.packing.edits, len(state.bounds))
        if state.packing.finished:
            state.packing = None
            state.packed = 1

    def _next_component(self) -> Candidates | None:
        state = self._state
        waiting = np.flatnonzero((state.bounds < state.edits) & ~state.oversized)
        if len(waiting) == 0:
            return None
        smallest = waiting[np.argmin(self._sizes[waiting])]
        state.members = np.flatnonzero(self._component == smallest)
        return Candidates(state.members)

    def _list_candidates(self, candidates: Candidates) -> None:
        state = self._state
        name = candidates.members[0]
        edges = int(self._edges[name])
        candidates.step(self._neighbors)
        state.candidates = None
        if max(edges, candidates.count) > MAX_PAIRS:
            state.oversized[name] = True
        elif candidates.finished:
            size = len(candidates.members)
            bound = int(state.bounds[name])
            affordable = edges if self._k is None else self._k - self.lower_bound + bound
            root = Node.root(size, candidates.pairs(), edges - bound)
            state.tree = Tree(root, singletons(size), 0, max(0, edges - affordable - 1))
        else:
            state.candidates = candidates

    def _search(self, tree: Tree) -> None:
        """One step of the tree, which trades incumbents with the annealing."""
        state = self._state
        members = state.members
        assert members is not None
        name = members[0]
        edges = int(self._edges[name])
        tree.offer(state.clusters[members], edges - int(state.edits[name]))
        if not tree.finished:
            tree.step(state.nodes)
        if edges - tree.gain < state.edits[name]:
            state.clusters[members] = members[name_by_lowest(tree.best)]
            state.edits[name] = edges - tree.gain
        state.bounds[name] = edges - tree.ceiling
        if tree.finished:
            state.tree = None


def warm_up() -> None:
    """Compiles or loads every kernel, by solving a graph whose packing bound is not tight."""
    pentagon = simple_graph(5, [(v, (v + 1) % 5) for v in range(5)])
    ModernSearch(pentagon, None).advance(1_000)
