"""The Cluster Editing search for a graph whose bit matrix fits in memory.

Annealing and a star packing bound each connected component from both sides. Those where the two
differ go to branch and cut, smallest first, while longer and longer annealing runs go on beside it.
"""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hybridbench.solvers.core.errors import InputWarning
from hybridbench.solvers.core.graph import Array, Graph, neighbor_lists, simple_graph
from hybridbench.solvers.core.snapshots import flatten, rebuild
from hybridbench.solvers.problems.ce.modern.annealing import Annealing
from hybridbench.solvers.problems.ce.modern.candidates import Candidates
from hybridbench.solvers.problems.ce.modern.clustering import (
    Neighbors,
    connect,
    cross,
    gain_by_region,
    name_by_lowest,
    singletons,
    sum_by,
)
from hybridbench.solvers.problems.ce.modern.edits import list_edits
from hybridbench.solvers.problems.ce.modern.node import Node
from hybridbench.solvers.problems.ce.modern.packing import Packing
from hybridbench.solvers.problems.ce.modern.tree import Tree

# A component with more candidate pairs than this gets annealing and the packing only.
MAX_PAIRS = 1_000_000
FIRST_SWEEPS = 8
MOST_SWEEPS = 2_048
ANNEALING_PERIOD = 4
RUNS_BEFORE_GIVING_UP = 16


@dataclass
class Progress:
    """All that a search changes.

    A `component` is named by its lowest vertex, which indexes `edges`, `edits` (those of the
    incumbent `clusters`), `bounds` and `oversized`. Until the first node the graph counts as one
    component. `members` are the vertices of the component that is in the exact search.
    """

    component: Array
    edges: Array
    clusters: Array
    edits: Array
    bounds: Array
    oversized: Array
    nodes: int = 0
    digest: int = 0
    runs: int = 0
    annealing: Annealing | None = None
    packing: Packing | None = None
    packed: bool = False
    members: Array | None = None
    candidates: Candidates | None = None
    tree: Tree | None = None


