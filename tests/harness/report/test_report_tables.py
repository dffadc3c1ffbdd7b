"""What the tables say, in the terminal and in the CSV files."""

import csv
import io
import re

import made_up
import pytest
import reported
from made_up import AL, AM, BITSET, FOLD, HYBRID, column, experiment, outcome, paper, race, row
from shared_data import ROOT

from hybridbench.harness.analysis import wording
from hybridbench.harness.report.tables import files, spreadsheets
from hybridbench.harness.report.tables.runs import runs_frame
from hybridbench.harness.report.tables.terminal import WIDTH, table_text

STOPPED = race({AL: 3.2, HYBRID: 1.6}, {AL: 7200, HYBRID: 2400}, size=12, lower_bound=7)


def parsed(text):
    return list(csv.DictReader(io.StringIO(text)))


def shown(table, grid=0):
    return reported.cells(reported.grids(table)[grid])


def runs(*tables):
    return parsed(spreadsheets.runs_csv(made_up.results(*tables)))


@pytest.mark.parametrize(
    ("seconds", "text"),
    [
        (4.12e-7, "412 ns"),
        (0.0314, "31.4 ms"),
        (59, "59.0 s"),
        (224, "3.73 min"),
        (13680, "3.80 h"),
        (604800, "7.00 days"),
        (1e20, "3.17e12 years"),
    ],
)
def test_durations_are_readable(seconds, text):
    assert wording.duration(seconds) == text


@pytest.mark.parametrize(
    ("text", "short"),
    [
        ("planted n=250 c=10 edits=14, k = 14", "planted n=250...k = 14"),
        ("a " + "long" * 9 + " z", "a longlonglo...glonglong z"),
        ("exactly twenty-six letters", "exactly twenty-six letters"),
    ],
)
def test_a_long_name_is_cut_between_words_if_one_is_near(text, short):
    assert wording.shortened(text, 26) == short


def test_a_finished_row_has_its_interval_only_in_detail():
    figures = paper(604800, 336000, relations=">=")
    table = experiment("t", [row("g", race({AL: 3, HYBRID: 1.5}, noise=0), paper=figures)])
    assert shown(table) == {
        "graph": "g", "vertices": "100", "edges": "400", "optimum": "10",
        "Time: al": "3.00 s", "Time: hybrid": "1.50 s",
        "The paper's: speed-up": "≥ 1.8×", "Speed-up over al: hybrid": "2.00×",
    }  # fmt: skip
    assert shown(table, -1)["Speed-up over al: hybrid"] == "2.00× (2.00–2.00×)"


@pytest.mark.parametrize(("low", "text"), [(26, "≈ 42 s"), (4, r"≈ 3\.\d–9\d s")])
def test_a_vague_estimate_is_shown_as_its_range(low, text):
    outcomes, tree = race({AL: 2, HYBRID: 1}, {AL: 42, HYBRID: 21})
    tree.projection.seconds[AL] = tree.projection.seconds[AL].model_copy(update={"low": low})
    assert re.fullmatch(text, shown(experiment("own", [row("g", (outcomes, tree))]))["Time: al"])


@pytest.mark.parametrize(
    ("speedups", "role", "text"),
    [
        ((2, 8), "gain", "4.00× (2 rows: 2.00–8.00×)"),
        ((2, 8, 256), "gain", "2.0× to 260× (3 rows)"),
        ((2, 8, 256), None, "16.0× (3 rows: 2.00–256×)"),
    ],
)
def test_a_table_ends_with_the_mean_unless_a_study_spreads_widely(speedups, role, text):
    rows = [row(f"g{speedup}", race({AL: speedup, HYBRID: 1})) for speedup in speedups]
    foot = reported.cells(reported.grids(experiment("t", rows, role=role))[0], len(rows))
    assert (foot["graph"], foot["Speed-up over al: hybrid"]) == ("geometric mean", text)


