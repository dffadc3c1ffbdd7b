"""Slots on the workers of a Dask scheduler.

A record's key depends on the machine, so the run picks a worker for each row itself, and then
talks to that worker. Graphs go out and checkpoints come back over that connection.
"""

import logging
import queue
import threading
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any

from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.execution import hosted
from hybridbench.harness.execution.messages import STOP, Message, RowRequest
from hybridbench.harness.execution.scheduling import SlotLost
from hybridbench.harness.model.jobs import METHOD_VERSION, Job
from hybridbench.harness.model.records import Machine
from hybridbench.solvers.core.errors import InputError, InputWarning, RunError
from hybridbench.solvers.core.sources import code_hash

CONNECT_SECONDS = 10
POLL_SECONDS = 0.2
SURVEY_SECONDS = 1
# Queued batch jobs may take a while to start, and a dead run's lease a while to lapse.
WORKERLESS_SECONDS = 300
_RELEASE = "release"


class _RemoteSlot:
    """A thread of its own talks to the worker, so that a dead one holds up no other."""

    def __init__(self, client: Any, address: str, machine: Machine) -> None:
        self.machine = machine
        self.lost = False
        self._client, self._address = client, address
        self._requests: queue.Queue[RowRequest | str] = queue.Queue()
        self._messages: deque[Message] = deque()
        self._thread = threading.Thread(target=self._talk, daemon=True)

    def acquire(self) -> bool:
        if acquired := bool(self._call(hosted.acquire, self.machine)):
            self._thread.start()
        return acquired

    def start(self, request: RowRequest) -> None:
        self._requests.put(request)

    def poll(self) -> list[Message]:
        if self.lost and not self._messages:
            raise SlotLost(f"the worker {self._address} was lost")
        return [self._messages.popleft() for _ in range(len(self._messages))]

    def interrupt(self) -> None:
        self._requests.put(STOP)

    def release(self) -> None:
        self._requests.put(_RELEASE)

    def wait(self, seconds: float) -> None:
        self._thread.join(seconds)

    def _talk(self) -> None:
        while not self.lost:
            request = None
            with suppress(queue.Empty):
                request = self._requests.get(timeout=POLL_SECONDS)
            messages = (
                self._call(hosted.release)
                if request == _RELEASE
                else self._call(hosted.exchange, request)
            )
            if messages is None:
                self.lost = True
            elif not self.lost:
                self._messages.extend(messages)

    def _call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """The function's result on the worker, or None if the worker cannot be reached."""
        with suppress(Exception):
            arguments = (self._address, self._client.id, *arguments)
            return self._client.run(function, *arguments, workers=[self._address])[self._address]
        return None


class ClusterPool:
    """Takes on workers as they join."""

    def __init__(self, address: str, machine_name: str | None, modules: list[str]) -> None:
        """`modules` is the code that the rows use, which must be the same on the workers."""
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                "--scheduler needs Dask: pip install '.[cluster]' in a clone"
            ) from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        try:
            self._client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except OSError:
            raise RunError(f"no Dask scheduler answers at {address}") from None
        except (ValueError, TypeError) as error:
            raise InputError(f"--scheduler {address}: {error}") from None
        self._address, self._name, self._modules = address, machine_name, modules
        self._slots: dict[str, _RemoteSlot] = {}
        self._refused: set[str] = set()
        self._folders: dict[str, object] = {}
        self._surveyed = 0.0
        self._staffed = time.monotonic()

    def slots(self) -> Sequence[_RemoteSlot]:
        self._slots = {address: slot for address, slot in self._slots.items() if not slot.lost}
        if time.monotonic() - self._surveyed >= SURVEY_SECONDS:
            self._survey()
        return list(self._slots.values())

    def prepare(self, jobs: Iterable[Job], quiet: bool) -> None:
        """Each worker compiles what its rows need, before it times them."""

    def close(self) -> None:
        for slot in self._slots.values():
            slot.release()
        for slot in self._slots.values():
            slot.wait(POLL_SECONDS)
        self._client.close()

    def _survey(self) -> None:
        try:
            workers = set(self._client.nthreads())
        except Exception:
            raise RunError(
                f"the scheduler at {self._address} was lost; run again to resume"
            ) from None
        for address in set(self._slots) - workers:
            self._slots.pop(address).lost = True
        for address in sorted(workers - self._refused - set(self._slots)):
            self._enlist(address)
        first, self._surveyed = not self._surveyed, time.monotonic()
        if self._slots:
            self._staffed = time.monotonic()
        elif workers and workers <= self._refused:
            raise RunError("every worker was refused: install this same hybridbench on them")
        elif time.monotonic() - self._staffed > WORKERLESS_SECONDS:
            raise RunError(f"{self._address} has had no free worker for {WORKERLESS_SECONDS} s")
        elif first:
            _warn(f"{self._address} has no free worker yet; waiting up to {WORKERLESS_SECONDS} s")

    def _enlist(self, address: str) -> None:
        # Nested, so that it travels by value and runs even where hybridbench is missing.
        def introduce(modules: list[str]) -> tuple[object, dict[str, Any]] | None:
            try:
                from hybridbench.harness.model import jobs, machine
                from hybridbench.solvers.core import sources
            except ImportError:
                return None
            code = all(map(sources.source_file, modules)) and sources.code_hash(*modules)
            return [jobs.METHOD_VERSION, code], machine.describe_machine().model_dump()

        try:
            answer = self._client.run(introduce, self._modules, workers=[address])[address]
        except Exception:
            return  # it is starting or dying; the next survey will tell
        if answer is None or answer[0] != [METHOD_VERSION, code_hash(*self._modules)]:
            self._refused.add(address)
            cause = "it has other kernel sources" if answer else "it lacks hybridbench"
            _warn(f"the worker {address} is refused: {cause}")
            return
        machine = Machine(**answer[1])
        machine = machine.model_copy(update={"name": self._folder_name(machine)})
        slot = _RemoteSlot(self._client, address, machine)
        if slot.acquire():
            self._slots[address] = slot

    def _folder_name(self, machine: Machine) -> str:
        """Workers whose times may differ, be it only by Numba's version, get separate folders."""
        wanted = self._name or machine.name
        facts = [machine.target(), machine.compiler()]
        if self._folders.setdefault(wanted, facts) == facts:
            return wanted
        return f"{wanted}-{content_hash(facts)[:4]}"


def _warn(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)
