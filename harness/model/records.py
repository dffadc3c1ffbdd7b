"""The record of a measured row, and the machine that it was measured on."""

from pydantic import AwareDatetime

from hybridbench.harness.model.limits import Limits
from hybridbench.harness.model.measurements import OperationTiming, Outcome, Proof, Tree
from hybridbench.harness.model.recipes import Shape
from hybridbench.harness.model.stored import FORMAT_VERSION, Key, Name, Seconds, Stored

FORMAT_1_RUN = "format-1"  # stands for all the runs that stored format version 1, which had no ids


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
    instruction_set: list[str] = []  # the processor that Numba compiles for, then its features
    numba_settings: dict[str, int] = {}  # those that are not the default

    def hardware(self) -> list[object]:
        return [self.cpu, self.cores, self.caches]

    def target(self) -> list[object]:
        """Times add up only if this is the same."""
        return [*self.hardware(), self.instruction_set, self.numba_settings]

    def compiler(self) -> list[str | None]:
        """The versions that shape the kernels' machine code. Python's and the system's do not."""
        return [self.versions.get(package) for package in ("numba", "llvmlite")]


class Sitting(Stored):
    """A run's share in a row that took several."""

    run: Name
    machine: Machine


class Record(Stored):
    """One measurement of one row. It never changes. A failed one has an `error` and no times."""

    version: int = FORMAT_VERSION
    key: Key
    machine: Machine
    error: str | None = None
    wall_seconds: Seconds = 0  # of the last sitting
    outcomes: dict[str, Outcome] = {}
    trees: list[Tree] = []
    proof: Proof | None = None
    operations: list[OperationTiming] = []
    question: str = ""  # the two keys of model/jobs.py
    setup: str = ""
    run: Name = FORMAT_1_RUN  # whose control record vouches for the times
    measured: AwareDatetime | None = None
    profile: str = ""
    limits: Limits | None = None
    batches: int = 0  # of Table 1
    shape: Shape | None = None
    earlier: list[Sitting] = []  # the runs whose checkpoint it went on from

    @property
    def sittings(self) -> list[Sitting]:
        return [*self.earlier, Sitting(run=self.run, machine=self.machine)]

    @property
    def race_finished(self) -> bool:
        return all(outcome.finished for outcome in self.outcomes.values())

    @property
    def proof_stopped(self) -> bool:
        return self.proof is not None and not self.proof.outcome.finished
