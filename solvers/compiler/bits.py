"""Sets of vertices that are held as 64-bit words."""

import numpy as np
from llvmlite import ir
from llvmlite.ir import IRBuilder, Value
from numba import types

from hybridbench.solvers.compiler.intrinsics import call, instruction, lowest_bit, popcount
from hybridbench.solvers.compiler.jit import inline, step
from hybridbench.solvers.compiler.target import instruction_set


@inline
def word_of(vertex: int) -> np.uint64:
    """The index of the word that holds a vertex."""
    return np.uint64(vertex) >> np.uint64(6)


@inline
def bit_of(vertex: int) -> np.uint64:
    """A vertex's bit within its word."""
    return np.uint64(1) << (np.uint64(vertex) & np.uint64(63))


@inline
def lowest_vertex(index: int, word: np.uint64) -> np.uint64:
    """The lowest vertex in `word`, which is not zero and has that index in its set."""
    return np.uint64(index) * np.uint64(64) + lowest_bit(word)


@instruction(types.boolean)
def _has_pext(builder: IRBuilder) -> Value:
    return ir.IntType(1)("bmi2" in instruction_set())


@instruction(types.uint64, types.uint64, types.uint64)
def _pext(builder: IRBuilder, bits: Value, kept: Value) -> Value:
    return (
        call(builder, "llvm.x86.bmi.pext.64", bits.type, bits, kept)
        if "bmi2" in instruction_set()
        else bits
    )


@step
def packed(bits: np.uint64, kept: np.uint64) -> np.uint64:
    """The bits at the places that are set in `kept`, side by side."""
    if _has_pext():
        return _pext(bits, kept)
    result, left = np.uint64(0), bits & kept
    while left:
        lower = (np.uint64(1) << lowest_bit(left)) - np.uint64(1)
        result |= np.uint64(1) << np.uint64(popcount(kept & lower))
        left &= left - np.uint64(1)
    return result
