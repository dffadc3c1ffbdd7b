"""Helpers for tests that start whole runs and watch their processes."""

import csv
import os
import subprocess
import sys
import time

import psutil
from forked import Forked, can_fork

from hybridbench.harness.store.checkpoints import read_checkpoint

COMMAND = [sys.executable, "-m", "hybridbench"]


def runs(out):
    """The lines of every runs.csv under `out`, without the control's."""
    files = sorted(out.glob("*/runs.csv"))
    lines = [
        line for file in files for line in csv.DictReader(file.read_text("utf-8-sig").splitlines())
    ]
    return [line for line in lines if line["experiment"] != "control"]


def answers_of(out):
    fields = (
        "experiment",
        "graph",
        "k",
        "algorithm",
        "representation",
        "status",
        "size",
        "nodes",
        "hash",
    )
    return sorted(tuple(line[field] for field in fields) for line in runs(out))


def pieces_stored(out):
    """How many pieces the checkpoints have summed."""
    found = filter(None, (read_checkpoint(path, []) for path in out.glob("*/checkpoints/*.npz")))
    return sum(tree.pieces - 1 for point in found for tree in point.state.trees.values())


def start(folder, *arguments):
    arguments = list(map(str, arguments))
    if can_fork(os.environ):
        return Forked(arguments, folder)
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([*COMMAND, *arguments], cwd=folder, **pipes)


def wait_until(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return result


def descendants(process):
    return psutil.Process(process.pid).children(recursive=True)


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
