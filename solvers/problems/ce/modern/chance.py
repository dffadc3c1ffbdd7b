"""Random numbers as a function of a counter, so that a search has no generator to save."""

import numpy as np

from hybridbench.solvers.compiler.jit import inline
from hybridbench.solvers.core.graph import Array


@inline
def scramble(counter: int) -> np.uint64:
    """64 random bits for each counter: SplitMix64."""
    bits = (np.uint64(counter) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inline
def below(limit: int, counter: int) -> np.int64:
    """A random number from 0 to limit - 1, for a limit under 2^32."""
    return np.int64(((scramble(counter) >> np.uint64(32)) * np.uint64(limit)) >> np.uint64(32))


@inline
def fill_shuffled(order: Array, first: int, seed: int) -> None:
    """Fills an array with first, first + 1, ... in random order."""
    for index in range(len(order)):
        place = below(index + 1, (seed << 32) + first + index)
        order[index] = order[place]
        order[place] = first + index
