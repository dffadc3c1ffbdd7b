"""Estimates the size of a search tree by stratified sampling (Chen), done depth first.

Nodes with equally many active vertices and units of budget form a stratum, and have
subtrees of about one size. A probe keeps about one node of each stratum. It cuts off a node
of weight w at random, with the chance 1 - w/t, and gives a survivor the stratum's target weight t.
Whatever t is, the expected sum of the weights stays the number of nodes.

A node's *work* is a rough guess at its cost, large where many vertices go from a large graph. It
only decides where times are sampled, so a poor guess adds noise and no bias.
"""

from collections.abc import Callable
from itertools import compress
from math import inf
from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.compiler.mixing import random_below
from hybridbench.solvers.core.descriptions import Representation
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.paper.search import PaperSearch
from hybridbench.solvers.paper.walk import Cursor, Frame, observe

_STRATA = 2**19
_MOST_LANDMARKS = 512
_STATE = np.dtype(
    [
        ("counting", np.int64),  # zero while a path is replayed
        ("share", np.float64),  # of a stratum's arrivals in all probes, that is its target weight
        ("nodes", np.float64),  # weighted, as is the work
        ("work", np.float64),
        ("pause_at", np.float64),  # the work at which a node becomes the landmark
        ("landmark_depth", np.int64),
        ("landmark_work", np.float64),
        ("random", np.uint64),
    ]
)


class Sampler(NamedTuple):
    arrivals: Array  # the weight that has reached each stratum
    active: Array  # how many vertices are left at each level
    landmark: Array  # a path
    state: Array


class Landmark(NamedTuple):
    """A point in the tree's work: a node, and how much of its own work lies before the point."""

    path: Array
    work_before: float


@step
def _stratum(active: int, frame: Frame, cursor: Cursor) -> int:
    budget = cursor.best - frame.size
    return (active + 1_543 * budget) % _STRATA


@step
def _work(active_above: int, active: int) -> float:
    return (active_above + 16.0) * (max(active_above - active, 0) + 4.0)


@observe.register(Sampler)
def _thin_out(sampler: Sampler, graph: Representation, frames: Array, cursor: Cursor) -> None:
    state, frame = sampler.state[0], frames[cursor.depth]
    frame.weight = frames[cursor.depth - 1].weight if cursor.depth else 1.0
    active = len(ops.active(graph))
    sampler.active[cursor.depth] = active
    if not state.counting:
        return
    work = _work(sampler.active[max(cursor.depth - 1, 0)], active)
    state.nodes += frame.weight
    state.work += frame.weight * work
    if state.work >= state.pause_at:
        for level in range(cursor.depth):
            sampler.landmark[level, 0] = frames[level].best
            sampler.landmark[level, 1] = frames[level].child
        state.landmark_depth = cursor.depth
        state.landmark_work = work
        cursor.limit = cursor.nodes
    if frame.children and state.share:
        stratum = _stratum(active, frame, cursor)
        sampler.arrivals[stratum] += frame.weight
        target = sampler.arrivals[stratum] * state.share
        if frame.weight < target:
            if random_below(state, 2**32) / 2**32 * target >= frame.weight:
                frame.children = 0
            frame.weight = target


class Prober:
    """Probes the part of a tree from `start` on, for a search that has the incumbent `best`.

    `nodes` and `work` get the estimates that each finished probe gives.
    """

    def __init__(
        self, create: Callable[[Sampler], PaperSearch], deepest: int, start: Array, best: int
    ) -> None:
        self._sampler = Sampler(
            arrivals=np.zeros(_STRATA),
            active=np.zeros(deepest + 2, dtype=np.int64),
            landmark=np.zeros((deepest + 1, 2), dtype=np.int64),
            state=np.zeros(1, dtype=_STATE),
        )
        self._state = self._sampler.state[0]
        self._random = np.random.default_rng(0)
        self._state["random"] = self._random.integers(2**63)
        self._search = create(self._sampler)
        self._start, self._best = start, best
        self._landmarks: list[Landmark] = []
        self._landmarks_of_whole_probes: list[Landmark] = []
        self._spacing = inf  # the mean work between landmarks, known after the first probe
        self.nodes: list[float] = []
        self.work: list[float] = []
        self.dearest_node = 0.0  # the most work of a node that has been a landmark
        self._begin_probe()

    @property
    def found_solution(self) -> bool:
        return self._search.solution() is not None

    def advance(self, nodes: int) -> None:
        """Visits at most that many nodes, all of one probe."""
        self._search.advance(nodes)
        while self._state["work"] >= self._state["pause_at"]:
            self._keep_landmark()
        if self._search.finished:
            self.nodes.append(float(self._state["nodes"]))
            self.work.append(float(self._state["work"]))
            self._landmarks_of_whole_probes = self._landmarks.copy()
            if self._spacing == inf:
                self._spacing = 4 * self.work[0] / _MOST_LANDMARKS
            self._begin_probe()

    def landmarks(self, count: int) -> list[Landmark]:
        """A point from each of `count` equal parts of the work, in the order of the search."""
        drawn = sorted(self._landmarks_of_whole_probes, key=lambda mark: mark.path[:, 1].tolist())
        places = (np.arange(count) + self._random.random(count)) / count * len(drawn)
        return [drawn[int(place)] for place in places if drawn]

    def nodes_within(self, landmark: Landmark, work: float) -> int:
        """How many nodes from a landmark on end within that much work. This ends the probing."""
        self._begin(landmark.path, share=0, pause_at=landmark.work_before + work)
        self._search.advance(2**40)
        return int(self._state["nodes"]) - int(self._state["work"] >= self._state["pause_at"])

    def _begin_probe(self) -> None:
        first_landmark = self._spacing * self._random.exponential()
        self._begin(self._start, share=1 / (len(self.nodes) + 1), pause_at=first_landmark)

    def _begin(self, path: Array, share: float, pause_at: float) -> None:
        self._state["counting"] = False
        self._search.seek(path, self._best)
        self._state["counting"] = True
        self._state["share"], self._state["pause_at"] = share, pause_at
        self._state["nodes"] = self._state["work"] = 0

    def _keep_landmark(self) -> None:
        """Landmarks are a Poisson process over the work, thinned by half when they get too many."""
        path = self._sampler.landmark[: self._state["landmark_depth"]].copy()
        work = float(self._state["landmark_work"])
        self.dearest_node = max(self.dearest_node, work)
        self._landmarks.append(Landmark(path, work * self._random.random()))
        if len(self._landmarks) == _MOST_LANDMARKS:
            kept = self._random.random(_MOST_LANDMARKS) < 0.5
            self._landmarks = list(compress(self._landmarks, kept))
            self._spacing *= 2
        self._state["pause_at"] += self._spacing * self._random.exponential()
