"""The `modern` Vertex Cover search, which starts on adjacency lists or on a bit matrix."""

from collections.abc import Mapping
from typing import Any

from hybridbench.solvers.core.graph import MAX_SEARCH_VERTICES, Array, Graph
from hybridbench.solvers.core.search import Search
from hybridbench.solvers.modern.large_search import LargeSearch
from hybridbench.solvers.problems.vc.modern.dense import DenseSearch, warm_up
from hybridbench.solvers.problems.vc.modern.large import CoverReducer

__all__ = ["ModernSearch", "warm_up"]

# From here on, a sparse graph gains more from the rules on lists than they take to load.
FEWEST_VERTICES_FOR_LISTS = 2_048
MOST_EDGES_PER_VERTEX = 8


class ModernSearch:
    """Finds a minimum vertex cover or, given k, any cover of at most k vertices."""

    def __init__(self, graph: Graph, k: int | None) -> None:
        self._graph = graph
        self._k = k
        n = graph.vertices
        is_sparse = n >= FEWEST_VERTICES_FOR_LISTS and graph.edges <= MOST_EDGES_PER_VERTEX * n
        self._search = self._create(on_lists=is_sparse or n > MAX_SEARCH_VERTICES)

    def _create(self, on_lists: bool) -> Search:
        if on_lists:
            return LargeSearch(CoverReducer, self._graph, self._k)
        return DenseSearch(self._graph, self._k)

    def __getattr__(self, name: str) -> Any:
        """The rest of the `Search` protocol."""
        return getattr(self._search, name)

    def restore(self, snapshot: Mapping[str, Array]) -> None:
        """Continues the search that took the snapshot, which in early releases was dense."""
        on_lists = "large" in snapshot
        if on_lists != isinstance(self._search, LargeSearch):
            self._search = self._create(on_lists)
        self._search.restore(snapshot)
