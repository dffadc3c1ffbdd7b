"""Budgets, on a made-up clock. A race of two takes a fifth of a second for each edge."""

import re
from dataclasses import replace
from math import inf
from types import SimpleNamespace

import pretend
import pytest
import racing
from running import runs

from hybridbench import InputError, load_graph
from hybridbench.harness.commands.forecast import forecast, outlook_after
from hybridbench.harness.commands.running import Settings
from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.execution import budget as budgets
from hybridbench.harness.execution.budget import Budget
from hybridbench.harness.measurement import race
from hybridbench.harness.model.jobs import Contender, RaceJob
from hybridbench.harness.model.limits import Limits
from hybridbench.harness.model.machine import describe_machine
from hybridbench.harness.model.race_state import Bounds, RaceState
from hybridbench.harness.store.checkpoints import read_checkpoint

PAIRS = """limits: {time: 1s}
contenders: [al-plain, hybrid-plain, {representation: al, over: none}, {representation: hybrid, over: al}]
"""  # noqa: E501
PRINTED = "paper: {printed: yes}"
ESTIMATES = 4 * 2 * 2  # seconds: four rows of two races of two contenders


@pytest.fixture
def study(write):
    return write(
        "study.yaml", pretend.config(50, f"400, {PRINTED}", f"100, {PRINTED}", 60, more=PAIRS)
    )


@pytest.fixture
def spend(tmp_path, study, monkeypatch):
    """Returns the races that were run after the estimates, and what the run says at its end."""

    def run(seconds, dearest=inf, config=study, **options):
        worker, budget = pretend.Worker(**options), Budget(seconds, dearest)
        monkeypatch.setattr(budgets, "time", SimpleNamespace(monotonic=lambda: worker.seconds))
        pretend.run_on(worker, tmp_path, config, budget=budget)
        races = [
            f"{race[0]} {edges}" for race, edges in zip(worker.raced, worker.measured, strict=True)
        ]
        return races, outlook_after(budget, worker.summary)

    return run


def test_estimates_come_first_then_printed_rows_plain_pairs_and_cheap_races(spend):
    races, last_words = spend(10_000)
    assert len(set(races[:8])) == 8
    assert races[8:] == [
        *("al-plain 100", "al-plain 400", "al 100", "al 400"),
        *("al-plain 50", "al-plain 60", "al 50", "al 60"),
    ]
    assert last_words.endswith("finished 8 races. None is left.")
    assert spend(10_000)[0] == []


def test_a_race_that_does_not_fit_waits_for_a_later_run(spend):
    races, last_words = spend(ESTIMATES + 20 + 20 + 10)
    assert races[8:] == ["al-plain 100", "al 100", "al-plain 50"]
    assert "about 5 more, 2 of them on rows that the paper prints (estimate)" in last_words
    assert spend(80)[0] == ["al-plain 400"]


def test_the_time_is_used_even_if_no_race_fits(spend):
    assert spend(ESTIMATES + 1)[0][8:] == ["al-plain 100"]


def test_a_budget_can_end_before_the_estimates_and_the_default_share_cannot(spend):
    races, last_words = spend(7)
    assert len(races) == 4 and "ended before 2 rows had an estimate" in last_words
    assert len(spend(1, dearest=100)[0]) == 4


def test_the_default_share_goes_only_to_cheap_plain_pairs_of_printed_rows(spend):
    assert spend(10_000, dearest=50)[0][8:] == ["al-plain 100"]
    assert spend(10_000, dearest=50)[0] == []


def test_a_race_without_an_estimate_goes_on_in_growing_steps(spend, write, tmp_path):
    config = write("yes.yaml", pretend.config(400, more="k: 10\nlimits: {time: 1s}"))
    assert len(spend(10_000, config=config)[0]) == 3  # for 1 s, for 30 s, and then to its end
    assert pretend.shown(tmp_path, "status") == [("optimal",)]


def test_a_step_that_fails_is_not_tried_again(spend):
    spend(ESTIMATES)
    assert len(spend(10_000, error="it crashed")[0]) == 8


def test_a_dry_run_lists_what_would_finish(study, tmp_path):
    pretend.run(tmp_path, study, machine=describe_machine("box"))

    def finishing(seconds, jobs):
        settings = Settings(out=tmp_path, machine="box", jobs=jobs, budget_seconds=seconds)
        return re.findall(
            r"to finish .* m=(\d+) \S+ \((\S+),", "\n".join(forecast([study], settings))
        )

    assert finishing(49, jobs=1) == [("100", "al-plain"), ("100", "al")]
    assert finishing(58, jobs=2) == [("100", "al-plain"), ("400", "al-plain")]


@pytest.mark.parametrize(
    "limits", [Limits(0.2), Limits(0.2, finish_seconds=60), Limits(nodes=50_000), Limits()]
)
def test_a_forecast_from_a_short_race_is_near_the_time_of_the_race(limits, monkeypatch):
    """A node takes 10 µs, so the whole search takes each contender 2.1 s."""
    now, create = [0.0], race.create_search

    def charging(*arguments):
        search = create(*arguments)
        advance = search.advance

        def advance_and_charge(nodes):
            before = search.nodes
            advance(nodes)
            now[0] += 1e-5 * (search.nodes - before)

        search.advance = advance_and_charge
        return search

    monkeypatch.setattr(race, "create_search", charging)
    monkeypatch.setattr(race, "clock", lambda: now[0])
    pair = tuple(Contender(f"paper/{name}", "paper", name) for name in ("al", "hybrid"))
    job = RaceJob("vc", load_graph("p_hat300-2"), 272, pair, True, has_proof=True, limits=limits)
    short, whole = (
        racing.measure(found, RaceState(bounds=Bounds(273)))
        for found in (replace(job, limits=Limits(0.05)), job)
    )
    (record,) = racing.as_result(short).records
    seconds = sum(outcome.seconds for outcome in whole.outcomes.values())
    assert job.expected_seconds(record) == pytest.approx(seconds, rel=0.4)


def test_a_pattern_chooses_rows_in_any_config_and_profile():
    plans = load_plans(["table1", "table2", "table4"], "smoke", ["P_HAT700-[12]", "ds-rgraph4"])
    graphs = [[row.graph for row in plan.experiment.rows] for plan in plans[1:]]
    assert graphs == [["p_hat700-1", "p_hat700-2"], ["ds-rgraph4"]]
    with pytest.raises(InputError, match=r"'rgraph4' matches no row\. The nearest are: ds-rgraph4"):
        load_plans(["table4"], "quick", ["rgraph4"])


@pytest.mark.slow
def test_a_budget_keeps_a_checkpoint_and_a_later_run_goes_on(cli, write, tmp_path):
    def spent():
        (path,) = tmp_path.glob("results/*/checkpoints/*")
        return read_checkpoint(path, []).state.spent

    write("long.yaml", "problem: vc\nproject: no\nlimits: {time: 0.1s}\ngraphs: p_hat700-1")
    run = ("run", "long.yaml", "--profile", "smoke")
    cli(*run)
    before = spent()
    for seconds in (10, 20, 40):  # on a busy machine, a short budget may all go on the start
        done = cli(*run, "--budget", seconds)
        if spent() > before:
            break
    assert spent() > before
    assert "left] resuming long p_hat700-1" in done.stderr and "would finish" in done.stdout
    assert {line["status"] for line in runs(tmp_path / "results")} == {"limit"}
