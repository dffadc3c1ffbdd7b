"""Worker processes on this machine, each watched from outside so that no crash is missed."""

import os
import subprocess
import tempfile
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress

import psutil
from tqdm import tqdm

from hybridbench.harness.common.processes import exit_cause, last_line, start_module
from hybridbench.harness.execution.messages import STOP, Excused, Idle, Message, RowRequest, WarmUp
from hybridbench.harness.execution.warming import kernels_for
from hybridbench.harness.execution.watchdog import Watchdog
from hybridbench.harness.model.jobs import Job
from hybridbench.harness.model.pieces import PieceResult
from hybridbench.harness.model.records import Machine, Record

MOST_COMPILERS = 6
POLL_SECONDS = 0.02
# A worker that only loaded its kernels stays below this, and goes on to measure.
LEAN_BYTES = 300_000_000


class LocalSlot:
    """Runs one request at a time in a worker process, and starts another if that one ends."""

    def __init__(self, machine: Machine, core: int | None = None) -> None:
        self.machine = machine
        self._core = core
        self._process: subprocess.Popen[bytes] | None = None
        self._request: RowRequest | WarmUp | None = None
        self._last_key: str | None = None

    def start(self, request: RowRequest | WarmUp) -> None:
        self._memory_limit = (
            request.job.limits.memory_bytes if isinstance(request, RowRequest) else None
        )
        key = request.key if isinstance(request, RowRequest) else None
        # A memory limit must not count what other rows left behind.
        is_used = self._memory_limit and key != self._last_key
        if self._process is None or self._process.poll() is not None or is_used:
            self._spawn()
        self._last_key = key
        assert self._process
        self._request = request
        job = request.job if isinstance(request, RowRequest) else None
        self._watchdog = Watchdog(job, self._process.pid)
        with suppress(OSError):  # `poll` reports a worker that has died
            self._connection.send(request)

    def poll(self) -> list[Message]:
        """The messages since the last call. All but Progress and Checkpoint end a request."""
        if self._process is None or self._request is None:
            return []
        if self._memory_limit and (used := _memory_of(self._process.pid)) > self._memory_limit:
            cause = f"it passed its memory limit of {self._memory_limit / 1e6:,.0f} MB"
            return [self._fail(f"{cause}, with {used / 1e6:,.0f} MB in use")]
        messages: list[Message] = []
        try:
            while self._request and self._connection.poll():
                message = self._connection.recv()
                self._watchdog.hear(excused=message == Excused(True))
                if not isinstance(message, Excused):
                    messages.append(message)
                if isinstance(message, Record | PieceResult | Idle):
                    self._request = None
        except (EOFError, OSError):
            cause = exit_cause(self._process.wait()) + last_line(self._log)
            messages.append(self._fail(f"its process crashed: {cause}"))
        if self._request and (complaint := self._watchdog.complaint()):
            messages.append(self._fail(complaint))
        return messages

    def interrupt(self) -> None:
        if self._process:
            with suppress(OSError):
                self._connection.send(STOP)

    @property
    def is_lean(self) -> bool:
        return self._process is None or _memory_of(self._process.pid) < LEAN_BYTES

    def close(self) -> None:
        if self._process:
            self._process.kill()
            self._process.wait()
            self._connection.close()
            self._log.close()
        self._process = self._request = None

    def _fail(self, cause: str) -> Record | Idle:
        request = self._request
        self.close()
        if isinstance(request, RowRequest):
            return Record(key=request.key, machine=request.machine, error=cause)
        return Idle()

    def _spawn(self) -> None:
        self.close()
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        self._process, self._connection = start_module(
            f"{__package__}.worker", stdout=self._log, stderr=self._log
        )
        if self._core is not None:
            with suppress(OSError):
                os.sched_setaffinity(self._process.pid, {self._core})


class LocalPool:
    """With several jobs, each slot is pinned to a core. One alone goes where the system finds
    room, so that two separate runs do not crowd onto the same core."""

    def __init__(self, machine: Machine, jobs: int) -> None:
        cores = usable_cores() if jobs > 1 and hasattr(os, "sched_setaffinity") else []
        self._machine = machine
        self._slots = [
            LocalSlot(machine, cores[i % len(cores)] if cores else None) for i in range(jobs)
        ]

    def slots(self) -> Sequence[LocalSlot]:
        return self._slots

    def prepare(self, jobs: Iterable[Job], quiet: bool) -> None:
        """Compiles, on all cores, the kernels that the cache lacks."""
        waiting = kernels_for(jobs)
        count = min(len(usable_cores()), MOST_COMPILERS, len(waiting))
        helpers = [LocalSlot(self._machine) for _ in range(count - len(self._slots))]
        slots = [*self._slots[:count], *helpers]
        idle = set(slots)
        try:
            with tqdm(
                total=len(waiting),
                desc="compiling",
                unit="kernel",
                leave=False,
                disable=quiet or None,
            ) as bar:
                while waiting or len(idle) < len(slots):
                    if waiting and idle:
                        idle.pop().start(waiting.pop(0))
                    for slot in slots:
                        if slot.poll():
                            idle.add(slot)
                            bar.update()
                    time.sleep(POLL_SECONDS)
        finally:
            for slot in slots:
                if slot in helpers or not slot.is_lean:
                    slot.close()

    def close(self) -> None:
        for slot in self._slots:
            slot.close()


def usable_cores() -> list[int]:
    if hasattr(os, "sched_getaffinity"):
        return sorted(os.sched_getaffinity(0))
    return list(range(os.cpu_count() or 1))


def _memory_of(pid: int) -> int:
    """The resident memory of a process and its descendants."""
    used = 0
    with suppress(psutil.Error):
        worker = psutil.Process(pid)
        for process in (worker, *worker.children(recursive=True)):
            with suppress(psutil.Error):
                used += process.memory_info().rss
    return used
