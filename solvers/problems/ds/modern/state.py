"""Records of named integers, and the clock that all kernels share."""

from typing import Any

import numpy as np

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
