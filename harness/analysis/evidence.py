"""What stands beside the verdict on a table: how far our programs behave like the paper's."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import exp, log
from statistics import geometric_mean, linear_regression

from hybridbench.harness.analysis.row_summaries import RowSummary, summaries_with_role
from hybridbench.harness.analysis.studies import reading_means
from hybridbench.harness.analysis.verdicts import REPRODUCED_WITHIN, Evidence, named_against
from hybridbench.harness.analysis.wording import counted, duration, factor, listed
from hybridbench.harness.model.tables import LEAN, PUBLISHED, TABLES, Table
from hybridbench.harness.store.folders import MachineResults


@dataclass(frozen=True)
class _Time:
    """One of the paper's exact times, beside that of our program as published."""

    line: RowSummary
    contender: str
    theirs: float
    ours: float


def evidence_for(machines: list[MachineResults], role: str) -> Iterator[str]:
    table = TABLES[role]
    lines = summaries_with_role(machines, role, table.pair(PUBLISHED))
    times = [time for line in lines if line.row.paper for time in _times(table, line)]
    printed = [line for line in lines if line.printed]
    sentences = [
        _ratio_of_times(table, [time for time in times if time.line.printed]),
        _growth_in_k(times),
        " ".join(_left_out(printed, [time for time in times if time.line.printed])),
        _lean_lists(table, printed),
        _range_of_readings(machines, table, printed),
    ]
    if any(sentences):
        yield from filter(None, [*sentences, table.caveat])


def _times(table: Table, line: RowSummary) -> Iterator[_Time]:
    paper = line.row.paper
    if paper and paper.answer != "yes":
        for name, time in zip(
            table.pair(PUBLISHED), (paper.baseline, paper.contender), strict=True
        ):
            ours = line.timings[name].whole if name in line.timings else None
            if ours and time and time.relation == "=":
                yield _Time(line, name, time.seconds, ours)


def _ratio_of_times(table: Table, times: list[_Time]) -> str:
    names = ("without folding", "with it") if table.compares_folding else ("on lists", "on hybrid")
    parts = []
    for contender, name in zip(table.pair(PUBLISHED), names, strict=True):
        if ratios := [time.theirs / time.ours for time in times if time.contender == contender]:
            spread = f" ({factor(min(ratios), 2)} to {factor(max(ratios), 2)})" * (len(ratios) > 1)
            parts.append(f"{factor(geometric_mean(ratios), 2)} times ours {name}{spread}")
    if not parts:
        return ""
    fits = [Evidence(time.line.name, time.theirs > time.ours, True) for time in times]
    slower = named_against("Ours is the slower, despite a newer machine, so it does not fit", fits)
    return f"The paper's times are {listed(parts)}. {slower}".strip()


def _growth_in_k(times: list[_Time]) -> str:
    """An exponential fitted to each contender's times on each graph, with the unprinted rows."""
    series: dict[tuple[str, str], list[_Time]] = {}
    for time in times:
        if time.line.row.k is not None:
            series.setdefault((time.line.row.graph, time.contender), []).append(time)
    theirs, ours = [], []
    for points in series.values():
        if len({*(sizes := [time.line.row.k or 0 for time in points])}) > 1:
            theirs.append(exp(linear_regression(sizes, [log(t.theirs) for t in points]).slope))
            ours.append(exp(linear_regression(sizes, [log(t.ours) for t in points]).slope))
    if not ours:
        return ""
    return (
        f"Each unit of k multiplies the paper's times by {factor(geometric_mean(theirs), 2)}, and "
        f"ours by {factor(geometric_mean(ours), 2)}."
    )


def _left_out(lines: list[RowSummary], times: list[_Time]) -> Iterator[str]:
    """On these rows the other contender's time shows whether the reading fits."""
    for line in (line for line in lines if not line.timings.keys() >= {*line.row.left_out}):
        yield f"On {line.name}, a literal node on lists is too slow for this profile."
        elsewhere = [time.theirs / time.ours for time in times if time.line is not line]
        for time in (time for time in times if time.line is line and elsewhere):
            is_off = REPRODUCED_WITHIN * time.theirs / time.ours < geometric_mean(elsewhere)
            yield (
                f"The literal hybrid takes about {duration(time.ours, 2)} there and the paper's "
                f"{duration(time.theirs, 2)}, where on other rows ours is "
                f"{factor(geometric_mean(elsewhere), 2)} times as fast."
                + " So this reading does not fit the paper there."
                * is_off
            )


def _lean_lists(table: Table, lines: list[RowSummary]) -> str:
    pair = table.pair(PUBLISHED)[1], table.pair(LEAN)[0]
    ratios = [ratio for line in lines if (ratio := line.compare(*pair).ratio)]
    if not (ratios and table.has_literal_reading):
        return ""
    return (
        f"Lean lists beat the literal hybrid on {sum(ratio > 1 for ratio in ratios)} of "
        f"{counted(len(ratios), 'row')}, and are {factor(geometric_mean(ratios), 2)} times as fast "
        "in the geometric mean."
    )


def _range_of_readings(
    machines: list[MachineResults], table: Table, lines: list[RowSummary]
) -> str:
    """From the `readings` experiments if they were run, and else from the table's own two."""
    means = {}
    for program in (PUBLISHED, LEAN) if table.has_literal_reading else ():
        if ratios := [r for line in lines if (r := line.compare(*table.pair(program)).ratio)]:
            means["literal" if program == PUBLISHED else "lean"] = geometric_mean(ratios)
    where = "raced here"
    if table.problem and (studied := reading_means(machines, table.problem)[0]):
        means, where = studied, "of our study"
    if len(means) < 2:
        return ""
    low, *_, high = sorted(means, key=lambda name: means[name])
    return (
        f"Over the {len(means)} readings {where}, plain hybrid's gain runs from "
        f"{factor(means[low], 2)}× ({low}) to {factor(means[high], 2)}× ({high})."
    )
