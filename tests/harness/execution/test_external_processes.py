"""The processes of an external solver: their time, their memory and their end."""

import shutil
from math import inf

import psutil
import pytest
from mock_solvers import change_guard, on_linux, outcome_of, python, reach_limit_when_ready
from running import descendants, is_gone, start, wait_until

from hybridbench import RunError
from hybridbench.harness.measurement.monitor import Monitor

LIMIT = 3600
BURNS = """
import multiprocessing, os, signal, sys, time

def burn(_=None):
    end = time.process_time() + 0.4
    while time.process_time() < end:
        pass

def confess(_=None):
    with open(sys.argv[1], "a") as file:
        print(time.process_time(), file=file)

def work(_=None):
    burn()
    confess()

def in_a_child(then):
    reading, writing = os.pipe()
    if not os.fork():
        os.setsid()
        work()
        os.write(writing, b"x")
        then()
        os._exit(0)
    os.read(reading, 1)

if __name__ == "__main__":
    {}
    print(2)
    confess()
"""


@on_linux
@pytest.mark.parametrize(
    "work",
    [
        "in_a_child(lambda: None); os.wait()",
        "in_a_child(lambda: None)",
        "in_a_child(lambda: time.sleep(600))",
        "multiprocessing.get_context('forkserver').Pool(1).map(work, [1])",
        "signal.signal(signal.SIGCHLD, signal.SIG_IGN); in_a_child(lambda: time.sleep(0.5)); "
        "time.sleep(0.7)",
    ],
    ids=["waited for", "not waited for", "still there", "forkserver", "forgotten by the system"],
)
def test_every_descendants_time_counts_once(write, tmp_path, work):
    """The processes say what they have used by their own clocks. The two helpers of a forkserver
    do not, but each costs less than the first process."""
    outcome = outcome_of(["{python}", "-S", write("b.py", BURNS.format(work)), tmp_path / "said"])
    child, first = map(float, (tmp_path / "said").read_text().split())
    assert child - 0.03 <= outcome.seconds < 2 * child + 3 * first - 0.1
    assert outcome.wall_seconds >= 0.4 and (outcome.caveat is None or "sleep" in work)


@on_linux
def test_a_solver_that_sleeps_is_told_from_one_that_is_held_back():
    client = outcome_of(["sh", "-c", "sleep 1; echo 2"])
    assert client.wall_seconds >= 1 and client.caveat == "waited"
    held = outcome_of(["sh", "-c", "(sleep 1; kill -CONT $$) & kill -STOP $$; echo c unproved"])
    assert held.caveat is None and held.tries_needed == inf


HOLDS = """
import os, sys, time
shared = b"x" * 40_000_000
for _ in range(4):
    if not os.fork():
        own = b"y" * int(sys.argv[1])
        time.sleep(float(sys.argv[2]))
        os._exit(0)
for _ in range(4):
    os.wait()
print(2)
"""


@on_linux
def test_memory_is_the_solvers_own_with_each_page_counted_once():
    assert 40e6 < outcome_of(python(HOLDS, 0, 0.5), memory=100e6).memory_bytes < 70e6
    with pytest.raises(RunError, match="it passed its memory limit of 100 MB"):
        outcome_of(python(HOLDS, 25_000_000, 600), memory=100e6)
    assert (outcome_of(["sh", "-c", "echo 2"]).memory_bytes or 0) < 8e6


def test_a_solver_has_a_temporary_folder_of_its_own(tmp_path):
    for _ in range(2):
        outcome_of(
            ["sh", "-c", 'mkdir "$TMPDIR/x" && echo "$TMPDIR" >> "$0"; echo 2', tmp_path / "s"]
        )
    folders = {*(tmp_path / "s").read_text().splitlines()}
    assert len(folders) == 2 and not any((tmp_path / folder).exists() for folder in folders)


FORKS = """
import os, signal, sys, time
signal.signal(signal.SIGTERM, signal.SIG_IGN)
if pid := os.fork():
    with open(sys.argv[1], "w") as file:
        file.write(str(pid))
    {}
else:
    os.setsid()
    time.sleep(600)
"""
# If a signal comes just before a sleep, Python runs its handler only after it. So these are short.
READY = "open(os.environ['READY'], 'w'); [time.sleep(0.05) for _ in range(12_000)]"


