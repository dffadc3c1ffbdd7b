"""Records of named integers, the clock that all kernels share, and snapshots of both."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from hybridbench.solvers.graph import Array

Record = Any

# What a kernel reports about the question it was asked.
UNDECIDED, FOUND, REFUTED = range(3)


def record(*fields: str) -> Record:
    """Named 64-bit integers, all zero, that kernels and Python can both change.

    In Python, the attributes of a NumPy scalar, such as `size`, hide fields of the same name.
    """
    return np.zeros(1, [(field, np.int64) for field in fields]).view(np.recarray)[0]


def new_clock() -> Record:
    """`work` counts steps of inner loops, about a nanosecond each. `digest` hashes decisions."""
    return record("work", "digest")


def save(parts: Mapping[str, Any]) -> dict[str, Array]:
    """Copies arrays and records into plain arrays."""
    return {
        name: np.array(part.item(), np.int64) if isinstance(part, np.record) else part.copy()
        for name, part in parts.items()
    }


def load(parts: Mapping[str, Any], saved: Mapping[str, Array]) -> None:
    """Overwrites arrays and records with what `save` returned."""
    for name, part in parts.items():
        if isinstance(part, np.record):
            for index, value in enumerate(saved[name]):
                part[index] = value
        else:
            part[...] = saved[name]
