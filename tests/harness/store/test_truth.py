"""A results folder tells the truth through edits of graphs, configs and code."""

import re
from contextlib import suppress
from random import Random

import made_up
import pretend
import pytest
from pretend import config, shown
from shared_data import ROOT
from typer.testing import CliRunner

from hybridbench import InputError
from hybridbench.harness.commands import stored
from hybridbench.harness.commands.app import app
from hybridbench.harness.model.agreement import with_refuted_failed
from hybridbench.harness.model.measurements import Measured
from hybridbench.harness.report import build
from hybridbench.harness.report.tables.runs import run_lines
from hybridbench.harness.store.folders import load_results

OPTIMUM, TOO_LARGE = 23, 26


@pytest.fixture
def out(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(build, "write_report", lambda *_, **__: "")  # for speed
    return tmp_path / "results"


def lines(out, *columns):
    found = (line for results in load_results(out) for line in run_lines(results))
    return [tuple(map(line.get, columns)) for line in found if line["experiment"] != "control"]


def command(*arguments):
    return CliRunner().invoke(app, arguments, catch_exceptions=False).output


class Claiming(pretend.Worker):
    """Every search ends. A comment in a user's file says what it finds, after how many nodes."""

    def _of(self, job):
        first = job.contenders[0]
        if made_up.TWIN in job.algorithms:
            return super()._of(job)
        said = re.search(r"# finds (\d+) after (\d+)", first.file.content) if first.file else None
        size, nodes = map(int, said.groups()) if said else (OPTIMUM, 1600)
        reached = {"size": size, "lower_bound": size}
        if job.k is not None:
            reached = {"status": "no", "size": None, "lower_bound": job.k + 1}
        outcomes, tree = made_up.race(dict.fromkeys(job.algorithms, 1), nodes=nodes, **reached)
        return Measured(outcomes=outcomes, trees=[tree])


@pytest.fixture
def mine(out, write):
    """Runs a study with a user's file, and returns the failures."""
    text = (ROOT / "configs/examples/twin_lists.py").read_text()

    def run(size, nodes, others="", more="", name="study", machine=pretend.DESK):
        write("mine.py", f"{text}\n# finds {size} after {nodes}\n")
        more = f"contenders: [{{file: mine.py}}{others}]\n{more}"
        study = write(f"{name}.yaml", config(60, more=more))
        return pretend.run_on(Claiming(machine), out, study).summary.failures

    return run


ALONE = ", {representation: hybrid, over: none}"


def test_a_later_proof_beats_a_false_claim_and_the_mended_file_is_not_judged_by_it(out, mine):
    assert mine(TOO_LARGE, 800) == []
    (failure,) = mine(TOO_LARGE, 800, more="prove: yes")
    assert "proof found a solution of size 23, but mine claims that none is below 26" in failure
    assert lines(out, "contender", "status", "size") == [
        ("mine", "failed", None),
        ("proof", "optimal", OPTIMUM),
    ]
    assert mine(OPTIMUM, 1600, ALONE, "prove: yes") == []
    assert lines(out, "experiment", "status", "size") == [("study", "optimal", OPTIMUM)] * 3


@pytest.mark.parametrize("size", [OPTIMUM, TOO_LARGE])
def test_a_record_of_old_code_judges_nobody(out, mine, size):
    mine(size, 800)
    assert mine(OPTIMUM, 1600, ALONE) == []


def test_a_users_file_that_walks_another_tree_fails_though_it_ran_first(out, mine):
    (failure,) = mine(OPTIMUM, 800, ALONE)
    assert "different trees" in failure
    assert lines(out, "contender", "status") == [("mine", "failed"), ("hybrid", "optimal")]


def test_a_solution_refutes_a_no_on_another_row_of_its_graph(out, mine):
    mine(OPTIMUM, 800, more="k: 24", name="asking")
    mine(OPTIMUM, 800)
    assert lines(out, "experiment", "status") == [("asking", "failed"), ("study", "optimal")]


def test_a_solution_refutes_a_claim_of_another_machine(out, mine):
    mine(TOO_LARGE, 800)
    mine(OPTIMUM, 1600, machine=pretend.DESK.model_copy(update={"name": "lab"}))
    assert lines(out, "machine", "size") == [("desk", None), ("lab", OPTIMUM)]


def test_a_false_claim_stays_failed_when_the_solution_is_removed(out, mine):
    mine(OPTIMUM, 1600, name="right")
    assert mine(TOO_LARGE, 800)
    command("remove", "--experiment", "right", "--yes")
    assert lines(out, "experiment", "status") == [("study", "failed")]


@pytest.mark.parametrize(
    ("status", "size", "bound"), [("limit", 9, 7), ("optimal", 8, 8), ("no", None, 8)]
)
def test_a_race_fails_if_one_contender_finds_what_another_rules_out(status, size, bound):
    outcomes = {"a": made_up.outcome(1, "limit", 7), "b": made_up.outcome(1, status, size, bound)}
    _, records = made_up.experiment("study", [made_up.row("g", (outcomes, None))])
    (record,) = with_refuted_failed(records)
    assert ("a found a solution of size 7, but b claims" in str(record.error)) == (bound > 7)


def test_a_crash_past_a_stop_takes_the_projections_place_until_the_race_ends(out, write):
    study = write("study.yaml", config(90))
    pretend.run(out, study)
    assert shown(out, "status", "projected_seconds") == [("limit", 9)]
    pretend.run(out, study, profile="full", error="it crashed")
    for _ in range(2):
        assert shown(out, "status", "projected_seconds", "error") == [
            ("failed", None, "it crashed")
        ]
        pretend.run(out, study, fresh=True)
    pretend.run(out, study, profile="full")
    assert shown(out, "status", "error") == [("optimal", None)]


def test_a_crash_after_a_result_is_told_beside_it_and_is_tried_again(out, write):
    study = write("study.yaml", config(20))
    pretend.run(out, study)
    pretend.run(out, study, fresh=True, error="it crashed")
    assert shown(out, "status", "error") == [("optimal", "a later attempt failed: it crashed")]
    assert pretend.run(out, study) == [20]
    assert shown(out, "status", "error") == [("optimal", None)]


PATH, STAR = "p td 4 3\n1 2\n2 3\n3 4\n", "p td 4 3\n1 2\n1 3\n1 4\n"


@pytest.mark.parametrize("more", ["", "k: 2", "contenders: [al, am]"])
def test_a_regenerated_graph_is_told_from_the_earlier_one(out, write, more):
    write("g.gr", PATH)
    pretend.run(out, write("study.yaml", "problem: vc\ngraphs: g.gr"))
    ((first,),) = shown(out, "run")
    write("g.gr", STAR)
    pretend.run(out, write("study.yaml", f"problem: vc\ngraphs: g.gr\n{more}"))
    labels = dict(shown(out, "run", "graph"))
    assert re.fullmatch(r"g\.gr \(earlier, \w{6}\)", labels.pop(first))
    ((second, label),) = labels.items()
    assert label == "g.gr" and "g.gr" not in command("compare", first, second)


def test_compare_pairs_a_relabelled_graph_once(out, write):
    pretend.run(out, write("study.yaml", config("20, label: big")))
    pretend.run(out, write("study.yaml", config("20, label: small")), machine=pretend.UPGRADED)
    text = command("compare", "numba=0.68.0", "numba=0.69.0")
    assert text.count("study small") == 2 and "big" not in text


@pytest.mark.parametrize("more", ["", "contenders: [al, am]"])
def test_removing_a_label_spares_the_graph_that_once_bore_it(out, write, more):
    pretend.run(out, write("study.yaml", config("20, label: big")))
    pretend.run(out, write("study.yaml", config("20, label: small", "30, label: big", more=more)))
    command("remove", "--graph", "big", "--yes")
    assert shown(out, "graph", "edges") == [("small", 20)] * (1 + bool(more))


def test_removing_a_label_spares_a_graph_that_another_table_shows_under_its_own(out, write):
    pretend.run(out, write("a.yaml", config("20, label: big", "30, label: big")))
    pretend.run(out, write("b.yaml", config("20, label: small")))
    command("remove", "--graph", "big", "--yes")
    assert ("b", "small", 20) in shown(out, "experiment", "graph", "edges")
    assert (30,) not in shown(out, "edges")


APART = "contenders: [al, hybrid, {representation: am, over: none}]"
TOGETHER = "contenders: [al, hybrid, am]"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (APART, TOGETHER),
        (TOGETHER, APART),
        ("prove: yes", "prove: no"),
        ("k: 30\nprove: answer", "k: 30\nprove: optimum"),
    ],
)
def test_no_edit_of_a_config_hides_a_result(out, write, before, after):
    pretend.run(out, write("study.yaml", config(20, 21, more=before)))
    measured = set(lines(out, "record", "contender"))
    pretend.run(out, write("study.yaml", config(20, more=after)))
    assert measured <= set(lines(out, "record", "contender"))
    with pytest.raises(InputError, match="nothing stored matches"):
        stored.remove(out, hidden=True, yes=True)


