"""Advancing a search in stretches that are short enough to keep to a limit or stop at a signal."""

import time
from collections.abc import Callable, Iterator

STRETCH_SECONDS = 0.02  # for which a contender runs in one turn


def next_stretch(nodes: int, seconds: float, longest: int) -> int:
    """How many nodes to ask for next, given that `nodes` took `seconds`: at most twice as many."""
    wanted = round(nodes * STRETCH_SECONDS / max(seconds, STRETCH_SECONDS / 2))
    return min(max(1, wanted), longest)


def paced(
    advance: Callable[[int], None], longest: int, room: Callable[[], int] = lambda: 2**62
) -> Iterator[float]:
    """Yields the processor time so far, and advances by one stretch each time that it is resumed.

    `room` gives the most nodes that the next stretch may have.
    """
    seconds, stretch = 0.0, 1
    while True:
        yield seconds
        stretch, start = min(stretch, room()), time.thread_time()
        advance(stretch)
        took = time.thread_time() - start
        seconds, stretch = seconds + took, next_stretch(stretch, took, longest)
