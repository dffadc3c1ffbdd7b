"""Estimates the size of a search tree by stratified sampling (Chen), done depth first.

Nodes with equally many active vertices, fixed pairs and units of budget form a stratum, and have
subtrees of about one size. A probe keeps about one node of each stratum. It cuts off a node
of weight w at random, with the chance 1 - w/t, and gives a survivor the stratum's target weight t.
Whatever t is, the expected sum of the weights stays the number of nodes.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hybridbench.solvers.core import operations as ops
from hybridbench.solvers.core.descriptions import Representation
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.core.jit import step
from hybridbench.solvers.core.mixing import random_below
from hybridbench.solvers.core.paper_search import PaperSearch
from hybridbench.solvers.core.walk import Cursor, Frame, observe

_STRATA = 2**19
_STATE = np.dtype(
    [
        ("probing", np.int64),  # zero while a path is replayed
        ("share", np.float64),  # of a stratum's arrivals in all probes, that is its target weight
        ("total", np.float64),  # the weight of the nodes of all probes
        ("pause_at", np.float64),  # the total at which a node becomes the landmark
        ("landmark_depth", np.int64),
        ("random", np.uint64),
    ]
)


class Sampler(NamedTuple):
    arrivals: Array  # the weight that has reached each stratum
    landmark: Array  # the child taken at each level
    state: Array


@step
def _stratum(graph: Representation, frame: Frame, cursor: Cursor) -> int:
    budget = cursor.best - frame.size
    return (len(ops.active(graph)) + 1_543 * budget + 99_991 * frame.fixed) % _STRATA


@observe.register(Sampler)
def _thin_out(sampler: Sampler, graph: Representation, frames: Array, cursor: Cursor) -> None:
    state, frame = sampler.state[0], frames[cursor.depth]
    frame.weight = frames[cursor.depth - 1].weight if cursor.depth else 1.0
    if not state.probing:
        return
    state.total += frame.weight
    if state.total >= state.pause_at:
        for level in range(cursor.depth):
            sampler.landmark[level] = frames[level].child
        state.landmark_depth = cursor.depth
        cursor.limit = cursor.nodes
    if frame.children:
        stratum = _stratum(graph, frame, cursor)
        sampler.arrivals[stratum] += frame.weight
        target = sampler.arrivals[stratum] * state.share
        if frame.weight < target:
            if random_below(state, 2**32) / 2**32 * target >= frame.weight:
                frame.children = 0
            frame.weight = target


class Prober:
    """Probes the part of a tree from `start` on, for a search that has the incumbent `best`.

    `estimates` gets the number of nodes that each finished probe gives. `landmarks` holds paths
    to nodes drawn from that part uniformly, as far as the weights tell.
    """

    def __init__(
        self,
        create: Callable[[Sampler], PaperSearch],
        deepest: int,
        start: Array,
        best: int,
        landmarks: int,
        seed: int = 0,
    ) -> None:
        self._sampler = Sampler(
            np.zeros(_STRATA), np.zeros(deepest + 1, dtype=np.int64), np.zeros(1, dtype=_STATE)
        )
        self._state = self._sampler.state[0]
        self._random = np.random.default_rng(seed)
        self._state["random"] = self._random.integers(2**63)
        self._search = create(self._sampler)
        self._start, self._best = start, best
        self._replace_at = np.zeros(landmarks)
        self.landmarks = [start] * landmarks
        self.estimates: list[float] = []
        self._begin_probe()

    @property
    def found_solution(self) -> bool:
        return self._search.solution() is not None

    def advance(self, nodes: int) -> None:
        """Visits at most that many nodes, all of one probe."""
        self._search.advance(nodes)
        total = float(self._state["total"])
        if total >= self._state["pause_at"]:
            self._keep_landmark(total)
        if self._search.finished:
            self.estimates.append(total - self._total_before)
            self._begin_probe()

    def _begin_probe(self) -> None:
        self._state["probing"] = False
        self._search.seek(self._start, self._best)
        self._state["probing"] = True
        self._state["share"] = 1 / (len(self.estimates) + 1)
        self._total_before = float(self._state["total"])

    def _keep_landmark(self, total: float) -> None:
        """Each landmark is a reservoir of one node, which knows when it is next replaced."""
        children = self._sampler.landmark[: self._state["landmark_depth"]]
        # The search may have had other incumbents on the part of the way that it has walked.
        bests = np.full(len(children), self._best)
        shared = min(len(children), len(self._start))
        same = np.cumprod(np.append(True, children[:shared] == self._start[:shared, 1]))[:shared]
        bests[:shared] = np.where(same, self._start[:shared, 0], self._best)
        for slot in np.flatnonzero(self._replace_at <= total):
            self.landmarks[slot] = np.stack([bests, children], axis=1)
            self._replace_at[slot] = total / (1 - self._random.random())
        self._state["pause_at"] = self._replace_at.min()
