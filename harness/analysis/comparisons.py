"""One contender's speed-up over another, on the rows behind a line of a table."""

from dataclasses import dataclass
from functools import lru_cache
from math import inf
from statistics import geometric_mean, median

from hybridbench.harness.analysis.speedups import Speedup, measured_speedup, projected_speedup
from hybridbench.harness.model.measurements import Estimate
from hybridbench.harness.store.row_results import RowResult

BOUNDS = ("at_least", "at_most")


@dataclass(frozen=True)
class Comparison:
    """Over several seeds or renumberings, an interval is their range."""

    measured: Speedup | None = None
    projected: Speedup | None = None
    enclosures: tuple[tuple[float, float], ...] = ()  # of the true ratio, the surest first

    @property
    def best(self) -> Speedup | None:
        """The speed-up that says most about the whole search."""
        return self.projected or self.measured

    @property
    def ratio(self) -> float | None:
        """The best speed-up, unless it is only a bound."""
        return self.best.ratio.value if self.best and self.best.basis not in BOUNDS else None

    def reaches(self, threshold: float) -> bool | None:
        """Whether the speed-up is at least that, or None if the measurements do not decide."""
        for low, high in self.enclosures:
            if low >= threshold or high < threshold:
                return low >= threshold
        return None


@lru_cache(maxsize=4096)  # every claim, table and plot asks again
def compare(
    rows: tuple[RowResult, ...], baseline: str, contender: str, renumbered: bool
) -> Comparison:
    results = [result for result in rows if result.outcomes.keys() >= {baseline, contender}]
    if not results:
        return Comparison()
    measured = [measured_speedup(result, baseline, contender) for result in results]
    whole = [
        found
        if found and found.basis == "total"
        else projected_speedup(result, baseline, contender)
        for result, found in zip(results, measured, strict=True)
    ]
    combine = _median if renumbered and len(results) > 1 else _mean
    projected = combine(whole) if any(one and one.basis == "projected" for one in whole) else None
    # The pace over the start of a tree stands in only where there is no projection.
    surest = [one if one and one.basis != "per_node" else None for one in measured]
    enclosures = (_enclosure(surest), _enclosure(whole if projected else measured))
    return Comparison(combine(measured), projected, enclosures)


def _ends(speedup: Speedup | None) -> tuple[float, float]:
    """The least and the most that a speed-up may be, chance aside."""
    if speedup is None:
        return 0, inf
    value = speedup.ratio.value
    return 0 if speedup.basis == "at_most" else value, inf if speedup.basis == "at_least" else value


def _enclosure(speedups: list[Speedup | None]) -> tuple[float, float]:
    """A lone figure without an interval says nothing, unless it is a bound."""
    only, *others = speedups
    if only and not others and only.basis not in BOUNDS:
        return only.ratio.low or 0, only.ratio.high or inf
    lows, highs = zip(*map(_ends, speedups), strict=True)
    return min(lows), max(highs)


def _spanning(value: float, speedups: list[Speedup]) -> Estimate:
    values = [speedup.ratio.value for speedup in speedups]
    return Estimate(value=value, low=min(values), high=max(values))


def _mean(speedups: list[Speedup | None]) -> Speedup | None:
    """The geometric mean, on the weakest basis among the seeds. None if they do not combine."""
    known = [speedup for speedup in speedups if speedup]
    weaker = {speedup.basis for speedup in known} - {"total"}
    if len(known) < len(speedups) or len(weaker) > 1:
        return None
    if len(known) == 1:
        return known[0]
    ratio = _spanning(geometric_mean(speedup.ratio.value for speedup in known), known)
    return Speedup(ratio, weaker.pop() if weaker else "total")


def _median(speedups: list[Speedup | None]) -> Speedup | None:
    """Exact if the searches that stopped lie clear of the middle, and else a bound."""
    known = [speedup for speedup in speedups if speedup]
    low, high = (median(ends) for ends in zip(*map(_ends, speedups), strict=True))
    if (low, high) == (0, inf):
        return None
    if low < high:
        return Speedup(_spanning(low or high, known), "at_least" if low else "at_most")
    weaker = {speedup.basis for speedup in known} - {"total", *BOUNDS}
    return Speedup(_spanning(low, known), min(weaker) if weaker else "total")
