"""What a first-time reader meets: the three replies, the brief tables, sweeps and the map."""

import made_up
import pytest
from made_up import AL, BITSET, HYBRID, PLAIN_AL, PLAIN_HYBRID, column, experiment, paper, race, row

from hybridbench.harness.analysis.claims import claims_of
from hybridbench.harness.analysis.replies import replies_of
from hybridbench.harness.analysis.row_summaries import summaries_of
from hybridbench.harness.analysis.sweeps import series_of
from hybridbench.harness.report.plots import winners
from hybridbench.harness.report.plots.palette import colours_of
from hybridbench.harness.report.plots.selection import race_plots
from hybridbench.harness.report.tables.brief import grids_of
from hybridbench.harness.report.tables.terminal import verdict_text

SHRINKING = "paper/shrinking"
COLUMNS = [
    column(PLAIN_AL),
    column(PLAIN_HYBRID),
    column(AL, over=AL),
    column(HYBRID, over=AL),
    column(SHRINKING, over=HYBRID),
    column(f"{PLAIN_AL}+literal", over=f"{PLAIN_AL}+literal"),
    column(f"{PLAIN_HYBRID}+literal", over=f"{PLAIN_AL}+literal"),
]


def table(role, plain=4, tuned=1.5, best=5, projected=False):
    """The paper has a speed-up of 4 on every row, and one more row is not printed."""
    seconds = {PLAIN_AL: 2 * plain, PLAIN_HYBRID: 2, AL: tuned, HYBRID: 1, SHRINKING: 1 / best}
    columns = COLUMNS[:5] if role == "table2" else COLUMNS
    seconds |= {f"{name}+literal": 9 * seconds[name] for name in (PLAIN_AL, PLAIN_HYBRID)}
    whole = {name: 600 * time for name, time in seconds.items()} if projected else None
    rows = [
        row(f"{role} g{i}", race(seconds, whole), paper=paper(4, 1, printed=i < 8))
        for i in range(9)
    ]
    return experiment(role, rows, columns, role)


def replies(*tables):
    machines = [made_up.results(*tables)]
    return replies_of(machines, claims_of(machines))


@pytest.mark.parametrize(
    ("plain", "tuned", "best", "wanted"),
    [
        ((4, 4, 4), 4, 5, ["Yes, on the 3 of 4", "Yes.", "Shrinking."]),
        ((4, 1.5, 4), 1.5, 5, ["Partly, on the 3 of 4", "Only in part.", "Shrinking."]),
        ((1, 1, 1), 0.9, 5, ["No, on the 3 of 4", "No.", "Shrinking."]),
        (
            (1.5, 1.5, 1.5),
            0.9,
            0.5,
            ["No, on the 3 of 4", "Only in part.", "Tuned adjacency lists."],
        ),
    ],
)
def test_the_replies_follow_the_records(plain, tuned, best, wanted):
    roles = ("table2", "table4", "table5")
    found = replies(*(table(r, gain, tuned, best) for r, gain in zip(roles, plain, strict=True)))
    assert [r.short.removesuffix(" tables with enough data.") for r in found] == wanted


def test_the_third_reply_gives_each_tables_mean_and_marks_projections():
    *_, best = replies(table("table2", best=6), table("table4", best=3, projected=True))
    assert "on 16 of 16 rows (8 finished, 8 projected)" in best.evidence
    assert "6.00× in Table 2 and ≈3.0× in Table 4" in best.evidence


def test_the_tuned_pair_alone_answers_only_the_second_question():
    rows = [row(f"g{i}", race({AL: 4, HYBRID: 1}), paper=paper(4, 1)) for i in range(4)]
    first, second, third = replies(experiment("table2", rows, role="table2"))
    assert first.short == third.short == "Not enough data." and second.short.startswith("Yes")


def test_the_verdicts_and_replies_fit_one_screen(monkeypatch):
    monkeypatch.setenv("COLUMNS", "110")
    tables = [table(role, projected=True) for role in ("table2", "table4", "table5")]
    assert len(verdict_text([made_up.results(*tables)]).splitlines()) <= 25


