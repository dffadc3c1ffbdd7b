"""What the modern searches for a smallest solution have in common: two bounds that close in."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from hybridbench.solvers.core.graph import Array, Graph, simple_graph
from hybridbench.solvers.core.search import Search
from hybridbench.solvers.modern.meter import DIGEST_PRIME

UNIT = 1 << 24  # fractional bounds are integers, in 1 / UNIT of a vertex or an edit
# A graph that no rule reduces, so that a search of it calls all its kernels.
IRREDUCIBLE = simple_graph(13, [(v, (v + step) % 13) for v in range(13) for step in (1, 5)])


class BoundedSearch(Search, ABC):
    """Finds the optimum or, given k, any solution of size at most k.

    It always has a solution, whether or not that fits k.
    """

    _is_limited = False

    def __init__(self, graph: Graph, k: int | None) -> None:
        self._graph = graph
        self._k = k
        self._start()

    @abstractmethod
    def _start(self) -> None:
        """Puts the search before its first node."""

    @property
    @abstractmethod
    def upper_bound(self) -> int:
        """The size of the best solution so far."""

    @abstractmethod
    def choice(self) -> Any:
        """That solution, as an entry for each vertex."""

    def _listed(self, choice: Array) -> Array:
        """The solution that a choice stands for. By default, a choice flags its vertices."""
        return np.flatnonzero(choice)

    @property
    def finished(self) -> bool:
        lower, upper = self.lower_bound, self.upper_bound
        return lower == upper if self._k is None else not lower <= self._k < upper

    def never_give_up(self) -> None:
        """Promises that a limit will end the search, so local search may go on until then."""
        self._is_limited = True

    @property
    def gave_up(self) -> bool:
        """Whether the answer is open, and no more nodes can be visited."""
        return False

    def solution(self) -> Array | None:
        fits = self._k is None or self.upper_bound <= self._k
        return self._listed(self.choice()) if fits else None


class BatchSearch(BoundedSearch):
    """A search whose node is a batch of work that takes milliseconds, so Python can count them."""

    longest_stretch = 2
    _state: Any  # the progress, with the fields `nodes` and `digest`

    @abstractmethod
    def _visit(self) -> tuple[int, ...]:
        """Does the work of one node, and returns the numbers that the digest is to cover."""

    @property
    def nodes(self) -> int:
        return self._state.nodes

    @property
    def digest(self) -> int:
        return self._state.digest

    def advance(self, nodes: int) -> None:
        state = self._state
        for _ in range(nodes):
            if self.finished or self.gave_up:
                return
            for value in self._visit():
                state.digest = (state.digest + value + 1) * DIGEST_PRIME % (2**63 - 25)
            state.nodes += 1