@on_linux
@pytest.mark.parametrize(
    ("wrapper", "then", "status"),
    [
        ([], "print(2)", "optimal"),
        (["setsid"], "print(2)", "optimal"),
        (["timeout", "600"], READY, "limit"),
    ],
)
def test_its_descendants_end_with_it(tmp_path, monkeypatch, wrapper, then, status):
    if wrapper and not shutil.which(wrapper[0]):
        pytest.skip(f"there is no {wrapper[0]}")
    reach_limit_when_ready(tmp_path, monkeypatch, LIMIT, pace=20)
    command = [*wrapper, *python(FORKS.format(then), tmp_path / "pid")]
    assert outcome_of(command, seconds=LIMIT).status == status
    assert not psutil.pid_exists(int((tmp_path / "pid").read_text()))


HIDDEN = """
import builtins, os
def guarded(path, *arguments, real=open, **options):
    pid = str(path).split("/")[2] if str(path).startswith("/proc/") else ""
    if pid.isdecimal() and os.getsid(0) != int(pid) and not is_ours(pid, real):
        raise PermissionError(13, "Permission denied", path)
    return real(path, *arguments, **options)
def is_ours(pid, real):
    with real(f"/proc/{pid}/environ", "rb") as file:
        return b"OURS=yes" in file.read()
builtins.open = guarded
"""


@on_linux
def test_other_users_processes_may_be_unreadable(tmp_path, monkeypatch):
    monkeypatch.setenv("OURS", "yes")
    change_guard(tmp_path, monkeypatch, HIDDEN)
    assert outcome_of(python(FORKS.format("print(2)"), tmp_path / "pid")).size == 1
    assert wait_until(lambda: not psutil.pid_exists(int((tmp_path / "pid").read_text())), 20)


@on_linux
@pytest.mark.slow
def test_an_external_solver_does_not_outlive_a_killed_run(write, tmp_path):
    write("slow.py", FORKS.format("time.sleep(600)"))
    write(
        "c.yaml",
        "problem: vc\ngraphs: p_hat300-1\nlimits: {time: {smoke: 1h}}\n"
        "contenders: [{command: ['{python}', slow.py, pid]}]",
    )
    run = start(tmp_path, "run", "c.yaml", "--profile", "smoke")
    wait_until((tmp_path / "pid").exists)
    children = descendants(run)
    run.kill()
    run.communicate()
    assert len(children) == 4 and wait_until(lambda: all(map(is_gone, children)))


ON_SIGTERM = (
    """
import os, signal, time
def answer(*_):
    time.sleep(0.05)
    print({!r}, flush=True)
    os._exit(0)
signal.signal(signal.SIGTERM, answer)
"""
    + READY
)


@pytest.mark.parametrize(
    ("problem", "script", "size", "rejected"),
    [
        ("vc", ON_SIGTERM.format("s vc 3 2\n1\n3"), 2, None),
        ("ce", ON_SIGTERM.format("1 2\n2 3"), 2, None),
        ("ds", ON_SIGTERM.format("3\n1\n2\n3\n2\n1\n3\n1"), 2, None),
        ("vc", "import os, time; print('1\\n3', flush=True);" + READY, 2, None),
        (
            "vc",
            ON_SIGTERM.format("1"),
            None,
            "its solution is wrong: the edge (2, 3) is not covered",
        ),
        ("vc", ON_SIGTERM.format("c nothing yet"), None, None),
    ],
    ids=["vc", "ce", "better ones, the last cut", "printed before", "wrong", "nothing"],
)
def test_what_is_printed_by_the_limit_is_a_bound(
    tmp_path, monkeypatch, problem, script, size, rejected
):
    reach_limit_when_ready(tmp_path, monkeypatch, LIMIT)
    outcome = outcome_of(python(script), problem, seconds=LIMIT)
    assert (outcome.status, outcome.lower_bound) == ("limit", None)
    assert (outcome.size, outcome.rejected) == (size, rejected)


@on_linux
@pytest.mark.parametrize("script", ['"$@"; true', 'trap "echo c bye" TERM; "$@"; true'])
def test_sigterm_reaches_a_solver_behind_a_script(tmp_path, monkeypatch, script):
    reach_limit_when_ready(tmp_path, monkeypatch, LIMIT)
    command = ["sh", "-c", script, "sh", *python(ON_SIGTERM.format("2"))]
    assert outcome_of(command, seconds=LIMIT).size == 1


def test_a_run_that_stops_early_sends_sigterm_too(tmp_path, monkeypatch):
    class Stopping(Monitor):
        def report(self, activity, state=None):
            if (tmp_path / "ready").exists():
                raise KeyboardInterrupt

    reach_limit_when_ready(tmp_path, monkeypatch, 0, pace=0.01)
    script = 'trap \'touch "$0"; kill $!; exit\' TERM; sleep 600 & touch "$READY"; wait'
    with pytest.raises(KeyboardInterrupt):
        outcome_of(["sh", "-c", script, tmp_path / "asked"], monitor=Stopping())
    assert (tmp_path / "asked").exists()
