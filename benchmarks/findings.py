"""Writes the figures of the reference run into the manual.

    python benchmarks/findings.py          rewrites README.md and docs/*.md
    python benchmarks/findings.py --show   prints every table, under its name

A page asks for a whole table or text, or quotes one cell by its table, line and column:

    <!-- begin means -->
    <!-- end -->
    <span title="means / Dominating Set (Table 4) / Lean"></span>
"""

import re
from collections.abc import Callable
from operator import itemgetter
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import typer
from progress import progress_grid

from hybridbench.harness.analysis.claims import (
    Claim,
    agreement,
    claims_of,
    has_exact_times,
    headline,
)
from hybridbench.harness.analysis.figures import Figure, mean_of, quotient
from hybridbench.harness.analysis.lines import Line, lines_of, pair_of
from hybridbench.harness.analysis.reference import reference_machines
from hybridbench.harness.analysis.rivals import advice_of
from hybridbench.harness.analysis.selections import counted_lines, lines_in
from hybridbench.harness.analysis.verdicts import Finding
from hybridbench.harness.analysis.wording import factor_text, named, range_text
from hybridbench.harness.model.experiments import Column
from hybridbench.harness.model.tables import (
    PROGRAMS,
    PUBLISHED,
    TABLES,
    TUNED,
    Program,
    roles_claiming,
)
from hybridbench.harness.report.tables import cells, experiments, files
from hybridbench.harness.report.tables.findings import claims_grid
from hybridbench.harness.report.tables.grid import Cell, Field, Grid, grid_of
from hybridbench.harness.report.tables.markdown import markdown_table
from hybridbench.harness.store.folders import MachineResults

