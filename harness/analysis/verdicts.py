"""From rows to a verdict: the rules that every claim is judged by."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import log
from statistics import correlation, geometric_mean
from typing import Literal

from hybridbench.harness.analysis.comparisons import Comparison
from hybridbench.harness.analysis.row_summaries import RowSummary
from hybridbench.harness.analysis.speedups import Speedup
from hybridbench.harness.analysis.wording import (
    counted,
    factor,
    mean_factor,
    printable,
    speedup_text,
)

Verdict = Literal[
    "holds",
    "reproduced",
    "partly",
    "larger gain",
    "smaller gain",
    "no gain",
    "does not hold",
    "not enough data",
]
# Each line of a table with one program's speed-up on it.
Compared = list[tuple[RowSummary, Comparison]]

LEAST_ROWS = 3
REPRODUCED_WITHIN = 2
_NAMED_ROWS = 4
_BASES = {"total": "finished", "projected": "projected"}
RULE = (
    "Where the paper has rows, only those count, and ours decide nothing. A verdict needs half of "
    f"the rows that the paper prints, and {LEAST_ROWS} if it prints that many. A claim holds if no "
    "decided row goes against it. One about every run fails with a single row against it; others "
    "hold partly if at least half of the decided rows support them. A speed-up decides its row "
    "only if its whole interval lies on one side of the threshold, or if it is a measured bound. A "
    "row that stopped counts with its projected speed-up or, without one, with its time per node."
)


@dataclass(frozen=True)
class Evidence:
    """A row or a cell on one machine. `supports` is None if it is undecided or was not run."""

    name: str
    supports: bool | None
    printed: bool


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    figure: str
    detail: str = ""


def is_enough(names: Iterable[str], printed: int) -> bool:
    """A row counts once, however many machines decided it."""
    return printed > 0 and len(set(names)) >= max(min(LEAST_ROWS, printed), printed / 2)


def verdict_of(evidence: list[Evidence], printed: int, every: bool = False) -> Verdict:
    decided = [case for case in evidence if case.supports is not None]
    supporting = sum(bool(case.supports) for case in decided)
    if not is_enough((case.name for case in decided if case.printed), printed):
        return "not enough data"
    if supporting == len(decided):
        return "holds"
    return "partly" if not every and 2 * supporting >= len(decided) else "does not hold"


def share(evidence: list[Evidence], noun: str, success: str, close: int = 0) -> str:
    decided = [case.supports for case in evidence if case.supports is not None]
    aside = f" ({close} more too close to call)" if close else ""
    return f"{sum(decided)} of {len(decided)} {noun}s {success}{aside}"


def named_against(heading: str, evidence: list[Evidence]) -> str:
    names = list(dict.fromkeys(printable(case.name) for case in evidence if case.supports is False))
    if len(names) > _NAMED_ROWS + 1:
        names[_NAMED_ROWS:] = [f"{len(names) - _NAMED_ROWS} more"]
    return f"{heading}: {'; '.join(names)}." if names else ""


def judge_threshold(
    rows: Compared, threshold: float, success: str, printed: int, every: bool = False
) -> Finding:
    """A claim that speed-ups reach a threshold. If the paper prints no row for it, ours count."""
    own = [(line, found) for line, found in rows if line.row.paper or not printed]
    added = [(line, found) for line, found in rows if printed and not line.row.paper]
    evidence = _reaching(own, threshold)
    if not printed:
        evidence, printed = [replace(case, printed=True) for case in evidence], LEAST_ROWS
    figure = _tally(own, threshold, success) or "No row that counts gives a speed-up."
    details = [mean_text([found for _, found in own]), named_against("Against it", evidence)]
    if ours := _tally(added, threshold, success):
        details.append(f"Of the rows that we added, which decide nothing, {ours}")
    details.append(
        _coverage(
            {case.name for case in evidence if case.printed and case.supports is not None}, printed
        )
    )
    return Finding(verdict_of(evidence, printed, every), figure, " ".join(filter(None, details)))


def judge_agreement(rows: Compared, exact_rows: int) -> Finding:
    """Whether a table's speed-ups are about those that the paper prints."""
    used = [
        (line.name, found, found.best.ratio, line.paper_speedup.ratio.value)
        for line, found in rows
        if line.is_judged and line.paper_speedup
        if found.best and found.ratio and found.best.ratio.low
    ]
    if not used:
        return Finding("not enough data", "No printed row gives a speed-up with an interval.")
    names, comparisons, ratios, theirs = zip(*used, strict=True)
    relative = geometric_mean(ratio.value for ratio in ratios) / geometric_mean(theirs)
    verdict: Verdict
    if not is_enough(names, exact_rows):
        verdict = "not enough data"
    elif relative >= 1 / REPRODUCED_WITHIN:
        verdict = "reproduced" if relative <= REPRODUCED_WITHIN else "larger gain"
    else:
        verdict = "smaller gain" if geometric_mean(r.low for r in ratios) > 1 else "no gain"
    ours = [ratio.value for ratio in ratios]
    mean = mean_factor(geometric_mean(ours), any(found.projected for found in comparisons))
    where = f"in the geometric mean of {len(ours)} rows" if len(ours) > 1 else f"on {names[0]}"
    paper = factor(geometric_mean(theirs), 2)
    figure = f"Ours is {mean} against the paper's {paper}×, {where} ({bases_text(comparisons)})."
    details = [f"Ours run from {range_text(comparisons)}."] * (len(ours) > 1)
    if len(ours) >= LEAST_ROWS and len({*ours}) > 1 and len({*theirs}) > 1:
        agreement = correlation([*map(log, ours)], [*map(log, theirs)])
        details.append(f"Row by row, their logarithms have a correlation of {agreement:z.2f}.")
    if verdict == "reproduced":
        fits = [
            Evidence(name, abs(log(our / their)) <= log(REPRODUCED_WITHIN), True)
            for name, our, their in zip(names, ours, theirs, strict=True)
        ]
        details.append(named_against(f"More than a factor of {REPRODUCED_WITHIN} off", fits))
    details.append(_coverage(set(names), exact_rows))
    return Finding(verdict, figure, " ".join(filter(None, details)))


