"""Subtrees whose P and X have at most 64 vertices together, so that each set is one word.

Nearly all the time goes here, and most of that would go to mispredicted branches. So the stack
holds only nodes with children left, and a node with up to two candidates is settled by arithmetic.
"""

from typing import NamedTuple, Protocol

import numpy as np
from llvmlite import ir
from numba import types

from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.core.intrinsics import broadcast, call, instruction, lowest_bit, popcount
from hybridbench.solvers.core.jit import rare_step, step
from hybridbench.solvers.core.ledger import (
    CHECKSUM,
    COUNT,
    LARGEST,
    Ledger,
    enter_solution,
    is_full,
    next_to_show,
    scrambled,
)
from hybridbench.solvers.core.target import instruction_set
from hybridbench.solvers.core.vectors import padded

WORD = 64
NONE, ONE = np.uint64(0), np.uint64(1)
_NOBODY = np.uint64(WORD)  # is adjacent to all, and has the key zero


class Node(Protocol):
    candidates: np.uint64  # P
    members: np.uint64  # P and X
    branches: np.uint64  # the candidates that are still to be taken
    key: np.uint64  # of R
    size: np.uint64  # of R


class Narrow(NamedTuple):
    rows: Array
    keys: Array
    names: Array
    stack: Array


def build_narrow() -> Narrow:
    rows, keys = (padded(WORD + 1, dtype=np.uint64, first_line=line) for line in (0, 12))
    rows[_NOBODY] = ~NONE
    stack = np.zeros(WORD + 2, dtype=np.dtype([*Node.__annotations__.items()], align=True))
    return Narrow(rows, keys, np.zeros(WORD + 1, dtype=np.uint32), stack)


@instruction(types.boolean)
def _counts_bits_by_vectors(builder: ir.IRBuilder) -> ir.Value:
    return ir.IntType(1)("avx512vpopcntdq" in instruction_set())


@instruction(types.uint64, types.Any, types.uint64, types.uint64)
def _best_rank(
    builder: ir.IRBuilder, rows: ir.Value, candidates: ir.Value, members: ir.Value
) -> ir.Value:
    """The loop of `_pivot` over all the rows at once."""
    words = ir.VectorType(ir.IntType(64), WORD)
    loaded = builder.load(builder.bitcast(rows, words.as_pointer()), align=8)
    seen = builder.and_(loaded, broadcast(builder, candidates, words))
    counts = call(builder, "llvm.ctpop.v64i64", words, seen)
    ranks = builder.or_(builder.shl(counts, words([6] * WORD)), words(list(range(WORD))))
    is_member = builder.bitcast(members, ir.VectorType(ir.IntType(1), WORD))
    ranks = builder.select(is_member, ranks, words(None))
    return call(builder, "llvm.vector.reduce.umax.v64i64", ir.IntType(64), ranks)


@step
def _pivot(rows: Array, candidates: np.uint64, members: np.uint64) -> np.uint64:
    """The highest member with the most neighbours among the candidates."""
    if _counts_bits_by_vectors():
        return _best_rank(rows, candidates, members) & np.uint64(WORD - 1)
    best = NONE
    while members:
        u = lowest_bit(members)
        best = max(best, np.uint64(popcount(rows[u] & candidates) * WORD) | u)
        members &= members - ONE
    return best & np.uint64(WORD - 1)


@step
def push(
    narrow: Narrow, top: int, candidates: np.uint64, members: np.uint64, key: np.uint64, size: int
) -> int:
    """Puts a node on the stack if it has children, and returns the stack's height."""
    branches = candidates & ~narrow.rows[_pivot(narrow.rows, candidates, members)]
    node = narrow.stack[np.uint64(top)]
    node.candidates = candidates
    node.members = members
    node.branches = branches
    node.key = key
    node.size = size
    return top + (branches != NONE)


@step
def _lowest_or_nobody(bits: np.uint64) -> np.uint64:
    return np.uint64(popcount(~bits & bits - ONE))


@step
def _all_if(condition: bool) -> np.uint64:
    return NONE - np.uint64(condition)


@rare_step
def _show(
    narrow: Narrow, ledger: Ledger, clique: Array, size: int, added: np.uint64, key: np.uint64
) -> None:
    end = np.int64(size)
    while added:
        clique[end] = narrow.names[lowest_bit(added)]
        end += 1
        added &= added - ONE
    enter_solution(ledger, clique[:end], key)


@step
def descend(narrow: Narrow, ledger: Ledger, clique: Array, top: int, nodes: int) -> tuple[int, int]:
    """Visits up to that many nodes. Returns the stack's height and the nodes left over."""
    rows, keys = narrow.rows, narrow.keys
    count, checksum = np.int64(ledger.tally[COUNT]), ledger.tally[CHECKSUM]
    due, largest = next_to_show(ledger), np.int64(ledger.kept[LARGEST, 0])
    while top and nodes:
        nodes -= 1
        node = narrow.stack[np.uint64(top - 1)]
        branches = node.branches
        v, others = lowest_bit(branches), branches & branches - ONE
        candidates, members = node.candidates & rows[v], node.members & rows[v]
        key, size = node.key + keys[v], np.int64(node.size) + 1
        clique[node.size] = narrow.names[v]
        node.candidates ^= branches ^ others
        node.branches = others
        top -= others == NONE
        if popcount(candidates) > 2:
            top = push(narrow, top, candidates, members, key, size)
            continue

        # The candidates form one clique, or else they are two vertices, a and b, with no edge.
        rest = candidates & candidates - ONE
        a, b = _lowest_or_nobody(candidates), _lowest_or_nobody(rest)
        apart = rest & ~rows[a]
        split = _all_if(apart != NONE)
        first_counts = members & rows[a] & (rows[b] | split) == NONE
        second_counts = (members & rows[b] | ~split) == NONE
        first_key, second_key = key + keys[a] + (keys[b] & ~split), key + keys[b]
        found = np.int64(first_counts) + np.int64(second_counts)
        reach = (size + popcount(candidates ^ apart)) * (found != 0)
        if (count + found < due) & (reach <= largest):
            count += found
            checksum += scrambled(first_key) & _all_if(first_counts)
            checksum += scrambled(second_key) & _all_if(second_counts)
            continue

        ledger.tally[COUNT], ledger.tally[CHECKSUM] = count, checksum
        if first_counts:
            _show(narrow, ledger, clique, size, candidates ^ apart, first_key)
        if second_counts:
            _show(narrow, ledger, clique, size, apart, second_key)
        count, checksum = np.int64(ledger.tally[COUNT]), ledger.tally[CHECKSUM]
        due, largest = next_to_show(ledger), np.int64(ledger.kept[LARGEST, 0])
        if is_full(ledger):
            break
    ledger.tally[COUNT], ledger.tally[CHECKSUM] = count, checksum
    return top, nodes
