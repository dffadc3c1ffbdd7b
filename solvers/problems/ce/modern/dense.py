"""The Cluster Editing search for a graph whose bit matrix fits in memory.

Annealing and a star packing bound each connected component from both sides. Those where the two
differ go to branch and cut, smallest first, while longer and longer annealing runs go on beside it.
"""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hybridbench.solvers.core.errors import InputWarning
from hybridbench.solvers.core.graph import Array, neighbor_lists, simple_graph
from hybridbench.solvers.core.snapshots import flatten, rebuild
from hybridbench.solvers.modern.bounds import BatchSearch
from hybridbench.solvers.problems.ce.modern import clustering
from hybridbench.solvers.problems.ce.modern.annealing import Annealing
from hybridbench.solvers.problems.ce.modern.candidates import Candidates
from hybridbench.solvers.problems.ce.modern.clustering import Neighbors
from hybridbench.solvers.problems.ce.modern.node import Subproblem
from hybridbench.solvers.problems.ce.modern.packing import Packing
from hybridbench.solvers.problems.ce.modern.tree import BranchAndCut

# A component with more candidate pairs than this gets annealing and the packing only.
MAX_PAIRS = 1_000_000
FIRST_SWEEPS = 8
MOST_SWEEPS = 2_048
ANNEALING_PERIOD = 4
RUNS_BEFORE_GIVING_UP = 16


@dataclass
class EditingProgress:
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
    tree: BranchAndCut | None = None


class DenseSearch(BatchSearch):
    """A node is a batch of annealing, packing or listing pairs, or a round of branch and cut."""

    _state: EditingProgress

    def _start(self) -> None:
        n = self._graph.vertices
        self._neighbors = Neighbors(*neighbor_lists(self._graph))
        zeros = np.zeros(n, np.int64)
        edges = clustering.sum_by(zeros, np.diff(self._neighbors.starts), n) // 2
        self._state = EditingProgress(
            zeros.astype(np.uint16),
            edges,
            clustering.singletons(n),
            edges.copy(),
            zeros,
            np.zeros(n, bool),
        )

    @property
    def gave_up(self) -> bool:
        """Whether only oversized components are open, and annealing has had its runs."""
        state = self._state
        if self._is_limited or state.runs < RUNS_BEFORE_GIVING_UP or state.tree or self.finished:
            return False
        return bool(state.oversized[state.bounds < state.edits].all())

    @property
    def lower_bound(self) -> int:
        return int(self._state.bounds.sum())

    @property
    def upper_bound(self) -> int:
        return int(self._state.edits.sum())

    def choice(self) -> Array:
        return self._state.clusters.copy()

    def _listed(self, choice: Array) -> Array:
        return clustering.list_edits(self._graph, choice)

    def snapshot(self) -> dict[str, Array]:
        return flatten(self._state, "progress")

    def restore(self, snapshot: Mapping[str, Array]) -> None:
        self._state = rebuild(EditingProgress, "progress", snapshot)

    def _visit(self) -> tuple[int, ...]:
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
        branch = state.tree.path[-1:].tobytes() if state.tree else b""
        return self.upper_bound, self.lower_bound, int.from_bytes(branch)

    def _find_components(self) -> None:
        state = self._state
        n = self._graph.vertices
        state.component = clustering.connect(
            clustering.singletons(n), *self._graph.pairs.T.astype(np.uint16, order="C")
        )
        state.edges = clustering.sum_by(state.component, np.diff(self._neighbors.starts), n) // 2
        state.edits = state.edges.copy()

    def _anneal(self) -> None:
        state = self._state
        if state.annealing is None:
            movable = np.flatnonzero((state.bounds < state.edits)[state.component])
            sweeps = min(FIRST_SWEEPS << min(2 * state.runs, 32), MOST_SWEEPS)
            labels = clustering.singletons(len(state.clusters))
            state.annealing = Annealing(movable.astype(np.uint16), sweeps, state.runs, labels)
        edges = self._graph.edges if state.members is None else int(state.edges[state.members[0]])
        state.annealing.step(self._neighbors, edges)
        if state.annealing.finished:
            found = clustering.name_by_lowest(state.annealing.labels)
            state.clusters, _ = clustering.cross(self._neighbors, state.clusters, found)
            gains = clustering.gain_by_region(self._neighbors, state.clusters, state.component)
            state.edits = state.edges - gains
            state.annealing = None
            state.runs += 1

    def _pack(self) -> None:
        state = self._state
        state.packing = state.packing or Packing.start(self._graph)
        state.packing.step()
        state.bounds = clustering.sum_by(state.component, state.packing.edits, len(state.bounds))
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

    def _plant_tree(self, candidates: Candidates) -> BranchAndCut:
        """Given k, the tree skips what does not fit beside the other components' bounds."""
        size = len(candidates.members)
        edges = int(self._state.edges[candidates.members[0]])
        bound = int(self._state.bounds[candidates.members[0]])
        affordable = edges if self._k is None else self._k - (self.lower_bound - bound)
        root = Subproblem.root(size, candidates.pairs(), edges - bound)
        return BranchAndCut(
            root, clustering.singletons(size), gain=0, floor=max(0, edges - affordable - 1)
        )

    def _search(self, tree: BranchAndCut) -> None:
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
            state.clusters[members] = members[clustering.name_by_lowest(tree.best)]
            state.edits[name] = edges - tree.gain
        state.bounds[name] = edges - tree.ceiling
        if tree.finished:
            state.tree = None
            state.members = None


def warm_up() -> None:
    """Compiles or loads every kernel, by starting on a graph that needs the tree."""
    circulant = simple_graph(11, [(v, (v + step) % 11) for v in range(11) for step in (1, 2, 4)])
    DenseSearch(circulant, None).advance(10)
