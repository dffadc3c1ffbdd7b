from dataclasses import replace
from types import SimpleNamespace

import made_up
import numpy as np
import pytest
import racing

from hybridbench import load_graph
from hybridbench.harness.analysis.speedups import projected_speedup
from hybridbench.harness.measurement import nodes_left, projection, race
from hybridbench.harness.measurement.nodes_left import prober_for
from hybridbench.harness.model.jobs import Contender, RaceJob
from hybridbench.harness.model.limits import Limits
from hybridbench.harness.model.measurements import (
    Estimate,
    Measured,
    Projection,
    Stretches,
    TreeTimes,
)
from hybridbench.harness.model.race_state import Bounds, RaceState
from hybridbench.solvers.paper.probing import Prober
from hybridbench.solvers.problems import create_search

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("probes_by_count")]

AL, HYBRID = "paper/al", "paper/hybrid"


@pytest.mark.parametrize(
    ("problem", "algorithm", "name", "k"),
    [
        ("vc", "paper", "p_hat300-2", 272),
        ("vc", "fold", "120-cell-300", 152),
        ("ds", "paper", "ds-rgraph3", 5),
        ("ce", "paper", "ce-rgraph1", 11),
    ],
)
def test_probes_estimate_the_nodes_that_are_left(problem, algorithm, name, k):
    graph = load_graph(name)
    search = create_search(problem, graph, k, algorithm)
    search.advance(1_000)
    prober = prober_for(RaceJob(problem, graph, k, ()), algorithm)
    prober.aim(search.path(), k + 1)
    while len(prober.nodes) < 1_000:
        prober.advance(10**6)
    search.advance(10**9)
    assert np.mean(prober.nodes) == pytest.approx(search.nodes - 1_000, rel=0.15)
    assert len(set(prober.nodes)) > 1, "the probes must cut the tree, not walk all of it"
    for landmark in prober.landmarks(4, 8):
        search.seek(prober.stretch(landmark, 1).path, k + 1)
        search.advance(1)
        assert search.path().tolist() == landmark.path.tolist(), "a stretch starts one step before"


def measure(problem, name, k, limits, prove="no", state=None, monitor=None, **fields):
    contenders = tuple(Contender(f"paper/{r}", "paper", r) for r in ("al", "hybrid"))
    graph, has_proof = load_graph(name), prove != "no"
    if has_proof:
        proof = racing.measure(RaceJob(problem, graph, k, (Contender("proof", "modern"),)))
        state = RaceState(bounds=Bounds().with_outcomes(proof.outcomes.values()))
    job = RaceJob(problem, graph, k, contenders, True, has_proof=has_proof, limits=limits, **fields)
    return racing.measure(job, state, monitor)


def unbroken(problem, name, k=None):
    search = create_search(problem, load_graph(name), k, "paper")
    search.advance(10**9)
    return search


def holds(estimate, truth):
    return estimate.low <= truth <= estimate.high


@pytest.mark.parametrize("prove", ["no", "answer"])
@pytest.mark.parametrize(("problem", "name"), [("vc", "p_hat300-2"), ("ds", "ds-rgraph11")])
def test_a_search_that_has_not_met_the_optimum_is_projected_with_it(problem, name, prove):
    whole = unbroken(problem, name)
    record = measure(problem, name, None, Limits(nodes=2), prove)
    projected, outcome = record.trees[0].projection, record.outcomes[AL]
    assert outcome.nodes == 2 and (outcome.size is None or outcome.size > whole.best)
    assert projected.incumbent == whole.best and not projected.upper_estimate
    assert projected.nodes.value == pytest.approx(whole.nodes, rel=0.3)
    assert set(projected.seconds) == {AL, HYBRID}


def test_the_interval_allows_for_meeting_the_optimum_at_once_or_last():
    def exactly(nodes):
        return Estimate(value=nodes, low=nodes, high=nodes)

    rest = nodes_left.until_found(100, 0, if_never=exactly(10**9), if_at_once=exactly(1_000))
    assert dict(rest) == pytest.approx({"value": 1_100, "low": 1_000, "high": 10**9}, rel=1e-3)


@pytest.mark.parametrize("k", [None, 272])
def test_without_a_proof_the_projection_is_an_upper_estimate(k):
    record = measure("vc", "p_hat300-2", k, Limits(nodes=20_000, proof_seconds=1e-9))
    assert record.trees[0].projection.upper_estimate


@pytest.mark.parametrize("prove", ["no", "answer"])
def test_a_yes_row_is_not_projected(prove):
    record = measure("vc", "120-cell-300", 190, Limits(nodes=1_000), prove)
    assert record.trees[0].projection is None


