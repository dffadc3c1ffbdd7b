import gc
import os
import subprocess
from textwrap import dedent

import pytest
from running import COMMAND

# The long files go first, so that both workers end together. The first compiles most of the kernels
# that the later ones load, while the second worker takes those that compile their own.
FIRST = [
    *["paper_searches", "kernel_cache", "layout", "modern", "resuming", "cluster", "runs"],
    *["representations", "readings", "plain_builds", "cliques"],
]


def pytest_configure():
    gc.set_threshold(100_000)  # as the command does: collecting slows compiling by a fifth


def pytest_collection_modifyitems(items):
    def place(item):
        name = item.path.stem.removeprefix("test_")
        return next((i for i, start in enumerate(FIRST) if name.startswith(start)), len(FIRST))

    items.sort(key=place)


@pytest.fixture
def cli(tmp_path):
    """Runs the command in an empty folder. No run may end in a traceback."""

    def run(*arguments, status=0, stdin=None, **environment):
        done = subprocess.run(
            [*COMMAND, *map(str, arguments)],
            cwd=tmp_path,
            input=stdin,
            capture_output=True,
            text=True,
            env={**os.environ, **environment},
            timeout=400,
        )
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
