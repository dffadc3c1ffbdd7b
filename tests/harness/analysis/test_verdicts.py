"""Each verdict, driven both ways by made-up records."""

import re

import made_up
import pytest
from made_up import (
    AL,
    AM,
    BITSET,
    FOLD,
    GROWTH,
    HYBRID,
    PLAIN_AL,
    PLAIN_HYBRID,
    TWIN,
    experiment,
    outcome,
    paper,
    race,
    row,
)

from hybridbench.harness.analysis.claims import claims_of, table_claim
from hybridbench.harness.analysis.growth import curves_of
from hybridbench.harness.analysis.row_summaries import summaries_of
from hybridbench.harness.analysis.wording import factor
from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.model.tables import PROGRAMS, PUBLISHED, TABLES, TUNED, Printed
from hybridbench.harness.report.build import write_report
from hybridbench.harness.report.tables.terminal import verdict_text
from hybridbench.harness.store.folders import load_results

PRINTED = paper(9, 1)


def claim(words, *experiments, program=TUNED):
    (found,) = [c for c in claims_of([made_up.results(*experiments)]) if words in c.statement]
    return found.findings.get(program) or found.findings[None]


def table(role, speedups, noise=0.02, theirs=4, printed=True):
    """A speed-up of None was not run."""
    rows = [
        row(
            f"{role} g{place}",
            *([race({AL: speedup, HYBRID: 1}, noise=noise)] if speedup else []),
            paper=theirs and paper(theirs, 1, printed=printed),
        )
        for place, speedup in enumerate(speedups)
    ]
    return experiment(role, rows, role=role)


@pytest.mark.parametrize(
    ("speedups", "verdict"),
    [
        ([2.2] * 16, "holds"),
        ([0.7] + [9] * 30, "does not hold"),
        ([3] * 15, "not enough data"),
        ([0.7] * 3, "not enough data"),  # what a smoke run leaves out still counts
        ([3] * 15 + [None] * 16, "not enough data"),
    ],
)
def test_twice_as_fast(speedups, verdict):
    assert claim("twice", table("table4", speedups)).verdict == verdict


def test_rows_that_we_added_decide_nothing_and_unprinted_ones_are_not_enough():
    good = table("table4", [3] * 16)
    added = claim("twice", good, table("table5", [0.5] * 20, theirs=None))
    assert added.verdict == "holds" and "decide nothing, 0 of 20 rows" in added.detail
    assert claim("twice", good, table("table5", [0.5], printed=False)).verdict == "does not hold"
    assert claim("twice", table("table4", [3] * 20, printed=False)).verdict == "not enough data"


def test_a_row_too_close_to_call_counts_for_neither_side():
    found = claim("twice", table("table2", [1.99] + [3] * 16, noise=0.1))
    assert found.verdict == "holds"
    assert found.figure.startswith("16 of 16 rows reach 2× (1 more too close to call)")


LITERAL_AL, LITERAL_HYBRID = TABLES["table4"].pair(PUBLISHED)


def both_builds(plain, tuned):
    """The lean pair gains as much as the tuned one."""
    seconds = {LITERAL_AL: 10 * plain, LITERAL_HYBRID: 10, AL: tuned, HYBRID: 1}
    seconds |= {PLAIN_AL: 2 * tuned, PLAIN_HYBRID: 2}
    rows = [row(f"g{place}", race(seconds), paper=paper(4, 1)) for place in range(16)]
    return experiment("table4", rows, seconds, "table4")


def test_each_build_gets_its_own_verdict():
    rows = both_builds(plain=3, tuned=1.4)
    assert claim("twice", rows, program=PUBLISHED).verdict == "holds"
    assert claim("twice", rows).verdict == "does not hold"
    assert claim("(Table 4)", rows, program=PUBLISHED).verdict == "reproduced"
    assert claim("(Table 4)", rows).verdict == "smaller gain"


def test_a_pair_from_two_builds_counts_for_no_program():
    rows = [row(f"g{i}", race({PLAIN_AL: 9, HYBRID: 1}), paper=paper(4, 1)) for i in range(16)]
    mixed = experiment("table4", rows, (PLAIN_AL, HYBRID), "table4")
    assert {claim("twice", mixed, program=q).verdict for q in PROGRAMS} == {"not enough data"}


