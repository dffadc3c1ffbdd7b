"""Turns a fractional point into a clustering: vertices follow the point, and then the weights."""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import inline, kernel
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.problems.ce.modern.chance import below
from hybridbench.solvers.problems.ce.modern.clustering import singletons
from hybridbench.solvers.problems.ce.modern.problem import Instance, Links

PASSES = 3
# A pair attracts if its value in the point is above this.
THRESHOLD = 0.3


class Clusters(NamedTuple):
    """A clustering under way, with one vertex's number of pairs and total score in each cluster."""

    labels: Array
    sizes: Array
    listed: Array
    score: Array


def round_point(problem: Instance, links: Links, seed: int) -> tuple[Array, int]:
    """Returns a label for each vertex, and their gain."""
    n = len(problem.leader)
    labels = singletons(n)
    clusters = Clusters(labels, np.ones(n, np.int64), np.zeros(n, np.int64), np.zeros(n))
    low, high, weight = problem.pairs
    _round(links, weight, clusters, seed)
    return labels[problem.leader], problem.offset + int(weight[labels[low] == labels[high]].sum())


@inline
def _move(links: Links, weight: Array, clusters: Clusters, vertex: int, by_weight: bool) -> None:
    """Moves a vertex to the best cluster in which all its pairs are listed."""
    labels, sizes, listed, score = clusters
    for slot in range(links.starts[vertex], links.starts[vertex + 1]):
        cluster = labels[links.target[slot]]
        listed[cluster] += 1
        score[cluster] += weight[links.pair[slot]] if by_weight else links.value[slot] - THRESHOLD
    best = labels[vertex]
    best_score = score[best]
    sizes[best] -= 1
    for slot in range(links.starts[vertex], links.starts[vertex + 1]):
        cluster = labels[links.target[slot]]
        if listed[cluster] == sizes[cluster] and score[cluster] > best_score:
            best = cluster
            best_score = score[cluster]
        listed[cluster] = 0
        score[cluster] = 0
    labels[vertex] = best
    sizes[best] += 1


@kernel
def _round(links: Links, weight: Array, clusters: Clusters, seed: int) -> None:
    n = len(clusters.labels)
    first = below(n, seed)
    for turn in range(PASSES * n):
        _move(links, weight, clusters, (first + turn) % n, turn >= n)
