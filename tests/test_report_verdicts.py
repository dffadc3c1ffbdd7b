"""Each verdict, driven both ways by made-up records."""

import made_up
import pytest
from made_up import AL, AM, BITSET, FOLD, HYBRID, TWIN, experiment, outcome, paper, race, row

from hybridbench.harness.analysis.claims import claims_of
from hybridbench.harness.analysis.growth import curves_of
from hybridbench.harness.report.tables.terminal import verdict_text


def claim(words, *experiments):
    (found,) = [c for c in claims_of([made_up.results(*experiments)]) if words in c.statement]
    return found


def table(role, speedups, noise=0.02):
    """The paper's speed-ups are 4, 5, 6, ... A speed-up of None was not run."""
    rows = [
        row(
            f"g{place}",
            *([race({AL: speedup, HYBRID: 1}, noise=noise)] if speedup else []),
            paper=paper(4 + place, 1),
        )
        for place, speedup in enumerate(speedups)
    ]
    return experiment(role, rows, role=role)


@pytest.mark.parametrize(
    ("speedups", "verdict"),
    [
        ([2.2, 3, 9], "holds"),
        ([1.8, 3, 9], "partly"),
        ([1.8, 0.7, 3, 9], "partly"),
        ([1.8, 0.7, 9], "does not hold"),
        ([3, 3], "not enough data"),
        ([3, 3, 3, None, None, None], "holds"),
        ([3, 3, 3, None, None, None, None], "not enough data"),
    ],
)
def test_twice_as_fast(speedups, verdict):
    assert claim("twice", table("table2", speedups)).verdict == verdict


def test_a_row_too_close_to_call_counts_for_neither_side():
    found = claim("twice", table("table2", [1.99, 3, 3, 3], noise=0.1))
    assert found.verdict == "holds"
    assert found.figure.startswith("3 of 3 rows reach 2× (1 more too close to call)")


@pytest.mark.parametrize("role", ["table2", "table4", "table5"])
@pytest.mark.parametrize(
    ("speedups", "verdict"),
    [([4.5, 5, 30], "holds"), ([3, 5, 5], "partly"), ([3, 3, 5], "does not hold")],
)
def test_the_range_of_a_table(role, speedups, verdict):
    found = claim(f"(Table {role[-1]})", table(role, speedups))
    assert (found.verdict, "4.0 to 6.0 times" in found.statement) == (verdict, True)


def test_bounds_and_unprinted_rows_do_not_set_the_range():
    figures = [paper(4, 1), paper(6, 1), paper(2, 1, relations=">="), paper(3, 1, printed=False)]
    rows = [row(f"g{i}", race({AL: 3.5, HYBRID: 1}), paper=p) for i, p in enumerate(figures)]
    found = claim("(Table 2)", experiment("table2", rows, role="table2"))
    assert found.figure.startswith("0 of 3 rows reach 4.0×")


@pytest.mark.parametrize(("whole", "verdict"), [(300, "holds"), (150, "does not hold")])
def test_a_stopped_row_counts_with_its_projection(whole, verdict):
    start = {AL: 450 / whole - 0.1, HYBRID: 1}  # on the other side of 2
    rows = [row(name, race(start, {AL: whole, HYBRID: 100}), paper=paper(4, 1)) for name in "abc"]
    found = claim("twice", experiment("table4", rows, role="table4"))
    assert (found.verdict, "3 projected" in found.detail) == (verdict, True)


def folding(regular, *pairs):
    """Pairs of seconds without and with folding. A negative time stopped there."""

    def search(name, seconds):
        return race({name: abs(seconds)}, status="no" if seconds > 0 else "limit", size=None)

    rows = [
        row("g", search(HYBRID, plain), search(FOLD, folded), k=k, regular=regular)
        for k, (plain, folded) in enumerate(pairs)
    ]
    return experiment("rows", rows, (HYBRID, FOLD), "table3" if regular else "folding")


@pytest.mark.parametrize(
    ("pairs", "verdict"),
    [
        ([(9, 1), (2, 1), (-3, 1)], "holds"),
        ([(9, 1), (2, 1), (1, -3)], "partly"),
        ([(1, 1.2), (1, 2), (9, 1)], "does not hold"),
        ([(9, 1), (9, 1), (-3, -1), (-1, 3), (3, -1)], "not enough data"),
    ],
)
def test_folding_wins_on_regular_graphs(pairs, verdict):
    assert claim("Folding wins", folding(True, *pairs)).verdict == verdict
    assert claim("Folding wins", folding(False, *pairs)).verdict == "not enough data"


@pytest.mark.parametrize(
    ("pairs", "verdict"),
    [
        ([(1, 1.9), (1, 1), (5, 1)], "holds"),
        ([(1, 2.1), (1, 1), (5, 1)], "partly"),
        ([(1, 2.1), (1, -3), (5, 1)], "does not hold"),
    ],
)
def test_folding_is_cheap_elsewhere(pairs, verdict):
    assert claim("Folding costs", folding(False, *pairs)).verdict == verdict


