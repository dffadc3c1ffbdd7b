"""The record of a measured row, and the machine that it was measured on."""

from hybridbench.harness.model.measurements import OperationTiming, Outcome, Proof, Tree
from hybridbench.harness.model.stored import FORMAT_VERSION, Key, Name, Seconds, Stored


class Machine(Stored):
    """The hardware and software that a time was measured on. It names no user and no host."""

    version: int = FORMAT_VERSION
    name: Name
    cpu: str
    cores: int
    caches: dict[str, str]
    memory_gib: int
    system: str
    versions: dict[str, str]
    source_hash: str


class Record(Stored):
    """One row on one machine. A failed row has an `error` and no measurements."""

    version: int = FORMAT_VERSION
    key: Key
    machine: Machine
    error: str | None = None
    wall_seconds: Seconds = 0
    outcomes: dict[str, Outcome] = {}
    trees: list[Tree] = []
    proof: Proof | None = None
    operations: list[OperationTiming] = []
