"""What `hybridbench remove` takes from one machine's folder."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from hybridbench.harness.model.records import FORMAT_1_RUN, Record
from hybridbench.harness.store.editions import editions_of
from hybridbench.harness.store.folders import Store


@dataclass(frozen=True)
class Choice:
    """All that is given must hold."""

    experiment: str | None = None
    graph: str | None = None
    record: Callable[[Record], bool] | None = None
    hidden: bool = False
    checkpoints: bool = False


@dataclass(frozen=True)
class Removal:
    records: list[Path]
    experiments: list[Path]
    checkpoints: list[Path]
    shown: int  # of the records


def removal_from(store: Store, choice: Choice) -> Removal:
    """Spares rows that another table shows too, and the controls of the rows that stay."""
    contents = store.contents()
    editions = editions_of(contents)
    chosen = [e for e in editions if choice.experiment in (None, e.experiment.name)]
    rows = [row for e in chosen for path in e.paths for row in contents.experiments[path].rows]
    questions = {row.question for row in rows if choice.graph in (None, row.graph)}
    questions -= {row.question for e in editions if e not in chosen for row in e.experiment.rows}
    shown = {row.key for edition in editions for row in edition.experiment.rows}

    def is_among_rows(question: str) -> bool:
        return question in questions or (choice.experiment is None and choice.graph is None)

    going = {
        key
        for key, record in contents.records.items()
        if is_among_rows(record.question)
        and (choice.record is None or choice.record(record))
        and not (choice.checkpoints or (choice.hidden and key in shown))
    }
    controls = contents.controls()
    control_keys = {record.key for record in controls.values()}
    staying = [r for key, r in contents.records.items() if key not in going | control_keys]
    needed = {sitting.run for record in staying for sitting in record.sittings}
    going -= {record.key for run, record in controls.items() if run in needed}

    whole_rows = choice.record is None and not choice.hidden
    runs = {r.run for r in contents.records.values() if choice.record and choice.record(r)}
    checkpoints = [
        file.path
        for file in store.checkpoints()
        if is_among_rows(file.question)
        and (whole_rows or (not choice.hidden and (file.run or FORMAT_1_RUN) in runs))
    ]
    whole_tables = whole_rows and choice.graph is None and not choice.checkpoints
    return Removal(
        [store.record_path(key) for key in sorted(going)],
        [path for edition in chosen for path in edition.paths] if whole_tables else [],
        checkpoints,
        len(going & shown),
    )