def test_a_users_table_ends_with_each_contenders_wins_and_memory():
    def using(search, al, hybrid):
        outcomes, tree = search
        sizes = {AL: al, HYBRID: hybrid}
        return {
            n: o.model_copy(update={"memory_bytes": sizes[n]}) for n, o in outcomes.items()
        }, tree

    rows = [
        row("a", using(race({AL: 2, HYBRID: 1}), 5_000, 2_500_000)),
        row("b", using(race({AL: 1, HYBRID: 3}), 7_000, 9_000)),
        row("ahead at first", race({AL: 1, HYBRID: 2}, {AL: 900, HYBRID: 300})),
        row("no rival", race({AL: 1})),
        row("not run"),
    ]
    found = experiment("t", rows)
    foot = [reported.cells(reported.grids(found)[0], place) for place in (-2, -1)]
    assert [(line["Time: al"], line["Time: hybrid"]) for line in foot] == [
        ("1 of 3", "2 of 3 (1 estimated)"),
        ("7.00 kB", "2.50 MB"),
    ]
    text = table_text(made_up.results(found), found[0])
    assert re.search(r"rows won +1 of 3 +2 of 3", text) and "2.50 MB" in text


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        ({}, "al-published and hybrid-published."),
        ({"problem": "ds"}, "hybrid-published, each with `reading: literal`."),
        ({"role": "representations"}, None),
        ({"columns": (AL, BITSET)}, None),
        ({"columns": (AL, HYBRID, "paper/al-published", "paper/hybrid-published")}, None),
    ],
)
def test_the_default_pair_is_said_to_be_the_tuned_one(shape, words):
    notes = reported.grids(experiment("t", [row("g", race({AL: 2}))], **shape))[0].notes
    assert [note.endswith(words) for note in notes] == ([True] if words else [])


def test_the_summary_has_the_swept_parameters_and_the_spread_over_seeds():
    rows = [
        row("gnm", race({AL: al, HYBRID: 2}), seed=al, parameters={"vertices": 100, "density": p})
        for p, times in ((0.03, (4, 16, 10)), (0.5, (6,)))
        for al in times
    ]
    first, second = reported.spreadsheet(experiment("t", rows), files.SUMMARY)
    names = ("density", "repeats", "al_seconds_min", "al_seconds_max", "hybrid_speedup_max")
    assert [first[name] for name in names] == ["0.03", "3", "4", "16", "8"]
    assert [second[name] for name in names] == ["0.5", "1", "", "", ""]


def test_the_bounds_of_several_seeds_are_whole_numbers_that_hold_for_each():
    rows = [
        row("g", race({AL: 1, HYBRID: 1}, status="limit", size=size, lower_bound=lower), seed=size)
        for lower, size in ((3, 5), (4, 6), (4, 7))
    ]
    assert reported.cells(reported.grids(experiment("t", rows))[0])["optimum"] == "3 to 7†"


def test_a_row_has_finished_if_all_that_the_profile_runs_has():
    rows = [row(name, race({HYBRID: 1}), left_out=left) for name, left in (("g", [AL]), ("h", []))]
    table = experiment("t", rows, (AL, column(HYBRID, over=HYBRID)))
    assert [line["status"] for line in reported.spreadsheet(table)] == ["finished", "stopped"]
    assert shown(table)["Time: al"] == "too slow"


def test_stopped_and_projected_values_are_marked_and_kept_apart():
    table = experiment("t", [row("g", STOPPED)])
    assert (shown(table)["optimum"], shown(table)["Speed-up over al: hybrid"]) == (
        "7 to 12†",
        "≈ 3.0×",
    )
    assert re.fullmatch(r"≈ 2\.0 h \(\d\d min–\d\.\d h\)", shown(table, -1)["Time: al"])
    start = experiment("t", [row("g", race({AL: 3.2, HYBRID: 1.6}, status="limit"))])
    assert shown(start)["Speed-up over al: hybrid"] == "2.00×†"
    assert shown(start, -1)["Time: al"] == "> 3.20 s† (2.00 ms/node)"
    (line,) = reported.spreadsheet(table)
    expected = {
        "status": "stopped", "answer": "", "al_seconds": "", "al_stopped_at_seconds": "3.2",
        "hybrid_speedup": "2", "hybrid_speedup_basis": "per_node",
        "projected_al_seconds": "7200", "projected_hybrid_speedup": "3",
    }  # fmt: skip
    assert {name: line[name] for name in expected} == expected


