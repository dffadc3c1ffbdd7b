"""A node of the search tree, and the round of cutting and pricing that works on it."""

from dataclasses import dataclass, replace

import numpy as np

from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.problems.ce.modern.clustering import connect, singletons
from hybridbench.solvers.problems.ce.modern.problem import Instance, Links, Pairs, contract, link
from hybridbench.solvers.problems.ce.modern.relaxation import UNIT, Bound, tighten
from hybridbench.solvers.problems.ce.modern.rows import (
    Inequalities,
    blank_rows,
    redraft,
    written_rows,
)
from hybridbench.solvers.problems.ce.modern.separation import separate

MAX_TERMS = 2_000_000
MAX_NEW_ROWS = 40_000
NEW_TERMS_PER_PAIR = 10
SEPARATION_WORK_PER_PAIR = 200
MAX_SEPARATION_WORK = 10_000_000
SWEEPS = 12
MAX_SWEEP_WORK = 6 * MAX_TERMS
# The rounds whose bounds are remembered.
HISTORY = 11


@dataclass
class Subproblem:
    """The clusterings of `problem` that obey the `verdicts`. None gains more than `ceiling`.

    `bounds` has the best bound after each of the latest rounds, in 1/UNIT of an edit.
    """

    problem: Instance
    verdicts: Array
    rows: Inequalities
    point: Array
    ceiling: int
    bounds: Array

    @classmethod
    def root(cls, vertices: int, pairs: Pairs, ceiling: int) -> "Subproblem":
        """A node with nothing decided."""
        problem = Instance(singletons(vertices), pairs, 0)
        point = (pairs.weight > 0).astype(np.float32)
        verdicts = np.zeros(len(point), np.uint8)
        return cls(problem, verdicts, blank_rows(0, 0), point, ceiling, np.zeros(0, np.int64))

    @property
    def size(self) -> int:
        """About the bytes that the node holds."""
        return 2 * len(self.problem.leader) + 13 * len(self.point) + 8 * len(self.rows.pair)

    def child(self, verdicts: Array, ceiling: int) -> "Subproblem":
        """The node under other verdicts. It shares the arrays, which a round replaces."""
        return replace(self, verdicts=verdicts, ceiling=ceiling, bounds=self.bounds[:0])

    def work(self, seed: int) -> tuple[Bound, Links] | None:
        """Applies the verdicts, adds rows and prices them. None if the verdicts contradict."""
        fate = self._apply_verdicts()
        if fate is None:
            return None
        pairs = len(self.point)
        more_terms = min(NEW_TERMS_PER_PAIR * pairs, MAX_TERMS - len(self.rows.pair))
        draft = redraft(self.rows, fate, min(pairs, MAX_NEW_ROWS), more_terms)
        links = link(self.problem, self.point)
        separate(links, draft, min(SEPARATION_WORK_PER_PAIR * pairs, MAX_SEPARATION_WORK), seed)
        self.rows = written_rows(draft)
        sweeps = min(SWEEPS, MAX_SWEEP_WORK // (len(self.rows.pair) + 1))
        bound = tighten(self.problem, self.rows, self.point, sweeps, seed)
        self.ceiling = min(self.ceiling, bound.value // UNIT)
        self.bounds = np.append(self.bounds, self.bounds.min(initial=bound.value))[-HISTORY:]
        return bound, links

    def _apply_verdicts(self) -> Array | None:
        """Contracts the problem and the point, and returns the fate of each pair."""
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
        """An open pair with a value near 1/2, high prices on it, and more like it at its ends."""
        low, high, weight = self.problem.pairs
        n = len(self.problem.leader)
        doubt = self.point * (1 - self.point) + 1e-6
        prices = np.repeat(self.rows.price, np.diff(self.rows.starts))
        load = np.bincount(self.rows.pair, prices * np.abs(self.rows.factor), len(doubt)) + 0.01
        at_stake = doubt * np.abs(weight)
        around = np.bincount(low, at_stake, n) + np.bincount(high, at_stake, n)
        score = doubt * load * (around[low] + around[high])
        return int(np.argmax(np.where(self.verdicts == 0, score, -1)))

    def smaller_side(self) -> Array | None:
        """Flags at most half of the open vertices, with no positive pair to the rest."""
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
