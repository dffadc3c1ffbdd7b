"""The shipped tables as a reader lays them beside the paper, from made-up times."""

import csv
import re

import made_up
import pretend
import pytest
from made_up import PLAIN_AL, PLAIN_HYBRID, experiment, paper, race, row
from shared_data import SHARED, needs_shared

from hybridbench.harness.analysis.claims import claims_of
from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.model.tables import PUBLISHED
from hybridbench.harness.report import reference
from hybridbench.harness.report.tables.brief import grids_of
from hybridbench.harness.report.tables.spreadsheets import runs_csv
from hybridbench.harness.report.tables.summary import races_summary
from hybridbench.harness.store.folders import load_results

TABLES = ["table2", "table3", "table4", "table5"]


@needs_shared
@pytest.mark.parametrize("name", TABLES)
def test_the_papers_times_are_shown_as_it_prints_them(name):
    table = load_plans([name], "quick")[1].experiment
    first = grids_of(made_up.results((table, [])), table)[0]
    source = (SHARED / "paper/paper.tex").read_text().replace("$", "")
    printed = re.findall(r"^\s*[^%\s].*& ([^&]+?) & ([^&]+?) ?\\\\", source, re.MULTILINE)
    times = [(cells[-6].text, cells[-5].text) for cells in first.lines]
    assert len(times) == table.table.printed.rows and set(times) <= set(printed)


def test_an_answer_that_differs_from_the_papers_is_marked():
    seconds = {PLAIN_AL: 2, PLAIN_HYBRID: 1}
    rows = [row("g", race(seconds, size=size), paper=paper(4, 1, answer=10)) for size in (10, 9)]
    found = experiment("table2", rows, seconds, "table2")
    answers = grids_of(made_up.results(found), found[0])[0].columns[3]
    assert [cell.in_one_line for cell in answers.cells] == ["10", "10≠ (ours: 9)"]


def test_the_range_beside_a_table_covers_the_readings_of_the_study():
    seconds = {PLAIN_AL: 3, PLAIN_HYBRID: 1}
    table = experiment("table2", [row("g", race(seconds), paper=paper(4, 1))], seconds, "table2")
    seconds = seconds | {"paper/al-linked": 14}
    study = experiment("readings-vc", [row("h", race(seconds))], seconds, "readings")
    notes = grids_of(made_up.results(table, study), table[0])[0].notes
    assert any("from 3.0× (lean) to 14× (al-linked)" in note for note in notes)


def summary(results, table):
    return list(csv.DictReader(races_summary(results, table).splitlines()))


@pytest.mark.parametrize("name", TABLES)
def test_the_summary_of_a_papers_table_is_narrow_and_has_no_gap(tmp_path, name):
    pretend.run(tmp_path, name, profile="smoke")
    (results,) = load_results(tmp_path)
    lines = [line for line in summary(results, results.experiments[-1]) if line["printed"] == "yes"]
    ours = [
        value for line in lines for key, value in line.items() if "seconds" in key or "basis" in key
    ]
    assert lines and len(lines[0]) <= 18 and all(ours)


def test_a_summary_has_the_best_figure_and_says_what_it_is():
    start = {PLAIN_AL: 1.72, PLAIN_HYBRID: 1}
    searches = (
        race(start),
        race(start, {PLAIN_AL: 2290, PLAIN_HYBRID: 1000}),
        race(start, status="limit"),
    )
    found = experiment("own", [row("g", search) for search in searches], start)
    names = ("al-plain_seconds", "hybrid-plain_speedup", "hybrid-plain_basis")
    assert [[line[n] for n in names] for line in summary(made_up.results(found), found[0])] == [
        ["1.72", "1.72", "measured"],
        ["2300", "2.3", "projected"],
        ["1.72", "1.72", "bound"],
    ]


@pytest.mark.parametrize(("undo", "verdict"), [(50, "holds"), (200, "does not hold")])
def test_the_space_of_undo_is_judged(undo, verdict):
    def search():
        outcomes, tree = race({PLAIN_AL: 2, PLAIN_HYBRID: 1}, memory_bytes=1_000, undo_bytes=100)
        update = {"memory_bytes": 3_000, "undo_bytes": undo}
        return outcomes | {PLAIN_HYBRID: outcomes[PLAIN_HYBRID].model_copy(update=update)}, tree

    rows = [row(f"g{i}", search(), paper=paper(4, 1)) for i in range(16)]
    results = made_up.results(experiment("table2", rows, (PLAIN_AL, PLAIN_HYBRID), "table2"))
    (found,) = (
        claim.findings[PUBLISHED] for claim in claims_of([results]) if claim.kind == "space"
    )
    assert found.verdict == verdict and "its whole search 3.0 times" in found.detail


def test_a_run_is_compared_with_the_reference(tmp_path, monkeypatch):
    def results(*searches):
        rows = [row(f"g{i}", found, paper=paper(4, 1)) for i, found in enumerate(searches)]
        return made_up.results(experiment("table2", rows, (PLAIN_AL, PLAIN_HYBRID), "table2"))

    def search(speedup, **reached):
        return race({PLAIN_AL: speedup, PLAIN_HYBRID: 1}, **reached)

    (tmp_path / "box").mkdir()
    (tmp_path / "box/runs.csv").write_text(runs_csv(results(*[search(3)] * 4)))
    monkeypatch.setattr(reference, "REFERENCE", tmp_path)
    ours = results(
        search(3), search(2, nodes=1_616), search(3.3, size=9), search(9, status="limit")
    )
    matches = reference.matches_of(ours)
    assert reference.summary_of(matches) == (
        "Beside our reference run: 4 of 6 answers and 4 of 6 node counts the same, speed-ups "
        "within 1.5× (half within 1.1×)."
    )
    assert "g1, al-plain" in reference.grid_of(matches).notes[-1]


def test_the_reference_that_we_ship_is_found():
    assert ",p_hat700-2," in reference.reference_text()
