"""The `modern` Cluster Editing search, which starts on adjacency lists if the graph is large."""

from hybridbench.solvers.core.graph import MAX_SEARCH_VERTICES, Graph
from hybridbench.solvers.core.search import Search
from hybridbench.solvers.modern.large_search import LargeSearch
from hybridbench.solvers.problems.ce.modern.dense import DenseSearch, warm_up
from hybridbench.solvers.problems.ce.modern.large import EditingReducer

__all__ = ["ModernSearch", "warm_up"]


def ModernSearch(graph: Graph, k: int | None) -> Search:
    """A search for the optimum or, given k, for any solution of size at most k."""
    if graph.vertices > MAX_SEARCH_VERTICES:
        return LargeSearch(EditingReducer, graph, k)
    return DenseSearch(graph, k)