@pytest.fixture
def made_up_costs(monkeypatch):
    """A step takes 10 µs. On AL it takes 20 ms more if it enters one of the 40 highest nodes that
    remove a vertex's neighbours, or a set's elements, from the nearly whole graph."""
    now = [0.0]

    def create(problem, graph, k, algorithm, representation, reading):
        search = create_search(problem, graph, k, algorithm, representation, reading)
        advance = search.advance

        def advance_and_charge(nodes):
            for _ in range(nodes):
                if search.finished:
                    return
                advance(1)
                children = search.path()[:, 1]
                takes = children == (problem == "vc")
                is_dear = 0 < len(takes) <= 40 and takes[-1] and takes.sum() == 1
                now[0] += 1e-5 + 0.02 * (is_dear and representation == "al")

        if algorithm == "paper":
            search.advance = advance_and_charge
        return search

    monkeypatch.setattr(race, "create_search", create)
    monkeypatch.setattr(race, "clock", lambda: now[0])


DENSE = ("vc", "p_hat300-3", None)


@pytest.mark.parametrize(("row", "raced"), [(DENSE, 500), (("ds", "ds-rgraph15", None), 10)])
def test_rare_dear_nodes_near_the_root_count_in_full(made_up_costs, row, raced):
    al, hybrid = measure(*row, Limits(seconds=1.5)).outcomes.values()
    assert al.finished and al.seconds > 5 * hybrid.seconds
    times, speedups = [], []
    for _ in range(12):
        record = measure(*row, Limits(nodes=raced))
        times.append(racing.as_result(record).projection_of(AL).seconds[AL])
        speedups.append(projected_speedup(racing.as_result(record), AL, HYBRID))
    for estimates, truth in ((times, al.seconds), (speedups, al.seconds / hybrid.seconds)):
        errors = np.log([estimate.value / truth for estimate in estimates])
        assert abs(errors.mean()) < 0.1 and errors.std() < 0.2
        assert sum(holds(estimate, truth) for estimate in estimates) >= 11


@pytest.mark.parametrize("work", [1, 10**6, 10**8])
def test_a_stretch_takes_the_share_of_each_step_that_its_work_has(work):
    """If a step costs half the work of its two nodes, a stretch costs exactly its work."""
    prober = prober_for(RaceJob("vc", load_graph("p_hat300-3"), None, ()), "paper")
    prober.aim(np.zeros((0, 2), int), 291)
    while len(prober.nodes) < 4:
        prober.advance(10**6)
    landmarks = [mark for mark in prober.landmarks(4, 8) if len(mark.path)]
    assert len(landmarks) > 24
    for landmark in landmarks:
        stretch = prober.stretch(landmark, work)
        shares = [share for steps, share in stretch.runs for _ in range(steps)]
        prober.walk_from(stretch.path, 291)
        walked = [0]
        for _ in range(len(shares) + 1):
            prober.search.advance(1)
            walked.append(prober.walked_work)
        works = np.diff(walked)
        assert np.dot(shares, (works[:-1] + works[1:]) / 2) == pytest.approx(stretch.work)
        assert stretch.work == pytest.approx(work) or prober.search.finished


def stopped_race(has_work=True):
    """It has used 7 s, and a unit of work takes 2 s."""
    stretches = Stretches(nodes=[1, 1], seconds={AL: [2, 6]})
    projected = Projection(
        incumbent=5,
        probes=4,
        nodes=Estimate(value=1_100, low=600, high=4_100),
        work=Estimate(value=100, low=90, high=130) if has_work else None,
        seconds={AL: Estimate(value=207)},
        stretches=stretches,
        weights=[1, 1 / 3],
        upper_estimate=True,
    )
    outcomes = {AL: made_up.outcome(7, "limit", nodes=100)}
    return Measured(outcomes=outcomes, trees=[TreeTimes(stretches=stretches, projection=projected)])


def projection_beside(stopped, name, status, nodes):
    other = Measured(outcomes={name: made_up.outcome(1, status, nodes=nodes)})
    return racing.as_result(stopped, other).projection_of(AL)


@pytest.mark.parametrize(("nodes", "work"), [(1_100, 100), (2_100, 110), (8_100, 260), (350, 45)])
def test_a_race_that_has_ended_gives_its_nodes_to_the_others_on_its_tree(nodes, work):
    known = projection_beside(stopped_race(), "paper/shrinking", "optimal", nodes)
    assert known.nodes == Estimate(value=nodes, low=nodes, high=nodes)
    assert known.seconds[AL].value == pytest.approx(7 + 2 * work) and not known.upper_estimate


@pytest.mark.parametrize(
    ("has_work", "name", "status"),
    [(True, "fold/al", "optimal"), (True, HYBRID, "limit"), (False, HYBRID, "optimal")],
    ids=["another tree", "it stopped too", "a released record"],
)
def test_other_races_leave_a_projection_as_it_is(has_work, name, status):
    stopped = stopped_race(has_work)
    alone = racing.as_result(stopped).projection_of(AL)
    assert projection_beside(stopped, name, status, 2_100) == alone
    assert (alone.nodes, alone.seconds[AL].value) == (stopped.trees[0].projection.nodes, 207)


