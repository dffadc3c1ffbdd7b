"""Our own studies of the gain: where it comes from, and how much our readings matter."""

from dataclasses import dataclass
from math import log, sqrt
from statistics import geometric_mean

from hybridbench.harness.analysis.comparisons import Comparison
from hybridbench.harness.analysis.row_summaries import RowSummary, experiments_of, summaries_of
from hybridbench.harness.analysis.verdicts import REPRODUCED_WITHIN
from hybridbench.harness.analysis.wording import counted, factor, mean_factor, printable
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.tables import PUBLISHED
from hybridbench.harness.store.folders import MachineResults
from hybridbench.solvers.problems import problem_named

NEITHER, BOTH = f"paper/{PUBLISHED.lists}", f"paper/{PUBLISHED.hybrid}"
INDEX_ALONE, UNDO_ALONE = "paper/al-indexed", "paper/al-implicit"
LEAN_READING = "lean"


@dataclass(frozen=True)
class Gain:
    """Speed-ups over plain lists on one row: with each of the hybrid's ideas alone, and with both.

    What an idea gives depends on whether the other is there. Its factor is the geometric mean of
    the two cases, so the two factors multiply to the whole gain.
    """

    problem: str
    row: str
    index_alone: float
    undo_alone: float
    both: float
    projected: bool

    @property
    def index_factor(self) -> float:
        return sqrt(self.index_alone * self.both / self.undo_alone)

    @property
    def undo_factor(self) -> float:
        return self.both / self.index_factor


def lines_by_problem(
    results: MachineResults, role: str
) -> dict[str, list[tuple[Experiment, RowSummary]]]:
    lines: dict[str, list[tuple[Experiment, RowSummary]]] = {}
    for experiment in experiments_of(results):
        if experiment.role == role and experiment.has_todays_tree:
            found = [(experiment, line) for line in summaries_of(results, experiment)]
            lines.setdefault(experiment.problem or "", []).extend(found)
    return lines


def gains_of(results: MachineResults) -> list[Gain]:
    gains = []
    for problem, lines in lines_by_problem(results, "gain").items():
        for _, line in lines:
            found = [line.compare(NEITHER, name) for name in (INDEX_ALONE, UNDO_ALONE, BOTH)]
            index, undo, both = (comparison.ratio for comparison in found)
            if index and undo and both:
                finished = all(timing.finished for timing in line.timings.values())
                gains.append(
                    Gain(problem_named(problem).title, line.name, index, undo, both, not finished)
                )
    return gains


def gain_sentences(results: MachineResults) -> list[str]:
    sentences = []
    gains = gains_of(results)
    for problem in dict.fromkeys(gain.problem for gain in gains):
        rows = [gain for gain in gains if gain.problem == problem]
        both = geometric_mean(gain.both for gain in rows)
        index = geometric_mean(gain.index_factor for gain in rows)
        shared = both > 1.1 and 1 <= index <= both
        part = f", or {log(index) / log(both):.0%} of it on a log scale" if shared else ""
        projected = [gain.projected for gain in rows]
        whole, first, second = (mean_factor(x, any(projected)) for x in (both, index, both / index))
        sentences.append(
            f"{problem}, {_rows(projected)}: hybrid gains {whole}. "
            f"The index matrix gives {first}{part}, and implicit undo {second}."
        )
    return sentences


def readings_of(experiment: Experiment, line: RowSummary) -> dict[str, Comparison]:
    """Plain hybrid's speed-up under the lean reading, over other lists, and with other tests."""
    found = {}
    for column in experiment.columns:
        if column.reading and column.representation == PUBLISHED.lists:
            found[column.reading] = line.compare(column.id, f"{BOTH}+{column.reading}")
        elif not column.reading and column.id != BOTH:
            name = LEAN_READING if column.id == NEITHER else column.representation
            found[name] = line.compare(column.id, BOTH)
    return found


def reading_means(
    machines: list[MachineResults], problem: str
) -> tuple[dict[str, float], list[tuple[dict[str, Comparison], RowSummary]]]:
    """Each reading's geometric mean, and the rows behind them: those on which all have a figure."""
    lines = [pair for m in machines for pair in lines_by_problem(m, "readings").get(problem, [])]
    rows = [(readings_of(experiment, line), line) for experiment, line in lines]
    rows = [(found, line) for found, line in rows if all(c.ratio for c in found.values())]
    rows = [(found, line) for found, line in rows if found.keys() == rows[0][0].keys()]
    names = rows[0][0] if rows else ()
    return {
        printable(n): geometric_mean(found[n].ratio or 1 for found, _ in rows) for n in names
    }, rows


def reading_sentences(results: MachineResults) -> list[str]:
    sentences = []
    for problem in lines_by_problem(results, "readings"):
        means, rows = reading_means([results], problem)
        if not rows:
            continue
        projected = [any(c.projected for c in found.values()) for found, _ in rows]
        listed = ", ".join(
            f"{mean_factor(m, any(projected))} ({name})" for name, m in means.items()
        )
        sentence = f"{problem_named(problem).title}, {_rows(projected)}: hybrid gains {listed}."
        theirs = [line.paper_speedup for _, line in rows]
        if all(found and found.basis == "total" for found in theirs):
            sentence += _gap(means, geometric_mean(found.ratio.value for found in theirs if found))
        sentences.append(sentence)
    return sentences


def _gap(means: dict[str, float], paper: float) -> str:
    near = [n for n, mean in means.items() if abs(log(mean / paper)) <= log(REPRODUCED_WITHIN)]
    if not near:
        return f" The paper has {factor(paper)}×. No reading comes near, so the gap is unexplained."
    within = f"Within a factor of {REPRODUCED_WITHIN} of that"
    return f" The paper has {factor(paper)}×. {within}: {', '.join(near)}."


def _rows(projected: list[bool]) -> str:
    return counted(len(projected), "row") + (
        f" ({sum(projected)} projected)" if any(projected) else ""
    )