ROOT = Path(__file__).resolve().parents[1]
BLOCK = re.compile(r"(<!-- begin (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)
QUOTE = re.compile(r'(<span title="([^"]*)">).*?(</span>)', re.DOTALL)
ROLES = roles_claiming("speedups")
STUDIES = ("gain", "readings", "representations", "growing", "extension")
NO_ROWS = "The reference run has no such rows."

Findings = dict[str, Grid | str]


def quoted_machine() -> MachineResults:
    """The machine of the reference that ran most."""
    return max(reference_machines(), key=lambda machine: len(machine.records))


def findings_of(lines: list[Line]) -> Findings:
    """Each experiment's main table under its name, and the tables that only the manual has."""
    claims = claims_of(lines)
    found: Findings = {config.stem: NO_ROWS for config in ROOT.glob("configs/*.yaml")}
    found |= {
        experiment.name: files.grids_of(experiment, lines_in(lines, experiment))[0]
        for experiment in lines[0].machine.experiments
    }
    found |= {f"{role}-speedups": _speedups(lines, role) for role in ROLES}
    found |= {f"{role}-means": _study(lines, role, Line.speedup) for role in STUDIES}
    if isinstance(table2 := found.get("table2"), Grid):
        found["table2-printed"] = _in_brief(table2)
    return found | {
        "headline": f"**{headline(claims)}**",
        "claims": claims_grid(claims),
        "verdicts": _verdicts(claims),
        "agreement": _agreement(lines),
        "means": _means(lines),
        "space": _space(lines),
        "growing-memory": _study(lines, "growing", _bytes_over),
        "finished": progress_grid(lines),
        "advice": "\n".join(f"- {paragraph}" for paragraph in advice_of(lines)),
    }


def _verdicts(claims: list[Claim]) -> Grid:
    """The grid of claims without its counts of rows."""

    def field(program: Program) -> Field[Claim]:
        return Field(program.title, lambda claim: Cell(claim.findings[program].verdict), left=True)

    words: Field[Claim] = Field("The paper's claim", lambda c: Cell(c.statement), left=True)
    return grid_of("", [words, *map(field, PROGRAMS)], {"": claims})


def _in_brief(table: Grid) -> Grid:
    """Its printed rows, under headings that fit the README."""
    labels = ("Paper: lists", "Paper: hybrid", "Our lists", "Our hybrid", "Paper: speed-up", "Ours")
    fields: list[Field[Any]] = [
        Field("Graph", itemgetter(0), part="name", left=True),
        *map(Field, labels, (itemgetter(field.place) for field in table.fields if field.group)),
    ]
    return grid_of("", fields, {"": table.blocks[""]})


def _by_table(fields: list[Field[str]], roles: tuple[str, ...] = ROLES) -> Grid:
    name: Field[str] = Field("", lambda role: Cell(TABLES[role].subject), part="name", left=True)
    return grid_of("", [name, *fields], {"": list(roles)})


def _agreement(lines: list[Line]) -> Grid:
    def field(label: str, text: Callable[[Finding], str], left: bool = False) -> Field[str]:
        return Field(
            label, lambda role: Cell(text(agreement(lines, (role,), PUBLISHED))), left=left
        )

    def missing(finding: Finding) -> str:
        return named(case.name for case in finding.cases if case.supports is None)

    return _by_table(
        [
            field("Verdict", lambda finding: finding.verdict, left=True),
            field("Rows", lambda finding: str(len(finding.decided))),
            field("Typical factor", lambda f: factor_text(f.typical, 2) if f.typical else ""),
            field("Worst factor", lambda f: factor_text(f.furthest, 2) if f.furthest else ""),
            field("Worst row", lambda f: f.worst.name if f.worst else "", left=True),
            field("Rows without a figure", lambda f: missing(f) if f.decided else "", left=True),
        ]
    )


def _means(lines: list[Line]) -> Grid:
    """Over the rows with two exact times in the paper, on which every program that ran has a
    speed-up, so that the means can be compared."""

    def rows(role: str) -> list[Line]:
        exact = list(filter(has_exact_times, counted_lines(lines, [role], PUBLISHED)))
        ran = [program for program in PROGRAMS if any(line.gain(program) for line in exact)]
        return [x for x in exact if all((g := x.gain(p)) and not g.is_bound for p in ran)]

    def field(label: str, speedup: Callable[[Line], Figure | None]) -> Field[str]:
        def cell(role: str) -> Cell:
            mean = mean_of(list(map(speedup, rows(role))), geometric_mean)
            return Cell(factor_text(mean, 2) if mean else "")

        return Field(label, cell)

    def ours(program: Program) -> Field[str]:
        return field(program.title, lambda line: line.gain(program))

    count: Field[str] = Field("Rows", lambda role: Cell(str(len(rows(role)))))
    return _by_table([count, field("The paper", lambda x: x.paper_speedup), *map(ours, PROGRAMS)])


def _space(lines: list[Line]) -> Grid:
    """The range of the hybrid's bytes over those of the lists, as published."""

    def field(label: str, undo: bool) -> Field[str]:
        def cell(role: str) -> Cell:
            rows = [line for line in counted_lines(lines, [role], PUBLISHED) if line.row.paper]
            ratios = (_bytes_over(x, *pair_of(x.experiment, PUBLISHED), undo) for x in rows)
            return Cell(range_text(filter(None, ratios)))

        return Field(label, cell)

    return _by_table([field("Undo", True), field("Whole search", False)], roles_claiming("twice"))


def _bytes_over(line: Line, baseline: str, name: str, undo: bool = False) -> Figure | None:
    return quotient(line.memory(name, undo), line.memory(baseline, undo))


def _speedups(lines: list[Line], role: str) -> Grid:
    def ours(program: Program) -> Field[Line]:
        return Field(program.title, lambda line: cells.speedup_cell(line.gain(program)))

    def shrinking(line: Line) -> Cell:
        hybrid = pair_of(line.experiment, TUNED)[1]
        return cells.speedup_cell(line.speedup(hybrid, hybrid.replace("hybrid", "shrinking")))

    fields: list[Field[Line]] = [
        Field("Row", lambda line: Cell(line.name), part="name", left=True),
        Field("The paper", cells.paper_speedup_cell),
        *map(ours, PROGRAMS),
        Field("shrinking over tuned hybrid", shrinking),
    ]
    rows = [line for line in counted_lines(lines, [role], PUBLISHED) if line.row.paper]
    return grid_of("", fields, experiments.blocks_of(rows))


def _study(lines: list[Line], role: str, ratio: Callable[[Line, str, str], Figure | None]) -> Grid:
    """A line for each comparison, and a column for each problem."""
    ratios: dict[str, dict[str, list[Figure | None]]] = {}  # by problem and comparison

    def name(baseline: Column, column: Column) -> str:
        return f"{column.label} over {baseline.label}"

    for line in counted_lines(lines, [role]):
        found = ratios.setdefault(line.experiment.described.title, {})
        for baseline, column in experiments.comparisons_of(line.experiment):
            found.setdefault(name(baseline, column), []).append(ratio(line, baseline.id, column.id))

    def field(problem: str) -> Field[str]:
        return Field(problem, lambda pair: cells.mean_cell(ratios[problem].get(pair, [])))

    names = list(dict.fromkeys(pair for found in ratios.values() for pair in found))
    return grid_of("", [Field("", Cell, part="name", left=True), *map(field, ratios)], {"": names})


def cell_at(findings: Findings, address: str) -> str:
    """A line is known by the cells that name it, and a column by its heading in Markdown."""
    table, line, column = address.split(" / ", 2)
    grid = findings.get(table)
    if isinstance(grid, Grid):
        for found in grid.lines:
            names = (found[f.place].text for f in grid.fields if f.part in ("name", "words"))
            texts = {field.in_one_line: found[field.place].text for field in grid.fields}
            if ", k = ".join(filter(None, names)) == line and texts.get(column):
                return texts[column]
    raise SystemExit(f"The reference has no figure at “{address}”. See --show.")


def text_of(findings: Findings, name: str) -> str:
    if name not in findings:
        raise SystemExit(f"The reference has no table “{name}”. See --show.")
    found = findings[name]
    if isinstance(found, str):
        return found
    return markdown_table(found) if found.fields[1:] else NO_ROWS


def filled(page: str, findings: Findings) -> str:
    page = BLOCK.sub(lambda mark: f"{mark[1]}\n{text_of(findings, mark[2])}\n\n{mark[3]}", page)
    return QUOTE.sub(lambda mark: f"{mark[1]}{cell_at(findings, mark[2])}{mark[3]}", page)


def main(show: bool = False) -> None:
    machine = quoted_machine()
    findings = findings_of(lines_of(machine))
    if show:
        print(*(f"## {name}\n\n{text_of(findings, name)}\n" for name in findings), sep="\n")
        return
    for path in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        path.write_text(filled(path.read_text("utf-8"), findings), "utf-8")


if __name__ == "__main__":
    typer.run(main)