def test_different_trees_are_never_compared_by_the_node():
    searches = [race({name: 3}, status="limit") for name in (HYBRID, FOLD)]
    table = experiment("t", [row("g", *searches)], (HYBRID, column(FOLD, "fold")))
    cells = shown(table)
    assert cells["Time: hybrid"] == cells["Time: fold"] == "> 3.00 s†"
    assert "Speed-up over hybrid: fold" not in cells
    assert reported.spreadsheet(table)[0]["fold_ns_per_node"] == ""


@pytest.mark.parametrize(
    ("k", "proof", "answer"),
    [
        (35, (None, outcome(1, size=36)), "no"),
        (36, (None, outcome(1, size=36)), "yes"),
        (35, (35, outcome(1, "no", size=None)), "no"),
        (35, (None, outcome(1, "limit", size=40, lower_bound=36)), "no"),
        (
            35,
            (None, outcome(1, "limit", size=36, lower_bound=35)),
            "not known† (the optimum is 35 to 36)",
        ),
        (35, None, "not known†"),
    ],
)
def test_an_answer_is_shown_only_if_proved(k, proof, answer):
    stopped = race({AL: 2, HYBRID: 1}, status="limit", size=None)
    assert shown(experiment("t", [row("g", stopped, k=k, proof=proof)]))["answer"] == answer


def seeded(*others):
    searches = [race({AL: 2, HYBRID: 1}, size=10), race({AL: 8, HYBRID: 1}, size=11), *others]
    return [row("g", search, seed=seed) for seed, search in enumerate(searches)]


def test_seeds_share_a_line_with_their_mean_and_spread():
    table = experiment("t", [*seeded(), row("g", error="out of memory", seed=2)])
    cells = shown(table)
    assert (cells["graph"], cells["optimum"]) == ("g (mean of 2 of 3 seeds)", "10.5 (± 0.7)")
    assert cells["Time: al"] == "5.00 s (2.0–8.0 s)"
    assert cells["Speed-up over al: hybrid"] == "4.00× (2.00–8.00×)"
    assert [line["seed"] for line in runs(table)] == ["0", "0", "1", "1", "2", "2"]


def test_one_stopped_seed_marks_the_whole_line():
    (line,) = reported.spreadsheet(experiment("t", seeded(STOPPED)))
    assert (line["al_seconds"], line["answer"], line["status"]) == ("", "", "stopped")
    assert float(line["projected_al_seconds"]) == pytest.approx((2 + 8 + 7200) / 3)
    assert float(line["projected_hybrid_speedup"]) == pytest.approx((2 * 8 * 3) ** (1 / 3))


def test_runs_has_a_line_for_each_contender_proof_and_failure():
    rows = [
        row(
            "good", race({AL: 2, HYBRID: 1}, status="no", size=None), k=5, proof=(None, outcome(1))
        ),
        row("bad", error="out of memory"),
        row("later"),
    ]
    names = ("graph", "k", "algorithm", "representation", "status", "size", "nodes", "error")
    assert [tuple(line[name] for name in names) for line in runs(experiment("t", rows))] == [
        ("good", "5", "paper", "al", "no", "", "1600", ""),
        ("good", "5", "paper", "hybrid", "no", "", "1600", ""),
        ("good", "", "modern", "", "optimal", "10", "1600", ""),
        ("bad", "", "paper", "al", "failed", "", "", "out of memory"),
        ("bad", "", "paper", "hybrid", "failed", "", "", "out of memory"),
    ]
    assert [line["status"] for line in reported.spreadsheet(experiment("t", rows))] == [
        "finished", "failed", "not run"
    ]  # fmt: skip


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(1)", "\t=1", " =1"])
def test_a_formula_stays_text_in_a_spreadsheet(name):
    table = experiment("t", [row(name, race({AL: 2, HYBRID: 1}))], (column(AL, name), HYBRID))
    text = f"'{name.strip()}"
    assert runs(table)[0]["graph"] == runs(table)[0]["contender"] == text
    assert reported.spreadsheet(table)[0][f"{text}_seconds"] == "2"


def test_the_frame_keeps_text_and_integers_as_they_are():
    nodes = 2**53 + 1
    rows = [row("=1+1", race({AL: 2, HYBRID: 1}, nodes=nodes)), row("bad", error="a\nb")]
    table = experiment("t", rows)
    frame = runs_frame([made_up.results(table)])
    assert list(frame.columns) == list(runs(table)[0])
    assert (frame["graph"][0], frame["nodes"][0], frame["error"][2]) == ("=1+1", nodes, "a\nb")
    assert runs(table)[0]["nodes"] == str(nodes)


