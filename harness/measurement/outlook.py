"""The share of a long row that is done, and the time that is left: estimates, for progress only."""

import time
from collections.abc import Iterable

from tqdm import tqdm

_MOST_SHARE = 0.99


def share_done(trees: Iterable[tuple[int, float, float | None]]) -> float | None:
    """Each tree gives its nodes and seconds so far, and the nodes that it is expected to have."""
    spent = whole = 0.0
    for nodes, seconds, expected in trees:
        if not (expected and nodes):
            return None
        spent, whole = spent + seconds, whole + seconds * max(1, expected / nodes)
    return min(spent / whole, _MOST_SHARE) if whole else None


class Outlook:
    """Takes the pace from the time since it first heard of a share."""

    def __init__(self) -> None:
        self._first: tuple[float, float] | None = None

    def words(self, share: float | None) -> str:
        if share is None:
            return ""
        now = time.monotonic()
        then, before = self._first = self._first or (now, share)
        if share <= before:
            return f", about {share:.0%} done (estimate)"
        left = tqdm.format_interval(round((now - then) * (1 - share) / (share - before)))
        return f", about {share:.0%} done and {left} left (estimate)"
