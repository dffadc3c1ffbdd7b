"""Budgets, on a made-up clock. A race of two takes a fifth of a second for each edge."""

import re
from dataclasses import replace
from types import SimpleNamespace

import pretend
import pytest
import racing
from running import runs

from hybridbench import InputError, InputWarning, load_graph
from hybridbench.harness.commands.forecast import forecast, outlook_after
from hybridbench.harness.commands.running import RECORD_SECONDS, Settings, run_configs
from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.execution import budget as budgets
from hybridbench.harness.execution.agenda import Agenda
from hybridbench.harness.execution.budget import Budget
from hybridbench.harness.execution.scheduling import Scheduler
from hybridbench.harness.measurement import race
from hybridbench.harness.model.jobs import Contender, OperationsJob, RaceJob
from hybridbench.harness.model.limits import Limits
from hybridbench.harness.model.machine import describe_machine
from hybridbench.harness.model.race_state import Bounds, RaceState
from hybridbench.harness.model.records import Record
from hybridbench.harness.model.tables import PUBLISHED
from hybridbench.harness.store.checkpoints import read_checkpoint
from hybridbench.harness.store.folders import load_results

PAIR = f"{PUBLISHED.lists}, {PUBLISHED.hybrid}"
TUNED = "{representation: al, over: none}, {representation: hybrid, over: al}"
PAIRS = f"limits: {{time: 1s}}\ncontenders: [{PAIR}, {TUNED}]\n"
PRINTED, UNPRINTED = "paper: {printed: yes}", "paper: {printed: no}"
ESTIMATES = 4 * 2 * 2  # seconds: four rows of two races of two contenders


@pytest.fixture
def study(write):
    rows = (50, f"400, {PRINTED}", f"100, {PRINTED}", f"60, {UNPRINTED}")
    return write("study.yaml", pretend.config(*rows, more=PAIRS))


@pytest.fixture
def stopped_clock(monkeypatch):
    monkeypatch.setattr(budgets, "time", SimpleNamespace(monotonic=lambda: 0))


@pytest.fixture
def spend(tmp_path, study, monkeypatch):
    """Returns the races that were run, and what the run says at its end."""

    def run(seconds, strict=True, configs=(study,), fresh=False, **options):
        worker, budget = pretend.Worker(**options), Budget(seconds, strict)
        monkeypatch.setattr(budgets, "time", SimpleNamespace(monotonic=lambda: worker.seconds))
        pretend.run_on(worker, tmp_path, *configs, fresh=fresh, budget=budget)
        run.jobs, run.summary = worker.jobs[1:], worker.summary
        names = ("published" if PUBLISHED.lists in race else "tuned" for race in worker.raced)
        races = [f"{name} {edges}" for name, edges in zip(names, worker.measured, strict=True)]
        return races, outlook_after(budget, worker.summary)

    return run


def test_the_published_pair_comes_first_and_of_it_the_cheapest_printed_row(spend):
    races, last_words = spend(10_000)
    assert [race.split()[0] for race in races[:8]] == ["published"] * 4 + ["tuned"] * 4
    assert races[8:] == [
        *("published 100", "published 60", "published 400", "published 50"),
        *("tuned 100", "tuned 400", "tuned 50", "tuned 60"),
    ]
    assert last_words.endswith("finished 8 races. None is left.")
    assert spend(10_000)[0] == []


def test_each_table_gets_one_printed_row_before_any_gets_more(spend, study, write):
    other = write("other.yaml", pretend.config(f"300, {PRINTED}", f"200, {PRINTED}", more=PAIRS))
    races = spend(10_000, configs=(study, other))[0][12:]
    assert races[:4] == ["published 100", "published 200", "published 60", "published 300"]


def test_a_table_whose_printed_row_is_stored_gets_no_second_one_first(spend):
    assert spend(ESTIMATES + 21, strict=False)[0][8:] == ["published 100"]
    assert spend(10_000)[0][:2] == ["published 60", "published 400"]


def test_a_race_that_does_not_fit_waits_for_a_later_run(spend):
    races, last_words = spend(ESTIMATES + 20 + 12 + 10 + 1, strict=False)
    assert races[8:] == ["published 100", "published 60", "published 50"]
    assert "about 5 more, 3 of them on rows that the paper prints (estimate)" in last_words
    assert spend(81, strict=False)[0] == ["published 400"]


