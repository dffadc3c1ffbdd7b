"""A results folder: for each machine, its description, experiments, records and checkpoints.

Runs only add records and experiments. What the report shows is chosen when they are read.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from filelock import FileLock, Timeout

from hybridbench.harness.common.files import remove_drafts, writing_to
from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.records import Machine, Record
from hybridbench.harness.store.contents import Contents
from hybridbench.harness.store.editions import editions_of
from hybridbench.harness.store.files import load_model, save_model
from hybridbench.solvers.core.errors import InputError, RunError


@dataclass(frozen=True)
class MachineResults:
    """The best that is known on one machine. A row whose key has no record was not run there."""

    folder: Path
    machine: Machine  # as the latest of the records describes it
    experiments: list[Experiment]
    records: dict[str, Record]
    controls: dict[str, Record] = field(default_factory=dict)  # by run


@dataclass(frozen=True)
class CheckpointFile:
    """Format version 1 named a checkpoint after its record alone, so there the rest is empty."""

    path: Path
    question: str = ""
    resuming_key: str = ""
    run: str = ""


class Store:
    """One machine's folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def save_machine(self, machine: Machine) -> None:
        """The keys of format version 1 need its description, so that is set aside."""
        path = self.folder / "machine.json"
        if (previous := load_model(path, Machine)) and previous.version == 1:
            with writing_to(path):
                path.replace(self.folder / "machine.format-1.json")
        save_model(path, machine, indent=2)

    def machines(self) -> list[Machine]:
        """That of the last run comes first."""
        paths = [self.folder / name for name in ("machine.json", "machine.format-1.json")]
        return [found for path in paths if (found := load_model(path, Machine))]

    def save_experiment(self, experiment: Experiment) -> None:
        form = content_hash(experiment.model_dump(mode="json", exclude={"first_run", "last_run"}))
        path = self.folder / "experiments" / f"{experiment.name}.{form}.json"
        if same := load_model(path, Experiment):
            experiment = experiment.model_copy(update={"first_run": same.first_run})
        save_model(path, experiment)

    def save_record(self, record: Record) -> None:
        save_model(self.record_path(record.key), record)

    def record(self, key: str) -> Record | None:
        return load_model(self.record_path(key), Record)

    def record_path(self, key: str) -> Path:
        return self.folder / "records" / f"{key}.json"

    def checkpoint_path(self, *keys: str) -> Path:
        return self.folder / "checkpoints" / ".".join([*keys, "npz"])

    def checkpoints(self) -> list[CheckpointFile]:
        named = {path: path.stem.split(".") for path in self.folder.glob("checkpoints/*.npz")}
        return [
            CheckpointFile(path, *parts) if len(parts) == 3 else CheckpointFile(path)
            for path, parts in sorted(named.items())
        ]

    def contents(self) -> Contents:
        experiments = sorted(self.folder.glob("experiments/*.json"))
        records = sorted(self.folder.glob("records/*.json"))
        return Contents(
            {path: found for path in experiments if (found := load_model(path, Experiment))},
            [record for path in records if (record := load_model(path, Record))],
        )

    def results(self) -> MachineResults | None:
        contents = self.contents()
        experiments = [edition.experiment for edition in editions_of(contents)]
        shown = {row.key for experiment in experiments for row in experiment.rows}
        records = {key: record for key, record in contents.records.items() if key in shown}
        machines = [record.machine for record in reversed(records.values())] + self.machines()
        if not machines:
            return None
        return MachineResults(self.folder, machines[0], experiments, records, contents.controls())


def stores_in(folder: Path) -> list[Store]:
    """The machines directly under `folder`. results/reference/ keeps its own one level deeper."""
    stores = [Store(path.parent) for path in sorted(folder.glob("*/experiments"))]
    if not stores:
        raise _no_results(folder)
    return stores


def load_results(folder: Path) -> list[MachineResults]:
    machines = [found for store in stores_in(folder) if (found := store.results())]
    if not machines:
        raise _no_results(folder)
    return machines


def _no_results(folder: Path) -> InputError:
    return InputError(
        f"{folder}: no results here. Name the folder that `hybridbench run --out` wrote to."
    )


@contextmanager
def exclusive(folder: Path) -> Iterator[None]:
    """Holds a results folder. The system lifts the lock when the process ends, however it ends."""
    lock = FileLock(folder / ".lock", blocking=False)
    with writing_to(folder):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire()
        except Timeout:
            raise RunError(
                f"another run is writing to {folder}. Wait for it, or choose another --out; "
                "results folders merge by copying."
            ) from None
    try:
        remove_drafts(folder)
        yield
    finally:
        lock.release()
