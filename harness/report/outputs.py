"""Remembers what a report wrote and from what, so that the next one makes only what has changed."""

import hashlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ValidationError

from hybridbench.harness.common.files import remove_file, write_atomically
from hybridbench.harness.common.forking import side_by_side
from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.records import Record
from hybridbench.harness.report.tables.grid import Grid
from hybridbench.harness.store.folders import MachineResults

_LIBRARIES = ("jinja2", "matplotlib", "numpy", "pillow")
_NOT_SHOWN = {"first_run", "last_run", "fresh_runs", "machine"}  # of an experiment
_PACKAGE = Path(__file__).parents[2]


@dataclass(frozen=True)
class Plot:
    name: str
    caption: str
    png: bytes
    pdf: bytes


@dataclass
class Part:
    """A piece of the report that rests on only some of the records."""

    grids: list[Grid] = field(default_factory=list)
    sentences: dict[str, list[str]] = field(default_factory=dict)  # by their place on the page
    plots: list[Plot] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)  # by their paths in the part's folder


@dataclass(frozen=True, eq=False)
class Order:
    """Asks for a part. `shown` is all that it depends on, beside our code."""

    folder: Path
    shown: object
    make: Callable[[], Part]


class _KeptPart(BaseModel):
    grids: list[Grid]
    sentences: dict[str, list[str]]
    captions: dict[str, str]  # by the plot's name
    files: list[str]


class _Index(BaseModel):
    """An index that is missing, damaged or of another version only costs the time to draw again."""

    version: Literal[1] = 1
    inputs: str = ""
    files: dict[str, str] = {}  # the hash of each, by its path in the results folder
    parts: dict[str, _KeptPart] = {}  # by the hash of their order


class Outputs:
    """The files that one report writes to a results folder."""

    def __init__(self, folder: Path, shown: object) -> None:
        """`shown` is all that the report depends on, beside our code."""
        self._folder, self._path = folder, folder / ".report.json"
        self._code = _code_hash()
        self._old = _Index()
        with suppress(OSError, ValidationError):
            self._old = _Index.model_validate_json(self._path.read_bytes())
        self._new = _Index(inputs=content_hash([self._code, shown]))

    @property
    def current(self) -> bool:
        same = self._old.inputs == self._new.inputs
        return same and all(self._intact(self._folder / name) for name in self._old.files)

    def write(self, path: Path, content: bytes | str) -> None:
        data = content.encode() if isinstance(content, str) else content
        if _read(path) != data:
            write_atomically(path, data)
        self._new.files[self._name(path)] = _hash(data)

    def fulfil(self, orders: Sequence[Order], cores: int) -> dict[Order, Part]:
        """Makes and writes the parts that the last report has not left intact."""
        parts = {order: part for order in orders if (part := self._kept(order))}
        missing = [order for order in orders if order not in parts]
        parts |= zip(missing, side_by_side([order.make for order in missing], cores), strict=True)
        for order in orders:
            self._keep(order, parts[order])
        return parts

    def finish(self) -> None:
        """Removes the plots and comparisons that only the last report wrote, unless edited.

        A folder without records keeps them, since it may collect several narrowed reports.
        """
        patterns = ("plots/*.p??", "*/plots/*.p??", "*-machines.*")
        has_records = any(self._folder.glob("*/experiments"))
        for path in [path for pattern in patterns for path in self._folder.glob(pattern)]:
            if has_records and self._name(path) not in self._new.files and self._intact(path):
                remove_file(path)
        write_atomically(self._path, self._new.model_dump_json())

    def _keep(self, order: Order, part: Part) -> None:
        for name, data in part.files.items():
            self.write(order.folder / name, data)
        for plot in part.plots:
            png, pdf = _plot_paths(order.folder, plot.name)
            self.write(png, plot.png)
            self.write(pdf, plot.pdf)
        self._new.parts[self._key(order)] = _KeptPart(
            grids=part.grids,
            sentences=part.sentences,
            captions={plot.name: plot.caption for plot in part.plots},
            files=list(part.files),
        )

    def _kept(self, order: Order) -> Part | None:
        if not (kept := self._old.parts.get(self._key(order))):
            return None
        part = Part(kept.grids, kept.sentences)
        for name in kept.files:
            if not (data := self._intact(order.folder / name)):
                return None
            part.files[name] = data
        for name, caption in kept.captions.items():
            png, pdf = map(self._intact, _plot_paths(order.folder, name))
            if not (png and pdf):
                return None
            part.plots.append(Plot(name, caption, png, pdf))
        return part

    def _key(self, order: Order) -> str:
        return content_hash([self._code, self._name(order.folder), order.shown])

    def _intact(self, path: Path) -> bytes | None:
        data = _read(path)
        return data if data and _hash(data) == self._old.files.get(self._name(path)) else None

    def _name(self, path: Path) -> str:
        return path.relative_to(self._folder).as_posix()


def _plot_paths(folder: Path, name: str) -> list[Path]:
    return [folder / "plots" / f"{name}.{ending}" for ending in ("png", "pdf")]


def rows_hash(results: MachineResults, experiment: Experiment) -> str:
    """A hash of an experiment with its records, their controls and their machine. It leaves out the
    dates that every run changes."""
    texts = [results.folder.name, experiment.model_dump_json(exclude=_NOT_SHOWN)]
    records: dict[str, Record] = {}
    for row in experiment.rows:
        result = results.of(experiment, row)
        texts += [*result.record_of, *result.errors]
        texts += [record.key for record in result.record_of.values()]
        records |= {record.key: record for record in result.record_of.values()}
    runs = sorted({part.run for record in records.values() for part in record.runs})
    controls = filter(None, map(results.controls.get, runs))
    texts += [model.model_dump_json() for model in (results.machine, *records.values(), *controls)]
    return _hash("".join(texts).encode())


def _code_hash() -> str:
    """The solvers count too, since they describe themselves to the report."""
    paths = [
        path
        for folder in ("harness", "solvers")
        for path in sorted((_PACKAGE / folder).rglob("*"))
        if path.suffix in (".py", ".jinja", ".css")
    ]
    sources = _hash(b"".join(path.read_bytes() for path in paths))
    return content_hash([sources, *map(version, _LIBRARIES)])


def _read(path: Path) -> bytes | None:
    with suppress(OSError, ValueError):
        return path.read_bytes() if path.is_file() else None
    return None


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:20]
