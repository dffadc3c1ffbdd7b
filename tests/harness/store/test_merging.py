"""Results folders that are copied, merged and kept in git."""

import shutil
import subprocess
from datetime import datetime, timedelta

import pretend
import pytest
from pretend import DESK, UPGRADED, config, shown

from hybridbench import InputWarning, RunError
from hybridbench.harness.commands import stored
from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.execution import ledger
from hybridbench.harness.model.race_state import RaceState
from hybridbench.harness.report import build
from hybridbench.harness.report.tables.runs import run_lines
from hybridbench.harness.store.folders import exclusive, load_results

FASTER = DESK.model_copy(update={"cpu": "Fastchip 900"})


@pytest.fixture
def out(tmp_path):
    return tmp_path / "results"


def contents_of(out):
    return {path: path.read_bytes() for path in out.rglob("*.json")}


def by_processor(out):
    with pytest.warns(InputWarning, match="desk is Made-up CPU.* desk@.... is Fastchip 900"):
        machines = load_results(out)
    assert len({results.folder for results in machines}) == len(machines)
    return {
        results.machine.cpu: {line["edges"] for line in lines if line["experiment"] != "control"}
        for results in machines
        for lines in [run_lines(results)]
    }


@pytest.mark.parametrize("is_merged", [False, True])
def test_two_processors_under_one_name_are_shown_apart(out, write, tmp_path, is_merged):
    other = tmp_path / "other" if is_merged else out
    pretend.run(out, write("study.yaml", config(20, 21)))
    pretend.run(other, write("study.yaml", config(21, 22)), machine=FASTER)
    if is_merged:
        shutil.copytree(other, out, dirs_exist_ok=True)
    assert by_processor(out) == {DESK.cpu: {20, 21}, FASTER.cpu: {21, 22}}
    assert pretend.run(out, tmp_path / "study.yaml") == [22]


@pytest.mark.filterwarnings("ignore:.*unlike machines")
def test_each_of_them_is_removed_alone_and_neither_counts_as_hidden(out, write, monkeypatch):
    monkeypatch.setattr(build, "write_report", lambda *_, **__: "")  # for speed
    study = write("study.yaml", config(20))
    for machine in DESK, FASTER:
        pretend.run(out, study, machine=machine)
    with pytest.raises(ValueError, match="nothing stored matches"):
        stored.remove(out, hidden=True, yes=True)
    stored.remove(out, experiment="study", machine="desk", yes=True)
    assert by_processor(out) == {DESK.cpu: set(), FASTER.cpu: {20}}


def test_a_finished_race_leaves_the_checkpoint_of_the_other_processor(out, write):
    study = write("study.yaml", config(90))
    plans = load_plans([study], "quick")
    theirs = ledger.Ledger(FASTER, plans, ledger.RunSettings(out, "quick", fresh=False))
    job = plans[1].jobs[0][0]
    ledger.Attempt(theirs, job).keep(RaceState().reopened(job.algorithms))
    pretend.run(out, study, profile="full")
    assert len(list(out.glob("desk/checkpoints/*"))) == 1


def test_a_run_mends_a_description_of_the_machine_that_has_a_conflict(out, write):
    study = write("study.yaml", config(20))
    pretend.run(out, study)
    whole = (out / "desk/machine.json").read_text()
    write("results/desk/machine.json", f"<<<<<<< HEAD\n{whole}")
    with pytest.warns(InputWarning, match="a run makes it again"):
        assert pretend.run(out, study) == []
    assert (out / "desk/machine.json").read_text() == whole


def test_no_run_rewrites_a_file_and_one_that_changes_nothing_adds_none(out, write):
    study = write("study.yaml", config(20, 90))
    pretend.run(out, study)
    for options in {"fresh": True}, {"profile": "full"}, {"machine": UPGRADED}, {}:
        before = contents_of(out)
        pretend.run(out, study, **options)
        assert before.items() < contents_of(out).items()
    before = contents_of(out)
    pretend.run(out, study)
    assert contents_of(out) == before


def test_going_back_to_an_earlier_form_makes_it_the_latest_whatever_the_clocks(
    out, write, monkeypatch
):
    class Ahead(datetime):
        @classmethod
        def now(cls, zone):
            return datetime.now(zone) + timedelta(days=1)

    for label in "first", "second", "first":
        monkeypatch.setattr(ledger, "datetime", Ahead if label == "second" else datetime)
        pretend.run(out, write("study.yaml", config(f"20, label: {label}")))
        assert shown(out, "graph") == [(label,)]


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_two_clones_on_like_machines_merge_without_a_conflict(tmp_path, write, recwarn):
    def git(*arguments):
        user = ("-c", "user.name=user", "-c", "user.email=user@example.org")
        subprocess.run(["git", *user, *arguments], cwd=tmp_path, check=True, capture_output=True)

    def commit(clone):
        git("-C", clone, "add", "-A")
        git("-C", clone, "commit", "--no-gpg-sign", "-m", clone)

    write("a/study.yaml", config(20))
    git("init", "a")
    commit("a")
    git("clone", "a", "b")
    for clone, machine in {"a": DESK, "b": UPGRADED}.items():
        pretend.run(tmp_path / clone / "results", tmp_path / clone / "study.yaml", machine=machine)
        commit(clone)
    git("-C", "a", "pull", "--no-rebase", "--no-edit", "--no-gpg-sign", "../b")
    assert shown(tmp_path / "a/results", "experiment", "edges") == [("study", 20)] and not recwarn


@pytest.mark.parametrize("place", ["theirs/lab", "desk/lab", "theirs/results/lab", ""])
def test_a_machine_that_was_copied_too_deep_or_without_its_folder_is_named(out, write, place):
    pretend.run(out, write("study.yaml", config(20)))
    shutil.copytree(out / "desk/experiments", out / place / "experiments")
    with pytest.warns(InputWarning, match=f"{out / place}/experiments .* belong in {out}/MACHINE$"):
        assert len(load_results(out)) == 1


def test_the_files_that_macos_adds_and_the_reference_run_draw_no_warning(out, write, recwarn):
    study = write("study.yaml", config(20))
    pretend.run(out, study)
    shutil.copytree(out / "desk", out / "reference/desk")
    beside = [path.with_name(f"._{path.name}") for path in out.glob("desk/*/*")]
    for path in (
        *beside,
        out / "desk/checkpoints/._a.npz",
        out / "__MACOSX/desk/experiments/._a.json",
    ):
        write(path, "\0\5\26\7")
    assert pretend.run(out, study) == [] and shown(out, "edges") == [(20,)] and not recwarn


def test_nobody_is_advised_to_delete_a_lock_that_a_live_run_holds(out):
    with exclusive(out), pytest.raises(RunError, match="another run") as refusal, exclusive(out):
        pass
    assert "delete" not in str(refusal.value).replace(str(out), "")
