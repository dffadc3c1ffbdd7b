"""Runs an external solver, and ends its process group when the harness lets go or dies.

    python guard.py PIPE COMMAND...

The guard leads the group. It writes the solver's exit status, processor time and peak memory to the
socket PIPE, and kills the group, itself included, as soon as the other end closes. It imports only
the standard library, so that it starts at once.
"""

import json
import os
import signal
import socket
import subprocess
import sys
import threading
from contextlib import suppress


def _run(command: list[str], pipe: socket.socket) -> None:
    try:
        _, status, usage = os.wait4(subprocess.Popen(command).pid, 0)
        seconds = usage.ru_utime + usage.ru_stime
        peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        report = {"status": os.waitstatus_to_exitcode(status), "seconds": seconds, "bytes": peak}
        pipe.sendall(json.dumps(report).encode())
    except OSError as error:
        pipe.sendall(json.dumps({"error": f"cannot start {command[0]}: {error.strerror}"}).encode())


if __name__ == "__main__":
    connection = socket.socket(fileno=int(sys.argv[1]))
    threading.Thread(target=_run, args=(sys.argv[2:], connection), daemon=True).start()
    with suppress(OSError):
        connection.recv(1)
    os.killpg(0, signal.SIGKILL)
