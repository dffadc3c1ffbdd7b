"""External solvers: a PACE graph on standard input, a PACE solution on standard output."""

import json
import os
import select
import socket
import subprocess
import sys
import tempfile
from collections.abc import Callable
from math import ceil, inf
from pathlib import Path
from typing import IO, Any

from hybridbench.harness.common.processes import exit_cause, last_line
from hybridbench.harness.instances.formats import pace_text
from hybridbench.harness.measurement.monitor import Monitor
from hybridbench.harness.measurement.pace_output import Output, read_output
from hybridbench.harness.model.jobs import RaceJob
from hybridbench.harness.model.measurements import Measured, Outcome
from hybridbench.harness.model.placeholders import filled_in, placeholders_in
from hybridbench.harness.model.race_state import RaceState
from hybridbench.solvers.core.errors import RunError
from hybridbench.solvers.core.graph import Graph

MOST_OUTPUT_BYTES = 2**28
NO_TIME_LIMIT = 2_000_000  # seconds, which still fit 32 bits as milliseconds


def measure(job: RaceJob, state: RaceState, monitor: Monitor) -> Measured:
    (contender,) = job.contenders
    try:
        outcome = _run(job, contender.command, lambda: monitor.report("external solver"))
    except RunError as error:
        raise RunError(f"{contender.id}: {error}") from None
    return Measured(outcomes={contender.id: outcome})


def _run(job: RaceJob, command: tuple[str, ...], keep_alive: Callable[[], None]) -> Outcome:
    numbered = Graph(job.graph.vertices, job.graph.pairs, range(1, job.graph.vertices + 1))
    seconds, told = job.limits.seconds, placeholders_in(command)
    # A file without a name is not left behind by a worker that is killed.
    graph_file: Any = tempfile.NamedTemporaryFile if "graph" in told else tempfile.TemporaryFile
    with (
        graph_file(suffix=".gr") as graph,
        tempfile.TemporaryFile() as printed,
        tempfile.TemporaryFile() as errors,
    ):
        graph.write(pace_text(numbered, job.problem).encode())
        graph.seek(0)
        values = {
            "python": sys.executable,
            "graph": graph.name,
            "k": job.k,
            "time_limit": ceil(seconds or NO_TIME_LIMIT),
        }
        words = filled_in(command, values)
        report = _supervise(words, seconds or inf, (graph, printed, errors), keep_alive)
        if "error" in report or report["status"]:
            raise RunError(report.get("error") or exit_cause(report["status"]) + last_line(errors))
        printed.seek(0)
        output = read_output(job.described, numbered, printed.read().decode("utf-8-sig", "replace"))
    is_stopped = report["status"] is None or output.is_unproved
    return Outcome(
        **(_bound(output) if is_stopped else _answer(job, output, "k" in told)),
        nodes=None,
        digest=None,
        totals=[report["seconds"]],
        wall_seconds=report["wall_seconds"],
        memory_bytes=report["bytes"],
        reported_nodes=output.nodes,
    )


def _bound(output: Output) -> dict[str, Any]:
    """A solver that is stopped may be cut short as it prints, so a fault is no failure."""
    rejected = output.fault if output.size is None and not output.is_blank else None
    return {"status": "limit", "size": output.size, "lower_bound": None, "rejected": rejected}


def _answer(job: RaceJob, output: Output, knows_k: bool) -> dict[str, Any]:
    """A solver claims that its solution is optimal, or, if it was told k, that it answers that."""
    size, k = output.size, job.k
    if output.fault and not (knows_k and output.says_no):
        raise RunError(output.fault)
    fits = size is not None and (k is None or size <= k)
    lower_bound = size
    if knows_k and k is not None:
        lower_bound = None if fits else k + 1
    status = job.described.status(True, k, fits)
    return {"status": status, "size": size if fits else None, "lower_bound": lower_bound}


def _supervise(
    command: list[str], seconds: float, files: tuple[IO[bytes], ...], keep_alive: Callable[[], None]
) -> dict[str, Any]:
    """The guard's report. Its `status` is None at the time limit. The job's memory limit covers
    the solver."""
    ours, theirs = socket.socketpair()
    script = Path(__file__).with_name("guard.py")
    with theirs:
        guard = subprocess.Popen(
            [sys.executable, "-P", script, str(theirs.fileno()), str(seconds), *command],
            stdin=files[0],
            stdout=files[1],
            stderr=files[2],
            pass_fds=[theirs.fileno()],
            start_new_session=True,
        )
    try:
        while not select.select([ours], [], [], 0.05)[0]:
            keep_alive()
            if any(os.fstat(file.fileno()).st_size > MOST_OUTPUT_BYTES for file in files[1:]):
                raise RunError(f"it printed more than {MOST_OUTPUT_BYTES >> 20} MB")
        return json.loads(ours.recv(4096) or '{"error": "it killed its own process group"}')
    finally:
        ours.close()  # which tells the guard to end the solver
        guard.wait()
