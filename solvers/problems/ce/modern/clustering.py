"""Clusterings of the input graph.

A clustering is an array that gives each vertex the number of a vertex in its cluster, the
same for the whole cluster. Its *gain* is the edges inside clusters less the non-edges inside
clusters, so it takes (edges - gain) edits.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import inline, kernel
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.modern.parts import ranges


class Neighbors(NamedTuple):
    """The neighbours of v are targets[starts[v]:starts[v + 1]]."""

    starts: Array
    targets: Array


def singletons(vertices: int) -> Array:
    """Each vertex in a cluster of its own."""
    return np.arange(vertices, dtype=np.uint16)


def connect(clusters: Array, first: Array, second: Array) -> Array:
    """Joins the clusters of first[i] and second[i]. Each cluster is named by its lowest vertex."""
    joined = clusters.copy()
    _connect(joined, first, second)
    return joined


@inline
def _find_root(parent: Array, vertex: int) -> int:
    while parent[vertex] != vertex:
        parent[vertex] = parent[parent[vertex]]
        vertex = parent[vertex]
    return vertex


@kernel
def _connect(parent: Array, first: Array, second: Array) -> None:
    for index in range(len(first)):
        one = _find_root(parent, first[index])
        other = _find_root(parent, second[index])
        parent[max(one, other)] = min(one, other)
    for vertex in range(len(parent)):
        parent[vertex] = parent[parent[vertex]]


def name_by_lowest(labels: Array) -> Array:
    """The clustering in which vertices with equal labels are together."""
    _, lowest, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return lowest[inverse].astype(labels.dtype)


def sum_by(groups: Array, values: Array, size: int) -> Array:
    """The sum of the integers in each group."""
    return np.bincount(groups, values, size).astype(np.int64)


def gain_by_region(neighbors: Neighbors, clusters: Array, regions: Array) -> Array:
    """The gain inside each region, where no cluster spans two regions."""
    friends = np.empty(len(clusters), np.int64)
    _count_friends(neighbors, clusters, friends)
    others = np.bincount(clusters)[clusters] - 1
    return sum_by(regions, 2 * friends - others, len(clusters)) // 2


@kernel
def _count_friends(neighbors: Neighbors, clusters: Array, friends: Array) -> None:
    for vertex in range(len(clusters)):
        count = 0
        for neighbor in neighbors.targets[neighbors.starts[vertex] : neighbors.starts[vertex + 1]]:
            count += clusters[neighbor] == clusters[vertex]
        friends[vertex] = count


def cross(neighbors: Neighbors, old: Array, new: Array) -> tuple[Array, int]:
    """Takes the better of two clusterings in each region that is a union of clusters in both.

    Both name a cluster by its lowest vertex. Returns the result, and what it gains over `old`.
    """
    regions = connect(old, np.arange(len(new), dtype=new.dtype), new)
    lead = gain_by_region(neighbors, new, regions) - gain_by_region(neighbors, old, regions)
    return np.where(lead[regions] < 0, old, new), int(lead[lead > 0].sum())


def list_edits(graph: Graph, clusters: Array) -> Array:
    """The pairs to delete and to add, in ascending order."""
    n = graph.vertices
    order = np.argsort(clusters, kind="stable")
    places = np.arange(1, n + 1)
    later = np.bincount(clusters).cumsum()[clusters[order]] - places
    inside = np.repeat(order, later) * n + order[ranges(places, later)]
    keys = np.setxor1d(graph.pairs @ [n, 1], inside, assume_unique=True)
    return np.stack(np.divmod(keys, max(n, 1)), axis=1).astype(np.int32)
