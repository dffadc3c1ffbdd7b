"""The hybrid representation, tuned: it reads and copies whole vectors of degrees."""

import numpy as np

from hybridbench.solvers.compiler.arrays import copy_vector
from hybridbench.solvers.core.descriptions import Needs, Representation, RepresentationKind
from hybridbench.solvers.core.graph import Graph
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.representations.hybrid_plain import deletion, extended
from hybridbench.solvers.representations.hybrid_plain.addition import HybridAddition
from hybridbench.solvers.representations.hybrid_plain.contraction import HybridContraction


class TunedHybrid(deletion.Hybrid):
    arrays_are_disjoint = True


class TunedContraction(HybridContraction):
    pass


def build(graph: Graph, needs: Needs) -> Representation:
    base = TunedHybrid(*deletion.build_arrays(graph, needs))
    return extended(base, needs, TunedContraction, HybridAddition)


REPRESENTATION = RepresentationKind(
    "tuned hybrid", build, "#56b4e9", "hybrid", "tuned", bytes_per_pair=2
)


@ops.mark.register(TunedContraction)
def _mark(graph: TunedContraction) -> None:
    level = graph.base.level[0]
    below = level + np.uint64(1)
    copy_vector(graph.color_stack[level], graph.color_stack[below])
    copy_vector(graph.cardinality_stack[level], graph.cardinality_stack[below])
    copy_vector(graph.color_degree_stack[level], graph.color_degree_stack[below])
    ops.mark(graph.base)
