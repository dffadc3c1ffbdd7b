"""One of the paper's searches on one representation, as an object that can pause."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from numba import typeof

from hybridbench.solvers.graph import Array, Graph
from hybridbench.solvers.jit import specialized
from hybridbench.solvers.paper import walk
from hybridbench.solvers.paper.cluster_editing import editing_rules
from hybridbench.solvers.paper.dominating_set import incidence_graph, set_cover_rules
from hybridbench.solvers.paper.vertex_cover import cover_rules, folding_rules
from hybridbench.solvers.representations.builders import Builder
from hybridbench.solvers.representations.operations import Needs
from hybridbench.solvers.search import Problem

# Cluster Editing finds its optimum by trying k = 0, 1, 2 and so on, at a cost that grows
# exponentially. No run gets near this many edits.
_DEEPEST_K = 2_000
_PROGRESS = ("nodes", "best", "digest", "found", "finished")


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
        build: Builder,
        fold: bool = False,
        observer: Any = None,
    ) -> None:
        self._problem = problem
        self._deepening = problem == "ce" and k is None
        largest = graph.edges if problem == "ce" else graph.vertices
        if problem == "ce":
            depth = min(largest, _DEEPEST_K if k is None else k)
            self._rules: Any = editing_rules(graph, depth)
        elif problem == "ds":
            depth = graph.vertices
            self._rules = set_cover_rules(graph)
            graph = incidence_graph(graph)
        else:
            depth = graph.vertices
            self._rules = folding_rules(graph) if fold else cover_rules(graph)
        self._graph = build(graph, Needs(depth + 1, contraction=fold, addition=problem == "ce"))
        self._observer = observer or walk.NoObserver()
        self._frames = np.zeros(depth + 2, dtype=walk.FRAME)
        self._cursors = np.zeros(1, dtype=walk.CURSOR)
        self._cursor = self._cursors[0]
        self._cursor["stop_at_first"] = problem == "ce" or k is not None
        largest_wanted = 0 if self._deepening else largest if k is None else min(k, largest)
        self._cursor["best"] = largest_wanted + 1
        self._rewind = specialized(walk.rewind, type(self._graph))
        self._rewind(self._graph, 0)
        self._advance = self._compile()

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
        if self._problem == "ce":
            return self._rules.witness[: 2 * self.best].astype(np.int64).reshape(-1, 2)
        return np.sort(self._rules.witness[: self.best]).astype(np.int64)

    def path(self) -> Array:
        """The way to the node that the search visits next."""
        above = self._frames[: self._cursor["depth"]]
        return np.stack([above["best"], above["child"]], axis=1)

    def seek(self, path: Array, best: int) -> None:
        """Replays a path from the root, and looks for solutions below `best` from there on."""
        above = self._frames[: self._cursor["depth"]]
        self._rewind(self._graph, 1 + int(np.sum(above["child"] + 1 < above["children"])))
        self._frames[0] = 0
        nodes, digest, limit = (self._cursor[name] for name in ("nodes", "digest", "limit"))
        self._cursor["depth"] = self._cursor["finished"] = 0
        for best_then, child in path.tolist():
            self._cursor["best"] = best_then
            self._cursor["first_child"] = child
            self._cursor["limit"] = self.nodes + 1
            self._advance()
        self._cursor["first_child"] = 0
        self._cursor["best"] = best
        self._cursor["nodes"], self._cursor["digest"], self._cursor["limit"] = nodes, digest, limit

    def snapshot(self) -> dict[str, Array]:
        progress = {name: np.array(self._cursor[name]) for name in _PROGRESS}
        return {**progress, "path": self.path(), "witness": self._rules.witness.copy()}

    def restore(self, snapshot: Mapping[str, Array]) -> None:
        self.seek(snapshot["path"], int(snapshot["best"]))
        self._rules.witness[:] = snapshot["witness"]
        for name in _PROGRESS:
            self._cursor[name] = snapshot[name]

    def _compile(self) -> Any:
        """Returns the walk bound to its arguments, past the dispatcher that types them anew."""
        arguments = (self._rules, self._graph, self._frames, self._cursors, self._observer)
        classes = (type(self._rules), type(self._graph), type(self._observer))
        compiled = specialized(walk.advance, *classes)
        return partial(compiled.compile(tuple(map(typeof, arguments))), *arguments)
