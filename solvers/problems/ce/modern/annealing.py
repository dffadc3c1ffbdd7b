"""Good clusterings by simulated annealing: each vertex in turn picks a cluster, with noise."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.intrinsics import lowest_bit
from hybridbench.solvers.compiler.jit import inline, kernel
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.problems.ce.modern.chance import scramble
from hybridbench.solvers.problems.ce.modern.clustering import Neighbors

WORK_PER_EDGE = 200
LEAST_WORK = 100_000
MOST_WORK = 10_000_000
WORK_PER_MOVE = 20
# A loss of one temperature halves the odds of a move. Temperatures are in 1/EDIT of an edit.
EDIT = 256
HOTTEST = 150
QUENCH_SWEEPS = 3


class Clusters(NamedTuple):
    """A clustering under way, with each cluster's size and one vertex's neighbours in it."""

    labels: Array
    sizes: Array
    tally: Array
    empty: Array  # a stack of the clusters without a vertex


@dataclass
class Annealing:
    """One run, which cools over `sweeps` passes through the `movable` vertices."""

    movable: Array
    sweeps: int
    seed: int
    labels: Array
    moves: int = 0

    @property
    def finished(self) -> bool:
        """Whether the run has made all its moves."""
        return self.moves == self.sweeps * len(self.movable)

    def step(self, neighbors: Neighbors, edges: int) -> None:
        """Makes a batch of moves, in proportion to a round of the tree on that many edges."""
        sizes = np.bincount(self.labels, minlength=len(self.labels) + 1)
        clusters = Clusters(self.labels, sizes, np.zeros_like(sizes), np.empty_like(sizes))
        work = min(LEAST_WORK + WORK_PER_EDGE * edges, MOST_WORK)
        self.moves = _anneal(
            neighbors, self.movable, clusters, self.moves, self.sweeps, self.seed, work
        )


@inline
def _noise(temperature: int, counter: int) -> np.int64:
    """Random noise that is roughly exponentially distributed, in 1/EDIT² of an edit."""
    bits = scramble(counter)
    halvings = np.int64(lowest_bit(bits | np.uint64(1 << 20)))
    return temperature * (halvings * EDIT + np.int64(bits >> np.uint64(56)))


@inline
def _pick_cluster(
    around: Array, clusters: Clusters, alone: int, temperature: int, counter: int
) -> int:
    """The cluster, among the neighbours' and the empty one `alone`, of the best noisy gain."""
    labels, sizes, tally, _ = clusters
    for neighbor in around:
        tally[labels[neighbor]] += 1
    best = alone
    best_score = _noise(temperature, counter + alone)
    for neighbor in around:
        cluster = labels[neighbor]
        if tally[cluster]:
            gain = 2 * tally[cluster] - sizes[cluster]
            score = gain * EDIT * EDIT + _noise(temperature, counter + cluster)
            tally[cluster] = 0
            if score > best_score:
                best = cluster
                best_score = score
    return best


@kernel
def _anneal(
    neighbors: Neighbors,
    movable: Array,
    clusters: Clusters,
    moves: int,
    sweeps: int,
    seed: int,
    work: int,
) -> int:
    labels, sizes, _, empty = clusters
    empties = 0
    for cluster in range(len(labels)):
        empty[empties] = cluster
        empties += sizes[cluster] == 0
    while work > 0 and moves < sweeps * len(movable):
        sweep, position = divmod(moves, len(movable))
        temperature = max(1, HOTTEST * (sweeps - QUENCH_SWEEPS - sweep) // sweeps)
        vertex = movable[position]
        around = neighbors.targets[neighbors.starts[vertex] : neighbors.starts[vertex + 1]]
        sizes[labels[vertex]] -= 1
        if sizes[labels[vertex]] == 0:
            empty[empties] = labels[vertex]
            empties += 1
        alone = empty[empties - 1]
        counter = (seed << 48) + (moves << 14)
        cluster = _pick_cluster(around, clusters, alone, temperature, counter)
        empties -= cluster == alone
        labels[vertex] = cluster
        sizes[cluster] += 1
        moves += 1
        work -= WORK_PER_MOVE + len(around)
    return moves