@pytest.mark.parametrize(
    ("count", "time_factor", "speedup_factor"), [(32, 1.7, 1.4), (24, 1.874, 1.609)]
)
def test_samples_that_all_agree_still_leave_room_for_drift(count, time_factor, speedup_factor):
    """Independent factors combine as the sides of a right triangle, in logarithms."""
    stretches = Stretches(nodes=[1] * count, seconds={AL: [3] * count, HYBRID: [1] * count})
    projected = Projection(
        incumbent=5,
        probes=4,
        nodes=Estimate(value=1_000),
        work=Estimate(value=100),
        seconds={AL: Estimate(value=300), HYBRID: Estimate(value=100)},
        stretches=stretches,
        weights=[1] * count,
    )
    outcomes = {name: made_up.outcome(1, "limit", nodes=100) for name in (AL, HYBRID)}
    tree = TreeTimes(stretches=stretches, projection=projected)
    result = racing.as_result(Measured(outcomes=outcomes, trees=[tree]))
    time = result.projection_of(AL).seconds[AL]
    speedup = projected_speedup(result, AL, HYBRID)
    assert (300 / time.low, time.high / 300) == pytest.approx((time_factor,) * 2, rel=1e-3)
    assert (3 / speedup.low, speedup.high / 3) == pytest.approx((speedup_factor,) * 2, rel=1e-3)


def test_a_race_that_goes_on_after_its_projection_ends_on_the_same_tree(made_up_costs):
    whole, keeper, limits = unbroken(*DENSE), racing.Keeper(), Limits(0.02, finish_seconds=3)
    stopped = measure(*DENSE, limits, monitor=keeper)
    assert stopped.outcomes[AL].seconds < 0.05 and stopped.trees[0].projection
    saved = keeper.kept.pop().reopened({AL: "paper", HYBRID: "paper"})
    record = measure(*DENSE, limits, state=saved, monitor=keeper, finishing={"paper"})
    for outcome in record.outcomes.values():
        assert (outcome.status, outcome.nodes) == ("optimal", whole.nodes)
        assert outcome.digest == f"{whole.digest:016x}" and len(outcome.totals) == 1
    assert record.trees[0].projection is None and not keeper.kept


@pytest.mark.parametrize(("seconds", "stretches"), [(0.004, 32), (0.016, 16), (1, 8), (2, 0)])
def test_stretches_that_take_long_to_reach_are_fewer_or_none(monkeypatch, seconds, stretches):
    now, stretch = [0], Prober.stretch

    def reach_and_charge(prober, landmark, work):
        now[0] += seconds
        return stretch(prober, landmark, work)

    monkeypatch.setattr(Prober, "stretch", reach_and_charge)
    monkeypatch.setattr(projection, "time", SimpleNamespace(thread_time=lambda: now[0]))
    record = measure(*DENSE, Limits(nodes=500))
    projected = record.trees[0].projection
    assert (len(projected.weights) if projected else 0) == stretches
    assert record.outcomes[AL].nodes == 500


def test_of_two_trees_only_the_one_that_will_end_soon_goes_on(monkeypatch):
    searches = []

    def create(*arguments):
        searches.append(create_search(*arguments))
        return searches[-1]

    monkeypatch.setattr(race, "create_search", create)
    monkeypatch.setattr(race, "clock", lambda: 1e-6 * sum(search.nodes for search in searches))
    contenders = tuple(Contender(name, name, "hybrid") for name in ("paper", "fold"))
    limits = Limits(seconds=0.01, finish_seconds=0.6)
    job = RaceJob(
        "vc", load_graph("120-cell-300"), 152, contenders, True, False, True, limits=limits
    )
    measured = racing.measure(replace(job, finishing={"fold"}), RaceState(bounds=Bounds(153)))
    fold, paper = measured.trees
    assert measured.outcomes["fold"].status == "no" and fold.projection is None
    assert measured.outcomes["paper"].seconds < 0.04 and holds(paper.projection.nodes, 832_711)


def test_a_row_that_fails_to_end_is_kept_and_projected_where_it_then_stands(made_up_costs):
    keeper = racing.Keeper()
    limits = Limits(0.02, nodes=9_000, finish_seconds=3)
    record = measure(*DENSE, limits, monitor=keeper, finishing={"paper"})
    assert record.outcomes[AL].nodes == 9_000 < record.trees[0].projection.nodes.low
    saved = keeper.kept[-1].reopened({AL: "paper", HYBRID: "paper"})
    assert saved.trees["paper"].search["nodes"] == 9_000
    resumed = measure(*DENSE, Limits(seconds=1.5), state=saved).outcomes[HYBRID]
    assert resumed.digest == f"{unbroken(*DENSE).digest:016x}"
    assert resumed.seconds == pytest.approx(resumed.nodes * 1e-5)
