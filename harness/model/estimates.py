"""Ratios and products with their 95% intervals."""

from collections.abc import Sequence
from math import exp, log, sqrt

import numpy as np

from hybridbench.harness.model.measurements import Estimate

BATCHES = 8
FEWEST_REPEATS = 4  # that give an interval of their own

# The 97.5% points of Student's t, for 1 to 7 degrees of freedom.
_STUDENT = (12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365)


def ratio_of_sums(numerators: Sequence[float], denominators: Sequence[float]) -> Estimate:
    """The ratio of two paired sums, with a 95% interval from batch means.

    Neighbouring samples share the machine's state and their part of the tree, so only long runs
    of them count as independent.
    """
    value = sum(numerators) / sum(denominators)
    count = min(BATCHES, len(numerators))
    if count < 2:
        return Estimate(value=value)
    starts = np.arange(count) * len(numerators) // count
    above = np.add.reduceat(np.asarray(numerators, dtype=float), starts)
    below = np.add.reduceat(np.asarray(denominators, dtype=float), starts)
    residuals = above / above.mean() - below / below.mean()
    margin = _STUDENT[count - 2] * residuals.std(ddof=1) / sqrt(count)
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
