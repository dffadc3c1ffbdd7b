"""External solvers: a PACE graph on standard input, a PACE solution on standard output."""

import json
import os
import select
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from math import inf
from pathlib import Path
from typing import IO, Any

import numpy as np

from hybridbench.harness.common.processes import exit_cause, last_line
from hybridbench.harness.instances.formats import pace_text
from hybridbench.harness.measurement.monitor import Monitor
from hybridbench.harness.model.jobs import Contender, RaceJob
from hybridbench.harness.model.measurements import Measured, Outcome
from hybridbench.harness.model.race_state import RaceState
from hybridbench.solvers.core.descriptions import Problem
from hybridbench.solvers.core.errors import RunError
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.core.verify import find_fault

MOST_OUTPUT_BYTES = 2**28


def measure(job: RaceJob, state: RaceState, monitor: Monitor) -> Measured:
    (contender,) = job.contenders
    outcome = run_external(job, contender, lambda: monitor.report("external solver"))
    return Measured(outcomes={contender.id: outcome})


def run_external(job: RaceJob, contender: Contender, keep_alive: Callable[[], None]) -> Outcome:
    """Runs the solver once. Exiting with status 0 is its claim that the solution is optimal."""
    problem = job.described
    unlabelled = Graph(job.graph.vertices, job.graph.pairs, range(1, job.graph.vertices + 1))
    with (
        tempfile.TemporaryFile() as graph,
        tempfile.TemporaryFile() as output,
        tempfile.TemporaryFile() as errors,
    ):
        graph.write(pace_text(unlabelled, job.problem).encode())
        graph.seek(0)
        try:
            report = _supervise(job, contender, (graph, output, errors), keep_alive)
            if report is None:
                totals = [job.limits.seconds or 0.0]
                return Outcome(
                    status="limit",
                    size=None,
                    lower_bound=None,
                    nodes=None,
                    digest=None,
                    totals=totals,
                )
            if report.get("status") != 0:
                raise RunError(
                    report.get("error") or exit_cause(report["status"]) + last_line(errors)
                )
            output.seek(0)
            solution = parse_solution(problem, output.read().decode("utf-8-sig", "replace"))
            if fault := find_fault(problem, unlabelled, solution):
                raise RunError(f"its solution is wrong: {fault}")
        except RunError as error:
            raise RunError(f"{contender.id}: {error}") from None
    fitting = solution if job.k is None or len(solution) <= job.k else None
    return Outcome(
        status=problem.status(True, job.k, fitting is not None),
        size=None if fitting is None else len(fitting),
        lower_bound=len(solution),
        nodes=None,
        digest=None,
        totals=[report["seconds"]],
        memory_bytes=report["bytes"],
    )


def parse_solution(problem: Problem, text: str) -> Array:
    """PACE 2019 (`s vc N SIZE`, then vertices), 2025 (SIZE, then vertices) or 2021 (pairs)."""
    width = 2 if problem.answer == "pairs" else 1
    declared = None
    rows: list[list[int]] = []
    for number, line in enumerate(text.splitlines(), start=1):
        words = line.split()
        if not words or words[0].startswith("c"):
            continue
        size_line = {"s": words[0] == "s", "bare": True, "none": False}[problem.pace_size_line]
        is_header = size_line and declared is None and not rows
        if is_header and words[0] == "s":
            words = words[-1:]
        if len(words) != width or not all(word.isdecimal() and len(word) < 10 for word in words):
            expected = "the size" if is_header else "two vertices" if width == 2 else "one vertex"
            raise RunError(f"line {number} of its output should be {expected}, not {line[:60]!r}")
        if is_header:
            declared = int(words[0])
        else:
            rows.append([int(word) - 1 for word in words])
    if declared not in (None, len(rows)):
        raise RunError(f"its output announces {declared} vertices and lists {len(rows)}")
    return np.array(rows, dtype=np.int64).reshape((-1, 2) if width == 2 else -1)


def _supervise(
    job: RaceJob, contender: Contender, files: tuple[IO[bytes], ...], keep_alive: Callable[[], None]
) -> dict[str, Any] | None:
    """The guard's report, or None at the time limit. The job's memory limit covers the solver."""
    command = [sys.executable if word == "{python}" else word for word in contender.command]
    ours, theirs = socket.socketpair()
    with theirs:
        guard = subprocess.Popen(
            [
                sys.executable,
                "-I",
                Path(__file__).with_name("guard.py"),
                str(theirs.fileno()),
                *command,
            ],
            stdin=files[0],
            stdout=files[1],
            stderr=files[2],
            pass_fds=[theirs.fileno()],
            start_new_session=True,
        )
    deadline = time.monotonic() + (job.limits.seconds or inf)
    try:
        while not select.select([ours], [], [], 0.05)[0]:
            keep_alive()
            if any(os.fstat(file.fileno()).st_size > MOST_OUTPUT_BYTES for file in files[1:]):
                raise RunError(f"it printed more than {MOST_OUTPUT_BYTES >> 20} MB")
            if time.monotonic() > deadline:
                return None
        return json.loads(ours.recv(4096) or '{"error": "it killed its own process group"}')
    finally:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(guard.pid, signal.SIGKILL)
        guard.wait()
        ours.close()
