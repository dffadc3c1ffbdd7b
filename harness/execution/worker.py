"""The process that measures rows, one at a time. It exits as soon as its parent is gone."""

import gc
import os
import queue
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from multiprocessing.connection import Connection
from typing import Any

from numba.core import event
from numba.core.errors import NumbaError

from hybridbench.harness.execution.messages import (
    STOP,
    Checkpoint,
    Excused,
    Idle,
    Message,
    Progress,
    RowRequest,
    WarmUp,
)
from hybridbench.harness.execution.warming import compile_kernels
from hybridbench.harness.measurement.operations import measure_operations
from hybridbench.harness.measurement.pieces import work_on
from hybridbench.harness.measurement.race import AROUND_SHIPPED_TURN
from hybridbench.harness.measurement.row import PAUSABLE, Split, measure_row
from hybridbench.harness.model.jobs import OperationsJob, RowJob, code_of
from hybridbench.harness.model.pieces import PieceResult
from hybridbench.harness.model.plugins import describe_failure
from hybridbench.harness.model.records import Record
from hybridbench.solvers.core.errors import InputError, RunError
from hybridbench.solvers.core.search import Search

PROGRESS_SECONDS = 0.25

_built: dict[str, dict[str, Search]] = {}  # the searches of the last piece, under its row's key


class _Stopped(BaseException):
    """The parent asked for it."""


class _Monitor:
    def __init__(self, request: RowRequest, connection: Connection, stop: threading.Event) -> None:
        self._request, self._connection, self._stop = request, connection, stop
        self._reported = self._saved = time.monotonic()
        self._deadline: float | None = None

    def _is_overdue(self) -> bool:
        """The time runs from the first stretch, so compiling and seeking cannot use it up."""
        self._deadline = self._deadline or time.monotonic() + self._request.seconds
        return time.monotonic() >= self._deadline

    def goes_on(self) -> bool:
        self._report("racing a piece")
        return not (self._stop.is_set() or self._is_overdue())

    def __call__(self, activity: str, snapshot: Callable[[], Any] | None = None) -> None:
        now, stopping = time.monotonic(), self._stop.is_set()
        stopping |= self._is_overdue() and activity.startswith(PAUSABLE)
        if snapshot and (stopping or now - self._saved >= self._request.checkpoint_seconds):
            self.keep(snapshot())
            self._saved = time.monotonic()
        if stopping:
            raise _Stopped
        self._report(activity)

    def _report(self, activity: str) -> None:
        if (now := time.monotonic()) - self._reported >= PROGRESS_SECONDS:
            self._connection.send(Progress(activity))
            self._reported = now

    def keep(self, snapshot: dict[str, Any]) -> None:
        self._connection.send(Checkpoint(snapshot))


class _Excuses(event.Listener):
    """Tells the watchdog when the time is not spent in a user's code."""

    def __init__(self, connection: Connection) -> None:
        self._connection, self._depth = connection, 0

    @contextmanager
    def meanwhile(self) -> Iterator[None]:
        self.on_start(None)
        try:
            yield
        finally:
            self.on_end(None)

    def on_start(self, _event: event.Event | None) -> None:
        self._depth += 1
        if self._depth == 1:
            self._connection.send(Excused(True))

    def on_end(self, _event: event.Event | None) -> None:
        self._depth -= 1
        if self._depth == 0:
            self._connection.send(Excused(False))


def _measure(
    request: RowRequest, connection: Connection, monitor: _Monitor
) -> dict[str, Any] | PieceResult:
    if not request.assignment or request.key not in _built:
        _built.clear()
    if code_of(request.job) != request.code:
        raise RunError("its code under solvers/ changed during the run")
    if isinstance(request.job, OperationsJob):
        return {"operations": measure_operations(request.job, monitor)}
    connection.send(Excused(False))
    excuses = _Excuses(connection)
    AROUND_SHIPPED_TURN.set(excuses.meanwhile if request.job.user_files else nullcontext)
    with event.install_listener("numba:compiler_lock", excuses):
        if request.assignment:
            built = _built.setdefault(request.key, {})
            return work_on(request.job, request.assignment, monitor.goes_on, built)
        return measure_row(request.job, monitor, request.snapshot, monitor.keep, request.may_split)


def _carry_out(request: RowRequest, connection: Connection, stop: threading.Event) -> Message:
    start = time.monotonic()
    try:
        fields = _measure(request, connection, _Monitor(request, connection, stop))
    except Split as split:
        connection.send(Checkpoint(split.args[0]))
        return Idle()
    except _Stopped:
        return Idle()
    except (InputError, RunError) as error:
        fields = {"error": str(error)}
    except MemoryError:
        fields = {"error": "there is not enough memory for this graph"}
    except Exception as error:
        files = request.job.user_files if isinstance(request.job, RowJob) else []
        users = next((file for file in files if file in str(error)), files[0] if files else None)
        blamed = users and isinstance(error, NumbaError)
        fields = {"error": describe_failure(str(users), error) if blamed else repr(error)}
    if isinstance(fields, PieceResult):
        return fields
    seconds = round(time.monotonic() - start, 3)
    return Record(key=request.key, machine=request.machine, wall_seconds=seconds, **fields)


def _listen(connection: Connection, requests: "queue.Queue[Any]", stop: threading.Event) -> None:
    """Kernels release the interpreter's lock, so this thread runs even during a long node."""
    with suppress(EOFError, OSError):
        while True:
            message = connection.recv()
            if message == STOP:
                stop.set()
            else:
                stop.clear()  # it was meant for the last request
                requests.put(message)
    os._exit(0)


def serve(connection: Connection) -> None:
    requests: queue.Queue[RowRequest | WarmUp] = queue.Queue()
    stop = threading.Event()
    threading.Thread(target=_listen, args=(connection, requests, stop), daemon=True).start()
    while True:
        request = requests.get()
        if isinstance(request, WarmUp):
            compile_kernels(request)
            connection.send(Idle())
        else:
            connection.send(_carry_out(request, connection, stop))


if __name__ == "__main__":
    gc.set_threshold(100_000)  # collecting among Numba's many objects slows compiling
    serve(Connection(int(sys.argv[1])))
