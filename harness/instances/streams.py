"""Random choices made from raw bit streams, which no NumPy version changes."""

import numpy as np

from hybridbench.solvers.core.graph import Array

KEYS_IN_A_BLOCK = 1 << 20


class BsdRandom:
    """4.3BSD's random(): the sequence x[t] = x[t - 31] + x[t - 3] modulo 2**32.

    The recurrence is linear, so a run of draws is one product of a fixed matrix with the last 31.
    """

    WORDS = 31
    SHORT_LAG = 3
    DROPPED_DRAWS = 310

    def __init__(self, seed: int, longest_run: int) -> None:
        words = [int(seed) % 2**32]
        while len(words) < self.WORDS:
            words.append((1_103_515_245 * words[-1] + 12_345) % 2**32)
        self._state = np.roll(np.array(words, dtype=np.uint32), -self.SHORT_LAG)
        rows = self.WORDS + max(longest_run, self.DROPPED_DRAWS)
        weights = np.eye(rows, self.WORDS, dtype=np.uint32)
        for row in range(self.WORDS, rows):
            weights[row] = weights[row - self.WORDS] + weights[row - self.SHORT_LAG]
        self._weights = weights
        self.uniform(self.DROPPED_DRAWS)

    def uniform(self, count: int) -> Array:
        """The next `count` draws, at most `longest_run`, each divided by 2**31."""
        sequence = self._weights[: self.WORDS + count] @ self._state
        self._state = sequence[-self.WORDS :]
        return (sequence[self.WORDS :] >> 1) / 2**31


def permutation(stream: np.random.PCG64, count: int) -> Array:
    """The numbers 0 .. count - 1 in random order."""
    return np.argsort(stream.random_raw(count), kind="stable")


def sample(stream: np.random.PCG64, population: int, count: int) -> Array:
    """Draws a key for each of 0 .. population - 1, and returns the `count` with the smallest keys.

    Ties go to the lower number, and the result ascends. Memory follows `count`, not `population`.
    """
    keys = np.empty(0, dtype=np.uint64)
    members = np.empty(0, dtype=np.int64)
    if count == 0:
        stream.advance(int(population))
        return members
    block_size = max(KEYS_IN_A_BLOCK, count)
    for start in range(0, population, block_size):
        block = stream.random_raw(min(block_size, population - start))
        hopeful = np.flatnonzero(block < keys.max()) if start else np.arange(len(block))
        keys = np.concatenate([keys, block[hopeful]])
        members = np.concatenate([members, start + hopeful])
        kept = _smallest(keys, count)
        keys, members = keys[kept], members[kept]
    return members


def _smallest(keys: Array, count: int) -> Array:
    """A mask of the `count` smallest keys, the earliest among equals."""
    threshold = np.partition(keys, count - 1)[count - 1]
    mask = keys < threshold
    mask[np.flatnonzero(keys == threshold)[: count - np.count_nonzero(mask)]] = True
    return mask
