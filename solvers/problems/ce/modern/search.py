"""The `modern` Cluster Editing search, and what it does to a graph too large for a bit matrix."""

from collections.abc import Generator, Iterator

import numpy as np

from hybridbench.solvers.compiler.jit import kernel
from hybridbench.solvers.core.graph import MAX_SEARCH_VERTICES, Array, Graph, neighbor_lists
from hybridbench.solvers.core.search import Search
from hybridbench.solvers.modern import sparse
from hybridbench.solvers.modern.bounds import UNIT
from hybridbench.solvers.modern.large_search import Estimate, LargeSearch, Reducer
from hybridbench.solvers.modern.meter import record
from hybridbench.solvers.modern.sparse import Agenda, Lists, due, read, sweep
from hybridbench.solvers.problems.ce.modern import clustering, sparse_rules
from hybridbench.solvers.problems.ce.modern.annealing import Annealing
from hybridbench.solvers.problems.ce.modern.clustering import Neighbors
from hybridbench.solvers.problems.ce.modern.dense import MOST_SWEEPS, DenseSearch, warm_up
from hybridbench.solvers.problems.ce.modern.sparse_rules import Editing, apply_rules, count_common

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
        self._editing = sparse_rules.new_editing(graph)

    def bounds(self) -> tuple[int, int]:
        tally = self._editing.tally[0]
        return int(tally["edits"]), int(tally["edits"] + tally["edges"])

    def reduce(self) -> Generator[None, None, Lists]:
        editing = self._editing
        agenda = sparse.new_agenda(self._graph.vertices, 2 * self._graph.edges)
        yield from sparse.sweep_until_stable(apply_rules, agenda, editing, False)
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
        if len(movable) > MAX_SEARCH_VERTICES:
            # Annealing is slow to find large matchings, which the rule for leaves finds at once.
            guessed = Editing(rest, *(np.copy(array) for array in self._editing[1:]))
            yield from sweep(apply_rules, agenda, guessed, True)
            labels, _ = clustering.cross(
                neighbors,
                clustering.name_by_lowest(labels),
                clustering.name_by_lowest(guessed.clusters),
            )
        twice_edits, most_common = np.zeros(n, np.int64), np.zeros(n, np.int64)
        yield from sweep(_count_edits, agenda, rest, labels, np.bincount(labels), twice_edits)
        yield from sweep(count_common, agenda, rest, np.full(n, -1, np.int32), most_common)
        choice = np.where(rest.lengths > 0, labels + n, self._editing.clusters)
        bound = (rest.lengths - 1 - most_common) * (UNIT // 2)
        return Estimate(choice, twice_edits * (UNIT // 2), [bound])

    def search(self, part: Graph, members: Array, k: int | None) -> DenseSearch:
        return DenseSearch(part, k)

    def improve(self, part: Graph, members: Array, best: Array, progress: dict) -> Iterator[int]:
        """Anneals again and again, each time for longer, and keeps the best of each region."""
        starts, targets = neighbor_lists(part)
        neighbors = Neighbors(starts, targets.astype(np.int32))
        everyone = np.arange(part.vertices, dtype=np.int32)
        labels, run, gain = everyone.copy(), record("seed", "moves"), 0
        progress |= {"labels": labels, "run": run}
        while True:
            yield gain
            sweeps = min(2 * ANNEALING_SWEEPS << min(run.seed, 32), MOST_SWEEPS)
            annealing = Annealing(everyone, sweeps, run.seed + 1, labels, run.moves)
            annealing.step(neighbors, part.vertices)
            run.moves, gain = annealing.moves, 0
            if annealing.finished:
                old = clustering.name_by_lowest(best).astype(np.int32)
                best[:], gain = clustering.cross(neighbors, old, clustering.name_by_lowest(labels))
                labels[:], run.seed, run.moves = everyone, run.seed + 1, 0

    def adopt(self, choice: Array, members: Array, found: Array) -> None:
        choice[members] = members[found]

    def solution(self, choice: Array | None) -> Array:
        return clustering.list_edits(
            self._graph, self._editing.clusters if choice is None else choice
        )


@kernel
def _count_edits(agenda: Agenda, lists: Lists, labels: Array, sizes: Array, edits: Array) -> None:
    """A sweep that counts the edits at each vertex."""
    for vertex, _ in due(agenda):
        friends = 0
        for neighbor in read(agenda, lists, vertex):
            friends += labels[neighbor] == labels[vertex]
        edits[vertex] = lists.lengths[vertex] + sizes[labels[vertex]] - 1 - 2 * friends
