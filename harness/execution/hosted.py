"""The Dask task that carries out one request.

It runs in a child process, so that a crash or a memory limit does not take the worker down.
"""

import threading
import time
from collections import defaultdict
from functools import cache

from distributed import get_worker

from hybridbench.harness.execution.local import POLL_SECONDS, LocalSlot
from hybridbench.harness.execution.messages import Checkpoint, Idle, Message, Progress, RowRequest
from hybridbench.harness.model.jobs import code_of
from hybridbench.harness.model.machine import describe_machine
from hybridbench.harness.model.records import Machine

_this_machine = cache(describe_machine)
# Both by the worker's address. Two requests at once on one worker would disturb each other.
_slots: dict[str, LocalSlot] = {}
_locks: defaultdict[str, threading.Lock] = defaultdict(threading.Lock)


def kind_of(machine: Machine) -> list[object]:
    """Machines of one kind may share a row."""
    return [machine.target(), machine.compiler()]


def carry_out(request: RowRequest) -> list[Message]:
    """Returns the last message of each type. A worker that is of another kind, or has other code,
    hands the request back: it may have joined since the task was submitted."""
    worker = get_worker()
    if kind_of(_this_machine()) != kind_of(request.machine) or code_of(request.job) != request.code:
        return [Idle()]
    task = worker.state.tasks[worker.get_current_task()]
    last: dict[type, Message] = {}
    with _locks[worker.address]:
        slot = _slots.setdefault(worker.address, LocalSlot(request.machine))
        slot.start(request)
        while last.keys() <= {Progress, Checkpoint}:
            if task.state == "cancelled" or worker.status.name in ("closing", "closed"):
                slot.close()
                return [Idle()]
            time.sleep(POLL_SECONDS)
            last |= {type(message): message for message in slot.poll()}
    return list(last.values())
