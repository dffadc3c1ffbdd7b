"""Did it work for me? A machine's rows of the paper's tables, beside the run that we ship."""

import csv
import io
from dataclasses import dataclass
from math import exp, log
from pathlib import Path
from statistics import median

from hybridbench.harness.analysis.wording import counted, factor
from hybridbench.harness.model.tables import TABLES
from hybridbench.harness.report.tables.grid import Cell, Grid, GridColumn
from hybridbench.harness.report.tables.spreadsheets import runs_csv
from hybridbench.harness.store.folders import MachineResults

REFERENCE = Path(__file__).resolve().parents[2] / "results" / "reference"
_KEY = ("experiment", "graph", "k", "seed", "renumbering", "contender", "reading", "tree_version")
_SHORTEST_SECONDS = 0.01  # a shorter search has too noisy a speed-up to compare

Line = dict[str, str]


@dataclass(frozen=True)
class Match:
    """A contender on a row, here and in the reference. None where either lacks the figure."""

    table: str
    name: str
    same_answer: bool | None
    same_nodes: bool | None
    apart: float | None  # the factor between the two speed-ups, 1 or more


def reference_text() -> str:
    return "".join(path.read_text("utf-8") for path in sorted(REFERENCE.glob("*/runs.csv"))[:1])


def matches_of(results: MachineResults) -> list[Match]:
    if results.folder.resolve().is_relative_to(REFERENCE.resolve()):
        return []
    tables = {found.name for found in results.experiments if TABLES[found.role].printed.speedups}
    theirs, ours = _lines(reference_text()), _lines(runs_csv(results))
    return [_match(ours[key], theirs[key]) for key in ours if key in theirs and key[0] in tables]


def _lines(text: str) -> dict[tuple[str, ...], Line]:
    return {
        tuple(line.get(name, "") for name in _KEY): line
        for line in csv.DictReader(io.StringIO(text))
    }


def _match(ours: Line, theirs: Line) -> Match:
    both = ours, theirs
    have_ended = all(line["status"] not in ("limit", "failed") for line in both)
    answers = {(line["status"], line["size"] * (line["status"] == "optimal")) for line in both}
    speedups = [
        float(line["projected_speedup"] or line["speedup"])
        for line in both
        if line["projected_speedup"] or line["speedup_basis"] == "total"
        if float(line["seconds"]) >= _SHORTEST_SECONDS
    ]
    names = ours["graph"], ours["k"] and f"k = {ours['k']}", ours["contender"]
    return Match(
        ours["experiment"],
        ", ".join(filter(None, names)),
        len(answers) == 1 if have_ended else None,
        ours["nodes"] == theirs["nodes"] if have_ended else None,
        exp(abs(log(speedups[0] / speedups[1]))) if len(speedups) == 2 else None,
    )


def _findings(matches: list[Match]) -> tuple[str, str, str]:
    def share(checks: list[bool | None]) -> str:
        return f"{checks.count(True)} of {len(checks) - checks.count(None)}"

    apart = [match.apart for match in matches if match.apart]
    within = f"{factor(max(apart), 2)}× (half within {factor(median(apart), 2)}×)" if apart else ""
    return share([m.same_answer for m in matches]), share([m.same_nodes for m in matches]), within


def summary_of(matches: list[Match]) -> str:
    answers, nodes, within = _findings(matches)
    speedups = f"speed-ups within {within}" if within else "no speed-up to compare"
    return (
        f"Beside our reference run: {answers} answers and {nodes} node counts the same, {speedups}."
    )


def grid_of(matches: list[Match]) -> Grid:
    tables = {m.table: [found for found in matches if found.table == m.table] for m in matches}
    furthest = [max(found, key=lambda match: match.apart or 0) for found in tables.values()]
    names = [Cell(match.name if match.apart else "") for match in furthest]
    answers, nodes, within = zip(*map(_findings, tables.values()), strict=True)
    differing = [m.name for m in matches if False in (m.same_answer, m.same_nodes)]
    notes = [
        "Answers and nodes are compared where both searches ended, and must be the same. Speed-ups "
        "differ between processors, and projected ones between runs.",
        *[f"{counted(len(differing), 'line')} disagree: {'; '.join(differing)}."] * bool(differing),
    ]
    columns = [
        GridColumn("table", [*map(Cell, tables)], part="name", left=True),
        GridColumn("same answer", [*map(Cell, answers)]),
        GridColumn("same nodes", [*map(Cell, nodes)]),
        GridColumn("speed-ups within", [*map(Cell, within)]),
        GridColumn("furthest apart", names, left=True),
    ]
    return Grid("Did it work for me?", columns, notes)
