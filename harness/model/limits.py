"""How far a row may run."""

from dataclasses import dataclass
from math import inf


@dataclass(frozen=True)
class Limits:
    seconds: float | None = None  # for each contender
    nodes: int | None = None
    memory_bytes: int | None = None
    proof_seconds: float | None = None
    finish_seconds: float | None = None  # a row goes past `seconds` if it should end within this

    @property
    def most_seconds(self) -> float:
        return max(self.seconds or inf, self.finish_seconds or 0)

    @property
    def races_to_the_end(self) -> bool:
        return not (self.seconds or self.nodes)

    def races_as_far_as(self, other: "Limits") -> bool:
        return (
            (self.seconds or inf) >= (other.seconds or inf)
            and (self.nodes or inf) >= (other.nodes or inf)
            and self.most_seconds >= other.most_seconds
        )

    def proves_as_far_as(self, other: "Limits") -> bool:
        return (self.proof_seconds or inf) >= (other.proof_seconds or inf)