def test_a_table_first_shows_its_printed_rows_in_the_papers_layout():
    found = table("table2", projected=True)
    first, second, unprinted, detail = grids_of(made_up.results(found), found[0])
    assert [len(grid.lines) for grid in (first, second, unprinted, detail)] == [8, 8, 1, 9]
    assert first.opening.startswith("Verdict: reproduced. Ours is ≈4.0× against the paper's 4.0×")
    assert [(c.group, c.label, c.cells[0].in_one_line) for c in first.columns[4:]] == [
        ("The paper's times", "al-plain", "4 s"),
        ("The paper's times", "hybrid-plain", "1 s"),
        ("Our times", "al-plain", "≈ 80 min"),
        ("Our times", "hybrid-plain", "≈ 20 min"),
        ("Speed-up", "the paper's", "4.0×"),
        ("Speed-up", "ours", "≈ 4.0×"),
    ]
    assert [(c.label, c.cells[0].in_one_line) for c in second.columns[1:]] == [
        ("hybrid over al", "≈ 1.5× (≈ 15 min / ≈ 10 min)"),
        ("shrinking over hybrid", "≈ 5.0× (≈ 10 min / ≈ 2.0 min)"),
    ]


@pytest.mark.parametrize(("low", "text"), [(26, "≈ 42 s"), (4, "≈ 4.0–67 s")])
def test_a_vague_estimate_is_shown_as_its_range(low, text):
    outcomes, tree = race({AL: 2, HYBRID: 1}, {AL: 42, HYBRID: 21})
    tree.projection.seconds[AL] = tree.projection.seconds[AL].model_copy(update={"low": low})
    found = experiment("own", [row("g", (outcomes, tree))])
    columns = {c.label: c for c in reversed(grids_of(made_up.results(found), found[0])[0].columns)}
    assert columns["al"].cells[0].in_one_line == text


def test_a_sweep_has_a_plot_for_each_parameter_and_keeps_its_series_apart():
    rows = [
        row(
            f"gnm n={n} p={p}",
            race({AL: n * p, HYBRID: 1}),
            seed=1,
            parameters={"vertices": n, "density": p},
        )
        for n in (120, 40, 80)
        for p in (1e-05, 0.5)
    ]
    found = experiment("own", [*rows, row("file n=1 p=0.5", race({AL: 1, HYBRID: 1}))])
    results = made_up.results(found)
    series = series_of(summaries_of(results, found[0]), "vertices")
    assert {name: [n for n, _ in points] for name, points in series} == {
        "gnm p=1e-05": [40, 80, 120],
        "gnm p=0.5": [40, 80, 120],
    }
    plots = race_plots(results, found[0], colours_of([results]))
    assert {p.name for p in plots if "-by-" in p.name} == {"own-by-vertices", "own-by-density"}


def test_the_map_names_the_winner_and_does_not_rank_a_trivial_tree(monkeypatch):
    seconds = {HYBRID: 6, BITSET: 2, SHRINKING: 1}
    searches = {
        64: race(seconds, nodes=32),
        128: race(seconds, status="limit"),
        256: race(seconds | {HYBRID: 0.999}, noise=0.1),
        512: race(seconds, nodes=32, status="limit"),
        1024: race(seconds, {name: 100 * spent for name, spent in seconds.items()}, nodes=32),
    }
    rows = [row(f"gnm n={n} p=0.1", found, seed=1, vertices=n) for n, found in searches.items()]
    found, cells = experiment("map", rows, seconds, "map"), []
    monkeypatch.setattr(winners, "_draw_cell", lambda *cell: cells.append(cell[3]))
    results = made_up.results(found)
    race_plots(results, found[0], colours_of([results]))
    assert cells == [
        ["", "only 32 nodes"],
        ["shrinking †", "2.0× bitset", "6.0× hybrid"],
        ["hybrid", "1.0× shrinking?"],
        ["", "only 32 nodes"],
        ["shrinking", "≈ 2.0× bitset", "≈ 6.0× hybrid"],
    ]
    assert "of 3 rows (1 finished, 1 projected, 1 stopped early)" in replies(found)[0].evidence
