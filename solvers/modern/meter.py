"""The meter that the kernels of a search share, and records of named integers.

A meter counts *work*, in steps of roughly a nanosecond, and hashes decisions into a `digest`.
Kernels take turns by work, never by the clock, so that a search always takes the same course.
"""

from typing import Any

import numpy as np

from hybridbench.solvers.compiler.jit import inline
from hybridbench.solvers.compiler.mixing import note

# A NumPy record: a view of the one element of a structured array.
Record = Any

METER = np.dtype(
    [(name, np.int64) for name in ("nodes", "node_limit", "work", "work_limit")]
    + [(name, np.uint64) for name in ("digest", "random")]
)
LOCAL_NODE_WORK = 3_000_000  # of a node of local search on a large graph
DIGEST_PRIME = 0x100000001B3


def counters(*names: str) -> np.dtype:
    """The type of a record of named integers."""
    return np.dtype([(name, np.int64) for name in names])


def record(*names: str) -> Record:
    """Named integers, all zero, that kernels and Python can both change.

    In Python, the attributes of a NumPy scalar, such as `size`, hide fields of the same name.
    """
    return np.zeros(1, counters(*names)).view(np.recarray)[0]


@inline
def may_continue(meter: Record) -> bool:
    """Whether both limits leave room for another node."""
    return (meter.nodes < meter.node_limit) & (meter.work < meter.work_limit)


@inline
def count_node(meter: Record, decision: int) -> None:
    """Counts a node and mixes what it decided into the digest."""
    meter.nodes += 1
    note(meter, decision)
