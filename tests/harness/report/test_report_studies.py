"""Baselines, renumberings, unchecked claims, and the studies of the gain, on made-up records."""

import csv

import made_up
import pytest
from made_up import (
    AL,
    FOLD,
    HYBRID,
    PLAIN_AL,
    PLAIN_HYBRID,
    column,
    experiment,
    outcome,
    paper,
    race,
    row,
)

from hybridbench.harness.analysis import studies
from hybridbench.harness.analysis.claims import claims_of
from hybridbench.harness.analysis.row_summaries import summaries_of
from hybridbench.harness.report.tables import operations
from hybridbench.harness.report.tables.brief import brief_grids
from hybridbench.harness.report.tables.experiments import grid_of
from hybridbench.harness.report.tables.markdown import markdown_of
from hybridbench.harness.report.tables.spreadsheets import races_csv


def shown(found):
    """The table's text, its first line in the CSV file, and its first line as numbers."""
    results, table = made_up.results(found), found[0]
    line = next(csv.DictReader(races_csv(results, table).splitlines()))
    return markdown_of(grid_of(results, table)), line, summaries_of(results, table)[0]


def test_each_speedup_is_over_its_own_baseline():
    columns = [column(PLAIN_AL), column(PLAIN_HYBRID), column(AL, over=AL), column(HYBRID, over=AL)]
    rows = [row("g", race({PLAIN_AL: 12, PLAIN_HYBRID: 4, AL: 3, HYBRID: 2}))]
    text, line, _ = shown(experiment("own", rows, columns))
    assert (float(line["hybrid-plain_speedup"]), float(line["hybrid_speedup"])) == (3, 1.5)
    assert "al_speedup" not in line and "speed-up over al: hybrid" in text


def renumbered(*seconds):
    """Folding takes 1 s each time. Without it, a negative time stopped there."""
    rows = [
        row(
            "g",
            race({HYBRID: abs(time)}, status="yes" if time > 0 else "limit"),
            race({FOLD: 1}, status="yes"),
            k=10,
            renumbering=seed,
        )
        for seed, time in enumerate(seconds)
    ]
    return shown(experiment("own", rows, (column(HYBRID, "plain"), column(FOLD, "fold"))))


@pytest.mark.parametrize(
    ("seconds", "spread"), [((-1, -2, 4), "(> 1.0 s to > 4.0 s)"), ((-2, -2, -2), "(each > 2.0 s)")]
)
def test_a_range_that_begins_at_a_stopped_search_begins_with_a_bound(seconds, spread):
    assert spread in renumbered(*seconds)[0].replace("&gt;", ">").replace("\\", "")


def test_renumberings_give_the_median_and_the_range():
    text, line, summary = renumbered(0.5, 2, 3, 4, -90)
    assert "5 renumberings" in text and "3.00 s (500 ms to > 90 s)" in text.replace(
        "&gt;", ">"
    ).replace("\\", "")
    wanted = {
        "plain_seconds": 3,
        "plain_min_seconds": 0.5,
        "plain_max_seconds": 90,
        "plain_stopped_renumberings": 1,
        "fold_speedup": 3,
        "fold_speedup_low": 0.5,
        "fold_speedup_high": 90,
    }
    assert {name: float(line[name]) for name in wanted} == wanted
    assert (line["fold_speedup_basis"], line["answer"]) == ("total", "yes")
    assert summary.compare(HYBRID, FOLD).reaches(1) is None


def test_a_median_among_stopped_searches_is_a_bound():
    _, line, summary = renumbered(2, -4, -4, -4, 3)
    assert (line["plain_seconds"], line["plain_stopped_at_seconds"]) == ("", "4")
    assert (line["fold_speedup"], line["fold_speedup_basis"]) == ("4", "at_least")
    assert summary.compare(HYBRID, FOLD).reaches(1) is True