def test_only_a_strict_budget_uses_its_time_if_no_race_fits(spend):
    assert spend(ESTIMATES + 1, strict=False)[0][8:] == []
    assert spend(1)[0] == ["published 100"]


def test_only_a_strict_budget_can_end_before_the_estimates(spend):
    races, last_words = spend(7)
    assert len(races) == 4 and "ended before 4 rows had an estimate" in last_words
    assert len(spend(1, strict=False)[0]) == 4


@pytest.mark.parametrize(
    ("limits", "deadline", "statuses"),
    [
        ("{time: 1s, finish: 6s}", None, ["optimal", "limit"]),
        ("{time: 1s, finish: 6s}", 0.5, ["optimal", "limit"]),
        ("{time: 1s, finish: 6s, nodes: 1600}", None, ["limit", "limit"]),
        ("{time: 1s}", None, ["limit", "limit"]),
        ("{}", None, ["optimal", "optimal"]),
    ],
)
def test_the_limit_finish_needs_no_budget(spend, write, tmp_path, limits, deadline, statuses):
    configs = [write("own.yaml", pretend.config(50, 90, more=f"limits: {limits}"))]
    spend(deadline, False, configs)
    assert pretend.shown(tmp_path, "status") == [(status,) for status in statuses]
    assert spend(deadline, False, configs)[0] == []


def test_a_larger_finish_repeats_no_estimate(spend, write):
    for finish, races in (("2s", 1), ("6s", 1), ("9s", 0)):
        text = pretend.config(50, more=f"limits: {{time: 1s, finish: {finish}}}")
        assert len(spend(None, False, [write("own.yaml", text)])[0]) == races


@pytest.mark.parametrize(("projecting", "status"), [(3, "limit"), (5, "optimal")])
def test_a_race_ends_if_the_rest_takes_no_longer_than_its_projection_did(
    spend, write, tmp_path, monkeypatch, projecting, status
):
    monkeypatch.setattr(Record, "seconds_besides", projecting)
    text = pretend.config(50, more="limits: {time: 1s, finish: 1s}")
    spend(None, False, [write("own.yaml", text)])
    assert pretend.shown(tmp_path, "status") == [(status,)]


def test_a_race_without_an_estimate_goes_on_in_growing_steps(spend, write, tmp_path):
    configs = [write("yes.yaml", pretend.config(400, more="k: 10\nlimits: {time: 1s}"))]
    assert len(spend(10_000, False, configs)[0]) == 1  # the default run takes no chances
    assert len(spend(10_000, configs=configs)[0]) == 2  # for 30 s, and then to its end
    assert pretend.shown(tmp_path, "status") == [("optimal",)]


def test_a_step_that_may_not_finish_waits_for_dearer_ones_that_should(spend, write):
    text = pretend.config(f"410, k: 10, {UNPRINTED}", f"400, {UNPRINTED}", more=PAIRS)
    races = spend(10_000, configs=[write("yes.yaml", text)])[0]
    assert races[4:6] == ["published 400", "published 410"]  # for 80 s, and for 60 s at first


def test_a_step_that_fails_is_not_tried_again(spend):
    spend(ESTIMATES)
    assert len(spend(10_000, error="it crashed")[0]) == 8
    assert spend.summary.rows == {"failed": 4}


def test_a_fresh_measurement_goes_on_over_several_budgets_and_then_begins_anew(spend):
    spend(10_000)
    races = [spend(100, fresh=True)[0] for _ in range(3)]
    assert races[1] and len(races[0] + races[1]) == 16 and races[2] == races[0]


def test_a_proof_does_not_get_the_node_limit_of_its_row(write):
    text = pretend.config(50, more="prove: yes\nlimits: {nodes: 10, memory: 1GB}")
    ((proof, race),) = load_plans([write("own.yaml", text)], "quick")[1].jobs
    assert proof.profiles["full"] == Limits(memory_bytes=10**9)
    assert race.profiles["full"].nodes == 10


