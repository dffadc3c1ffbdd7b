"""From rows to a verdict: the one rule that every claim is judged by."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import inf
from typing import Literal

from hybridbench.harness.report.lines import Timing
from hybridbench.harness.statistics import Speedup

Verdict = Literal["holds", "partly", "does not hold", "not enough data"]

LEAST_CASES = 3
RULE = (
    "A claim holds if no decided case goes against it, holds partly if at least half of them "
    f"support it, and otherwise does not hold. It needs {LEAST_CASES} decided cases and half of "
    "those that the paper prints. A speed-up decides its row only if its whole 95% interval lies "
    "on one side of the threshold. A row that stopped counts with its projected speed-up, or "
    "without a projection with what was measured."
)


@dataclass(frozen=True)
class Case:
    """A row or a cell on one machine. `supports` is None if it is undecided or was not run."""

    name: str
    supports: bool | None
    essential: bool  # the claim cannot be judged without enough of these


@dataclass(frozen=True)
class Tally:
    supporting: int
    decided: int
    verdict: Verdict


def tally(cases: Iterable[Case]) -> Tally:
    """A case counts once for each machine, but once in all towards having enough data."""
    cases = list(cases)
    decided = [case for case in cases if case.supports is not None]
    supporting = sum(bool(case.supports) for case in decided)
    wanted = {case.name for case in cases if case.essential}
    covered = {case.name for case in decided if case.essential}
    verdict: Verdict
    if len(covered) < max(LEAST_CASES, len(wanted) / 2):
        verdict = "not enough data"
    elif supporting == len(decided):
        verdict = "holds"
    else:
        verdict = "partly" if 2 * supporting >= len(decided) else "does not hold"
    return Tally(supporting, len(decided), verdict)


def reaches(timing: Timing | None, threshold: float) -> bool | None:
    """Whether a speed-up is at least the threshold. A bound that settles it beats a projection."""
    if timing is None:
        return None
    measured = timing.speedup
    if measured and measured.basis != "per_node":
        settled = _side(measured, threshold)
        if settled is not None:
            return settled
    return _side(timing.best_speedup, threshold) if timing.best_speedup else None


def _side(speedup: Speedup, threshold: float) -> bool | None:
    ratio = speedup.ratio
    low = 0.0 if speedup.basis == "at_most" else ratio.low or ratio.value
    high = inf if speedup.basis == "at_least" else ratio.high or ratio.value
    if low >= threshold:
        return True
    return False if high < threshold else None
