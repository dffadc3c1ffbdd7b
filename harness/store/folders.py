"""A results folder: for each machine, its description, experiments, records and checkpoints."""

import json
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from filelock import FileLock, Timeout
from pydantic import ValidationError

from hybridbench.harness.common.files import remove_drafts, write_atomically, writing_to
from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.records import Machine, Record
from hybridbench.harness.model.stored import FORMAT_VERSION, Stored
from hybridbench.solvers.core.errors import InputError, InputWarning, RunError

Model = TypeVar("Model", bound=Stored)


@dataclass(frozen=True)
class MachineResults:
    """All that is stored for one machine. A row whose key has no record was not run there."""

    folder: Path
    machine: Machine
    experiments: list[Experiment]
    records: dict[str, Record]


class Store:
    """One machine's folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def save_machine(self, machine: Machine) -> None:
        _save(self.folder / "machine.json", machine, indent=2)

    def save_experiment(self, experiment: Experiment) -> None:
        _save(self.folder / "experiments" / f"{experiment.name}.json", experiment)

    def save_record(self, record: Record) -> None:
        _save(self._record_path(record.key), record)
        if record.error is None:
            self.drop_checkpoint(record.key)

    def record(self, key: str) -> Record | None:
        return _load(self._record_path(key), Record)

    def save_checkpoint(self, key: str, checkpoint: bytes) -> None:
        write_atomically(self.checkpoint_path(key), checkpoint)

    def checkpoint(self, key: str) -> bytes | None:
        with suppress(OSError):
            return self.checkpoint_path(key).read_bytes()
        return None

    def drop_checkpoint(self, key: str) -> None:
        with writing_to(self.checkpoint_path(key)):
            self.checkpoint_path(key).unlink(missing_ok=True)

    def checkpoint_path(self, key: str) -> Path:
        return self.folder / "checkpoints" / f"{key}.npz"

    def results(self) -> MachineResults | None:
        paths = sorted(self.folder.glob("experiments/*.json"))
        experiments = [found for path in paths if (found := _load(path, Experiment))]
        keys = {row.key for experiment in experiments for row in experiment.rows}
        records = {key: record for key in sorted(keys) if (record := self.record(key))}
        machine = _load(self.folder / "machine.json", Machine)
        machine = machine or next((record.machine for record in records.values()), None)
        return MachineResults(self.folder, machine, experiments, records) if machine else None

    def _record_path(self, key: str) -> Path:
        return self.folder / "records" / f"{key}.json"


def load_results(folder: Path) -> list[MachineResults]:
    """The machines directly under `folder`. results/reference/ keeps its own one level deeper."""
    stores = [Store(path.parent) for path in sorted(folder.glob("*/experiments"))]
    machines = [found for store in stores if (found := store.results())]
    if not machines:
        raise InputError(
            f"{folder}: no results here. Name the folder that `hybridbench run --out` wrote to."
        )
    return machines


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


def _save(path: Path, model: Stored, indent: int | None = None) -> None:
    content = model.model_dump(mode="json")
    content["checksum"] = content_hash(content)
    separators = None if indent else (",", ":")
    write_atomically(path, json.dumps(content, indent=indent, separators=separators) + "\n")


def _load(path: Path, model: type[Model]) -> Model | None:
    """Reads a stored file. A damaged one gets a warning and counts as absent."""
    try:
        content = json.loads(path.read_bytes())
        if not isinstance(content, dict):
            raise ValueError("it is not a JSON object")
        version = content.get("version")
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise ValueError(f"its format version {version} needs a newer hybridbench")
        if content.pop("checksum", None) != content_hash(content):
            raise ValueError("its checksum does not match")
        return model.model_validate(content)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except ValidationError as error:
        first = error.errors()[0]
        cause = f"{'.'.join(map(str, first['loc']))}: {first['msg']}"
    except (OSError, ValueError, RecursionError) as error:
        cause = str(error)
    message = f"{path} is damaged or unreadable ({cause}). It is left out; a run makes it again."
    warnings.warn(message, InputWarning, stacklevel=2)
    return None