@pytest.mark.parametrize(
    ("profile", "slow"), [("full", [False] * 3 + [True]), ("quick", [False] * 4)]
)
def test_a_budget_with_the_full_profile_has_its_contenders_last(write, profile, slow):
    config = write(
        "own.yaml", pretend.config(f"50, full_only: [{PUBLISHED.lists}]", 60, more=PAIRS)
    )
    agenda = Agenda(Settings(profile, budget_seconds=60).plans_of([config]))
    agenda.put_published_first()
    assert [task.job.is_full_only for task in agenda.waiting] == slow
    assert sum(len(task.job.contenders) for task in agenda.waiting) == 7 + any(slow)


def test_other_time_shortens_all_races_but_the_first(write):
    more = PAIRS.replace("time: 1s", "time: {quick: 1s}, other_time: {quick: 0.1s}")
    config = write("own.yaml", pretend.config(50, "60, limits: {time: 0.05s}", more=more))

    def seconds(profile):
        return [job.limits.seconds for row in load_plans([config], profile)[1].jobs for job in row]

    assert seconds("quick") == [1, 0.1, 0.05, 0.05] and seconds("full") == [None, None, 0.05, 0.05]


def test_an_external_solver_is_given_no_more_than_the_time_left(spend, write):
    more = "contenders: [{command: ['true'], label: mine}]\nlimits: {time: 60s}"
    configs = [write("own.yaml", pretend.config(400, more=more))]
    assert spend(25, configs=configs)[1].endswith("A longer budget would go on with 1 race.")
    assert [job.limits.seconds for job in spend.jobs] == [20]
    spend(1_000, configs=configs)
    assert [job.limits.seconds for job in spend.jobs] == [60]


@pytest.mark.parametrize(("seconds", "is_helped"), [(30, True), (60, False)])
def test_a_race_that_one_core_might_not_finish_gets_the_others(
    study, tmp_path, seconds, is_helped, stopped_clock
):
    (ledger,) = pretend.run_on(pretend.Worker(), tmp_path, study).summary.ledgers.values()
    budget = Budget(seconds)
    budget.consider(Agenda(load_plans([study], "quick")).waiting, ledger)
    budget.begin(budget.next_steps(2)[0].task)  # of 20 s
    assert (not budget.next_steps(2)) == is_helped


@pytest.mark.parametrize(("rows", "seconds"), [(1, 0.3), (20, 1.6), (60, 3)])
def test_the_control_is_as_long_as_the_run_deserves(write, tmp_path, rows, seconds):
    config = write("own.yaml", pretend.config(*range(1, rows + 1)))
    agenda = Agenda(load_plans([config], "quick"))
    agenda.fit_control(agenda.waiting)
    assert agenda.control.job.limits.seconds == pytest.approx(seconds)


def test_the_time_set_aside_for_the_report_grows_with_the_folder(study, tmp_path, stopped_clock):
    settings = Settings(out=tmp_path, budget_seconds=20, began=0)
    plans = settings.plans_of([study])
    empty = settings.budget_for(plans, is_default=False).deadline
    budget = replace(settings, began=10**6).budget_for(plans, is_default=False)
    before = budget.deadline
    jobs = pretend.run_on(pretend.Worker(), tmp_path, study, budget=budget).jobs[1:]
    assert before - budget.deadline == pytest.approx(len(jobs) * RECORD_SECONDS, abs=1e-6)
    stored = empty - settings.budget_for(plans, is_default=False).deadline
    assert len(jobs) == 16 and stored == pytest.approx(17 * RECORD_SECONDS)
    for number in range(1_500):
        (tmp_path / f"desk/records/{number}.json").touch()
    with pytest.warns(InputWarning, match="may take 12 s, and so pass the budget"):
        assert settings.budget_for(plans, is_default=False).deadline == 10


def test_a_dry_run_lists_what_would_finish(study, tmp_path, stopped_clock):
    pretend.run(tmp_path, study, machine=describe_machine("box"))

    def finishing(seconds, jobs):
        settings = Settings(out=tmp_path, machine="box", jobs=jobs, budget_seconds=seconds, began=0)
        listing = "\n".join(forecast([study], settings))
        return re.findall(rf"to finish .* m=(\d+) \S+ \({PUBLISHED.lists},", listing)

    assert finishing(41, jobs=1) == ["100", "60"]
    assert finishing(64, jobs=2) == ["100", "60", "400"]