class DenseSearch:
    """Finds the fewest edits or, given k, any solution of at most k edits."""

    longest_stretch = 2

    def __init__(self, graph: Graph, k: int | None) -> None:
        n = graph.vertices
        self._graph = graph
        self._k = k
        self._neighbors = Neighbors(*neighbor_lists(graph))
        zeros = np.zeros(n, np.int64)
        edges = sum_by(zeros, np.diff(self._neighbors.starts), n) // 2
        self._state = Progress(
            zeros.astype(np.uint16), edges, singletons(n), edges.copy(), zeros, np.zeros(n, bool)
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
        if self._k is None:
            return self.upper_bound == self.lower_bound
        return not self.lower_bound <= self._k < self.upper_bound

    @property
    def gave_up(self) -> bool:
        """Whether only oversized components are open, and annealing has had its runs."""
        state = self._state
        if state.runs < RUNS_BEFORE_GIVING_UP or state.tree or self.finished:
            return False
        return bool(state.oversized[state.bounds < state.edits].all())

    @property
    def lower_bound(self) -> int:
        """A number of edits that no solution is below."""
        return int(self._state.bounds.sum())

    @property
    def upper_bound(self) -> int:
        """The edits of the best solution so far."""
        return int(self._state.edits.sum())

    def choice(self) -> Array:
        """The clustering of that solution."""
        return self._state.clusters.copy()

    def advance(self, nodes: int) -> None:
        """Visits that many nodes, or fewer if the search finishes or gives up."""
        state = self._state
        for _ in range(nodes):
            if self.finished or self.gave_up:
                return
            self._visit()
            state.nodes += 1
            path = state.tree.path[-1:].tobytes() if state.tree else b""
            for value in (self.upper_bound, self.lower_bound, int.from_bytes(path)):
                state.digest = (state.digest + value + 1) * 0x100000001B3 % (2**63 - 25)

    def solution(self) -> Array | None:
        """The pairs to edit in the best solution so far, or None if it does not fit k."""
        if self._k is not None and self.upper_bound > self._k:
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
        if state.nodes == 0:
            self._find_components()
        elif state.runs == 0:
            self._anneal()
        elif not state.packed:
            self._pack()
        elif state.tree and state.nodes % ANNEALING_PERIOD == 0:
            self._anneal()
        elif state.tree:
            self._search(state.tree)
        elif candidates := state.candidates or self._next_component():
            self._list_candidates(candidates)
        else:
            self._anneal()

    def _find_components(self) -> None:
        state = self._state
        n = self._graph.vertices
        state.component = connect(singletons(n), *self._graph.pairs.T.astype(np.uint16, order="C"))
        state.edges = sum_by(state.component, np.diff(self._neighbors.starts), n) // 2
        state.edits = state.edges.copy()

    def _anneal(self) -> None:
        state = self._state
        if state.annealing is None:
            movable = np.flatnonzero((state.bounds < state.edits)[state.component])
            sweeps = min(FIRST_SWEEPS << min(2 * state.runs, 32), MOST_SWEEPS)
            state.annealing = Annealing.start(len(state.clusters), movable, sweeps, state.runs)
        edges = self._graph.edges if state.members is None else int(state.edges[state.members[0]])
        state.annealing.step(self._neighbors, edges)
        if state.annealing.finished:
            found = name_by_lowest(state.annealing.labels)
            state.clusters = cross(self._neighbors, state.clusters, found)
            gains = gain_by_region(self._neighbors, state.clusters, state.component)
            state.edits = state.edges - gains
            state.annealing = None
            state.runs += 1

    def _pack(self) -> None:
        state = self._state
        state.packing = state.packing or Packing.start(self._neighbors)
        state.packing.step()
        state.bounds = sum_by(state.component, state.packing.edits, len(state.bounds))
        if state.packing.finished:
            state.packing = None
            state.packed = True

    def _next_component(self) -> Candidates | None:
        state = self._state
        waiting = np.flatnonzero((state.bounds < state.edits) & ~state.oversized)
        if len(waiting) == 0:
            return None
        smallest = waiting[np.argmin(state.edges[waiting])]
        state.members = np.flatnonzero(state.component == smallest)
        return Candidates(state.members)

    def _list_candidates(self, candidates: Candidates) -> None:
        state = self._state
        name = candidates.members[0]
        candidates.step(self._neighbors)
        state.candidates = None
        if max(state.edges[name], candidates.count) > MAX_PAIRS:
            state.oversized[name] = True
            state.members = None
            warnings.warn(
                f"a component of {len(candidates.members):,} vertices has more than {MAX_PAIRS:,} "
                "pairs that may share a cluster, which is too many for the exact search: for that "
                "component, `modern` gives only a solution and a lower bound",
                InputWarning,
                stacklevel=1,
            )
        elif candidates.finished:
            state.tree = self._plant_tree(candidates)
        else:
            state.candidates = candidates

    def _plant_tree(self, candidates: Candidates) -> Tree:
        """Given k, the tree skips what does not fit beside the other components' bounds."""
        size = len(candidates.members)
        edges = int(self._state.edges[candidates.members[0]])
        bound = int(self._state.bounds[candidates.members[0]])
        affordable = edges if self._k is None else self._k - (self.lower_bound - bound)
        root = Node.root(size, candidates.pairs(), edges - bound)
        return Tree(root, singletons(size), gain=0, floor=max(0, edges - affordable - 1))

    def _search(self, tree: Tree) -> None:
        """One step of the tree, which trades incumbents with the annealing."""
        state = self._state
        members = state.members
        assert members is not None
        name = members[0]
        edges = int(state.edges[name])
        tree.offer(state.clusters[members], edges - int(state.edits[name]))
        if not tree.finished:
            tree.step(state.nodes)
        if edges - tree.gain < state.edits[name]:
            state.clusters[members] = members[name_by_lowest(tree.best)]
            state.edits[name] = edges - tree.gain
        state.bounds[name] = edges - tree.ceiling
        if tree.finished:
            state.tree = None
            state.members = None


def warm_up() -> None:
    """Compiles or loads every kernel, by starting on a graph that needs the tree."""
    circulant = simple_graph(11, [(v, (v + step) % 11) for v in range(11) for step in (1, 2, 4)])
    DenseSearch(circulant, None).advance(10)