@pytest.mark.parametrize(("plain", "tuned"), [(3.0, 1.4), (1.2, 5.0)])
def test_the_page_says_what_was_measured(tmp_path, plain, tuned):
    made_up.store(tmp_path, both_builds(plain, tuned))
    page = " ".join(write_report(tmp_path, load_results(tmp_path)).read_text().split())
    means = re.findall(r"(?:s rows|tuned, \S+)\. The geometric mean is ([\d.]+)×", page)
    assert list(map(float, means)) == [plain, tuned, tuned]
    short = re.findall(r'<p class="short">(\w+)', page)[:2]
    assert short == (["Yes", "Only"] if plain > tuned else ["No", "Yes"])


@pytest.mark.parametrize("role", ["table2", "table4", "table5"])
@pytest.mark.parametrize(
    ("speedups", "verdict"),
    [
        ([2.1] * 8, "reproduced"),
        ([7.9] * 8, "reproduced"),
        ([1, 16] * 4, "reproduced"),
        ([8.1] * 8, "larger gain"),
        ([1.9] * 8, "smaller gain"),
        ([1.001] * 8, "no gain"),
        ([4] * 2, "not enough data"),
    ],
)
def test_a_table_is_reproduced_within_a_factor_of_two(role, speedups, verdict):
    assert claim(f"(Table {role[-1]})", table(role, speedups)).verdict == verdict


def test_only_printed_rows_with_two_exact_times_are_compared():
    figures = [*[paper(7, 1)] * 3, paper(2, 1, relations=">="), paper(99, 1, printed=False)]
    rows = [row(f"g{i}", race({AL: 3.5, HYBRID: 1}), paper=p) for i, p in enumerate(figures)]
    found = claim("(Table 2)", experiment("table2", rows, role="table2"))
    assert found.figure.startswith("Ours is 3.50× against the paper's 7.0×")


@pytest.mark.parametrize("role", ["table2", "table3", "table4", "table5"])
def test_what_a_table_is_said_to_print_is_in_its_config(role):
    (plan,) = load_plans([role], "quick")[1:]
    lines = [
        line
        for line in summaries_of(made_up.results((plan.experiment, [])), plan.experiment)
        if line.printed
    ]
    exact = [line.paper_speedup.ratio.value for line in lines if line.is_judged]
    speedups = " to ".join(dict.fromkeys([factor(min(exact), 2), factor(max(exact), 2)]))
    yes_rows = sum(line.row.paper.answer == "yes" for line in lines)
    assert TABLES[role].printed == Printed(len(lines), len(exact), speedups, yes_rows)
    ids = {column.id for column in plan.experiment.columns}
    assert all(ids >= set(TABLES[role].pair(program)) for program in PROGRAMS)


@pytest.mark.parametrize(("whole", "verdict"), [(300, "holds"), (150, "does not hold")])
def test_a_stopped_row_counts_with_its_projection(whole, verdict):
    start = {AL: 450 / whole - 0.1, HYBRID: 1}  # on the other side of 2
    rows = [
        row(f"g{i}", race(start, {AL: whole, HYBRID: 100}), paper=paper(4, 1)) for i in range(16)
    ]
    found = claim("twice", experiment("table4", rows, role="table4"))
    assert (found.verdict, "16 projected" in found.detail) == (verdict, True)


def folding(role, *pairs, figures=PRINTED, repeats=4):
    """Pairs of seconds without and with folding. A negative time stopped there."""

    def search(name, seconds):
        outcomes, tree = race(
            {name: abs(seconds)}, status="no" if seconds > 0 else "limit", size=None
        )
        totals = outcomes[name].totals * (repeats if seconds > 0 else 1)
        return {name: outcomes[name].model_copy(update={"totals": totals})}, tree

    rows = [
        row("g", search(HYBRID, plain), search(FOLD, folded), k=k, paper=figures)
        for k, (plain, folded) in enumerate(pairs)
    ]
    return experiment("rows" if figures else "added", rows, (HYBRID, FOLD), role)


@pytest.mark.parametrize(
    ("pairs", "verdict"),
    [
        ([(9, 1), (2, 1), (-3, 1)], "holds"),
        ([(9, 1), (2, 1), (1, -3)], "partly"),
        ([(1, 1.2), (1, 2), (9, 1)], "does not hold"),
        ([(9, 1), (-3, -1), (-1, 3), (3, -1)], "not enough data"),
    ],
)
def test_folding_wins_on_regular_graphs(pairs, verdict):
    added = folding("table3", (1, 2), (1, 2), figures=None)
    assert claim("Folding wins", folding("table3", *pairs), added).verdict == verdict
    assert claim("Folding wins", folding("folding", *pairs)).verdict == "not enough data"


