"""The description of a problem that counts all its solutions, and keeps the largest."""

from typing import TYPE_CHECKING, cast

from hybridbench.solvers.core.descriptions import Problem
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.core.search import Search, Status

if TYPE_CHECKING:  # it imports Numba
    from hybridbench.solvers.counting.search import Counting


class CountingProblem(Problem):
    """Each of its searches inherits `Counting`. No solution prunes the tree."""

    minimises = False

    def status(self, finished: bool, k: int | None, found: bool) -> Status:
        return "complete" if finished else "limit"

    def answer_label(self, as_printed: bool) -> str:
        return "count"

    def lower_bound(self, search: Search) -> None:
        return None

    def tally(self, search: Search) -> tuple[int, str]:
        count, checksum = cast("Counting", search).findings.tally.tolist()
        return count, f"{checksum:016x}"

    def counted_samples(self, search: Search) -> list[Array]:
        return cast("Counting", search).samples()

    def is_better(self, size: int, other: int) -> bool:
        return size > other

    def incumbent(self, graph: Graph, k: int | None, smallest: int | None) -> int:
        return self.largest(graph) + 1

    def is_final(self, k: int | None, incumbent: int, lower_bound: int) -> bool:
        return True
