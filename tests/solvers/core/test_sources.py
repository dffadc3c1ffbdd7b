"""The hashes that key kernels and races cover all the code that these run."""

import gc
import json
import os
import shutil
import subprocess
from importlib import import_module
from pathlib import Path

import pytest
from shared_data import ROOT

from hybridbench.solvers.compiler.dispatch import Operation
from hybridbench.solvers.core.sources import AT_START, PACKAGE, hash_of
from hybridbench.solvers.problems import problem_names
from hybridbench.solvers.representations import representation_named, representation_names

HASH_ALL = """
import json, pathlib, runpy, sys
hash_of = runpy.run_path(sys.argv[1])["hash_of"]
print(json.dumps([hash_of(pathlib.Path(name).read_bytes()) for name in sys.argv[2:]]))
"""


def test_every_registered_body_is_covered_by_each_kernel_that_can_reach_it():
    """A kernel reaches a body through the operation, which it imports, and through a class among
    its arguments. Its key covers the modules of both, so one of the two must lead to the body."""
    for name in representation_names():
        representation_named(name)
    for name in problem_names():
        import_module(f"{PACKAGE}.problems.{name}.paper")
    for name in ("paper.probing", "operations.batches"):
        import_module(f"{PACKAGE}.{name}")
    gc.unfreeze()  # or the operations that earlier tests imported would not be listed
    bodies = [
        (operation, cls, body)
        for operation in gc.get_objects()
        if type(operation) is Operation
        for cls, body in operation.bodies.items()
        if cls.__module__ in AT_START
    ]
    uncovered = [
        f"{body.__module__}: {operation.__name__} of {cls.__name__}"
        for operation, cls, body in bodies
        if body.__module__ not in AT_START.covered_by([operation.module, cls.__module__])
    ]
    assert len(bodies) > 100 and not uncovered


def test_a_hash_sees_code_but_not_its_comments_or_layout():
    code = hash_of(b"def f(x):\n    return f'{x:>{0}}', x[0], -1\n")
    assert code == hash_of(b'def f(x):\n  """Doc."""\n  return (f"{x:>{0}}", x[0], -1)  # why\n')
    for other in (b"f'{x:<{0}}', x[0], -1", b"f'{x:>{0}}', x[1], -1", b"f'{x:>{0}}', x['0'], -1"):
        assert code != hash_of(b"def f(x):\n    return " + other + b"\n")


def other_pythons():
    found = [shutil.which(f"python3.{minor}") for minor in range(11, 16)]
    found += Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv")).glob(
        "versions/3.1[1-9]*/bin/python"
    )
    works = ["-c", "import sys; print(sys.version_info[:2])"]
    done = {
        path: subprocess.run([path, *works], capture_output=True) for path in filter(None, found)
    }
    return {run.stdout: path for path, run in done.items() if not run.returncode}.values()


@pytest.mark.slow
def test_every_python_gives_the_same_hashes(tmp_path):
    if len(pythons := other_pythons()) < 2:
        pytest.skip("only one version of Python is installed")
    files = sorted([*ROOT.glob("solvers/**/*.py"), *ROOT.glob("harness/**/*.py")])
    ours = [hash_of(file.read_bytes()) for file in files]
    for number, python in enumerate(pythons):
        command = [python, "-I", "-c", HASH_ALL, ROOT / "solvers/core/sources.py", *files]
        cache = {"HYBRIDBENCH_CACHE": str(tmp_path / str(number))}
        assert json.loads(subprocess.check_output(command, env=os.environ | cache)) == ours
