"""What a record proves about its row."""

from dataclasses import dataclass
from typing import Literal

from hybridbench.harness.model.records import Record

Value = int | Literal["yes", "no"]


@dataclass(frozen=True)
class Answer:
    """The optimum is at least `lower`, and a verified solution of size `upper` exists."""

    k: int | None
    lower: int
    upper: int | None

    @property
    def optimum(self) -> int | None:
        return self.upper if self.lower == self.upper else None

    @property
    def value(self) -> Value | None:
        """The proved answer to the row's question, or None while it is open."""
        if self.k is None:
            return self.optimum
        if self.upper is not None and self.upper <= self.k:
            return "yes"
        return "no" if self.lower > self.k else None

    def agrees_with(self, claimed: Value) -> bool | None:
        """None if the bounds neither prove nor refute the claimed answer."""
        if self.value is not None:
            return self.value == claimed
        if isinstance(claimed, str):
            return None
        too_large = self.upper is not None and claimed > self.upper
        return False if claimed < self.lower or too_large else None


def answer_of(record: Record, k: int | None) -> Answer:
    """The tightest bounds that the contenders and the proof give together."""
    searches = [(k, outcome) for outcome in record.outcomes.values()]
    if record.proof:
        searches.append((record.proof.k, record.proof.outcome))
    lower = 0
    sizes = []
    for asked, outcome in searches:
        lower = max(lower, outcome.lower_bound or 0)
        if outcome.status == "no" and asked is not None:
            lower = max(lower, asked + 1)
        if outcome.size is not None:
            sizes.append(outcome.size)
            if outcome.status == "optimal":
                lower = max(lower, outcome.size)
    return Answer(k, lower, min(sizes, default=None))
