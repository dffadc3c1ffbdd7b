"""How a measurement stays in touch with whoever asked for it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from hybridbench.harness.model.race_state import RaceState


class Monitor:
    """This base class lets a measurement run to its end, unwatched. A worker has a subclass."""

    may_split = False  # whether a long race should be cut into pieces
    jobs = 1  # that run side by side

    def report(self, activity: str, state: Callable[[], RaceState] | None = None) -> None:
        """Called after every stretch. It may store the state, and may raise to stop."""

    def keep(self, state: RaceState) -> None:
        """Stores the state as a checkpoint."""

    @contextmanager
    def in_shipped_code(self) -> Iterator[None]:
        """Within this context, a slow node must not be blamed on a user's file."""
        yield
