"""The *rows* of the relaxation: inequalities that every clustering satisfies.

In them, x[pair] is 1 if the pair is inside a cluster, and otherwise 0.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import kernel, subroutine
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.problems.ce.modern.chance import scramble
from hybridbench.solvers.problems.ce.modern.problem import TOGETHER


class Inequalities(NamedTuple):
    """Row r says: the sum of factor[t] * x[pair[t]] over starts[r]:starts[r + 1] is <= limit[r].

    Factors are whole numbers. `price` is the row's Lagrange multiplier, and is never negative.
    """

    starts: Array
    limit: Array
    price: Array
    pair: Array
    factor: Array


class Draft(NamedTuple):
    """Room for rows, of which written[0] are in use. A hash table of row + 1 finds repeats."""

    rows: Inequalities
    written: Array
    hashes: Array
    table: Array


def blank_rows(rows: int, terms: int) -> Inequalities:
    """Room for that many rows and terms."""
    return Inequalities(
        np.zeros(rows + 1, np.uint32),
        np.empty(rows, np.int32),
        np.empty(rows, np.float32),
        np.empty(terms, np.uint32),
        np.empty(terms, np.float32),
    )


def redraft(old: Inequalities, fate: Array, more_rows: int, more_terms: int) -> Draft:
    """The rows that have a price, rewritten for the pairs' fates, with room for more."""
    room = len(old.limit) + more_rows
    draft = Draft(
        blank_rows(room, len(old.pair) + more_terms),
        np.zeros(1, np.int64),
        np.empty(room, np.uint64),
        np.zeros(2 << room.bit_length(), np.uint32),
    )
    _carry(old, fate, draft, np.zeros(len(fate), np.float32))
    return draft


def written_rows(draft: Draft) -> Inequalities:
    """The rows of a draft, without its spare room."""
    starts, limit, price, pair, factor = draft.rows
    count = draft.written[0]
    terms = starts[count]
    return Inequalities(
        starts[: count + 1],
        limit[:count],
        price[:count],
        pair[:terms].copy(),
        factor[:terms].copy(),
    )


@subroutine
def close_row(draft: Draft, end: int, limit: int, price: float) -> None:
    """Makes a row of the terms written before `end`, unless it is a repeat or cannot be violated.

    Rows with equal hashes count as repeats. A collision could only weaken the bound.
    """
    rows = draft.rows
    row = draft.written[0]
    reach = np.int64(0)
    code = np.uint64(limit)
    for term in range(rows.starts[row], end):
        factor = np.int64(rows.factor[np.uint64(term)])
        reach += factor * (factor > 0)
        code += np.uint64(factor) * scramble(rows.pair[np.uint64(term)])
    if reach <= limit:
        return
    mask = len(draft.table) - 1
    slot = np.int64(code) & mask
    while draft.table[slot]:
        if draft.hashes[draft.table[slot] - 1] == code:
            rows.price[draft.table[slot] - 1] += price
            return
        slot = (slot + 1) & mask
    draft.table[slot] = row + 1
    draft.hashes[row] = code
    rows.limit[row] = limit
    rows.price[row] = price
    rows.starts[row + 1] = end
    draft.written[0] = row + 1


@kernel
def _carry(old: Inequalities, fate: Array, draft: Draft, factors: Array) -> None:
    for row in range(len(old.limit)):
        if old.price[row] == 0:
            continue
        limit = np.int64(old.limit[row])
        for term in range(old.starts[row], old.starts[row + 1]):
            pair = fate[old.pair[term]]
            if pair >= 0:
                factors[pair] += old.factor[term]
            elif pair == TOGETHER:
                limit -= np.int64(old.factor[term])
        end = np.int64(draft.rows.starts[draft.written[0]])
        for term in range(old.starts[row], old.starts[row + 1]):
            pair = fate[old.pair[term]]
            if pair >= 0 and factors[pair] != 0:
                draft.rows.pair[end] = pair
                draft.rows.factor[end] = factors[pair]
                factors[pair] = 0
                end += 1
        close_row(draft, end, limit, np.float64(old.price[row]))
