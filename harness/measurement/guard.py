"""Runs an external solver, accounts for all the processes that it starts, and ends them all.

    python guard.py SOCKET SECONDS COMMAND...

On Linux the guard is a *subreaper*: a descendant whose parent ends becomes the guard's child, even
if it has left the session. So none escapes, and the system adds up their processor times. Elsewhere
the guard knows only the descendants that it has seen, and those in its process group.

It writes a report to the socket. If the other end closes first, it ends the solver at once. It
imports nothing of hybridbench, since a child's peak memory starts from that of its parent.
"""

import ctypes
import json
import os
import resource
import select
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress

import psutil

GRACE_SECONDS = 5  # between SIGTERM and SIGKILL
LOOK_SECONDS = 0.1  # between two looks at the descendants
_PR_SET_CHILD_SUBREAPER = 36


class Family:
    """The solver's first process and its descendants."""

    def __init__(self, command: list[str], harness: socket.socket) -> None:
        self._wakeups, self._waker = socket.socketpair()
        self._waker.setblocking(False)
        signal.set_wakeup_fd(self._waker.fileno(), warn_on_full_buffer=False)
        self.signals: set[int] = set()
        for number in (signal.SIGCHLD, signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda number, _frame: self.signals.add(number))
        self._harness = harness
        self._seconds: dict[psutil.Process, float] = {}  # that each had used when last seen
        self._living: set[psutil.Process] = set()
        self._asked: set[psutil.Process] = set()
        self._peak_bytes = 0
        self.status: int | None = None
        self._began = self._ended = time.monotonic()
        self._first = subprocess.Popen(command)

    def wait(self, is_over: Callable[[], bool], seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while not is_over() and (left := deadline - time.monotonic()) > 0:
            sources = [self._harness, self._wakeups]
            ready = select.select(sources, [], [], min(left, LOOK_SECONDS))[0]
            if self._harness in ready:
                return
            if ready:
                self._wakeups.recv(4096)
            self._look()

    def has_ended_when_asked(self) -> bool:
        """Sends SIGTERM, once, to each process that has no parent left to pass it on. A solver
        may collect from its workers, or a script may die and leave the solver behind."""
        pids = {process.pid for process in self._living}
        for process in self._living - self._asked:
            with suppress(psutil.Error):
                if process.ppid() not in pids:
                    self._asked.add(process)
                    process.terminate()
        return self.status is not None and not self._living

    def kill(self) -> None:
        """A process may start another while it is being killed, hence the loop."""
        self._look()
        while self._living:
            for process in list(self._living):
                try:
                    process.kill()
                except psutil.Error:  # it has ended, or runs as another user
                    self._living.remove(process)
            if self._living:
                time.sleep(0.001)
                self._look()

    def usage(self) -> dict[str, float]:
        """The system forgets a child whose parent ignores SIGCHLD, and we miss what happens
        between two looks. Both figures are lower bounds, so the larger counts."""
        reaped = resource.getrusage(resource.RUSAGE_CHILDREN)
        largest_bytes = reaped.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return {
            "seconds": max(reaped.ru_utime + reaped.ru_stime, sum(self._seconds.values())),
            "wall_seconds": self._ended - self._began,
            "bytes": max(largest_bytes, self._peak_bytes),
        }

    def _look(self) -> None:
        self._ended = time.monotonic() if self.status is None or self._asked else self._ended
        with suppress(ChildProcessError):
            while (child := os.waitpid(-1, os.WNOHANG))[0]:
                if child[0] == self._first.pid:
                    self.status = self._first.returncode = os.waitstatus_to_exitcode(child[1])
        self._living.update(psutil.Process().children(recursive=True))
        self._living = {process for process in self._living if process.is_running()}
        resident = 0
        for process in self._living:
            with suppress(psutil.Error):
                self._seconds[process] = sum(process.cpu_times()[:2])
                resident += process.memory_info().rss
        self._peak_bytes = max(resident, self._peak_bytes)


def _supervise(command: list[str], seconds: float, harness: socket.socket) -> dict[str, object]:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, ctypes.c_ulong(1))
    try:
        family = Family(command, harness)
    except OSError as error:
        return {"error": f"cannot start {command[0]}: {error.strerror}"}
    try:
        family.wait(lambda: family.status is not None, seconds)
        if is_late := family.status is None:
            family.wait(family.has_ended_when_asked, GRACE_SECONDS)
    finally:
        family.kill()
    if family.signals - {signal.SIGCHLD}:
        # The whole run may have been told to stop. The solver's last words are then no result.
        select.select([harness], [], [], 1)
    return {"status": None if is_late else family.status, **family.usage()}


if __name__ == "__main__":
    connection = socket.socket(fileno=int(sys.argv[1]))
    report = _supervise(sys.argv[3:], float(sys.argv[2]), connection)
    with suppress(OSError):
        connection.sendall(json.dumps(report).encode())
    os.killpg(0, signal.SIGKILL)
