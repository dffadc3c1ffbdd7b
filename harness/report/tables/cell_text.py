"""How answers, times and speed-ups are written, so that no kind passes for another."""

from collections import Counter
from dataclasses import replace
from statistics import fmean, stdev

from hybridbench.harness.analysis import wording
from hybridbench.harness.analysis.answers import Answer
from hybridbench.harness.analysis.row_summaries import RowSummary, Timing
from hybridbench.harness.analysis.speedups import Speedup
from hybridbench.harness.model.experiments import PaperTime
from hybridbench.harness.report.tables.grid import Cell, Kind

STOPPED = "†"
UNPRINTED = "‡"
UNCHECKED = "?"
DIFFERS = "≠"
TOO_SLOW = "too slow"
_UNKNOWN = "not known"


def graph_cell(line: RowSummary) -> Cell:
    measured, rows = len(line.results), len(line.rows)
    share = "" if measured == rows else f"{measured} of "
    repeats = f"{share}{rows} {'renumberings' if line.renumbered else 'seeds'}"
    if line.renumbered and line.row.seed is not None:
        repeats = f"seed {line.row.seed}, {repeats}"
    return Cell(
        wording.printable(line.row.graph),
        spread=repeats if rows > 1 or line.renumbered else "",
        mark=UNPRINTED if line.row.paper and not line.printed else "",
    )


def count_cell(count: int | None) -> Cell:
    return Cell() if count is None else Cell(str(count))


def answer_cell(line: RowSummary) -> Cell:
    if not line.answers:
        return Cell("failed", "alert") if line.errors else Cell("not run", "absent")
    if line.tallies:
        return _tally_cell(line, [tally.count for tally in line.tallies])
    if any(answer.on_trust for answer in line.answers):
        trusted = replace(line, answers=[answer.on_trust or answer for answer in line.answers])
        return replace(answer_cell(trusted), kind="stopped", note="unchecked", mark=UNCHECKED)
    if len(line.answers) > 1:
        return _answers_of_seeds(line.answers)
    answer = line.answers[0]
    if answer.value is None and answer.k is not None:
        bounds = _bounds(line.answers)
        spread = "" if bounds == _UNKNOWN else f"the optimum is {bounds}"
        return Cell(_UNKNOWN, "stopped", spread=spread, mark=STOPPED)
    if answer.value is None:
        return Cell(_bounds(line.answers), "stopped", mark=STOPPED)
    beside_k = answer.k is not None and answer.optimum is not None
    return Cell(str(answer.value), note=f"optimum {answer.optimum}" if beside_k else "")


def largest_cell(line: RowSummary) -> Cell:
    sizes = [tally.largest for tally in line.tallies if tally.largest is not None]
    return _tally_cell(line, sizes) if sizes else Cell()


def _tally_cell(line: RowSummary, values: list[int]) -> Cell:
    text = f"{values[0]:,}" if len(set(values)) == 1 else f"{fmean(values):,.1f}"
    if all(tally.complete for tally in line.tallies):
        return Cell(text)
    return Cell(f"at least {text}", "stopped", mark=STOPPED)


def decisions_text(answers: list[Answer], unknown: str = _UNKNOWN) -> str:
    counts = Counter(str(answer.value or unknown) for answer in answers)
    return ", ".join(f"{counts[word]} {word}" for word in ("yes", "no", unknown) if counts[word])


def _answers_of_seeds(answers: list[Answer]) -> Cell:
    if answers[0].k is not None:
        return Cell(decisions_text(answers))
    sizes = [answer.optimum for answer in answers if answer.optimum is not None]
    if len(sizes) < len(answers):
        return Cell(_bounds(answers), "stopped", mark=STOPPED)
    return Cell(f"{fmean(sizes):.1f}", spread=f"± {stdev(sizes):.1f}")


def _bounds(answers: list[Answer]) -> str:
    """The proved bounds on the optimum, or on the mean optimum of several seeds."""
    decimals = 0 if len(answers) == 1 else 1
    lower = fmean(answer.lower for answer in answers)
    uppers = [answer.upper for answer in answers if answer.upper is not None]
    if len(uppers) < len(answers):
        return f"at least {lower:.{decimals}f}" if lower else _UNKNOWN
    upper = f"{fmean(uppers):.{decimals}f}"
    return f"{lower:.{decimals}f} to {upper}" if lower else f"at most {upper}"


