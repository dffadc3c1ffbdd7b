"""The process that measures tasks, one at a time. It exits as soon as its parent is gone."""

import gc
import os
import queue
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from multiprocessing.connection import Connection
from types import ModuleType

from numba.core import event
from numba.core.errors import NumbaError
from numba.core.registry import cpu_target

from hybridbench.harness.common.signals import interrupts
from hybridbench.harness.execution.messages import (
    STOP,
    Answer,
    Excused,
    Idle,
    Progress,
    Request,
    WarmUp,
)
from hybridbench.harness.measurement.monitor import Monitor
from hybridbench.harness.measurement.pieces import work_on
from hybridbench.harness.model.jobs import Job, RaceJob
from hybridbench.harness.model.measurements import Measured
from hybridbench.harness.model.race_state import RaceState
from hybridbench.harness.plugins.python_files import describe_failure
from hybridbench.solvers.core.errors import InputError, RunError
from hybridbench.solvers.core.search import Search
from hybridbench.solvers.core.sources import loaded_hash

PROGRESS_SECONDS = 0.25
# A signal to all the processes of a run may end an external solver before it reaches this one.
SIGNAL_SECONDS = 0.3

_built: dict[str, dict[str, Search]] = {}  # the searches of the last piece, under its request's key


class _Stopped(BaseException):
    """The request is to be handed back."""


class _WorkersMonitor(Monitor, event.Listener):
    """Reports to the parent. It also tells the watchdog when Numba compiles, which is no hang."""

    def __init__(self, request: Request, connection: Connection, stop: threading.Event) -> None:
        self.may_split, self.jobs = request.may_split, request.jobs
        self._request, self._connection, self._stop = request, connection, stop
        self._reported = self._saved = time.monotonic()
        self._deadline: float | None = None
        self._excuses = 0

    def goes_on_with_piece(self) -> bool:
        self._show("racing a piece")
        return not (self._stop.is_set() or self._is_overdue())

    def report(self, activity: str, state: Callable[[], RaceState] | None = None) -> None:
        is_stopping = self._stop.is_set()
        if state and self._is_overdue():
            is_stopping |= state().phase.may_pause
        is_due = time.monotonic() - self._saved >= self._request.checkpoint_seconds
        if state and (is_stopping or is_due):
            self.keep(state())
        if is_stopping:
            raise _Stopped
        self._show(activity)

    def keep(self, state: RaceState) -> None:
        self._connection.send(state)
        self._saved = time.monotonic()

    @contextmanager
    def in_shipped_code(self) -> Iterator[None]:
        self.on_start(None)
        try:
            yield
        finally:
            self.on_end(None)

    def on_start(self, _event: event.Event | None) -> None:
        self._excuses += 1
        if self._excuses == 1 and self._request.job.user_files:
            self._connection.send(Excused(True))

    def on_end(self, _event: event.Event | None) -> None:
        self._excuses -= 1
        if self._excuses == 0 and self._request.job.user_files:
            self._connection.send(Excused(False))

    def _is_overdue(self) -> bool:
        """The time runs from the first stretch, so compiling and seeking cannot use it up."""
        self._deadline = self._deadline or time.monotonic() + self._request.seconds
        return time.monotonic() >= self._deadline

    def _show(self, activity: str) -> None:
        if (now := time.monotonic()) - self._reported >= PROGRESS_SECONDS:
            self._connection.send(Progress(activity))
            self._reported = now


def _measurer_of(job: Job) -> ModuleType:
    return import_module(f"hybridbench.harness.measurement.{job.measurer}")


def _measure(request: Request, connection: Connection, stop: threading.Event) -> Answer:
    job, monitor = request.job, _WorkersMonitor(request, connection, stop)
    if not request.assignment or request.key not in _built:
        _built.clear()
    if loaded_hash(job.all_modules()) != request.code:
        raise RunError("its code under solvers/ changed during the run")
    connection.send(Excused(False))
    with event.install_listener("numba:compiler_lock", monitor):
        if request.assignment:
            assert isinstance(job, RaceJob)
            built = _built.setdefault(request.key, {})
            return work_on(job, request.assignment, monitor, monitor.goes_on_with_piece, built)
        return _measurer_of(job).measure(job, request.state, monitor) or Idle()


def _carry_out(request: Request, connection: Connection, stop: threading.Event) -> Answer:
    try:
        return _measure(request, connection, stop)
    except _Stopped:
        return Idle()
    except (InputError, RunError) as error:
        cause = str(error)
    except MemoryError:
        cause = "there is not enough memory for this graph"
    except Exception as error:
        files = request.job.user_files
        users = next((file for file in files if file in str(error)), files[0] if files else None)
        is_blamed = users and isinstance(error, NumbaError)
        cause = describe_failure(str(users), error) if is_blamed else repr(error)
    time.sleep(SIGNAL_SECONDS)
    return Idle() if stop.is_set() else Measured(error=cause)


def _listen(
    connection: Connection, requests: "queue.Queue[Request | WarmUp]", stop: threading.Event
) -> None:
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
    requests: queue.Queue[Request | WarmUp] = queue.Queue()
    stop = threading.Event()
    # Slurm and systemd send SIGTERM to every process of a run. It is a request for a checkpoint.
    for number in interrupts():
        signal.signal(number, lambda *_: stop.set())
    threading.Thread(target=_listen, args=(connection, requests, stop), daemon=True).start()
    cpu_target.target_context.refresh()  # which the first kernel would otherwise wait for
    while True:
        request = requests.get()
        if isinstance(request, WarmUp):
            _measurer_of(request.job).warm_up(request.job)
            connection.send(Idle())
        else:
            connection.send(_carry_out(request, connection, stop))


if __name__ == "__main__":
    gc.set_threshold(100_000)  # collecting among Numba's many objects slows compiling
    serve(Connection(int(sys.argv[1])))
