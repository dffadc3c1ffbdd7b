"""A results folder: for each machine, its description, experiments, records and checkpoints.

Runs only add records and experiments. What the report shows is chosen when they are read.
"""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from filelock import BaseFileLock, FileLock, SoftFileLock, Timeout

from hybridbench.harness.common.files import remove_drafts, writing_to
from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.model.experiments import Experiment, Row
from hybridbench.harness.model.records import Machine, Record
from hybridbench.harness.store.contents import Contents
from hybridbench.harness.store.editions import editions_of
from hybridbench.harness.store.files import load_model, save_model
from hybridbench.harness.store.older_formats import MACHINE_FILES, set_aside_machine
from hybridbench.harness.store.row_results import RowResult
from hybridbench.solvers.core.errors import InputError, RunError


@dataclass(frozen=True)
class MachineResults:
    """The best that is known on one machine."""

    folder: Path
    machine: Machine  # as the latest of the records describes it
    experiments: list[Experiment]
    rows: dict[str, dict[str, RowResult]]  # by the experiment's name and the row's id
    controls: dict[str, Record] = field(default_factory=dict)  # by run

    def of(self, experiment: Experiment, row: Row) -> RowResult:
        return self.rows[experiment.name][row.id]

    @property
    def records(self) -> dict[str, Record]:
        """All that are shown, by their keys."""
        results = [result for table in self.rows.values() for result in table.values()]
        return {record.key: record for result in results for record in result.record_of.values()}


class Store:
    """One machine's folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def save_machine(self, machine: Machine) -> None:
        for previous in self.machines()[:1]:
            set_aside_machine(self.folder, previous)
        save_model(self.folder / MACHINE_FILES[0], machine, indent=2)

    def machines(self) -> list[Machine]:
        """That of the last run comes first."""
        return [
            found for name in MACHINE_FILES if (found := load_model(self.folder / name, Machine))
        ]

    def form_path(self, form: Experiment) -> Path:
        """A config that is run again in the same form gets the same file."""
        content = form.model_dump(
            mode="json", exclude={"id", "first_run", "last_run", "fresh_runs"}
        )
        return self.folder / "experiments" / f"{form.name}.{content_hash(content)}.json"

    def save_form(self, form: Experiment) -> None:
        save_model(self.form_path(form), form)

    def save_record(self, record: Record) -> None:
        save_model(self.record_path(record.key), record)

    def record_path(self, key: str) -> Path:
        return self.folder / "records" / f"{key}.json"

    def checkpoint_path(self, row: str, key: str) -> Path:
        return self.folder / "checkpoints" / f"{row}.{key}.npz"

    def checkpoint_paths(self) -> list[Path]:
        return sorted(self.folder.glob("checkpoints/*.npz"))

    def form_paths(self) -> list[Path]:
        return sorted(self.folder.glob("experiments/*.json"))

    def files(self) -> tuple[dict[Path, Experiment], list[Record]]:
        """The forms and the records that are not damaged."""
        records = sorted(self.folder.glob("records/*.json"))
        return (
            {path: found for path in self.form_paths() if (found := load_model(path, Experiment))},
            [record for path in records if (record := load_model(path, Record))],
        )

    def contents(self) -> Contents:
        return Contents(*self.files())

    def results(self, contents: Contents | None = None) -> MachineResults | None:
        contents = contents or self.contents()
        editions = editions_of(contents)
        shown = {key for edition in editions for key, _ in edition.shown()}
        machines = [r.machine for r in reversed(contents.records) if r.key in shown]
        if not (machines := machines or self.machines()):
            return None
        experiments = [edition.experiment for edition in editions]
        rows = {edition.experiment.name: edition.results for edition in editions}
        return MachineResults(self.folder, machines[0], experiments, rows, contents.controls())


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
    """Holds a results folder. The system lifts the lock when the process ends, however it ends.
    A file system without locks gets a file in its place, which a killed run leaves behind."""
    with writing_to(folder):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            lock = _acquired(FileLock(folder / ".lock"), folder)
        except OSError as error:
            if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP):
                raise
            lock = _acquired(SoftFileLock(folder / ".running"), folder)
    try:
        remove_drafts(folder)
        yield
    finally:
        lock.release()


def _acquired(lock: BaseFileLock, folder: Path) -> BaseFileLock:
    try:
        lock.acquire(blocking=False)
    except Timeout:
        raise RunError(
            f"another run is writing to {folder}. Wait for it, or choose another --out; results "
            f"folders merge by copying. If that run was killed, delete {lock.lock_file}."
        ) from None
    return lock
