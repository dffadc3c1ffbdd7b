"""The kernels behind Table 1: a batch of one operation, timed from inside compiled code.

A batch takes about a microsecond, which a call from Python would drown.
"""

import time
from typing import NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from hybridbench.solvers.compiler.dispatch import operation
from hybridbench.solvers.compiler.intrinsics import call, instruction
from hybridbench.solvers.compiler.jit import step, step_kernel
from hybridbench.solvers.core.descriptions import Representation
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.operations import growth

# Nanoseconds for the whole batch, and the evidence that its work was done.
BATCH = np.dtype(
    [
        (name, np.int64)
        for name in ("clock", "marks", "operations", "undos", "results", "degree_sum", "restored")
    ]
)
QUERY, TRAVERSE, DELETE_EDGE, DELETE_VERTEX = range(4)


class Basic(NamedTuple):
    """The operations that need no extension, chosen by `kind`."""

    kind: int


class Contraction(NamedTuple):
    unused: int = 0


class Addition(NamedTuple):
    unused: int = 0


class Growth(NamedTuple):
    """Adds a vertex, or else adds an edge and deletes it again."""

    of_vertices: bool


Chosen = Basic | Contraction | Addition | Growth


@instruction(types.int64)
def _nanoseconds(builder: ir.IRBuilder) -> ir.Value:
    """POSIX clock_gettime. LLVM cannot see into the call, so it moves no work across it."""
    word, small = ir.IntType(64), ir.IntType(32)
    now = cgutils.alloca_once(builder, ir.LiteralStructType([word, word]))
    call(builder, "clock_gettime", small, small(time.CLOCK_MONOTONIC_RAW), now)
    seconds, rest = (builder.extract_value(builder.load(now), field) for field in (0, 1))
    return builder.add(builder.mul(seconds, word(10**9)), rest)


@operation
def _apply(chosen: Chosen, graph: Representation, pairs: Array, buffer: Array) -> int:
    """Applies the operation to each pair, or to its first vertex, and sums what it returns."""


@_apply.register(Basic)
def _apply_basic(chosen: Basic, graph: Representation, pairs: Array, buffer: Array) -> int:
    results = 0
    if chosen.kind == QUERY:
        for i in range(len(pairs)):
            results += ops.adjacent(graph, pairs[i, 0], pairs[i, 1])
    elif chosen.kind == TRAVERSE:
        for i in range(len(pairs)):
            around = ops.neighbors(graph, pairs[i, 0], buffer)
            for j in range(len(around)):
                results += around[j]
    elif chosen.kind == DELETE_EDGE:
        for i in range(len(pairs)):
            ops.delete_edge(graph, pairs[i, 0], pairs[i, 1])
    else:
        for i in range(len(pairs)):
            ops.delete_vertex(graph, pairs[i, 0])
    return results


@_apply.register(Contraction)
def _contract(chosen: Contraction, graph: Representation, pairs: Array, buffer: Array) -> int:
    for i in range(len(pairs)):
        ops.contract(graph, pairs[i, 0], pairs[i, 1], buffer)
    return 0


@_apply.register(Addition)
def _add(chosen: Addition, graph: Representation, pairs: Array, buffer: Array) -> int:
    for i in range(len(pairs)):
        ops.add_edge(graph, pairs[i, 0], pairs[i, 1])
    return 0


@_apply.register(Growth)
def _grow(chosen: Growth, graph: Representation, pairs: Array, buffer: Array) -> int:
    if chosen.of_vertices:
        for i in range(len(pairs)):
            growth.add_vertex(graph, pairs[i, 0])
        return len(ops.active(graph))
    results = 0
    for i in range(len(pairs)):
        ops.add_edge(graph, pairs[i, 0], pairs[i, 1])
        results += ops.degree(graph, pairs[i, 0])
        growth.delete_added_edge(graph, pairs[i, 0], pairs[i, 1])
    return results


@step_kernel
def delete_from(graph: Representation, first: int, end: int) -> None:
    for v in range(first, end):
        ops.delete_vertex(graph, v)


@step
def _degree_sum(graph: Representation) -> int:
    left = ops.active(graph)
    degree_sum = 0
    for i in range(len(left)):
        degree_sum += ops.degree(graph, left[i])
    return degree_sum


@step_kernel
def run_batch(
    chosen: Chosen, graph: Representation, pairs: Array, buffer: Array, batches: Array
) -> None:
    """Times as many marks, operations and undos as there are pairs, and leaves the graph as it was.

    The first undo takes all the operations back, so an undo's mean time is that of taking back
    one operation and dropping one mark.
    """
    batch = batches[0]
    start = _nanoseconds()
    batch.clock = _nanoseconds() - start
    start = _nanoseconds()
    for _ in range(len(pairs)):
        ops.mark(graph)
    marked = _nanoseconds()
    batch.results = _apply(chosen, graph, pairs, buffer)
    batch.operations = _nanoseconds() - marked
    batch.marks = marked - start
    batch.degree_sum = _degree_sum(graph)
    start = _nanoseconds()
    for _ in range(len(pairs)):
        ops.undo(graph)
    batch.undos = _nanoseconds() - start
    batch.restored = _degree_sum(graph)
