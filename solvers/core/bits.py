"""Where a vertex lies in a set that is held as 64-bit words."""

import numpy as np

from hybridbench.solvers.core.intrinsics import lowest_bit
from hybridbench.solvers.core.jit import inline


@inline
def word_of(vertex: int) -> np.uint64:
    """The index of the word that holds a vertex."""
    return np.uint64(vertex) >> np.uint64(6)


@inline
def bit_of(vertex: int) -> np.uint64:
    """A vertex's bit within its word."""
    return np.uint64(1) << (np.uint64(vertex) & np.uint64(63))


@inline
def lowest_vertex(index: int, word: np.uint64) -> np.uint64:
    """The lowest vertex in `word`, which is not zero and has that index in its set."""
    return np.uint64(index) * np.uint64(64) + lowest_bit(word)