@pytest.mark.parametrize(
    "limits", [Limits(0.2), Limits(0.2, finish_seconds=60), Limits(nodes=50_000), Limits()]
)
def test_a_forecast_from_a_short_race_is_near_the_time_of_the_race(
    limits, monkeypatch, probes_by_count
):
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
        for found in (replace(job, limits=Limits(0.05)), replace(job, finishing={"paper"}))
    )
    (record,) = racing.as_result(short).records
    seconds = sum(outcome.seconds for outcome in whole.outcomes.values())
    assert job.expected_seconds(record) == pytest.approx(seconds, rel=0.4)


def test_a_pattern_chooses_rows_in_any_config_and_profile():
    settings = Settings("smoke", graphs=["P_HAT700-[12]", "ds-rgraph4"])
    plans = settings.plans_of(["table1", "table2", "table4"])
    graphs = [[row.graph for row in plan.experiment.rows] for plan in plans[1:]]
    assert graphs == [["p_hat700-1", "p_hat700-2"], ["ds-rgraph4"]]
    with pytest.raises(InputError, match=r"'rgraph4' matches no row\. The nearest are: ds-rgraph4"):
        Settings(graphs=["rgraph4"]).plans_of(["table4"])


def test_the_shipped_tables_put_their_programs_as_published_first():
    agenda = Agenda(load_plans([], "quick"))
    agenda.put_published_first()
    races = [task for task in agenda.waiting if not getattr(task.job, "is_proof", False)]
    first = [task for task in races if task.is_published]
    assert races[: len(first)] == first
    assert {task.table for task in first} == {"table2", "table3", "table4", "table5", "folding"}
    assert {name for task in first for name in task.job.modules()} == {
        *("paper/al-published", "paper/hybrid-published"),
        *("paper/al-published+literal", "paper/hybrid-published+literal"),
        *("paper-sum/hybrid-published", "fold-sum/hybrid-published"),
    }


def test_the_programs_as_published_can_run_alone_and_the_others_follow(study, tmp_path):
    def run(published):
        worker, settings = pretend.Worker(), Settings("smoke", tmp_path, published=published)
        Scheduler(settings.plans_of([study, "table1"]), settings.of_run(), quiet=True).run(worker)
        return {*map(tuple, worker.raced)}, [j for j in worker.jobs if isinstance(j, OperationsJob)]

    races, (operations,) = run(published=True)
    assert races == {("al-published", "hybrid-published")}
    assert operations.timed == ["al-published", "hybrid-published", "am-plain"]
    races, (operations,) = run(published=False)
    assert races == {("al", "hybrid")} and len(operations.timed) == 8
    shown = pretend.shown(tmp_path, "record")
    assert run(published=True) == (set(), []) and pretend.shown(tmp_path, "record") == shown
    with pytest.raises(InputError, match=r"sweep\.yaml: --published finds no programs"):
        Settings(published=True).plans_of(["sweep"])


def test_a_record_says_how_many_jobs_ran(study, tmp_path):
    pool, slots = pretend.Worker(), [pretend.Worker() for _ in range(3)]
    pool.slots = lambda: slots
    pretend.run_on(pool, tmp_path, study)
    assert {record.jobs for record in load_results(tmp_path)[0].records.values()} == {3}


@pytest.mark.slow
def test_a_budget_says_where_it_ended_and_a_later_run_goes_on(write, tmp_path, monkeypatch, capsys):
    """The time ends when the checkpoint has got further, however long that takes."""

    def spent():
        found = (read_checkpoint(path, []) for path in tmp_path.glob("*/checkpoints/*.npz"))
        return max((point.state.spent for point in found if point), default=0)

    text = "problem: vc\nproject: no\nlimits: {time: 0.05s}\ngraphs: p_hat700-1"
    configs, settings = [write("long.yaml", text)], Settings("smoke", tmp_path)
    run_configs(configs, settings)
    before = spent()
    monkeypatch.setattr(Budget, "cuts_off", lambda *_: spent() > before)
    done = run_configs(configs, replace(settings, budget_seconds=3600, checkpoint_seconds=0.05))
    said = capsys.readouterr().err
    assert "left] resuming long p_hat700-1" in said
    assert "the time ended in the middle of long p_hat700-1; the next run goes on" in said
    assert "would go on with 1 race" in outlook_after(done.budget, done.summary)
    assert {line["status"] for line in runs(tmp_path)} == {"limit"}
