"""One of the paper's searches on one representation, as an object that can pause."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from numba import typeof

from hybridbench.solvers.core.descriptions import Problem, Representation
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.counting.search import Counting
from hybridbench.solvers.paper import walk

_PROGRESS = ("nodes", "best", "digest", "found", "finished")
_PAST_ALL_CHILDREN = 2**30


class PaperSearch:
    """Implements `Search`. A position in the tree is a path: a row (best, child) for each level.

    A path means the same on every representation, so snapshots hold no graph.
    """

    longest_stretch = 1_000_000

    def __init__(
        self,
        problem: Problem,
        graph: Graph,
        k: int | None,
        start: walk.Start,
        built: Representation,
        observer: walk.Observer | None = None,
    ) -> None:
        self._lists_pairs = problem.answer == "pairs"
        self._deepening = problem.deepens and k is None
        self._witness, self.representation = start.witness, built
        self.tally = start.tally
        self._frames = np.zeros(start.depth + 2, dtype=walk.FRAME)
        cursors = np.zeros(1, dtype=walk.CURSOR)
        self._cursor = cursors[0]
        self._cursor["stop_at_first"] = problem.deepens or k is not None
        largest = 0 if self._deepening else problem.largest(graph)
        self._cursor["best"] = 1 + (largest if k is None else min(k, largest))
        self._cut_marks = 0  # marks on the graph for children that `confine` has cut off
        walk.rewind(built, 0)
        # Calls the compiled code directly: Numba's dispatcher would type the arguments each time.
        arguments = (start.rules, built, self._frames, cursors, observer or walk.NoObserver())
        compiled = walk.advance.compile(tuple(map(typeof, arguments)))  # type: ignore[attr-defined]
        self._advance = partial(compiled, *arguments)

    @property
    def nodes(self) -> int:
        return int(self._cursor["nodes"])

    @property
    def digest(self) -> int:
        return int(self._cursor["digest"])

    @property
    def finished(self) -> bool:
        return bool(self._cursor["finished"])

    @property
    def best(self) -> int:
        """The size that a solution has to beat."""
        return int(self._cursor["best"])

    @property
    def lower_bound(self) -> int:
        if self._deepening:
            return self.best if self.finished else self.best - 1
        exhausted = self.finished and not (self._cursor["found"] and self._cursor["stop_at_first"])
        return self.best if exhausted else 0

    def advance(self, nodes: int) -> None:
        self._cursor["limit"] = self.nodes + nodes
        self._advance()
        while self._deepening and self.finished and not self._cursor["found"]:
            self.seek(np.zeros((0, 2), dtype=np.int64), self.best + 1)
            self._advance()

    def solution(self) -> Array | None:
        if not self._cursor["found"]:
            return None
        if self._lists_pairs:
            return self._witness[: 2 * self.best].astype(np.int64).reshape(-1, 2)
        return np.sort(self._witness[: self.best]).astype(np.int64)

    def path(self) -> Array:
        """The way to the node that the search visits next."""
        above = self._frames[: self._cursor["depth"]]
        return np.stack([above["best"], above["child"]], axis=1)

    def seek(self, path: Array, best: int) -> None:
        """Replays a path from the root, and looks for solutions below `best` from there on."""
        walk.rewind(self.representation, 1 + self._cut_marks + len(self.open_levels()))
        self._cut_marks = 0
        self._frames[0] = 0
        nodes, digest, limit = (self._cursor[name] for name in ("nodes", "digest", "limit"))
        self._cursor["depth"] = self._cursor["finished"] = 0
        for best_then, child in path.tolist():
            self._cursor["best"] = best_then
            self._replay_node(child)
        self._cursor["best"] = best
        self._cursor["nodes"], self._cursor["digest"], self._cursor["limit"] = nodes, digest, limit

    def _replay_node(self, child: int) -> None:
        """Visits the next node as cheaply as the reading allows, and goes on from that child."""
        self._cursor["first_child"], self._cursor["replaying"] = child, True
        self._cursor["limit"] = self.nodes + 1
        self._advance()
        self._cursor["first_child"], self._cursor["replaying"] = 0, False

    def open_levels(self) -> list[int]:
        """The levels of the path that have children left."""
        above = self._frames[: self._cursor["depth"]]
        return np.flatnonzero(above["child"] + 1 < above["children"]).tolist()

    def confine(self, levels: int) -> None:
        """Until the next `seek`, keeps to the subtree below that many levels of the path."""
        self._cut_marks += sum(level < levels for level in self.open_levels())
        above = self._frames[:levels]
        above["children"] = above["child"] + 1

    def skip(self) -> None:
        """Passes over the next node and all below it, and counts none of them."""
        before = self.snapshot()
        self._replay_node(_PAST_ALL_CHILDREN)
        self._set_progress({**before, "finished": np.array(self.finished)})

    def snapshot(self) -> dict[str, Array]:
        progress = {name: np.array(self._cursor[name]) for name in _PROGRESS}
        if self.tally is not None:
            progress["tally"] = self.tally.copy()
        return {**progress, "path": self.path(), "witness": self._witness.copy()}

    def restore(self, snapshot: Mapping[str, Array]) -> None:
        self.seek(snapshot["path"], int(snapshot["best"]))
        self._set_progress(snapshot)

    def _set_progress(self, snapshot: Mapping[str, Array]) -> None:
        self._witness[:] = snapshot["witness"]
        if self.tally is not None:
            self.tally[:] = snapshot["tally"]
        for name in _PROGRESS:
            self._cursor[name] = snapshot[name]


class CountingPaperSearch(Counting, PaperSearch):
    """A search that counts. Its rules have a field `findings`, with its tally."""

    nodes = PaperSearch.nodes
    finished = PaperSearch.finished

    def __init__(
        self,
        problem: Problem,
        graph: Graph,
        k: int | None,
        start: walk.Start,
        built: Representation,
        observer: walk.Observer | None = None,
    ) -> None:
        super().__init__(problem, graph, k, start, built, observer)
        self.findings = start.rules.findings  # type: ignore[attr-defined]

    def _advance_until_full(self, nodes: int) -> None:
        PaperSearch.advance(self, nodes)