def test_a_wide_table_fits_the_terminal_and_loses_no_contender():
    names = [AL, AM, HYBRID, BITSET, *(f"paper/plug-in-{number}" for number in range(6))]
    seconds = {name: 1.0 + place for place, name in enumerate(names)}
    search = race(seconds, {name: 1e3 * time for name, time in seconds.items()})
    table = experiment("t", [row("long-" * 40, search), row("\x1b[2Jred\u202e", search)], names)
    text = table_text(made_up.results(table), table[0])
    assert max(map(len, text.splitlines())) <= WIDTH
    assert all(line.isascii() and line.isprintable() for line in text.splitlines())
    assert text.count("plug-in-5") == 2  # its time and its speed-up


@pytest.mark.parametrize(
    ("status", "cells", "answer"),
    [("complete", ("1,234", "9"), "1234"), ("limit", ("at least 1,234†", "at least 9†"), "")],
)
def test_a_counting_problem_answers_with_its_count(status, cells, answer):
    search = race({AL: 2, HYBRID: 1}, status=status, size=9, count=1234, checksum="0a")
    table = experiment("t", [row("g", search)], role="extension", problem="mce")
    assert (shown(table)["count"], shown(table)["largest size"]) == cells
    names = ("answer", "count", "largest", "lower_bound", "upper_bound")
    assert [reported.spreadsheet(table)[0][name] for name in names] == [answer, "1234", "9", "", ""]
    assert {(line["count"], line["checksum"]) for line in runs(table)} == {("1234", "0a")}


@pytest.mark.parametrize(("proof", "unchecked"), [(None, "yes"), ((None, outcome(1)), "no")])
def test_runs_marks_an_external_claim_that_nothing_proved(proof, unchecked):
    claimed = {"other": outcome(1, nodes=None)}, None
    rows = [row("g", claimed, race({AL: 1}, status="limit"), proof=proof)]
    lines = runs(experiment("t", rows, ["other", AL]))
    assert [line["unchecked"] for line in lines[:2]] == [unchecked, ""]


def test_a_later_failure_is_told_and_does_not_fail_the_row():
    table = experiment("t", [row("g", race({AL: 2, HYBRID: 1}))])
    results = made_up.results(table)
    results.of(table[0], table[0].rows[0]).later_errors[AL] = "a later attempt failed: killed"
    (line,) = parsed(reported.csv_files(results)["t.csv"])
    assert (line["status"], line["error"]) == ("finished", "a later attempt failed: killed")
    assert "\ng: a later attempt failed: killed" in table_text(results, table[0])


def test_a_split_row_says_so():
    outcomes, tree = race({AL: 2, HYBRID: 1})
    table = experiment("t", [row("g", (outcomes, tree.model_copy(update={"pieces": 7})))])
    assert "added up: g (7 pieces)" in reported.grids(table)[-1].notes[0]
    assert [line["pieces"] for line in runs(table)] == ["7", "7"]


def test_every_csv_column_is_documented_and_no_other():
    race_table = experiment(
        "t",
        [row("g", STOPPED, paper=paper(4, 1), renumbering=1), *seeded()],
        (column(AL, "LABEL"), column(HYBRID, "LABEL")),
        problem="mce",
    )
    table1 = made_up.operations(made_up.cost_as_claimed)
    written = {
        "runs.csv": set(runs(race_table)[0]),
        "EXPERIMENT.csv": set(reported.spreadsheet(race_table)[0]),
        "table1.csv": {
            re.sub("^(am|al|hybrid)_", "NAME_", name) for name in reported.spreadsheet(table1)[0]
        },
        "table1-sweeps.csv": set(reported.spreadsheet(table1, files.SWEEPS)[0]),
    }
    manual = (ROOT / "docs" / "results-files.md").read_text(encoding="utf-8")
    sections = dict(section.split("\n", 1) for section in manual.split("\n## "))
    for file, columns in written.items():
        first_cells = re.findall(r"^\| (`.*?) \|", sections[file], re.MULTILINE)
        assert set(re.findall("`(.*?)`", " ".join(first_cells))) == columns
