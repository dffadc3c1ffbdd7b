"""A copy of the package that a test may edit."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import hybridbench


def copy_of_package(folder):
    ignored = shutil.ignore_patterns("__pycache__", "*.clq.b")
    shutil.copytree(Path(hybridbench.__file__).parent, folder / "hybridbench", ignore=ignored)
    return folder


def edit(folder, path, old, new):
    file = folder / "hybridbench" / path
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))


def python_in(folder, code, **environment):
    environment = {**os.environ, "PYTHONPATH": str(folder), **environment}
    return subprocess.check_output(
        [sys.executable, "-c", code], cwd=folder, env=environment, text=True
    )
