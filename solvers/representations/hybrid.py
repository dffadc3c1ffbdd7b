"""The hybrid representation, tuned: it reads and copies whole vectors of degrees."""

import numpy as np

from hybridbench.solvers.compiler.arrays import copy_vector
from hybridbench.solvers.compiler.intrinsics import popcount
from hybridbench.solvers.compiler.vectors import LANES, load, lower_lanes, splat
from hybridbench.solvers.core.descriptions import Needs, Representation, RepresentationKind
from hybridbench.solvers.core.graph import Array, Graph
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


@ops.sees_later.register(TunedHybrid)
def _sees_later(graph: TunedHybrid, y: int, around: Array, i: int, flags: Array) -> bool:
    """Reads the row of IM by vectors, unless it is long beside the list."""
    x = around[np.uint64(i)]
    degree = ops.degrees(graph)[x]
    if len(flags) > LANES // 2 * len(around):
        if degree <= LANES:
            return ops.short_row_sees_later(graph.rows[x], degree, around, i)
        return ops.tests_later(graph, around, i)
    first = np.int64(x) & -LANES
    live = splat(degree)
    strangers = 0
    for start in range(first, len(flags), LANES):
        wanted = lower_lanes(splat(0), load(flags, start))
        strangers += popcount(wanted & ~lower_lanes(load(graph.slots[x], start), live))
    return strangers == 1  # x itself


@ops.mark.register(TunedContraction)
def _mark(graph: TunedContraction) -> None:
    level = graph.base.level[0]
    below = level + np.uint64(1)
    copy_vector(graph.color_stack[level], graph.color_stack[below])
    copy_vector(graph.cardinality_stack[level], graph.cardinality_stack[below])
    copy_vector(graph.color_degree_stack[level], graph.color_degree_stack[below])
    ops.mark(graph.base)
