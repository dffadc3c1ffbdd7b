"""The paper's hybrid representation, with no more extensions than a search needs."""

from hybridbench.solvers.core.descriptions import Needs, Representation, RepresentationKind
from hybridbench.solvers.core.graph import Graph
from hybridbench.solvers.representations.hybrid.addition import build_hybrid_addition
from hybridbench.solvers.representations.hybrid.contraction import build_hybrid_contraction
from hybridbench.solvers.representations.hybrid.deletion import build_hybrid


def _build(graph: Graph, needs: Needs) -> Representation:
    if needs.contraction:
        return build_hybrid_contraction(graph, needs)
    return (build_hybrid_addition if needs.addition else build_hybrid)(graph, needs)


REPRESENTATION = RepresentationKind("hybrid", _build, "#0072b2")
