"""The counters that all the workers of one search share: nodes, work, digest and random state.

Work is counted in steps of roughly a nanosecond. Workers take turns by work, never by the clock,
so that the search is deterministic.
"""

from typing import Any

import numpy as np

from hybridbench.solvers.compiler.jit import inline
from hybridbench.solvers.compiler.mixing import note
from hybridbench.solvers.core.graph import Array

# A NumPy record: a view of the one element of a structured array.
Record = Any

METER = np.dtype(
    [
        ("nodes", np.int64),
        ("node_limit", np.int64),
        ("work", np.int64),
        ("work_limit", np.int64),
        ("digest", np.uint64),
        ("random", np.uint64),
    ]
)
DIGEST_PRIME = 0x100000001B3


def counters(*names: str) -> np.dtype:
    """The type of a record of named integers."""
    return np.dtype([(name, np.int64) for name in names])


def batch_work(matrix: Array) -> int:
    """The work of a node made of many small steps.

    It grows with the graph as a node of the tree does, so that one call's speed predicts the next.
    """
    return 20_000 + 2 * matrix.size


def new_meter() -> Array:
    """A meter at zero, as an array of one record."""
    return np.zeros(1, METER)


@inline
def may_continue(meter: Record) -> bool:
    """Whether both limits leave room for another node."""
    return (meter.nodes < meter.node_limit) & (meter.work < meter.work_limit)


@inline
def count_node(meter: Record, decision: int) -> None:
    """Counts a node and mixes what it decided into the digest."""
    meter.nodes += 1
    note(meter, decision)
