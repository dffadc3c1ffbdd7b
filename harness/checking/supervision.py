"""Runs the trials in a child process with bounds checks on, since wrong code may crash or hang."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from hybridbench.harness.common.processes import exit_cause, require_posix, start_module
from hybridbench.harness.plugins.files import read_user_file
from hybridbench.solvers.core.errors import InputError, RunError

PATIENCE_SECONDS = 60  # for one sequence, which may have to be compiled first


def check_file(path: Path, flags: Sequence[str] | None) -> Iterator[str]:
    """Yields a line for each search. A failure is a RunError that shows its sequence."""
    require_posix("check")
    file = read_user_file(path, flags)
    environment = {**os.environ, "NUMBA_BOUNDSCHECK": "1"}
    process, connection = start_module(f"{__package__}.trials", env=environment)
    sequence = "  (while the file was loaded)"
    try:
        connection.send(file)
        while connection.poll(PATIENCE_SECONDS):
            kind, text = connection.recv()
            if kind == "trying":
                sequence = text
            elif kind == "line":
                yield text
            elif kind == "done":
                return
            else:
                raise InputError(text) if kind == "bad input" else RunError(f"{path}: {text}")
        raise RunError(f"{path}: no answer for {PATIENCE_SECONDS} s in the sequence\n{sequence}")
    except EOFError:
        raise RunError(
            f"{path}: {exit_cause(process.wait())} in the sequence\n{sequence}"
        ) from None
    finally:
        process.kill()
        process.wait()
        connection.close()