def range_text(comparisons: Iterable[Comparison]) -> str:
    ordered = sorted(_speedups(comparisons), key=lambda speedup: speedup.ratio.value)
    ends = dict.fromkeys(
        speedup_text(end).replace(" ", "") + (" per node" if end.basis == "per_node" else "")
        for end in (ordered[0], ordered[-1])
    )
    return " to ".join(ends)


def mean_text(comparisons: Iterable[Comparison]) -> str:
    """Bounds are left out."""
    exact = [found for found in comparisons if found.ratio]
    if not exact:
        return ""
    is_projected = any(found.projected for found in exact)
    mean = mean_factor(geometric_mean(found.ratio or 1 for found in exact), is_projected)
    rows = counted(len(exact), "row")
    return f"The geometric mean is {mean} over {rows} ({bases_text(exact)})."


def bases_text(comparisons: Iterable[Comparison]) -> str:
    bases = Counter(_BASES.get(found.basis, "stopped early") for found in _speedups(comparisons))
    return ", ".join(f"{count} {basis}" for basis, count in sorted(bases.items()))


def _speedups(comparisons: Iterable[Comparison]) -> list[Speedup]:
    return [found.best for found in comparisons if found.best]


def _reaching(rows: Compared, threshold: float) -> list[Evidence]:
    return [Evidence(line.name, found.reaches(threshold), line.printed) for line, found in rows]


def _tally(rows: Compared, threshold: float, success: str) -> str:
    measured = [(line, found) for line, found in rows if found.best]
    if not measured:
        return ""
    evidence = _reaching(measured, threshold)
    close = sum(case.supports is None for case in evidence)
    ours = range_text(found for _, found in measured)
    return f"{share(evidence, 'row', success, close)}; ours: {ours}."


def _coverage(names: set[str], printed: int) -> str:
    return f"Only {len(names)} of the {printed} printed rows count." if len(names) < printed else ""