def one_time_cell(line: RowSummary, contender: str) -> Cell:
    """The whole search: measured, projected or bounded."""
    timing = line.timings.get(contender)
    if timing is None and contender in line.row.left_out:
        return Cell(TOO_SLOW, "absent")
    if timing is None and contender in line.failed:
        return Cell("failed", "alert")
    if timing and timing.projected:
        cell = projected_time_cell(timing)
        if timing.upper_estimate or timing.extremes:
            return cell
        is_vague = len(line.results) == 1 and wording.is_vague(timing.projected)
        return replace(cell, text=f"≈ {cell.spread}" if is_vague else cell.text, spread="")
    cell = time_cell(timing and replace(timing, seconds_per_node=None, deviation=None))
    return replace(cell, note="")


def one_speedup_cell(line: RowSummary, contender: str) -> Cell:
    timing = line.timings.get(contender)
    best = timing.speedup.best if timing else None
    cell = speedup_cell(best)
    if (
        best
        and cell.kind == "projected"
        and len(line.results) == 1
        and wording.is_vague(best.ratio)
    ):
        cell = replace(cell, text=f"≈ {cell.spread}×")
    return cell if line.renumbered else replace(cell, spread="")


def time_cell(timing: Timing | None) -> Cell:
    if timing is None:
        return Cell()
    time = wording.duration(timing.seconds)
    if timing.extremes:
        low, high = (wording.duration(seconds, 2) for seconds in timing.extremes)
        spread = f"{'> ' * timing.least_stopped}{low} to {'> ' * bool(timing.stopped)}{high}"
        if timing.least_stopped and low == high:
            spread = f"each > {low}"
        if timing.finished:
            return Cell(time, spread=spread)
        return Cell(f"> {time}", "stopped", spread=spread, mark=STOPPED)
    if timing.finished:
        spread = "" if timing.deviation is None else f"± {wording.duration(timing.deviation, 2)}"
        return Cell(time, spread=spread)
    if timing.seconds_per_node is None:
        found = "" if timing.found is None else f"(size ≤ {timing.found})"
        return Cell(f"> {time} {found}".strip(), "stopped", note="stopped", mark=STOPPED)
    pace = f"{wording.duration(timing.seconds_per_node)}/node"
    return Cell(pace, "stopped", note=f"stopped at {time}", mark=STOPPED)


def projected_time_cell(timing: Timing | None) -> Cell:
    if timing is None or timing.projected is None:
        return Cell()
    text = f"≈ {wording.duration(timing.projected.value, wording.ESTIMATE_DIGITS)}"
    if timing.upper_estimate:
        return Cell(text, "projected", spread="upper estimate")
    return Cell(text, "projected", spread=wording.duration_range(timing.projected))


def speedup_cell(speedup: Speedup | None) -> Cell:
    if speedup is None:
        return Cell()
    kinds: dict[str, Kind] = {"total": "plain", "projected": "projected"}
    kind = kinds.get(speedup.basis, "stopped")
    digits = wording.ESTIMATE_DIGITS if kind == "projected" else 3
    return Cell(
        wording.speedup_text(speedup, digits),
        kind,
        spread=wording.factor_range(speedup.ratio, digits),
        mark=STOPPED if kind == "stopped" else "",
    )


def memory_cell(line: RowSummary, contender: str) -> Cell:
    used = max((r.outcomes[contender].memory_bytes or 0 for r in line.having(contender)), default=0)
    return Cell(f"{wording.number(used / 1000)} kB" if used else "")


def paper_answer_cell(line: RowSummary) -> Cell:
    answer = line.row.paper.answer if line.row.paper else None
    if answer is None:
        return Cell(kind="paper")
    differs = any(ours.agrees_with(answer) is False for ours in line.answers)
    return Cell(str(answer), "paper", note="ours differs" if differs else "")


def paper_time_cell(time: PaperTime | None) -> Cell:
    return Cell(wording.paper_duration(time) if time else "", "paper")


def paper_speedup_cell(line: RowSummary) -> Cell:
    speedup = line.paper_speedup
    return Cell(wording.speedup_text(speedup, 2) if speedup else "", "paper")