def test_one_measurement_without_an_interval_decides_nothing():
    found = claim("Folding wins", folding("table3", *[(1.001, 1)] * 3, repeats=1))
    assert (found.verdict, found.figure[:11]) == ("not enough data", "0 of 0 rows")


@pytest.mark.parametrize(("folded", "verdict"), [(1.9, "holds"), (2.1, "does not hold")])
def test_the_cost_of_folding_is_judged_on_our_own_rows(folded, verdict):
    rows = folding("folding", (1, folded), (1, 1), (5, 1), figures=None)
    assert claim("2× elsewhere (on our own rows)", rows).verdict == verdict


def test_table_3s_gain_is_judged_on_its_no_row_alone():
    yes = folding("table3", (1, 1), figures=paper(900, 1, answer="yes"))
    no = folding("table3", (800, 1), figures=paper(900, 1, answer="no"))
    no = no[0].model_copy(update={"id": "other", "name": "other"}), no[1]
    assert claim("row (Table 3)", yes).verdict == "not enough data"
    assert claim("row (Table 3)", yes, no).verdict == "reproduced"


def table5(**shape):
    """The paper's times double with k, and ours triple. On `odd` ours are the longer ones."""

    def search(ours, speedup):
        literal = {LITERAL_AL: ours * speedup, LITERAL_HYBRID: ours}
        lean = {PLAIN_AL: ours / 4, PLAIN_HYBRID: ours / 6}
        return [race(pair, status="no", size=None) for pair in (literal, lean)]

    rows = [
        row(name, *search(3**k * scale, gain), k=k, paper=paper(2**k * 100 * gain, 2**k * 100))
        for name, scale, gain in (("g", 1, 3), ("h", 1, 6), ("odd", 1_000, 12))
        for k in (1, 2)
    ]
    columns = (LITERAL_AL, LITERAL_HYBRID, PLAIN_AL, PLAIN_HYBRID)
    return experiment("table5", rows, columns, "table5", problem="ce", **shape)


def test_the_evidence_beside_a_verdict_is_computed_from_the_records():
    (found,) = [c for c in claims_of([made_up.results(table5())]) if "(Table 5)" in c.statement]
    published, evidence = found.findings[PUBLISHED], " ".join(found.evidence)
    assert published.verdict == "reproduced" and "a correlation of 1.00" in published.detail
    for words in (
        "times are 5.4 times ours on lists (0.044 to 67)",
        "does not fit: odd, k = 1; odd, k = 2.",
        "the paper's times by 2.0, and ours by 3.0",
        "beat the literal hybrid on 6 of 6 rows, and are 4.0 times as fast",
        "runs from 1.5× (lean) to 6.0× (literal)",
        "by its fit",
    ):
        assert words in evidence


@pytest.mark.parametrize(("seconds", "fits"), [(2, True), (9, False)])
def test_a_row_too_slow_for_literal_lists_says_whether_the_reading_fits(seconds, fits):
    rows = [
        row("g", race({LITERAL_AL: 20, LITERAL_HYBRID: 2}), paper=paper(100, 10)),
        row("large", race({LITERAL_HYBRID: seconds}), paper=paper(40, 10), left_out=[LITERAL_AL]),
    ]
    results = made_up.results(experiment("table4", rows, (LITERAL_AL, LITERAL_HYBRID), "table4"))
    evidence = " ".join(table_claim([results], "table4").evidence)
    assert "On large, a literal node on lists is too slow" in evidence
    assert ("does not fit the paper there" in evidence) != fits


def test_rows_of_an_earlier_tree_count_in_no_verdict():
    assert (
        claim("(Table 5)", table5(tree_version=1), program=PUBLISHED).verdict == "not enough data"
    )


def quadratic(operation, name, n, d):
    return n * n