@pytest.mark.parametrize(
    ("k", "status", "size", "answer"), [(5, "no", None, "no"), (None, "optimal", 100, "100")]
)
def test_an_external_solvers_word_alone_proves_nothing(k, status, size, answer):
    claimed = {"external/all": outcome(1, status, size, lower_bound=100, nodes=None)}, None
    text, line, _ = shown(experiment("own", [row("g", claimed, k=k)], ["external/all"]))
    assert f"{answer}?" in text and "nothing checked" in text
    assert (line["answer"], line["lower_bound"], line["unchecked_answer"]) == ("", "0", answer)

    proof = (None, outcome(1, size=100))
    text, line, _ = shown(
        experiment("own", [row("g", claimed, k=k, proof=proof)], ["external/all"])
    )
    assert "nothing checked" not in text and (line["answer"], line["unchecked_answer"]) == (
        answer,
        "",
    )


def test_a_projection_from_an_unproved_solution_is_an_upper_estimate():
    outcomes, tree = race({AL: 2, HYBRID: 1}, {AL: 200, HYBRID: 100})
    projection = tree.projection.model_copy(update={"upper_estimate": True})
    rows = [row("g", (outcomes, tree.model_copy(update={"projection": projection})))]
    text, line, _ = shown(experiment("own", rows))
    assert "3.3 min (upper estimate)" in text and line["projection"] == "upper estimate"


def test_the_two_factors_multiply_to_the_gain():
    seconds = {PLAIN_AL: 16, studies.INDEX_ALONE: 8, studies.UNDO_ALONE: 16, PLAIN_HYBRID: 2}
    results = made_up.results(experiment("own", [row("g", race(seconds))], seconds, "gain"))
    (gain,) = studies.gains_of(results)
    assert (gain.index_factor, gain.undo_factor) == pytest.approx((4, 2))
    assert "index matrix gives 4.00×, or 67%" in studies.gain_sentences(results)[0]


@pytest.mark.parametrize(
    ("theirs", "ending"), [(30, "the gap is unexplained."), (11, "of that: marks.")]
)
def test_a_gap_is_unexplained_unless_a_reading_closes_it(theirs, ending):
    seconds = {
        PLAIN_AL: 3,
        PLAIN_HYBRID: 1,
        "paper/al-linked": 5,
        f"{PLAIN_AL}+marks": 20,
        f"{PLAIN_HYBRID}+marks": 2,
    }
    rows = [row("g", race(seconds), paper=paper(theirs, 1))]
    (sentence,) = studies.reading_sentences(
        made_up.results(experiment("own", rows, seconds, "readings"))
    )
    assert "3.00× (lean), 5.00× (al-linked), 10.0× (marks)" in sentence and sentence.endswith(
        ending
    )


@pytest.mark.parametrize(
    ("times", "verdict"),
    [
        ([2, 2, 2], "The colour sets are not needed, in plain builds of Vertex Cover with folding"),
        ([3.05, 3.05, 3.05], "are not needed"),
        ([2, 4, 6], "The colour sets are needed for speed"),
        ([2, 2], "not enough data"),
    ],
)
def test_an_extension_is_needed_if_growing_is_slower_without_it(times, verdict):
    pair = "fold/hybrid-plain", "fold/growing"
    races = [race(dict(zip(pair, (3, time), strict=True)), memory_bytes=5000) for time in times]
    found = experiment("grows", [row(f"g{i}", r) for i, r in enumerate(races)], pair, "growing")
    (grid,) = brief_grids(made_up.results(found), found[0])
    assert verdict in grid.lead and "| 5.00 kB | 5.00 kB |" in markdown_of(grid)


def test_our_own_operations_stand_beneath_table_1_and_count_in_no_verdict():
    alone, both = (
        made_up.results(made_up.operations(made_up.cost_as_claimed, ours=ours))
        for ours in ((), ("al-plain", "growing"))
    )
    papers, ours = operations.grids_of(both, both.experiments[0])
    assert [papers] == operations.grids_of(alone, alone.experiments[0])
    assert "vertex addition (ours)" in markdown_of(ours) and "growing: ns" in markdown_of(ours)
    assert claims_of([both]) == claims_of([alone])
