import gc
import os
import subprocess
from textwrap import dedent
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np
import pytest
from forked import can_fork, run_forked
from running import COMMAND

from hybridbench.harness.measurement import nodes_left, phases, projection

# The long files go first, so that both workers end together. The first compiles most of the kernels
# that the later ones load, while the second worker takes those that compile their own.
FIRST = [
    *["paper_searches", "kernel_cache", "layout", "modern", "resuming", "cluster", "runs"],
    *["representations", "readings", "plain_builds", "cliques"],
]
# These compile kernels from the same pieces, which one process keeps and the cache does not.
TOGETHER = ("paper_searches", "as_published", "cliques", "readings", "plain_builds")


def pytest_configure():
    gc.set_threshold(100_000)  # as the command does: collecting slows compiling by a fifth


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    def place(item):
        name = item.path.stem.removeprefix("test_")
        return next((i for i, start in enumerate(FIRST) if name.startswith(start)), len(FIRST))

    items.sort(key=place)
    for item in items:
        name = item.path.stem.removeprefix("test_")
        item.add_marker(pytest.mark.xdist_group("kernels" if name in TOGETHER else name))


@pytest.fixture(autouse=True)
def no_waiting_for_the_disk(monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _descriptor: None)


@pytest.fixture(autouse=True)
def same_environment():
    """Dask's local cluster leaves its settings in the environment of the process that starts it."""
    with patch.dict(os.environ):
        yield


@pytest.fixture(autouse=True, scope="module")
def no_searching_old_objects():
    """Compiled kernels leave millions of objects, which each full collection would go through."""
    yield
    gc.collect()
    gc.freeze()


@pytest.fixture
def cli(tmp_path):
    """Runs the command in an empty folder. No run may end in a traceback."""

    def run(*arguments, status=0, stdin=None, **environment):
        arguments, environment = list(map(str, arguments)), os.environ | environment
        if can_fork(environment):
            done = run_forked(arguments, tmp_path, stdin, timeout=400)
        else:
            options = {"cwd": tmp_path, "env": environment, "capture_output": True, "text": True}
            done = subprocess.run([*COMMAND, *arguments], input=stdin, timeout=400, **options)
        assert "Traceback" not in done.stderr, done.stderr
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture
def write(tmp_path):
    def write_file(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(dedent(text).lstrip("\n"))
        return path

    return write_file


@pytest.fixture
def probes_by_count(monkeypatch):
    """So that no projection depends on the machine's speed, or on chance."""
    random = np.random.default_rng(1)
    monkeypatch.setattr(np.random, "default_rng", lambda seed=None: random)
    monkeypatch.setattr(projection, "time", SimpleNamespace(thread_time=lambda: 0))
    monkeypatch.setattr(projection, "PROBING_SHARE", 1_000)
    monkeypatch.setattr(phases, "BOUNDING_SHARE", 1_000)
    monkeypatch.setattr(nodes_left, "MOST_PROBES", 60)
