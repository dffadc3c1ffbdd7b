"""The catalogue of named graphs, and the folder that holds their fetched files."""

import difflib
import hashlib
import os
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.sources import cache_folder

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Entry:
    """A named graph has a generator with its arguments, an original file, or both."""

    name: str
    checksum: str
    generator: str | None = None
    arguments: dict[str, Any] = field(default_factory=dict)
    file_sha256: str | None = None

    @property
    def path(self) -> Path:
        """Where the original file is, once fetched."""
        return data_folder() / f"{self.name}.clq.b"

    def is_original(self, data: bytes) -> bool:
        """Whether these are the bytes of the original file."""
        return hashlib.sha256(data).hexdigest() == self.file_sha256


@dataclass(frozen=True)
class Catalogue:
    """The default mirrors, in the order to try them, and the graphs by name."""

    mirrors: list[str]
    graphs: dict[str, Entry]

    @property
    def stand_ins(self) -> list[str]:
        """The random graphs of which the paper gives only the sizes, so that any seed will do."""
        return [
            name for name, e in self.graphs.items() if "seed" in e.arguments and not e.file_sha256
        ]

    def entry(self, name: str) -> Entry:
        """The entry of that name, or an error that suggests the nearest one."""
        if name not in self.graphs:
            raise InputError(f"{name}: no graph has this name{self.suggestion(name)}")
        return self.graphs[name]

    def suggestion(self, name: str) -> str:
        """The end of a message about an unknown name."""
        nearest = difflib.get_close_matches(name.lower(), self.graphs, n=1)
        return f"; did you mean {nearest[0]}?" if nearest else ""


@cache
def catalogue() -> Catalogue:
    """Reads data/catalogue.yaml."""
    import yaml

    text = (ROOT / "data" / "catalogue.yaml").read_text(encoding="utf-8")
    content = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    graphs = {name: Entry(name, **fields) for name, fields in content["graphs"].items()}
    return Catalogue(content["mirrors"], graphs)


def data_folder() -> Path:
    """Where fetched files go: $HYBRIDBENCH_DATA, data/ in a checkout, or data/ in the cache."""
    if chosen := os.environ.get("HYBRIDBENCH_DATA"):
        return Path(chosen)
    if (ROOT / "pyproject.toml").is_file():
        return ROOT / "data"
    return cache_folder() / "data"
