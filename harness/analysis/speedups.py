"""Speed-ups and their intervals, as pure functions of the stored samples."""

from dataclasses import dataclass
from operator import mul
from typing import Literal

from hybridbench.harness.model.estimates import FEWEST_REPEATS, product, ratio_of_sums, widened
from hybridbench.harness.model.measurements import Estimate, Projection, Stretches
from hybridbench.harness.store.row_results import RowResult

CONTROL_TOLERANCE = 0.03
# The factor by which a whole run's speed-up differs from that of short stretches at another time.
SPEEDUP_DRIFT = 1.1


@dataclass(frozen=True)
class Speedup:
    """The baseline's time over the contender's.

    `basis` is `total` when both finished, `per_node` when both stopped after the same nodes,
    `at_least` or `at_most` when only one of two different trees finished, and `projected` for
    the whole of a search that stopped.
    """

    ratio: Estimate
    basis: Literal["total", "per_node", "at_least", "at_most", "projected"]


def measured_speedup(result: RowResult, baseline: str, contender: str) -> Speedup | None:
    """The speed-up that the race measured, or None where the two cannot be compared."""
    first, second = result.outcomes[baseline], result.outcomes[contender]
    if not (first.seconds and second.seconds):
        return None
    tree = result.shared_tree(baseline, contender)
    # The ratio differs between parts of a tree, which whole repeats keep out of the interval.
    if tree and len(first.totals) < FEWEST_REPEATS:
        ratio = _paired(tree.stretches, baseline, contender)
        return Speedup(ratio, "total" if first.finished else "per_node")
    if first.finished and second.finished:
        if len(first.totals) != len(second.totals):  # an external solver runs only once
            return Speedup(Estimate(value=first.seconds / second.seconds), "total")
        return Speedup(ratio_of_sums(first.totals, second.totals), "total")
    if first.finished or second.finished:
        ratio = Estimate(value=first.seconds / second.seconds)
        return Speedup(ratio, "at_most" if first.finished else "at_least")
    return None


def projected_seconds(result: RowResult, contender: str) -> Estimate | None:
    """The estimated total time of a contender that stopped."""
    projection = result.projection_of(contender)
    return projection.seconds[contender] if projection else None


def projected_speedup(result: RowResult, baseline: str, contender: str) -> Speedup | None:
    """The estimated speed-up over the whole search, for a row that stopped."""
    tree = result.shared_tree(baseline, contender)
    totals = [projected_seconds(result, name) for name in (baseline, contender)]
    if not any(totals):
        return None
    first, second = (
        Estimate(value=outcome.seconds) if outcome.finished and outcome.seconds else total
        for outcome, total in zip(
            (result.outcomes[baseline], result.outcomes[contender]), totals, strict=True
        )
    )
    if not (first and second):
        return None
    if tree and (projection := result.projection_of(contender)):
        return Speedup(_within_a_tree(projection, baseline, contender), "projected")
    return Speedup(product(first, second, power=-1), "projected")


def _within_a_tree(projection: Projection, baseline: str, contender: str) -> Estimate:
    """The size of the tree cancels, so the interval comes from the sampled stretches."""
    weights = projection.weights or [1.0] * len(projection.stretches.nodes)
    first, second = (
        list(map(mul, weights, projection.stretches.seconds[name]))
        for name in (baseline, contender)
    )
    sampled = ratio_of_sums(first, second, ranked=projection.work is not None)
    whole = projection.seconds[baseline].value / projection.seconds[contender].value
    ratio = product(sampled, Estimate(value=whole / sampled.value))
    # Unweighted samples keep the intervals that were first reported for them.
    return widened(ratio, SPEEDUP_DRIFT) if projection.weights else ratio


def _paired(stretches: Stretches, baseline: str, contender: str) -> Estimate:
    return ratio_of_sums(stretches.seconds[baseline], stretches.seconds[contender])
