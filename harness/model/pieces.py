"""The pieces of a split row.

A piece is of one of three kinds:

- *subtrees*, once the search holds its final incumbent. They can be cut apart at any open level.
- the *frontier*: all the rest of a search that may yet find a better solution.
- a *leg*: so many nodes that a scout has cut off the frontier, with the incumbent at their start.
"""

from dataclasses import dataclass, field, replace

from hybridbench.solvers.core.graph import Array

# A balanced tree has most of its nodes at its top open level, and a lopsided one spreads them over
# hundreds. Cutting off 1, 3, 9, ... levels from the top suits both, and makes few pieces.
GROWTH = 3


@dataclass(frozen=True, eq=False)
class Piece:
    tree: int  # its place among the row's trees
    search: dict[str, Array]  # the snapshot of where it starts
    levels: list[int] | None = None  # of subtrees: the open levels of the path that are theirs
    floor: int = 0  # the levels of the path above this belong to other pieces
    after: bool = False  # it starts after the subtree that the path leads to
    nodes: int | None = None  # of a leg
    last_digest: int | None = None  # that the scout had at the leg's end

    @property
    def is_frontier(self) -> bool:
        return self.levels is None and self.nodes is None

    def cut(self) -> list["Piece"]:
        """Pieces that together have this one's nodes. It is the only one if it cannot be cut."""
        parts, rest, count = [], self, 1
        while rest.levels and len(rest.levels) > count:
            depth = rest.levels[count - 1] + 1
            search = rest.search | {"path": rest.search["path"][:depth]}
            parts.append(replace(rest, search=search, levels=rest.levels[:count], after=True))
            rest, count = replace(rest, levels=rest.levels[count:], floor=depth), count * GROWTH
        return [*parts, rest]


@dataclass(frozen=True)
class Assignment:
    piece: Piece
    algorithm: str
    proved: int  # no solution is smaller
    legs: int = 0  # if not zero, the piece is scouted for up to so many
    leg_nodes: int = 0


@dataclass(frozen=True)
class PieceResult:
    """What is left of a piece, and what was raced of it."""

    rest: list[Piece]
    nodes: int = 0
    seconds: dict[str, float] = field(default_factory=dict)
    search: dict[str, Array] = field(default_factory=dict)  # where the race ended
    size: int | None = None  # of the solution in `search`, which has passed the verifier
