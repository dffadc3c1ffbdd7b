"""The edits that turn a graph into a clustering."""

import numpy as np

from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.modern.parts import ranges


def list_edits(graph: Graph, clusters: Array) -> Array:
    """The pairs to delete and to add, in ascending order."""
    n = graph.vertices
    order = np.argsort(clusters, kind="stable")
    places = np.arange(1, n + 1)
    later = np.bincount(clusters).cumsum()[clusters[order]] - places
    inside = np.repeat(order, later) * n + order[ranges(places, later)]
    keys = np.setxor1d(graph.pairs @ [n, 1], inside, assume_unique=True)
    return np.stack(np.divmod(keys, max(n, 1)), axis=1).astype(np.int32)
