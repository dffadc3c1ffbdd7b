"""One connected, irreducible graph, and the workers that close the gap between its two bounds."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np

from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.core.snapshots import refill, sections
from hybridbench.solvers.problems.vc.modern import local_search, multicover, partition, weighting
from hybridbench.solvers.problems.vc.modern.orders import BY_CLIQUES, BY_DEGREE
from hybridbench.solvers.problems.vc.modern.tree import (
    IndependentSetTree,
    explore,
    is_exhausted,
    load_tree,
    new_tree,
    save_tree,
)

Task = Literal["walk", "weighting", "partition", "multicover", "ladder", "proof"]

ORDERINGS = (BY_DEGREE, BY_CLIQUES)
TREES = [(task, ordering) for task in ("ladder", "proof") for ordering in ORDERINGS]
CHANGING_FIELDS = {
    "walk": local_search.CHANGING_FIELDS,
    "weighting": weighting.CHANGING_FIELDS,
    "partition": partition.CHANGING_FIELDS,
    "multicover": multicover.CHANGING_FIELDS,
}
LOCAL_SEARCHES = {"walk": local_search.walk_past, "weighting": weighting.swap_past}
MOST_RUNGS = 32
FIRST_LAP = 1 << 16


class Component:
    """A graph whose largest independent set has between len(best) and `ceiling` vertices.

    Vertex v is names[v] in the whole graph, and the vertices are in the order BY_DEGREE.

    The *proof* is a tree search for a set larger than the best. The *ladder* proves easier
    ceilings, one rung at a time, by racing a tree of each ordering. It gives the bound of an
    unfinished search, and its latest winner is the ordering that the proof follows.
    """

    def __init__(self, matrix: Array, names: Array) -> None:
        self.matrix = matrix
        self.names = names
        self.best: Array = np.zeros(0, np.uint16)
        self.ceiling = len(names) // 2
        # The work of a node that is made of many small steps. It grows with the graph as a node of
        # the tree does, so that the speed of one call predicts that of the next.
        self._batch = 20_000 + 2 * matrix.size
        self._favourite = BY_DEGREE
        self._rung = 0
        self._race_work = [0, 0]
        self._workers: dict[str, Any] = {}
        self._trees: dict[tuple[str, int], IndependentSetTree] = {}

    @property
    def solved(self) -> bool:
        """Whether `best` is proved to be a largest independent set."""
        return len(self.best) == self.ceiling

    def work_on(self, task: Task, meter: Array, too_small: int) -> None:
        """Works until something changes or the meter stops it.

        Sets of at most `too_small` vertices are of no use to the caller.
        """
        if task in LOCAL_SEARCHES:
            search = self._worker(task)
            if LOCAL_SEARCHES[task](search, meter, len(self.best), self._batch):
                self.best = np.flatnonzero(search.inside).astype(np.uint16)
        elif task == "partition":
            self._partition(meter)
        elif task == "multicover":
            cover = self._worker(task)
            self.ceiling = multicover.cover_below(
                self.matrix, cover, meter, self.ceiling, self._batch
            )
        elif task == "ladder":
            self._race(meter, too_small)
        else:
            self._explore(task, self._favourite, meter, too_small)
        self._drop_idle_workers()

    def snapshot(self) -> dict[str, object]:
        """Views of the progress."""
        saved: dict[str, object] = {
            "best": self.best,
            "standing": np.array([self.ceiling, self._favourite, self._rung, *self._race_work]),
        }
        for task, worker in self._workers.items():
            saved[task] = {field: getattr(worker, field) for field in CHANGING_FIELDS[task]}
        for (task, ordering), tree in self._trees.items():
            saved[f"{task}{ordering}"] = save_tree(tree)
        return saved

    def restore(self, saved: Mapping[str, Array]) -> None:
        """Takes a new component to the state of a snapshot."""
        self.best = saved["best"].copy()
        self.ceiling, self._favourite, self._rung, *self._race_work = saved["standing"].tolist()
        parts = sections(saved)
        for task in CHANGING_FIELDS:
            if fields := parts.get(task):
                refill({field: getattr(self._worker(task), field) for field in fields}, fields)
        for task, ordering in TREES:
            if saved_tree := parts.get(f"{task}{ordering}"):
                self._trees[task, ordering] = load_tree(self.matrix, saved_tree)

    def _worker(self, task: str) -> Any:
        if task not in self._workers:
            if task == "walk":
                self._workers[task] = local_search.new_walk(*local_search.lists_of(self.matrix))
            elif task == "weighting":
                self._workers[task] = weighting.new_weighting(self.matrix, self.best)
            elif task == "partition":
                # Files often list the vertices of a clique together.
                self._workers[task] = partition.new_partition(np.argsort(self.names))
            else:
                self._workers[task] = multicover.new_multicover(len(self.names))
        return self._workers[task]

    def _partition(self, meter: Array) -> None:
        cliques = self._worker("partition")
        if partition.shrink_partition(self.matrix, cliques, meter):
            self.ceiling = min(self.ceiling, int(cliques.progress["cliques"][0]))
            # One clique fewer makes these trees several times smaller, so they start again.
            self._trees.pop(("proof", BY_CLIQUES), None)
            self._trees.pop(("ladder", BY_CLIQUES), None)
            self._race_work[BY_CLIQUES] = 0

    def _race(self, meter: Array, too_small: int) -> None:
        """Runs the ladder's tree that has worked less, until its work has about doubled."""
        laps = [(work // FIRST_LAP).bit_length() for work in self._race_work]
        ordering = laps.index(min(laps))
        start = int(meter["work"][0])
        lap_end = start + (FIRST_LAP << laps[ordering]) - self._race_work[ordering]
        meter["work_limit"] = min(meter["work_limit"][0], lap_end)
        if not any(self._race_work):
            self._rung = self.ceiling - max((self.ceiling - len(self.best)) // MOST_RUNGS, 1)
        if self._explore("ladder", ordering, meter, max(self._rung, too_small)):
            self._favourite = ordering
        self._race_work[ordering] += int(meter["work"][0]) - start

    def _explore(self, task: str, ordering: int, meter: Array, target: int) -> bool:
        """Runs a tree with at least that target. Returns whether it lowered the ceiling to it."""
        if (task, ordering) not in self._trees:
            order = np.arange(len(self.names))
            if ordering == BY_CLIQUES:
                order = self._worker("partition").best_order
            self._trees[task, ordering] = new_tree(self.matrix, order, ordering)
        tree = self._trees[task, ordering]
        targets = tree.progress["target"]
        targets[0] = max(targets[0], target, len(self.best))
        if explore(tree, meter):
            self.best = tree.chosen[: targets[0]].copy()
        if not is_exhausted(tree):
            return False
        self.ceiling = min(self.ceiling, int(targets[0]))
        return True

    def _drop_idle_workers(self) -> None:
        if self.solved:
            self._workers.clear()
            self._trees.clear()
        ladder = [key for key in self._trees if key[0] == "ladder"]
        if any(self._trees[key].progress["target"][0] >= self.ceiling for key in ladder):
            self._race_work = [0, 0]
            for key in ladder:
                del self._trees[key]
