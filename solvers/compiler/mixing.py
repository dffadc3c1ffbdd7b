"""Random numbers and running hashes for kernels, kept in fields of their records."""

from typing import Protocol

import numpy as np

from hybridbench.solvers.compiler.jit import inline

_HALF = np.uint64(32)


class HasRandom(Protocol):
    random: np.uint64


class HasDigest(Protocol):
    digest: np.uint64


@inline
def random_below(state: HasRandom, limit: int) -> np.int64:
    """A number from 0 to limit - 1, for a limit up to 2^32.

    It scales the high half of Knuth's linear congruential generator, held in `state.random`.
    """
    word = np.uint64(state.random) * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    state.random = word
    return np.int64((word >> _HALF) * np.uint64(limit) >> _HALF)


@inline
def note(state: HasDigest, decision: int) -> None:
    """Adds a decision to the hash in `state.digest`."""
    mixed = (np.uint64(state.digest) + np.uint64(decision + 1)) * np.uint64(0x9E37_79B9_7F4A_7C15)
    state.digest = mixed ^ mixed >> _HALF
