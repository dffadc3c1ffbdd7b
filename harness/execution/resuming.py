"""A row's checkpoint: its snapshot, and the runs that had a share in it."""

import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hybridbench.harness.common.files import write_atomically
from hybridbench.harness.measurement.checkpoint import (
    UnusableCheckpoint,
    decode_checkpoint,
    encode_checkpoint,
)
from hybridbench.harness.model.records import FORMAT_1_RUN, Machine, Sitting
from hybridbench.solvers.core.errors import InputWarning


@dataclass(frozen=True)
class StartingPoint:
    path: Path
    snapshot: dict[str, Any]
    sittings: list[Sitting]

    @property
    def seconds(self) -> float:
        return seconds_in(self.snapshot)


def seconds_in(snapshot: dict[str, Any]) -> float:
    """The time that the searches have had."""
    groups = [*snapshot["proof"], *snapshot["race"]]
    return sum(sum(totals) for group in groups for totals in group["samples"]["totals"].values())


def write_checkpoint(
    path: Path, key: str, snapshot: dict[str, Any], sittings: list[Sitting]
) -> None:
    state = snapshot | {"sittings": [sitting.model_dump() for sitting in sittings]}
    write_atomically(path, encode_checkpoint(key, state))


def read_checkpoint(path: Path, key: str, format_1: Machine | None = None) -> StartingPoint | None:
    """A checkpoint of format version 1 does not say which machine wrote it; `format_1` does."""
    try:
        state = decode_checkpoint(key, path.read_bytes())
    except OSError:
        return None
    except UnusableCheckpoint as error:
        warnings.warn(f"{path}: {error}, so it is not used", InputWarning, stacklevel=1)
        return None
    if format_1:
        return StartingPoint(path, state, [Sitting(run=FORMAT_1_RUN, machine=format_1)])
    return StartingPoint(path, state, [Sitting(**fields) for fields in state.pop("sittings")])
