"""Worker processes on this machine, each watched from outside so that no crash is missed."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from tqdm import tqdm

from hybridbench.harness.common.cores import usable_cores
from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.common.processes import exit_cause, last_line, memory_cause
from hybridbench.harness.common.signals import interrupts
from hybridbench.harness.execution.messages import (
    STOP,
    Answer,
    Excused,
    Idle,
    Message,
    Request,
    WarmUp,
)
from hybridbench.harness.execution.watchdog import Watchdog
from hybridbench.harness.execution.worker_process import WorkerProcess
from hybridbench.harness.model.jobs import ExternalJob, Job
from hybridbench.harness.model.machine import describe_machine
from hybridbench.harness.model.measurements import Measured
from hybridbench.harness.model.records import Machine
from hybridbench.solvers.core.sources import AT_START, cache_folder

MOST_COMPILERS = 6
POLL_SECONDS = 0.02
# A worker that only loaded its kernels stays below this, and goes on to measure.
LEAN_BYTES = 300_000_000


class LocalSlot:
    """Runs one request at a time in a worker process, and starts another if that one ends."""

    def __init__(
        self, machine: Machine, core: int | None = None, worker: WorkerProcess | None = None
    ) -> None:
        self.machine, self._core, self._worker = machine, core, worker
        self._request: Request | WarmUp | None = None
        self._last_key: str | None = None

    def start(self, request: Request | WarmUp) -> None:
        is_guarded = isinstance(request.job, ExternalJob)  # only its solver's memory counts
        self._memory_limit = None if is_guarded else request.job.limits.memory_bytes
        key = request.key if isinstance(request, Request) else None
        is_used = request.job.needs_new_process and not is_guarded and key != self._last_key
        if is_used or (self._worker and self._worker.process.poll() is not None):
            self.close()
        worker = self._worker = self._worker or WorkerProcess()
        self._last_key, self._request = key, request
        self._watchdog = Watchdog(request.job, worker.process.pid)
        with suppress(OSError):  # `poll` reports a worker that has died
            if self._core is not None:
                worker.pin_to(self._core)
            worker.connection.send(request)

    def poll(self) -> list[Message]:
        """The messages since the last call."""
        if not (worker := self._worker) or self._request is None:
            return []
        if self._memory_limit and (used := worker.memory_bytes) > self._memory_limit:
            return [self._fail(memory_cause(used, self._memory_limit))]
        messages: list[Message] = []
        try:
            while self._request and worker.connection.poll():
                message = worker.connection.recv()
                self._watchdog.hear(excused=message == Excused(True))
                if not isinstance(message, Excused):
                    messages.append(message)
                if isinstance(message, Answer):
                    self._request = None
        except (EOFError, OSError):
            status = worker.process.wait()
            cause = f"its process crashed: {exit_cause(status)}{last_line(worker.log)}"
            if self._request and (files := " or ".join(self._request.job.user_files)):
                cause += f". Look for the fault in {files}; `hybridbench check` may find it"
            failure = self._fail(cause)
            # While a worker starts, a signal to all the processes of a run still ends it.
            messages.append(Idle() if -status in interrupts() else failure)
        if self._request and (complaint := self._watchdog.complaint()):
            messages.append(self._fail(complaint))
        return messages

    def interrupt(self) -> bool:
        if self._worker:
            with suppress(OSError):
                self._worker.connection.send(STOP)
        return True

    @property
    def is_lean(self) -> bool:
        return self._worker is None or self._worker.memory_bytes < LEAN_BYTES

    def close(self) -> None:
        if self._worker:
            self._worker.close()
        self._worker = self._request = None

    def _fail(self, cause: str) -> Measured:
        self.close()
        return Measured(error=cause)


class LocalPool:
    """With several jobs, each slot is pinned to a core. A single job goes where the system finds
    room, so that two separate runs do not crowd onto the same core."""

    def __init__(self, name: str | None, jobs: int, first: WorkerProcess | None = None) -> None:
        """`first` is a worker that has had time to start up."""
        cores = usable_cores() if jobs > 1 and hasattr(os, "sched_setaffinity") else []
        self._machine = describe_machine(name)
        self._slots = [
            LocalSlot(self._machine, cores[i % len(cores)] if cores else None, None if i else first)
            for i in range(jobs)
        ]

    def slots(self) -> Sequence[LocalSlot]:
        return self._slots

    def prepare(self, jobs: Iterable[Job], quiet: bool) -> Iterator[None]:
        """Compiles, on all cores, the kernels that the cache lacks. It yields while it waits."""
        kernels = dict.fromkeys(small for job in jobs for small in job.miniatures())
        waiting = [job for job in kernels if not self._receipt(job).exists()]
        waiting.sort(key=lambda job: not job.compiles_slowly)
        count = min(len(usable_cores()), MOST_COMPILERS, len(waiting))
        helpers = [LocalSlot(self._machine) for _ in range(count - len(self._slots))]
        slots, busy = [*self._slots[:count], *helpers], dict[LocalSlot, Job]()
        families: dict[LocalSlot, str] = {}  # of what each compiled last
        try:
            with tqdm(
                total=len(waiting),
                desc="compiling",
                unit="kernel",
                leave=False,
                disable=quiet or not waiting or None,
            ) as bar:
                while waiting or busy:
                    for slot in slots:
                        for answer in slot.poll():
                            receipt = self._receipt(busy.pop(slot))
                            bar.update()
                            with suppress(OSError):
                                if answer == Idle():
                                    receipt.touch()
                        if waiting and slot not in busy:
                            busy[slot] = _best_for(slot, waiting, families)
                            families[slot] = busy[slot].family
                            waiting.remove(busy[slot])
                            slot.start(WarmUp(busy[slot]))
                    yield
        finally:
            for slot in slots:
                if slot in helpers or slot in busy or not slot.is_lean:
                    slot.close()

    def _receipt(self, job: Job) -> Path:
        """A file which says that these kernels were compiled, so that a run need not load them just
        to find out. If they are gone after all, the race that needs one compiles it."""
        machine = self._machine
        facts = [repr(job), AT_START.code_hash(job.all_modules()), machine.kind(), machine.versions]
        name = f"{content_hash(facts):0>24}.json"  # of the form that the cache prunes
        return cache_folder() / "kernels" / name

    def close(self) -> None:
        for slot in self._slots:
            slot.close()


def _best_for(slot: LocalSlot, waiting: list[Job], families: dict[LocalSlot, str]) -> Job:
    """A slot keeps to its family of kernels, and then takes one that no other slot has."""
    own, taken = families.get(slot), families.values()
    return min(waiting, key=lambda job: (job.family != own, job.family in taken))