def one_cell_costing(cell, cost):
    def costs(operation, name, n, d):
        claimed = made_up.cost_as_claimed(operation, name, n, d)
        return cost(n, d) if (operation, name) == cell else claimed

    return costs


@pytest.mark.parametrize(
    ("cost", "verdict"),
    [
        (made_up.cost_as_claimed, "holds"),
        (lambda *_: 3.0, "holds"),
        (one_cell_costing(("vertex deletion", "am"), lambda n, d: n * d), "holds"),
        (one_cell_costing(("vertex deletion", "hybrid"), lambda n, d: d * d), "partly"),
        (one_cell_costing(("adjacency query", "hybrid"), lambda n, d: max(d, 32)), "partly"),
        (one_cell_costing(("adjacency query", "al"), lambda n, d: n), "partly"),
        (lambda operation, name, n, d: n * n, "does not hold"),
    ],
)
def test_growth_rates(cost, verdict):
    assert claim("Table 1", made_up.operations(cost)).verdict == verdict


def test_one_slow_point_leaves_a_cell_undecided():
    spike = one_cell_costing(("adjacency query", "hybrid"), lambda n, d: 30 if d == 256 else 10)
    found = claim("Table 1", made_up.operations(spike))
    assert found.figure == "5 of 5 cells stay within their bound (1 more too close to call)."


def test_times_that_the_clock_cannot_resolve_show_no_growth():
    tiny = one_cell_costing(("adjacency query", "hybrid"), lambda n, d: d / 500)
    assert claim("Table 1", made_up.operations(tiny)).verdict == "holds"


def test_two_points_fit_no_growth():
    short = made_up.operations(made_up.cost_as_claimed, sizes=(1, 2))
    assert claim("Table 1", short).verdict == "not enough data"


def test_exponents_are_recovered():
    results = made_up.results(made_up.operations(lambda _, __, n, d: 3 * n**0.5 * d**2))
    curve = curves_of(results, results.experiments[0])[0]
    assert (curve.exponent("n"), curve.exponent("d")) == pytest.approx((0.5, 2))


def answers(role, *proofs):
    """The paper says 10 on each row, and only the proof knows better."""
    stopped = race({AL: 2, HYBRID: 1}, status="limit", size=None)
    rows = [
        row(f"g{place}", stopped, paper=paper(4, 1, answer=10), proof=(None, proof))
        for place, proof in enumerate(proofs)
    ]
    return experiment(role, rows, role=role)


RIGHT, WRONG = outcome(1, size=10), outcome(1, size=9)


@pytest.mark.parametrize(
    ("proofs", "verdict"),
    [
        ([RIGHT, RIGHT, RIGHT], "holds"),
        ([RIGHT, RIGHT, WRONG], "partly"),
        ([RIGHT, RIGHT, outcome(1, "limit", size=9, lower_bound=2)], "partly"),
        ([RIGHT, WRONG, outcome(1, "limit", size=20, lower_bound=11)], "does not hold"),
        ([RIGHT, RIGHT, outcome(1, "limit", size=10, lower_bound=9)], "not enough data"),
    ],
)
def test_the_answers(proofs, verdict):
    assert claim("answers", answers("table2", *proofs)).verdict == verdict


def test_other_random_graphs_cannot_refute_an_answer():
    found = claim("answers", answers("table2", *[RIGHT] * 3), answers("table4", WRONG, RIGHT))
    assert (found.verdict, "the same on 1 of 2 rows" in found.detail) == ("holds", True)


def test_rows_spread_over_machines_are_judged_together():
    first = made_up.results(table("table2", [3, 3, None, None]), name="first")
    second = made_up.results(table("table2", [None, None, 3, 3]), name="second")
    assert claims_of([first])[0].verdict == "not enough data"
    assert claims_of([first, first])[0].verdict == "not enough data"
    assert claims_of([first, second])[0].verdict == "holds"


def control(ratio):
    rows = [row("g", race({HYBRID: ratio, TWIN: 1}))]
    return experiment("control", rows, (HYBRID, TWIN), "control")


def test_users_experiments_get_no_verdict():
    own = experiment("own", [row("g", race({AL: 2, HYBRID: 1}))])
    assert verdict_text([made_up.results(own, control(1))]) == ""


@pytest.mark.parametrize(("ratio", "noisy"), [(1.02, False), (1.04, True), (0.96, True)])
def test_the_verdict_warns_of_a_noisy_control(ratio, noisy):
    text = verdict_text([made_up.results(table("table2", [1, 1, 1]), control(ratio))])
    assert "2 do not hold and 6 have not enough data" in text
    assert ("noisy" in text) == noisy


def test_the_fastest_representation_is_named():
    columns = (AL, AM, HYBRID, BITSET)
    times = [(4, 3, 1, 2), (4, 3, 3, 1), (4, 3, 2, 1)]
    rows = [row("g", race(dict(zip(columns, seconds, strict=True)))) for seconds in times]
    text = verdict_text([made_up.results(experiment("all", rows, columns, "representations"))])
    assert "on 1 of 3 rows, bitset on 2; at worst hybrid is 3.00 times" in text
