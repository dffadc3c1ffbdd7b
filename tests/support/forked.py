"""Runs the command in a process of its own, forked from a server that has done the imports.

That spares each run two seconds. Settings that are read on import need a new interpreter.
"""

import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

_CONTEXT = multiprocessing.get_context("forkserver")
_OURS = (
    *["commands.app", "commands.running", "commands.forecast", "measurement.phases"],
    *["report.build", "report.plots.canvas", "report.tables.terminal"],
)
_LIBRARIES = ("pytest", "numba", "matplotlib.backends.backend_pdf", "fontTools.subset")
_CONTEXT.set_forkserver_preload([*_LIBRARIES, *(f"hybridbench.harness.{name}" for name in _OURS)])
_STREAMS = ("stdin", "stdout", "stderr")
_AT_START = {**os.environ}


def can_fork(environment):
    changed = {name for name, _ in environment.items() ^ _AT_START.items()}
    return all(name.startswith("PYTEST_") or name == "MPLCONFIGDIR" for name in changed)


class Forked:
    """Has what the tests use of `subprocess.Popen`."""

    def __init__(self, arguments, folder, stdin=None):
        self._scratch = tempfile.TemporaryDirectory()
        given, *self._written = (Path(self._scratch.name, name) for name in _STREAMS)
        given.write_text(stdin or "")
        details = (arguments, folder, {**os.environ}, self._scratch.name)
        self._child = _CONTEXT.Process(target=_command, args=details)
        self._child.start()
        self.pid = self._child.pid

    @property
    def returncode(self):
        return self._child.exitcode

    def send_signal(self, number):
        if self.returncode is None:
            os.kill(self.pid, number)

    def terminate(self):
        self.send_signal(signal.SIGTERM)

    def kill(self):
        self.send_signal(signal.SIGKILL)

    def communicate(self, timeout=None):
        self._child.join(timeout)
        if self.returncode is None:
            self.kill()
            raise subprocess.TimeoutExpired("hybridbench", timeout)
        with self._scratch:
            return tuple(path.read_text() for path in self._written)


def run_forked(arguments, folder, stdin, timeout):
    child = Forked(arguments, folder, stdin)
    try:
        outputs = child.communicate(timeout)
    finally:
        child.kill()
    return subprocess.CompletedProcess(arguments, child.returncode, *outputs)


def _command(arguments, folder, environment, scratch):
    from hybridbench.__main__ import main

    for number, name in enumerate(_STREAMS):
        with Path(scratch, name).open("w" if number else "r") as file:
            os.dup2(file.fileno(), number)
    sys.stdin = open(0, closefd=False)  # noqa: SIM115 - multiprocessing has closed it
    sys.argv = ["hybridbench", *arguments]
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    main()
