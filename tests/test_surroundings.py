"""What the command and `make` do in unusual surroundings."""

import ast
import os
import re
import shutil
import signal
import subprocess
import sys
import sysconfig
import tomllib
from importlib.metadata import packages_distributions

import pretend
import pytest
from shared_data import ROOT

from hybridbench.harness.common.signals import noting_interrupts

MAIN = "from hybridbench.__main__ import main; main()"


def stderr_of(folder, *command, status=0, without=(), **more):
    environment = {name: text for name, text in os.environ.items() if name not in without}
    done = subprocess.run(
        command, cwd=folder, env=environment | more, capture_output=True, text=True
    )
    assert done.returncode == status and "Traceback" not in done.stderr, done.stderr
    return done.stderr


def test_a_user_without_a_home_is_told_of_the_cache(tmp_path):
    code = f"import pwd; pwd.getpwuid = {{}}.__getitem__; {MAIN}"
    without = ("HOME", "HYBRIDBENCH_CACHE", "XDG_CACHE_HOME")
    said = stderr_of(tmp_path, sys.executable, "-c", code, "info", "p_hat300-1", without=without)
    assert "set HYBRIDBENCH_CACHE" in said and not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", [("solve", "vc", "p_hat300-1"), ("run", "control")])
def test_a_search_without_the_compiler_is_refused(cli, command):
    assert "unset NUMBA_DISABLE_JIT" in cli(*command, status=2, NUMBA_DISABLE_JIT="1").stderr


def test_plots_are_drawn_under_a_backend_that_matplotlib_lacks(cli, tmp_path, write):
    pretend.run(tmp_path / "results", write("study.yaml", pretend.config(20)))
    cli("report", MPLBACKEND="module://matplotlib_inline.backend_inline")
    assert list(tmp_path.glob("results/desk/plots/study*.png"))


def test_the_systems_own_python_refuses_a_line_that_ends_in_its_separator(tmp_path):
    """Debian 12 has Python 3.11.2, whose possessive repeats match too much."""
    python = f"/usr/bin/python3.{sys.version_info.minor}"
    if not shutil.which(python):
        pytest.skip("the system has no Python that can load our libraries")
    (tmp_path / "cut.gr").write_text("p td 3 2\n1 2\n2 \n")
    path = f"{ROOT}:{sysconfig.get_path('purelib')}"
    said = stderr_of(tmp_path, python, "-c", MAIN, "info", "cut.gr", status=2, PYTHONPATH=path)
    assert "cut.gr" in said and "line 3" in said


@pytest.mark.parametrize(("before", "noted"), [(print, [signal.SIGHUP]), (signal.SIG_IGN, [])])
def test_a_hangup_is_an_interrupt_except_under_nohup(before, noted):
    usual = signal.signal(signal.SIGHUP, before)
    try:
        with noting_interrupts() as interrupts:
            signal.raise_signal(signal.SIGHUP)
    finally:
        signal.signal(signal.SIGHUP, usual)
    assert interrupts == noted


def test_every_library_that_is_imported_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    listed = [*project["dependencies"], *project["optional-dependencies"]["cluster"]]
    declared = {re.split(r"[<>=]", line)[0] for line in listed}
    imported = set()
    for path in (*ROOT.glob("harness/**/*.py"), *ROOT.glob("solvers/**/*.py")):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                imported.add((getattr(node, "module", None) or node.names[0].name).split(".")[0])
    imported -= {*sys.stdlib_module_names, "hybridbench"}
    owners = packages_distributions()
    assert {owners.get(name, [name])[0].lower() for name in imported} - declared == set()


@pytest.fixture
def copied_clone(tmp_path):
    """Its Python is ours, and so finds our code, as that of a copied .venv does."""
    for name in ("Makefile", "pyproject.toml", "constraints.txt", "hybridbench/py.typed"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    (tmp_path / "hybridbench/__init__.py").touch()
    (tmp_path / ".venv/bin").mkdir(parents=True)
    script(tmp_path / ".venv/bin/python", f'exec "{sys.executable}" "$@"')
    (tmp_path / ".venv/.core").touch()
    return tmp_path


def script(path, line):
    path.write_text(f"#!/bin/sh\n{line}\n")
    path.chmod(0o755)
    return path


def test_the_command_of_a_copied_clone_says_whose_code_it_runs(copied_clone):
    command = copied_clone / ".venv/bin/hybridbench"
    command.write_text(MAIN)
    assert f"runs the code in {ROOT}" in stderr_of("/", sys.executable, command, "--version")
    assert stderr_of(ROOT, sys.executable, "-m", "hybridbench", "--version") == ""


def test_make_replaces_the_environment_of_a_copied_clone_and_no_other(copied_clone):
    def planned():
        return subprocess.check_output(["make", "-n", "setup"], cwd=copied_clone, text=True)

    assert "rm -rf .venv" in planned() and "pip install" in planned()
    (copied_clone / "hybridbench/__init__.py").unlink()
    (copied_clone / "hybridbench/__init__.py").symlink_to(ROOT / "hybridbench/__init__.py")
    assert "venv" not in planned()


@pytest.mark.parametrize("minor", [10, 15])
def test_make_refuses_a_python_without_wheels(copied_clone, minor):
    shutil.rmtree(copied_clone / ".venv")
    pretending = f'"import sys; sys.version_info = (3, {minor}, 0); $2"'
    python = script(copied_clone / "python", f'exec "{sys.executable}" -c {pretending}')
    said = stderr_of(copied_clone, "make", "setup", f"PYTHON={python}", status=2)
    assert "needs Python 3.11 to 3.14" in said


@pytest.mark.parametrize(("status", "fallbacks"), [(0, 0), (1, 1)])
def test_make_takes_the_bundled_pip_only_if_the_system_has_none(copied_clone, status, fallbacks):
    (copied_clone / ".venv/.core").unlink()
    script(copied_clone / ".venv/bin/python", "true")
    line = f'echo "$@" >> calls; test "$2" != pip || exit {status}'
    stderr_of(copied_clone, "make", "setup", f"PYTHON={script(copied_clone / 'python', line)}")
    assert (copied_clone / "calls").read_text().splitlines().count("-m venv .venv") == fallbacks
