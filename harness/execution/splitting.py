"""A race in pieces: which to hand out next, and the sums of those that came back."""

import time

import numpy as np

from hybridbench.harness.measurement.outlook import Outlook
from hybridbench.harness.model.pieces import Assignment, Piece, PieceResult
from hybridbench.harness.model.race_state import Phase, RaceState
from hybridbench.solvers.core.descriptions import Problem

SHORTEST_SECONDS, LONGEST_SECONDS = 1, 180  # for which a piece runs
# A piece runs for this share of the race's time so far, so that the last one is soon over.
SHARE_OF_ELAPSED = 1 / 16


class SplitRace:
    """Each node of a tree is either in the sums or in exactly one piece, waiting or running."""

    def __init__(self, problem: Problem, state: RaceState) -> None:
        self._problem, self._state = problem, state
        self.waiting = list(state.pieces)
        self.running: list[Piece] = []
        self._began, self._outlook = time.monotonic(), Outlook()

    @property
    def is_done(self) -> bool:
        return not (self.waiting or self.running)

    def piece_seconds(self, checkpoint_seconds: float) -> float:
        ramp = (time.monotonic() - self._began) * SHARE_OF_ELAPSED
        return max(SHORTEST_SECONDS, min(ramp, checkpoint_seconds, LONGEST_SECONDS))

    def take(self, idle: int, workers: int, seconds: float) -> Assignment:
        for piece in list(self.waiting):
            if len(self.waiting) < idle:
                self.waiting.remove(piece)
                self.waiting += piece.cut()
        frontier = next((piece for piece in self.waiting if piece.is_frontier), None)
        if frontier and workers > 1 and len(self.waiting) <= workers:
            piece, scouted = frontier, max(2, workers // 4)
        else:
            piece, scouted = min(self.waiting, key=lambda piece: piece.is_frontier), 0
        self.waiting.remove(piece)
        self.running.append(piece)
        samples = self._state.trees[piece.algorithm].samples
        nodes = max(1, round(seconds * sum(samples.nodes) / (samples.spent or 1)))
        return Assignment(piece, self._state.bounds.lower, scouted, nodes)

    def absorb(self, piece: Piece, result: PieceResult) -> None:
        self.running.remove(piece)
        self.waiting += result.rest
        if not result.nodes:
            return
        tree = self._state.trees[piece.algorithm]
        tree.samples.add_piece(result.nodes, result.seconds)
        tree.pieces += 1
        sums = {"nodes": np.array(tree.search["nodes"] + result.nodes)}
        if "tally" in tree.search:
            sums["tally"] = tree.search["tally"] + (result.search["tally"] - piece.search["tally"])
        size = result.size
        if size is not None and (tree.size is None or self._problem.is_better(size, tree.size)):
            tree.size = size
            sums |= {name: result.search[name] for name in ("best", "found", "witness")}
        tree.search = tree.search | sums

    def state(self) -> RaceState:
        """The pieces that are running count as not begun."""
        state = self._state
        state.pieces = [*self.running, *self.waiting]
        state.phase = Phase.IN_PIECES if state.pieces else Phase.PROJECTING
        state.close_split_trees()
        return state

    def activity(self) -> str:
        nodes = max(sum(tree.samples.nodes) for tree in self._state.trees.values())
        return f"{Phase.IN_PIECES}, {nodes:,} nodes{self._outlook.words(self._state)}"
