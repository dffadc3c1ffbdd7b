"""Counts the paper's printed rows that a results folder has measured to the end.

python benchmarks/progress.py results
"""

from pathlib import Path

import typer
from projection import table_text

from hybridbench.harness.analysis.row_summaries import RowSummary, summaries_with_role
from hybridbench.harness.analysis.wording import duration
from hybridbench.harness.model.tables import LEAN, PUBLISHED, TABLES, TUNED, Table, roles_claiming
from hybridbench.harness.store.folders import load_results

# A row counts under a heading if the pair of any of these programs has finished.
PROGRAMS = {"A plain pair": (PUBLISHED, LEAN), "As published": (PUBLISHED,), "Tuned": (TUNED,)}


def progress_of(folder: Path) -> str:
    machines, counts, papers_seconds = load_results(folder), {}, 0.0
    for role in roles_claiming("speedups"):
        lines = [line for line in summaries_with_role(machines, role) if line.printed]
        counts[f"Table {role.removeprefix('table')}"] = _counts(TABLES[role], lines)
        for paper in filter(None, (line.row.paper for line in lines)):
            papers_seconds += sum(
                time.seconds for time in (paper.baseline, paper.contender) if time
            )
    counts["All"] = [sum(column) for column in zip(*counts.values(), strict=True)]
    parts = [
        "These are the paper's printed rows on which both programs of a pair ran to their end. A "
        "plain pair is the one as published or the lean one. In Tables 4 and 5, the pair as "
        "published is the literal one.",
        table_text(["Rows", "Printed", *PROGRAMS], [[name, *row] for name, row in counts.items()]),
        f"The paper's own times on these rows add up to {duration(papers_seconds, 2)}, with each "
        "bound counted as a time.",
    ]
    return "\n\n".join(parts) + "\n"


def _counts(table: Table, lines: list[RowSummary]) -> list[int]:
    finished = [{name for name, time in line.timings.items() if time.finished} for line in lines]
    return [
        len(lines),
        *(
            sum(any(names >= {*table.pair(program)} for program in programs) for names in finished)
            for programs in PROGRAMS.values()
        ),
    ]


def main(folder: Path) -> None:
    print(progress_of(folder), end="")


if __name__ == "__main__":
    typer.run(main)
