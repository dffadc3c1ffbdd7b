"""A node of the search tree, and the round of cutting and pricing that works on it."""

from dataclasses import dataclass, replace

import numpy as np

from hybridbench.solvers.graph import Array
from hybridbench.solvers.modern.ce.clustering import connect, singletons
from hybridbench.solvers.modern.ce.problem import Links, Pairs, Problem, contract, link
from hybridbench.solvers.modern.ce.relaxation import UNIT, Bound, tighten
from hybridbench.solvers.modern.ce.rows import Rows, blank_rows, redraft, written_rows
from hybridbench.solvers.modern.ce.separation import separate

MAX_TERMS = 3_000_000
SWEEP_WORK = 8_000_000
SWEEPS = 16
SEPARATION = 100
NEW_TERMS = 10
NEW_ROWS = 1.0
RULE = 0


@dataclass
class Node:
    """A problem, less the clusterings that break the `verdicts`. None gains more than `ceiling`.

    `bounds` has the best bound after each of the latest rounds, in 1/UNIT of an edit.
    """

    problem: Problem
    verdicts: Array
    rows: Rows
    point: Array
    ceiling: int
    bounds: list[int]

    @classmethod
    def root(cls, vertices: int, pairs: Pairs, ceiling: int) -> "Node":
        """A node with nothing decided."""
        problem = Problem(singletons(vertices), pairs, 0)
        point = (pairs.weight > 0).astype(np.float32)
        return cls(problem, np.zeros(len(point), np.uint8), blank_rows(0, 0), point, ceiling, [])

    @property
    def size(self) -> int:
        """About the bytes that the node holds."""
        return 2 * len(self.problem.leader) + 13 * len(self.point) + 8 * len(self.rows.pair)

    def child(self, verdicts: Array, ceiling: int) -> "Node":
        """The node under other verdicts. It shares the arrays, which a round replaces."""
        return replace(self, verdicts=verdicts, ceiling=ceiling, bounds=[])

    def work(self, seed: int) -> tuple[Bound, Links] | None:
        """Applies the verdicts, adds rows and prices them. None if the verdicts contradict."""
        fate = self._apply_verdicts()
        if fate is None:
            return None
        pairs = len(self.point)
        more_terms = max(0, min(int(NEW_TERMS * pairs) + 100, MAX_TERMS - len(self.rows.pair)))
        draft = redraft(self.rows, fate, int(NEW_ROWS * pairs) + 10, more_terms)
        links = link(self.problem, self.point)
        separate(links, draft, min(SEPARATION * pairs + 1000, 20_000_000), seed)
        self.rows = written_rows(draft)
        sweeps = min(SWEEPS, max(4, SWEEP_WORK // (1 + len(self.rows.pair))))
        bound = tighten(self.problem, self.rows, self.point, sweeps, seed)
        self.ceiling = min(self.ceiling, bound.value // UNIT)
        self.bounds = [*self.bounds[-40:], min([bound.value, *self.bounds[-1:]])]
        return bound, links

    def _apply_verdicts(self) -> Array | None:
        if not self.verdicts.any():
            self.point = self.point.copy()
            return np.arange(len(self.point))
        contracted = contract(self.problem, self.verdicts)
        if contracted is None:
            return None
        self.problem, fate = contracted
        kept = fate >= 0
        mean = np.bincount(fate[kept], self.point[kept]) / np.bincount(fate[kept])
        self.point = mean.astype(np.float32)
        self.verdicts = np.zeros(len(mean), np.uint8)
        return fate

    def branching_pair(self) -> int:
        """The open pair that the point leaves most in doubt."""
        x = self.point
        low, high, weight = self.problem.pairs
        n = len(self.problem.leader)
        doubt = x * (1 - x) + 1e-6
        load = np.bincount(
            self.rows.pair,
            np.abs(self.rows.factor) * np.repeat(self.rows.price, np.diff(self.rows.starts)),
            len(x),
        )
        mass = doubt * np.abs(weight)
        at = np.bincount(low, mass, n) + np.bincount(high, mass, n)
        pos = np.maximum(weight, 0)
        deg = np.bincount(low, pos, n) + np.bincount(high, pos, n)
        score = [
            doubt,
            doubt * (np.abs(weight) + 0.1),
            doubt * (load + 0.01),
            doubt * (at[low] + at[high]),
            doubt * at[low] * at[high],
            doubt * (load + 0.01) * (at[low] + at[high]),
            doubt * deg[low] * deg[high],
            doubt * (pos + 0.5) * at[low] * at[high],
            doubt * x * (load + 0.01),
        ][RULE]
        return int(np.argmax(np.where(self.verdicts == 0, score, -1)))

    def smaller_side(self) -> Array | None:
        """A mask of at most half the vertices in play, with no positive pair to the others."""
        low, high, weight = self.problem.pairs
        attracted = weight > 0
        pieces = connect(singletons(len(self.problem.leader)), low[attracted], high[attracted])
        sizes = np.bincount(pieces)
        names = np.flatnonzero(sizes > 1)
        if len(names) < 2:
            return None
        names = names[np.argsort(sizes[names], kind="stable")]
        totals = np.cumsum(sizes[names])
        return np.isin(pieces, names[2 * totals <= totals[-1]])