def operations(cost, **shape):
    """With a copy of each operation under four other names, to fill Table 1's 30 cells."""
    copies = {f"{name} {i}": bounds for name, bounds in GROWTH.items() for i in range(4)}

    def costs(operation, *point):
        return cost(operation, *point) if cost is quadratic or operation not in copies else 3.0

    return made_up.operations(costs, GROWTH | copies, **shape)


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
        (one_cell_costing(("vertex deletion", "am"), lambda n, d: n * d), "partly"),
        (one_cell_costing(("vertex deletion", "am"), lambda n, d: n + 20 * d), "holds"),
        (one_cell_costing(("vertex deletion", "hybrid"), lambda n, d: d * d), "partly"),
        (one_cell_costing(("adjacency query", "hybrid"), lambda n, d: max(d, 32)), "partly"),
        (one_cell_costing(("adjacency query", "al"), lambda n, d: n), "partly"),
        (quadratic, "does not hold"),
    ],
)
def test_growth_rates(cost, verdict):
    assert claim("Table 1", operations(cost)).verdict == verdict


def test_one_slow_point_leaves_a_cell_undecided():
    spike = one_cell_costing(("adjacency query", "hybrid"), lambda n, d: 30 if d == 256 else 10)
    found = claim("Table 1", operations(spike))
    assert found.figure == "29 of 29 cells stay within their bound (1 more too close to call)."


def test_times_that_the_clock_cannot_resolve_show_no_growth():
    tiny = one_cell_costing(("adjacency query", "hybrid"), lambda n, d: d / 500)
    assert claim("Table 1", operations(tiny)).verdict == "holds"


def test_two_points_fit_no_growth():
    short = operations(made_up.cost_as_claimed, sizes=(1, 2))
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
        ([WRONG, WRONG, outcome(1, "limit", size=20, lower_bound=11)], "does not hold"),
        ([RIGHT, RIGHT, outcome(1, "limit", size=10, lower_bound=9)], "not enough data"),
    ],
)
def test_the_answers(proofs, verdict):
    assert claim("answers", answers("table2", RIGHT, *proofs)).verdict == verdict


def test_other_random_graphs_cannot_refute_an_answer():
    found = claim("answers", answers("table2", *[RIGHT] * 4), answers("table4", WRONG, RIGHT))
    assert (found.verdict, "the same on 1 of 2 rows" in found.detail) == ("holds", True)


def test_rows_spread_over_machines_are_judged_together():
    first = made_up.results(table("table2", [3, 3, None, None]), name="first")
    second = made_up.results(table("table2", [None, None, 3, 3]), name="second")
    verdicts = [
        claims_of(found)[1].findings[TUNED].verdict
        for found in ([first], [first, first], [first, second])
    ]
    assert verdicts == ["not enough data", "not enough data", "reproduced"]


def control(ratio):
    rows = [row("g", race({HYBRID: ratio, TWIN: 1}))]
    return experiment("control", rows, (HYBRID, TWIN), "control")


def test_users_experiments_get_no_verdict():
    own = experiment("own", [row("g", race({AL: 2, HYBRID: 1}))])
    assert verdict_text([made_up.results(own, control(1))]) == ""


@pytest.mark.parametrize(("ratio", "noisy"), [(1.02, False), (1.04, True), (0.96, True)])
def test_the_verdict_warns_of_a_noisy_control(ratio, noisy):
    text = verdict_text([made_up.results(table("table2", [1, 1, 1]), control(ratio))])
    assert re.search(r"not enough data +not enough data +no gain +Hybrid is 2.7 to 5.8", text)
    assert ("noisy" in text) == noisy


def test_the_fastest_representation_is_named():
    columns = (AL, AM, HYBRID, BITSET)
    times = [(4, 3, 1, 2), (4, 3, 3, 1), (4, 3, 2, 1)]
    rows = [row("g", race(dict(zip(columns, seconds, strict=True)))) for seconds in times]
    text = verdict_text([made_up.results(experiment("all", rows, columns, "representations"))])
    text = " ".join(text.split())
    assert "today? Bitset." in text and "is the fastest on 2 of 3 rows (3 finished)" in text


def test_a_row_in_two_editions_counts_once_where_it_went_furthest():
    def edition(name, found):
        rows = [row(f"g{i}", found, paper=PRINTED) for i in range(4)]
        return experiment(name, rows, role="table2", id="table2")

    stubs = edition("table2", race({AL: 0.1, HYBRID: 0.2}, status="limit"))
    whole = edition("table2-earlier", race({AL: 30, HYBRID: 10}))
    assert claim("at least twice", stubs, whole).figure.startswith("4 of 4 rows reach")
