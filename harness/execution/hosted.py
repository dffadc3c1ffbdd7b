"""The Dask task that carries out one request.

It runs in a child process, so that a crash or a memory limit does not take the worker down.
"""

import threading
import time
from collections import defaultdict

from distributed import get_worker

from hybridbench.harness.execution.local import POLL_SECONDS, LocalSlot
from hybridbench.harness.execution.messages import Answer, Idle, Message, Request
from hybridbench.harness.model.machine import describe_machine
from hybridbench.solvers.core.sources import Sources

# Both by the worker's address. Two requests at once on one worker would disturb each other.
_slots: dict[str, LocalSlot] = {}
_locks: defaultdict[str, threading.Lock] = defaultdict(threading.Lock)


def carry_out(request: Request) -> list[Message] | str:
    """Returns the last message of each type. A worker that is of another kind, or has other code,
    returns its address: it has joined or been upgraded since the run last asked about it."""
    worker, machine, sources = get_worker(), describe_machine(), Sources()
    modules = request.job.all_modules()
    has_the_code = sources.is_current(modules) and sources.code_hash(modules) == request.code
    if machine.kind() != request.machine.kind() or not has_the_code:
        return str(worker.address)
    task = worker.state.tasks[worker.get_current_task()]
    last: dict[type, Message] = {}
    with _locks[worker.address]:
        slot = _slots.setdefault(worker.address, LocalSlot(machine))
        # The slot's process may still have the libraries or the code from before an upgrade.
        if slot.machine != machine:
            slot.close()
            slot.machine = machine
        slot.start(request)
        while not any(isinstance(message, Answer) for message in last.values()):
            if task.state == "cancelled" or worker.status.name in ("closing", "closed"):
                slot.close()
                return [Idle()]
            time.sleep(POLL_SECONDS)
            last |= {type(message): message for message in slot.poll()}
    return list(last.values())
