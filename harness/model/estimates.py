"""Ratios and products with their intervals.

The intervals of samples use the 95% points of Student's t. Those of projections are widened by
factors fitted to finished races, and docs/method.md says how often they hold.
"""

from collections.abc import Mapping, Sequence
from math import exp, log, sqrt
from operator import mul

import numpy as np

from hybridbench.harness.model.measurements import Estimate, Outcome, Projection

BATCHES = 8
ROUNDS = 4  # of a projection's samples, with BATCHES stretches each
FEWEST_REPEATS = 4  # that give an interval of their own
# A host's speed changes in steps, which no sample of one moment can show. The hybrid feels them
# more than the lists do, so they do not cancel in a speed-up.
TIME_DRIFT, SPEEDUP_DRIFT = 1.7, 1.4
# A projection has fewer stretches than this only where its steps are very dear or its time was very
# short. Its samples then understate their own error by about this factor.
ENOUGH_STRETCHES, FEW_STRETCHES_ERROR = ROUNDS * BATCHES, 1.4

# The 97.5% points of Student's t, for 1 to 7 degrees of freedom.
_STUDENT = (12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365)


def ratio_of_sums(
    numerators: Sequence[float], denominators: Sequence[float], *, ranked: bool = False
) -> Estimate:
    """The ratio of two paired sums, with an interval from batch means.

    Neighbouring samples share the machine's state and their part of the tree, so only long runs
    of them count as independent. `ranked` samples are one from each part of a whole, in an order
    that puts like parts together. Only the differences between neighbours are then due to chance.
    """
    value = sum(numerators) / sum(denominators)
    count = len(numerators) if ranked else min(BATCHES, len(numerators))
    if count < 2:
        return Estimate(value=value)
    starts = np.arange(count) * len(numerators) // count
    above = np.add.reduceat(np.asarray(numerators, dtype=float), starts)
    below = np.add.reduceat(np.asarray(denominators, dtype=float), starts)
    residuals = above / above.mean() - below / below.mean()
    spread = sqrt(np.mean(np.diff(residuals) ** 2) / 2) if ranked else residuals.std(ddof=1)
    margin = _STUDENT[min(count, BATCHES) - 2] * spread / sqrt(count)
    return Estimate(value=value, low=value * exp(-margin), high=value * exp(margin))


def product(first: Estimate, second: Estimate, power: int = 1) -> Estimate:
    """first * second ** power, for positive estimates with independent errors."""
    value = first.value * second.value**power
    ends = [
        (log(part.value / (part.low or part.value)), log((part.high or part.value) / part.value))
        for part in (first, second)
    ]
    down, up = np.hypot(ends[0], ends[1][::power])
    return Estimate(value=value, low=value * exp(-down), high=value * exp(up))


def mean_of(samples: Sequence[float]) -> Estimate:
    return ratio_of_sums(samples, [1] * len(samples))


def sum_of(*parts: Estimate) -> Estimate:
    """The ends add up too, so the errors need not be independent."""
    return Estimate(
        value=sum(part.value for part in parts),
        low=sum(part.value if part.low is None else part.low for part in parts),
        high=sum(part.value if part.high is None else part.high for part in parts),
    )


def widened(estimate: Estimate, factor: float) -> Estimate:
    """Allows for an independent error of up to that factor either way."""
    return product(estimate, Estimate(value=1, low=1 / factor, high=factor))


def with_drift(sampled: Estimate, projection: Projection, drift: float) -> Estimate:
    """Adds to a projected figure the errors that its samples cannot show."""
    if len(projection.weights) < ENOUGH_STRETCHES:
        sampled = widened(sampled, FEW_STRETCHES_ERROR)
    return widened(sampled, drift)


def with_drifting_times(projection: Projection) -> Projection:
    seconds = {
        name: with_drift(sampled, projection, TIME_DRIFT)
        for name, sampled in projection.seconds.items()
    }
    return projection.model_copy(update={"seconds": seconds})


def total_seconds(
    spent: float, times: Sequence[float], weights: Sequence[float], work: Estimate
) -> Estimate:
    """The time of a search that has `work` left. A stretch's weight is one over its work."""
    pace = ratio_of_sums(list(map(mul, times, weights)), [1] * len(times), ranked=True)
    return sum_of(Estimate(value=spent), product(pace, work))


def with_known_nodes(
    projection: Projection, raced: Mapping[str, Outcome], nodes: int
) -> Projection:
    """The projection of a race that got as far as `raced`, given its tree's true size.

    Time is not in proportion to nodes, since the dear ones near the root are counted almost
    exactly. So the work is interpolated: if `nodes` is at the upper end of the projected nodes'
    interval, the work is taken from the upper end of its own.
    """
    done = raced[next(iter(projection.seconds))].nodes or 0
    if not projection.work or nodes <= done:
        return projection
    sizes, works = (sorted(end for _, end in e if end) for e in (projection.nodes, projection.work))
    beyond = max(1, (nodes - done) / (sizes[-1] - done))
    work = Estimate(value=float(np.interp(nodes, [done, *sizes], [0, *works])) * beyond)
    seconds = {
        name: total_seconds(raced[name].seconds, times, projection.weights, work)
        for name, times in projection.stretches.seconds.items()
    }
    exact = Estimate(value=nodes, low=nodes, high=nodes)
    known = {"nodes": exact, "work": work, "seconds": seconds, "upper_estimate": False}
    return projection.model_copy(update=known)
