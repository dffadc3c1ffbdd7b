"""What runs inside a Dask worker: a LocalSlot, driven by calls from the client.

The row runs in a child process, so that a crash or a memory limit does not take the worker down.
"""

import threading
import time
from collections import deque

from hybridbench.harness.execution.local import POLL_SECONDS, LocalSlot
from hybridbench.harness.execution.messages import STOP, Message, RowRequest
from hybridbench.harness.model.records import Machine

# A client that is silent for this long is taken for dead, and its row is ended.
LEASE_SECONDS = 20


class _Lease:
    """A thread of its own serves the slot, so that no call blocks the worker's event loop."""

    def __init__(self, client: str, machine: Machine) -> None:
        self.client = client
        self.requests: deque[RowRequest | str] = deque()
        self.messages: deque[Message] = deque()
        self.expires = time.monotonic() + LEASE_SECONDS
        threading.Thread(target=self._serve, args=(LocalSlot(machine),), daemon=True).start()

    @property
    def holds(self) -> bool:
        return time.monotonic() < self.expires

    def _serve(self, slot: LocalSlot) -> None:
        try:
            while self.holds:
                request = self.requests.popleft() if self.requests else None
                if isinstance(request, RowRequest):
                    slot.start(request)
                elif request == STOP:
                    slot.interrupt()
                self.messages.extend(slot.poll())
                time.sleep(POLL_SECONDS)
        finally:
            self.expires = 0
            slot.close()


_leases: dict[str, _Lease] = {}  # by the worker's address


def acquire(address: str, client: str, machine: Machine) -> bool:
    """A worker serves one run at a time, since two rows on it would disturb each other."""
    if address in _leases and _leases[address].holds:
        return False
    _leases[address] = _Lease(client, machine)
    return True


def exchange(address: str, client: str, request: RowRequest | str | None) -> list[Message] | None:
    """Passes a request on, renews the lease and returns the news. None if the lease has lapsed."""
    lease = _leases.get(address)
    if not (lease and lease.holds and lease.client == client):
        return None
    lease.expires = time.monotonic() + LEASE_SECONDS
    if request:
        lease.requests.append(request)
    return [lease.messages.popleft() for _ in range(len(lease.messages))]


def release(address: str, client: str) -> None:
    if address in _leases and _leases[address].client == client:
        _leases[address].expires = 0
