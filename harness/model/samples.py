"""The times that a race has taken, kept as a short list of samples."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from hybridbench.harness.common.pacing import STRETCH_SECONDS
from hybridbench.harness.model.measurements import Stretches

MOST_SAMPLES = 128


@dataclass
class Samples:
    """The times on one tree. Each sample has an even number of turns, so who goes first cancels."""

    seconds: dict[str, list[float]]
    totals: dict[str, list[float]]  # one for each repeat of the search
    nodes: list[int] = field(default_factory=list)
    turns: int = 0
    last_is_open: bool = False
    shortest_seconds: float = STRETCH_SECONDS

    def add(self, nodes: int, seconds: Mapping[str, float], finished: bool) -> None:
        if not self.last_is_open:
            self._make_room()
        self.nodes[-1] += nodes
        for name, took in seconds.items():
            self.seconds[name][-1] += took
            self.totals[name][-1] += took
        self.turns += 1
        longest = max(times[-1] for times in self.seconds.values())
        self.last_is_open = self.turns % 2 == 1 or not (
            finished or longest >= self.shortest_seconds
        )

    def add_piece(self, nodes: int, seconds: Mapping[str, float]) -> None:
        """A piece has had its own turns, in both orders."""
        self.turns |= 1
        self.add(nodes, seconds, finished=False)

    def of(self, contenders: Iterable[str]) -> "Samples":
        """A copy with the times of these contenders alone."""
        seconds = {name: [*self.seconds[name]] for name in contenders}
        totals = {name: [*self.totals[name]] for name in seconds}
        return replace(self, seconds=seconds, totals=totals, nodes=[*self.nodes])

    @property
    def spent(self) -> float:
        """The time of all contenders together."""
        return sum(map(sum, self.totals.values()))

    def _make_room(self) -> None:
        """Opens a sample. Merging neighbours keeps the record of a week's race small."""
        columns: list[list[Any]] = [self.nodes, *self.seconds.values()]
        if len(self.nodes) == MOST_SAMPLES:
            for column in columns:
                column[:] = [a + b for a, b in zip(column[::2], column[1::2], strict=True)]
            self.shortest_seconds = max(map(sum, self.seconds.values())) / len(self.nodes)
        for column in columns:
            column.append(0)

    def stretches(self) -> Stretches:
        seconds = {name: [round(t, 9) for t in times] for name, times in self.seconds.items()}
        return Stretches(nodes=self.nodes, seconds=seconds)
