"""Copying and filling arrays of cells, which kernels cannot do by slice assignment."""

import numpy as np

from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.compiler.vectors import LANES, load, store
from hybridbench.solvers.core.graph import Array


@step
def set_cells(array: Array, places: Array, value: int) -> None:
    for i in range(len(places)):
        array[places[i]] = value


@step
def copy_cells(source: Array, target: Array, start: int) -> int:
    """Copies `source` into `target` from `start` on, and returns where it ends."""
    for i in range(len(source)):
        target[np.uint64(start + i)] = source[i]
    return start + len(source)


@step
def copy_vector(source: Array, target: Array) -> None:
    """Copies a padded row of cells into one that is at least as long."""
    for start in range(0, len(source), LANES):
        store(target, start, load(source, start))
