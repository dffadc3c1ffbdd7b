"""The linear relaxation: the most gain over 0 <= x <= 1 within the rows.

For any prices >= 0, let a pair's profit be its weight less the priced factors on it. Then

    gain <= offset + sum of price * limit + sum of the positive profits.

Floating point only looks for good prices, by coordinate steps on the augmented Lagrangian. The
bound itself is summed in integers, so that neither rounding nor poor convergence can break it.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import inline, kernel
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.problems.ce.modern.chance import fill_shuffled
from hybridbench.solvers.problems.ce.modern.problem import Instance
from hybridbench.solvers.problems.ce.modern.rows import Inequalities

# Bounds and profits are in 1/UNIT of an edit.
UNIT = 1 << 16
# How far the point moves in a sweep, for each edit of profit.
STRIDE = 2.0
# A step moves an aim by at most this, so one that lies further outside [0, 1] stays clipped.
REACH = np.float32(0.4)
HALF = np.float32(0.5)
# Rows converge faster in random order. Shuffling only this many at a time keeps them in cache.
SHUFFLE_WINDOW = 1_024


class Bound(NamedTuple):
    """No clustering gains more than `value`.

    Splitting a pair of positive profit, or joining one of negative, lowers that by |profit|.
    """

    value: int
    profit: Array


def tighten(problem: Instance, rows: Inequalities, point: Array, sweeps: int, seed: int) -> Bound:
    """Improves the prices and the point in place."""
    profit = np.empty(len(point), np.int64)
    aim = np.empty_like(point)
    order = np.empty(len(rows.limit), np.uint32)
    weight = problem.pairs.weight
    _price_out(weight, rows, profit)
    _sweep(rows, point, profit, aim, order, sweeps, seed)
    return Bound(problem.offset * UNIT + _price_out(weight, rows, profit), profit)


@kernel
def _price_out(weight: Array, rows: Inequalities, profit: Array) -> int:
    for pair in range(len(weight)):
        profit[pair] = weight[pair] * UNIT
    total = 0
    for row in range(len(rows.limit)):
        price = int(rows.price[row] * UNIT + 0.5)
        if price > 0:
            total += price * rows.limit[row]
            for term in range(rows.starts[row], rows.starts[row + 1]):
                profit[rows.pair[term]] -= price * int(rows.factor[term])
    for pair in range(len(weight)):
        total += max(profit[pair], 0)
    return total


@inline
def _clip(value: np.float32) -> np.float32:
    return min(max(value, np.float32(0)), np.float32(1))


@inline
def _reprice(rows: Inequalities, row: int, aim: Array) -> None:
    """Moves one price towards the value at which the clipped aim meets the row."""
    excess = np.float32(-rows.limit[row])
    slope = np.float32(1)
    for term in range(rows.starts[row], rows.starts[row + 1]):
        value = aim[rows.pair[term]]
        factor = rows.factor[term]
        excess += factor * _clip(value)
        slope += factor * factor * np.float32(abs(value - HALF) < HALF + REACH)
    step = min(max(excess / slope, -REACH), REACH)
    price = max(np.float32(0), rows.price[row] + step / np.float32(STRIDE))
    shift = np.float32(STRIDE) * (price - rows.price[row])
    if shift != 0:
        rows.price[row] = price
        for term in range(rows.starts[row], rows.starts[row + 1]):
            aim[rows.pair[term]] -= shift * rows.factor[term]


@kernel
def _sweep(
    rows: Inequalities,
    point: Array,
    profit: Array,
    aim: Array,
    order: Array,
    sweeps: int,
    seed: int,
) -> None:
    """Keeps aim = point + STRIDE * profit. Clipped to [0, 1], it is the next point."""
    for pair in range(len(point)):
        aim[pair] = point[pair] + profit[pair] * (STRIDE / UNIT)
    for first in range(0, len(order), SHUFFLE_WINDOW):
        fill_shuffled(order[first : first + SHUFFLE_WINDOW], first, seed)
    for _ in range(sweeps):
        for row in order:
            _reprice(rows, row, aim)
        for pair in range(len(point)):
            moved = _clip(aim[pair])
            aim[pair] += moved - point[pair]
            point[pair] = moved
