"""Which kernels a run asks its workers to compile before it measures."""

from contextlib import closing

import pytest

from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.execution import local
from hybridbench.harness.execution.local import LocalPool, LocalSlot
from hybridbench.harness.execution.messages import Idle
from hybridbench.harness.model.measurements import Measured


@pytest.fixture
def warmed(write, tmp_path, monkeypatch):
    """Returns the representations that were asked for. No process is started."""
    monkeypatch.setenv("HYBRIDBENCH_CACHE", str(tmp_path))
    (tmp_path / "kernels").mkdir()

    def prepare(*contenders, answer=None, problems=("vc",), cores=1):
        asked, answers, prepare.problems = [], {}, {}

        def start(slot, request):
            asked.append(request.job.contenders[0].representation)
            prepare.problems.setdefault(slot, []).append(request.job.problem)
            answers[slot] = [answer or Idle()]

        monkeypatch.setattr(LocalSlot, "start", start)
        monkeypatch.setattr(LocalSlot, "poll", lambda slot: answers.pop(slot, []))
        monkeypatch.setattr(local, "usable_cores", lambda: list(range(cores)))
        text = f"project: no\ngraphs: p_hat300-1\ncontenders: {list(contenders)}"
        configs = [write(f"{name}.yaml", f"problem: {name}\n{text}") for name in problems]
        jobs = [job for plan in load_plans(configs, "quick")[1:] for job in plan.jobs[0]]
        with closing(LocalPool("box", 1)) as pool:
            list(pool.prepare(jobs, quiet=True))
        return asked

    return prepare


def test_each_kernel_is_asked_for_once(warmed):
    assert warmed("al", "hybrid") == ["al", "hybrid"]
    assert warmed("al", "am", "hybrid") == ["am"]


def test_one_whose_worker_crashed_is_asked_for_again(warmed):
    assert warmed("al", answer=Measured(error="it crashed")) == warmed("al") == ["al"]


def test_a_process_keeps_to_one_problem_while_that_has_kernels_left(warmed):
    warmed("al", "am", "hybrid", problems=("vc", "ds"), cores=2)
    assert list(warmed.problems.values()) == [["vc"] * 3, ["ds"] * 3]
