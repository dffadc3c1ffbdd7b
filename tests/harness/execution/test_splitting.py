"""Rows cut into many small pieces, raced in random order, against one unbroken search."""

import random
from dataclasses import replace
from itertools import combinations

import pytest

from hybridbench.harness.execution.splitting import SplitRow
from hybridbench.harness.measurement import outlook, race
from hybridbench.harness.measurement.checkpoint import decode_checkpoint, encode_checkpoint
from hybridbench.harness.measurement.pieces import work_on
from hybridbench.harness.measurement.row import Split, measure_row
from hybridbench.harness.model.jobs import Contender, Limits, RowJob
from hybridbench.solvers.core.errors import RunError
from hybridbench.solvers.core.graph import simple_graph
from hybridbench.solvers.problems import create_search, problem_named, problem_names

SIZES = {"vc": (70, 420), "ds": (56, 230), "ce": (9, 17)}
COUNTING = [name for name in problem_names() if problem_named(name).counts]


@pytest.fixture(autouse=True)
def every_race_is_long(monkeypatch):
    monkeypatch.setattr(race, "LONGEST_REPEATED_SECONDS", 0)
    monkeypatch.setattr(race, "LONGEST_REPEATED_SECONDS_OF_DIFFERENT_TREES", 0)


def job_of(problem, seed=0, **fields):
    n, m = SIZES.get(problem, (40, 400))
    graph = simple_graph(n, random.Random(seed).sample(list(combinations(range(n), 2)), m))
    contenders = tuple(
        Contender(f"{algorithm}/{name}", algorithm, name)
        for algorithm in problem_named(problem).searches
        for name in ("al", "hybrid", "shrinking")
    )
    return RowJob(problem, graph, None, contenders, **fields)


def unbroken(job, algorithm="paper"):
    search = create_search(job.problem, job.graph, job.k, algorithm)
    search.advance(10**9)
    return search


def measure(job, saved=None):
    return measure_row(job, lambda *_: None, saved, may_split=True)


def split(job):
    with pytest.raises(Split) as raised:
        measure(job)
    return SplitRow(job, raised.value.args[0])


def in_pieces(job, seed):
    """Returns the record's fields, the pieces that were handed out, and the sums of their times."""
    generator, row = random.Random(seed), split(job)
    seconds = {
        name: t[0]
        for tree in row.snapshot()["race"]
        for name, t in tree["samples"]["totals"].items()
    }
    given, running, workers = [], [], [{}, {}]
    while not row.is_done:
        while row.waiting and len(running) < 4:
            taken = row.take(generator.randint(1, 6), generator.choice([1, 4]), 1)
            running.append(replace(taken, leg_nodes=generator.randint(1, 60)))
        given.append(running.pop(generator.randrange(len(running))))
        result = work_on(
            job, given[-1], lambda: generator.random() < 0.85, generator.choice(workers)
        )
        row.absorb(given[-1].piece, result)
        seconds |= {name: seconds[name] + took for name, took in result.seconds.items()}
        if generator.random() < 0.1:  # the run is killed, and loses the pieces in flight
            saved = decode_checkpoint("key", encode_checkpoint("key", row.snapshot()))
            row, running = SplitRow(job, saved), []
    return measure(job, row.snapshot()), given, seconds


def check(job, seed):
    fields, given, seconds = in_pieces(job, seed)
    for contender in job.contenders:
        outcome, whole = fields["outcomes"][contender.id], unbroken(job, contender.algorithm)
        size = None if whole.solution() is None else len(whole.solution())
        assert (outcome.finished, outcome.nodes, outcome.size) == (True, whole.nodes, size)
        assert outcome.totals == pytest.approx([seconds[contender.id]], abs=1e-8)
        if whole.tally is None:
            assert outcome.lower_bound == whole.lower_bound
        else:
            assert [outcome.count, int(outcome.checksum, 16)] == whole.tally.tolist()
    for tree in fields["trees"]:
        outcome = fields["outcomes"][next(iter(tree.stretches.seconds))]
        assert sum(tree.stretches.nodes) == outcome.nodes
        assert tree.pieces > 1 and outcome.digest is None
    return given


@pytest.mark.parametrize("problem", SIZES)
@pytest.mark.parametrize("question", ["optimum", "no", "yes", "unproved"])
def test_pieces_add_up_to_the_unbroken_search(problem, question):
    given = []
    for seed in range(2):
        job = job_of(problem, seed, prove="no" if question == "unproved" else "answer")
        optimum = len(unbroken(job).solution())
        given += check(replace(job, k={"no": optimum - 1, "yes": optimum}.get(question)), seed)
    is_settled = question == "no" or (question == "optimum" and problem != "ce")
    assert any(taken.piece.after for taken in given) == is_settled
    assert any(taken.piece.nodes for taken in given) == (question != "no")


@pytest.mark.parametrize("problem", COUNTING)
def test_counts_add_up(problem):
    assert any(taken.piece.after for taken in check(job_of(problem), 0))


@pytest.mark.parametrize("limits", [Limits(seconds=100), Limits(nodes=10**9)])
def test_a_row_with_a_limit_stays_whole(limits):
    fields = measure(job_of("ds", limits=limits))
    assert [tree.pieces for tree in fields["trees"]] == [1]
    assert fields["outcomes"]["paper/al"].digest == f"{unbroken(job_of('ds')).digest:016x}"


def test_a_leg_must_end_with_the_scouts_hash():
    job = job_of("ds")
    scouting = replace(split(job).take(2, 2, 1), leg_nodes=20)
    leg = work_on(job, scouting, lambda: True).rest[0]
    wrong = replace(scouting, piece=replace(leg, last_digest=leg.last_digest ^ 1), legs=0)
    with pytest.raises(RunError, match="another tree than the scout"):
        work_on(job, wrong, lambda: True)


def test_progress_gives_the_share_done_and_the_time_left(monkeypatch):
    times = iter([100, 160])
    monkeypatch.setattr(outlook.time, "monotonic", lambda: next(times))
    view = outlook.Outlook()
    assert view.words(outlook.share_done([(10, 1, None)])) == ""
    assert view.words(outlook.share_done([(10, 1, 100)])) == ", about 10% done (estimate)"
    two_trees = outlook.share_done([(10, 1, 90), (7, 3, 14)])
    assert two_trees == 4 / 15
    assert view.words(0.4) == ", about 40% done and 02:00 left (estimate)"


def test_a_split_row_knows_its_share():
    assert "% done" in split(job_of("ds", project=True, prove="answer")).activity()
