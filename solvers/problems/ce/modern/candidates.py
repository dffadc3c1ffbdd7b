"""The pairs of a component that may share a cluster: edges, and pairs with two common neighbours.

In an optimal clustering with the most clusters, no vertex can leave for free, so each is adjacent
to at least half of its cluster C. Two that are not adjacent then have |C| edges to the |C| - 2
others, and so two common neighbours.
"""

from dataclasses import dataclass, field

import numpy as np

from hybridbench.solvers.compiler.jit import kernel
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.problems.ce.modern.clustering import Neighbors
from hybridbench.solvers.problems.ce.modern.problem import Pairs

WORK_PER_NODE = 2_000_000
PAIRS_PER_NODE = 20_000
ADJACENT = 1 << 20


@dataclass
class Candidates:
    """The pairs whose lower end is in members[:done], with ends numbered by place in `members`."""

    members: Array
    done: int = 0
    batches: list[Pairs] = field(default_factory=list)

    @property
    def finished(self) -> bool:
        """Whether all pairs are listed."""
        return self.done == len(self.members)

    @property
    def count(self) -> int:
        """The pairs so far."""
        return sum(len(batch.low) for batch in self.batches)

    def step(self, neighbors: Neighbors) -> None:
        """Lists a batch of pairs."""
        room = PAIRS_PER_NODE + len(self.members)
        out = Pairs(np.empty(room, np.uint16), np.empty(room, np.uint16), np.empty(room, np.int32))
        common = np.zeros(len(neighbors.starts), np.int32)
        self.done, count = _list_pairs(neighbors, self.members, self.done, common, out)
        self.batches.append(Pairs(*(column[:count].copy() for column in out)))

    def pairs(self) -> Pairs:
        """All the batches in one."""
        return Pairs(*map(np.concatenate, zip(*self.batches, strict=True)))


@kernel
def _list_pairs(
    neighbors: Neighbors, members: Array, low: int, common: Array, out: Pairs
) -> tuple[int, int]:
    starts, targets = neighbors
    count = 0
    work = 0
    while low < len(members) and count < PAIRS_PER_NODE and work < WORK_PER_NODE:
        for neighbor in targets[starts[members[low]] : starts[members[low] + 1]]:
            common[neighbor] += ADJACENT
            for other in targets[starts[neighbor] : starts[neighbor + 1]]:
                common[other] += 1
                work += 1
        for high in range(low + 1, len(members)):
            if common[members[high]] >= 2:
                out.low[count] = low
                out.high[count] = high
                out.weight[count] = 1 if common[members[high]] >= ADJACENT else -1
                count += 1
        common[:] = 0
        work += len(members)
        low += 1
    return low, count
