"""Tomita's pivot in a graph of at most 64 vertices, whose rows are single words."""

import numpy as np
from llvmlite import ir
from numba import types

from hybridbench.solvers.compiler.intrinsics import broadcast, call, instruction, popcount
from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.compiler.target import instruction_set
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.modern.bitsets import each_in_word

WORD = 64
NONE, ONE = np.uint64(0), np.uint64(1)


@instruction(types.boolean)
def _counts_bits_by_vectors(builder: ir.IRBuilder) -> ir.Value:
    return ir.IntType(1)("avx512vpopcntdq" in instruction_set())


@instruction(types.uint64, types.Any, types.uint64, types.uint64)
def _best_rank(
    builder: ir.IRBuilder, rows: ir.Value, candidates: ir.Value, members: ir.Value
) -> ir.Value:
    """The loop of `pivot_of` over all the rows at once."""
    words = ir.VectorType(ir.IntType(64), WORD)
    loaded = builder.load(builder.bitcast(rows, words.as_pointer()), align=8)
    seen = builder.and_(loaded, broadcast(builder, candidates, words))
    counts = call(builder, "llvm.ctpop.v64i64", words, seen)
    ranks = builder.or_(builder.shl(counts, words([6] * WORD)), words(list(range(WORD))))
    is_member = builder.bitcast(members, ir.VectorType(ir.IntType(1), WORD))
    ranks = builder.select(is_member, ranks, words(None))
    return call(builder, "llvm.vector.reduce.umax.v64i64", ir.IntType(64), ranks)


@step
def pivot_of(rows: Array, candidates: np.uint64, members: np.uint64) -> np.uint64:
    """The highest member with the most neighbours among the candidates."""
    if _counts_bits_by_vectors():
        return _best_rank(rows, candidates, members) & np.uint64(WORD - 1)
    best = NONE
    for u in each_in_word(members):
        best = max(best, np.uint64(popcount(rows[u] & candidates) * WORD) | u)
    return best & np.uint64(WORD - 1)
