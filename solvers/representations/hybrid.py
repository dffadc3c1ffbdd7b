"""The hybrid representation, tuned: it reads and copies whole vectors of degrees."""

import numpy as np

from hybridbench.solvers.compiler.arrays import copy_vector
from hybridbench.solvers.core.descriptions import Needs, Representation, RepresentationKind
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.operations import paths
from hybridbench.solvers.representations.hybrid_plain import deletion, extended
from hybridbench.solvers.representations.hybrid_plain.addition import HybridAddition, added_to
from hybridbench.solvers.representations.hybrid_plain.contraction import HybridContraction


class TunedHybrid(deletion.HybridArrays, deletion.Hybrid):
    arrays_are_disjoint = True


class TunedContraction(HybridContraction):
    pass


class TunedAddition(HybridAddition):
    pass


def build(graph: Graph, needs: Needs) -> Representation:
    base = TunedHybrid(*deletion.build_arrays(graph, needs))
    return extended(base, needs, TunedContraction, TunedAddition)


REPRESENTATION = RepresentationKind(
    "tuned hybrid", build, "#56b4e9", "hybrid", "tuned", bytes_per_pair=2
)


@paths.next_neighbor.register(TunedAddition)
def _next_neighbor(graph: TunedAddition, v: int, first: int, buffer: Array) -> int:
    lowest = paths.next_in_row(graph.base.rows[np.uint64(v)], ops.degree(graph.base, v), first)
    added = added_to(graph, v)
    for i in range(len(added)):
        lowest = min(lowest, np.int64(added[i]) if added[i] >= first else lowest)
    return lowest


@ops.mark.register(TunedContraction)
def _mark(graph: TunedContraction) -> None:
    level = graph.base.level[0]
    below = level + np.uint64(1)
    copy_vector(graph.color_stack[level], graph.color_stack[below])
    copy_vector(graph.cardinality_stack[level], graph.cardinality_stack[below])
    copy_vector(graph.color_degree_stack[level], graph.color_degree_stack[below])
    ops.mark(graph.base)
