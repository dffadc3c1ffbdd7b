"""From rows to a verdict: the one rule that every claim is judged by."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from math import inf
from statistics import geometric_mean
from typing import Literal

from hybridbench.harness.analysis.row_summaries import RowSummary, Timing
from hybridbench.harness.analysis.speedups import Speedup
from hybridbench.harness.analysis.wording import counted, factor, printable, speedup_text

Verdict = Literal["holds", "partly", "does not hold", "not enough data"]

LEAST_CASES = 3
_NAMED_CASES = 4
_BASES = {"total": "finished", "projected": "projected"}
RULE = (
    "A claim holds if no decided case goes against it, holds partly if at least half of them "
    f"support it, and otherwise does not hold. It needs {LEAST_CASES} decided cases and half of "
    "those that the paper prints. A speed-up decides its row only if its whole 95% interval lies "
    "on one side of the threshold. A row that stopped counts with its projected speed-up, or "
    "without a projection with what was measured."
)


@dataclass(frozen=True)
class Evidence:
    """A row or a cell on one machine. `supports` is None if it is undecided or was not run."""

    name: str
    supports: bool | None
    essential: bool  # the claim cannot be judged without enough of these


@dataclass(frozen=True)
class Tally:
    supporting: int
    decided: int
    verdict: Verdict


def tally(cases: Iterable[Evidence]) -> Tally:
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


def share(result: Tally, noun: str, success: str, close: int = 0) -> str:
    aside = f" ({close} more too close to call)" if close else ""
    return f"{result.supporting} of {counted(result.decided, noun)} {success}{aside}"


def named_against(heading: str, cases: list[Evidence]) -> str:
    names = list(dict.fromkeys(printable(case.name) for case in cases if case.supports is False))
    if len(names) > _NAMED_CASES + 1:
        names[_NAMED_CASES:] = [f"{len(names) - _NAMED_CASES} more"]
    return f"{heading}: {'; '.join(names)}." if names else ""


def judge_speedups(
    lines: list[RowSummary],
    contender: str,
    threshold: float,
    success: str,
    printed_only: bool = True,
) -> tuple[Verdict, str, str]:
    """The verdict, figure and detail of a claim that speed-ups reach a threshold."""
    timings = [line.timings.get(contender) for line in lines]
    cases = [
        Evidence(line.name, _reaches(timing, threshold), line.printed or not printed_only)
        for line, timing in zip(lines, timings, strict=True)
    ]
    result = tally(cases)
    speedups = [timing.best_speedup for timing in timings if timing and timing.best_speedup]
    if not speedups:
        return result.verdict, "No row gives a speed-up.", ""
    close = len(speedups) - result.decided
    figure = f"{share(result, 'row', success, close)}; ours: {_range(speedups)}."
    ratios = [speedup for speedup in speedups if speedup.basis not in ("at_least", "at_most")]
    details = [_mean(ratios)] if ratios else []
    if threshold > 1:
        gains = sum(bool(_reaches(timing, 1.0)) for timing in timings)
        details.append(f"Clearly above 1×: {counted(gains, 'row')}.")
    if result.verdict == "partly":
        details.append(named_against("Against it", cases))
    run = {line.name for line in lines if line.timings}
    if missing := {line.name for line in lines} - run:
        details.append(f"Failed or not run: {len(missing)}.")
    return result.verdict, figure, " ".join(details)


def _range(speedups: list[Speedup]) -> str:
    ordered = sorted(speedups, key=lambda speedup: speedup.ratio.value)
    ends = dict.fromkeys(
        speedup_text(end).replace(" ", "") + (" per node" if end.basis == "per_node" else "")
        for end in (ordered[0], ordered[-1])
    )
    return " to ".join(ends)


def _mean(speedups: list[Speedup]) -> str:
    bases = Counter(_BASES.get(speedup.basis, "stopped") for speedup in speedups)
    kinds = ", ".join(f"{count} {basis}" for basis, count in sorted(bases.items()))
    mean = factor(geometric_mean(speedup.ratio.value for speedup in speedups))
    return f"The geometric mean is {mean}× over {counted(len(speedups), 'row')} ({kinds})."


def _reaches(timing: Timing | None, threshold: float) -> bool | None:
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