def test_only_a_stopped_race_depends_on_whether_it_is_projected(out, write):
    pretend.run(out, write("study.yaml", config(20, 90, more="project: no")))
    assert pretend.run(out, write("study.yaml", config(20, 90))) == [90]
    assert pretend.run(out, write("study.yaml", config(20, 90, more="project: no"))) == []


def random_config(random):
    names = random.sample(["al", "am", "hybrid"], random.randint(2, 3))
    overs = ["none", *(random.choice(["none", *names[:i]]) for i in range(1, len(names)))]
    contenders = [f"{{representation: {n}, over: {o}}}" for n, o in zip(names, overs, strict=True)]
    labels, rows = random.sample("abc", 3), []
    for edges in random.sample([20, 21, 90], random.randint(1, 3)):
        extra = random.choice(["", "", ", k: 25", f", full_only: [{random.choice(names)}]"])
        rows.append(f"{edges}, label: {labels.pop()}{extra}")
    prove = random.choice(["no", "no", "answer", "optimum"])
    return config(*rows, more=f"contenders: [{', '.join(contenders)}]\nprove: {prove}")


@pytest.mark.parametrize("seed", range(6))
def test_after_any_edits_all_that_was_measured_is_shown_under_labels_of_its_own(out, write, seed):
    random, measured = Random(seed), set()
    for _ in range(4):
        study = write("study.yaml", random_config(random))
        with suppress(KeyboardInterrupt):
            profile, interrupted = random.choice(["quick", "full"]), random.choice([0, 0, 1])
            pretend.run(out, study, profile=profile, interrupted=interrupted)
        now = set(lines(out, "edges", "k", "contender"))
        assert measured <= now
        measured = now
        graphs = set(lines(out, "experiment", "graph", "edges"))
        assert len(graphs) == len({(table, label) for table, label, _ in graphs})
    with suppress(InputError):
        stored.remove(out, hidden=True, yes=True)
    assert set(lines(out, "edges", "k", "contender")) == measured


@pytest.mark.parametrize(
    ("slow", "options"),
    [
        ("am", {"profile": "full", "interrupted": True}),
        ("am", {"profile": "full", "error": "it crashed"}),
        ("hybrid", {}),
    ],
)
def test_a_race_without_its_slow_contender_stays_until_another_has_all_of_it(
    out, write, slow, options
):
    pretend.run(out, write("study.yaml", config("20, full_only: [am]", more=TOGETHER)))
    study = write("study.yaml", config(f"20, full_only: [{slow}]", more=TOGETHER))
    with suppress(KeyboardInterrupt):
        pretend.run(out, study, **options)
    assert {("al", "optimal"), ("hybrid", "optimal")} <= {*lines(out, "contender", "status")}
