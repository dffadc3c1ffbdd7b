"""What every search, the paper's or modern, offers to the harness."""

from collections.abc import Mapping
from typing import Literal, Protocol

from hybridbench.solvers.core.graph import Array

Status = Literal["optimal", "yes", "no", "complete", "limit"]


class Search(Protocol):
    """An exact search that can pause.

    It looks for the optimum or, given k, for any solution of size at most k. Its course does not
    depend on how the nodes are split among calls to `advance`, nor on snapshots between them.
    """

    # The most nodes to ask for at once. Past it, a turn to dearer nodes could overrun a time limit.
    longest_stretch: int

    @property
    def nodes(self) -> int:
        """Nodes visited so far."""

    @property
    def digest(self) -> int:
        """A running 64-bit hash of the decisions so far."""

    @property
    def finished(self) -> bool:
        """Whether the answer is proved."""

    @property
    def lower_bound(self) -> int:
        """A size that no solution is below, as proved so far."""

    def advance(self, nodes: int) -> None:
        """Visits that many nodes, or fewer if the search finishes."""

    def solution(self) -> Array | None:
        """The best solution so far: vertices, or rows of pairs to edit. None if none fits k."""

    def snapshot(self) -> dict[str, Array]:
        """A copy of the progress, as arrays that NumPy stores without pickling."""

    def restore(self, snapshot: Mapping[str, Array]) -> None:
        """Continues from a snapshot of a search with the same graph and k."""


def has_given_up(search: Search) -> bool:
    """Whether a search is not finished and can do no more, so that `advance` visits no node.

    Only a search that can reach that state has the attribute `gave_up`.
    """
    return getattr(search, "gave_up", False)


def use_all_the_time(search: Search) -> None:
    """Tells a search that a time limit will stop it, so that it goes on where it would give up."""
    if hasattr(search, "never_give_up"):
        search.never_give_up()
