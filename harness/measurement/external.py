"""External solvers: a PACE graph on standard input, a PACE solution on standard output."""

import io
import json
import os
import re
import select
import shutil
import socket
import subprocess
import sys
import tempfile
from contextlib import suppress
from math import ceil, inf
from pathlib import Path
from typing import IO, Any

from hybridbench.harness.common.processes import exit_cause, last_line, memory_cause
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
_SHARED_SCRATCH = (
    ". Several jobs ran at once, so look for a scratch file that they share; "
    "each has its own $TMPDIR"
)


def measure(job: RaceJob, state: RaceState, monitor: Monitor) -> Measured:
    (contender,) = job.contenders
    try:
        outcome = _run(job, contender.command, monitor)
    except RunError as error:
        raise RunError(f"{contender.id}: {error}") from None
    return Measured(outcomes={contender.id: outcome})


def _run(job: RaceJob, command: tuple[str, ...], monitor: Monitor) -> Outcome:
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
        report = _supervise(words, job, (graph, printed, errors), monitor)
        if (used := report.get("bytes") or 0) > (limit := job.limits.memory_bytes or inf):
            raise RunError(memory_cause(used, limit))
        if "error" in report or report["status"]:
            cause = report.get("error") or exit_cause(report["status"]) + last_line(errors)
            raise RunError(_explained(cause, words, job.contenders[0].folder))
        printed.seek(0)
        text = io.TextIOWrapper(printed, "utf-8-sig", "replace")
        output = read_output(job.described, numbered, text)
    is_stopped = report["status"] is None or output.is_unproved
    return Outcome(
        **(_bound(output) if is_stopped else _answer(job, output, "k" in told, monitor.jobs)),
        nodes=None,
        digest=None,
        totals=[report["seconds"]],
        wall_seconds=report["wall_seconds"],
        asleep_seconds=report["asleep_seconds"],
        memory_bytes=report["bytes"],
        reported_nodes=output.nodes,
    )


def _bound(output: Output) -> dict[str, Any]:
    """A solver that is stopped may be cut short as it prints, so a fault is no failure."""
    rejected = output.fault if output.size is None and not output.is_blank else None
    return {"status": "limit", "size": output.size, "lower_bound": None, "rejected": rejected}


def _answer(job: RaceJob, output: Output, knows_k: bool, jobs: int) -> dict[str, Any]:
    """A solver claims that its solution is optimal or, if it was told k, its yes or no."""
    size, k = output.size, job.k
    if output.fault and not (knows_k and output.says_no):
        raise RunError(output.fault + _SHARED_SCRATCH * (jobs > 1))
    fits = size is not None and (k is None or size <= k)
    lower_bound = size
    if knows_k and k is not None:
        lower_bound = None if fits else k + 1
    status = job.described.status(True, k, fits)
    return {"status": status, "size": size if fits else None, "lower_bound": lower_bound}


def _supervise(
    command: list[str], job: RaceJob, files: tuple[IO[bytes], ...], monitor: Monitor
) -> dict[str, Any]:
    """The guard's report. Its `status` is None at a limit. The solver prints into a pipe, since it
    would empty a file by opening /dev/stdout."""
    (ours, theirs), (graph, printed, errors) = socket.socketpair(), files
    script, folder = Path(__file__).with_name("guard.py"), job.contenders[0].folder
    limits = (str(limit or inf) for limit in (job.limits.seconds, job.limits.memory_bytes))
    with theirs:
        guard = subprocess.Popen(
            [sys.executable, "-P", script, str(theirs.fileno()), *limits, *command],
            stdin=graph,
            stdout=subprocess.PIPE,
            stderr=errors,
            cwd=folder if os.path.isdir(folder) else None,  # noqa: PTH112 (a cluster may lack it)
            pass_fds=[theirs.fileno()],
            start_new_session=True,
        )
    assert guard.stdout
    with guard, ours:  # closing the socket tells the guard to end the solver
        is_over = False
        while not is_over:
            is_over = bool(select.select([ours], [], [], 0)[0])
            if select.select([guard.stdout], [], [], 0.05)[0]:
                is_over = not printed.write(os.read(guard.stdout.fileno(), 2**20))
            monitor.report("external solver")
            if max(printed.tell(), os.fstat(errors.fileno()).st_size) > MOST_OUTPUT_BYTES:
                raise RunError(f"it printed more than {MOST_OUTPUT_BYTES >> 20} MB")
        return json.loads(ours.recv(4096) or '{"error": "it killed its own process group"}')


def _explained(cause: str, command: list[str], folder: str) -> str:
    """The system says that a script is missing if it cannot find the script's interpreter."""
    called_missing = re.findall(r"([^\s']+): (?:not found|cannot execute)", cause)
    run = [shutil.which(command[0]) or command[0], *called_missing]
    for word in (*run, *(word for word in command if word.endswith(".sh"))):
        with suppress(OSError), (path := Path(folder, word)).open("rb") as file:
            first = file.readline(256)
            if first.endswith(b"\r\n"):
                return f"{path.name} has Windows line ends (CRLF); save it with LF"
            named = word in run and re.match(rb"#!\s*(?:\S*/env\s+(?=\w[^\s=]*\s))?(\S+)", first)
            if named and not shutil.which(interpreter := os.fsdecode(named[1])):
                return f"the interpreter {interpreter} in the first line of {path.name} is missing"
    misses_a_file = re.search("its last message.*(not found|No such file|No module)", cause)
    return f"{cause}. A solver starts in its config's folder" if misses_a_file else cause
