"""The built-in representations by name."""

from collections.abc import Callable

from hybridbench.solvers.graph import Graph
from hybridbench.solvers.representations.adjacency_lists import build_adjacency_lists
from hybridbench.solvers.representations.adjacency_matrix import build_adjacency_matrix
from hybridbench.solvers.representations.bitset import build_bitset
from hybridbench.solvers.representations.hybrid import build_hybrid
from hybridbench.solvers.representations.hybrid_addition import build_hybrid_addition
from hybridbench.solvers.representations.hybrid_contraction import build_hybrid_contraction
from hybridbench.solvers.representations.operations import Needs, Representation

Builder = Callable[[Graph, Needs], Representation]


def _build_least_hybrid(graph: Graph, needs: Needs) -> Representation:
    """The hybrid with no more extensions than the search needs."""
    if needs.contraction:
        return build_hybrid_contraction(graph, needs)
    if needs.addition:
        return build_hybrid_addition(graph, needs)
    return build_hybrid(graph, needs)


BUILDERS: dict[str, Builder] = {
    "al": build_adjacency_lists,
    "am": build_adjacency_matrix,
    "hybrid": _build_least_hybrid,
    "bitset": build_bitset,
}
