"""A row in pieces: which to hand out next, and the sums of those that came back."""

import time
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import numpy as np

from hybridbench.harness.measurement.outlook import Outlook, share_done
from hybridbench.harness.measurement.samples import Samples
from hybridbench.harness.model.jobs import RowJob
from hybridbench.harness.model.pieces import Assignment, Piece, PieceResult
from hybridbench.solvers.problems import problem_named

SHORTEST_SECONDS, LONGEST_SECONDS = 1, 180  # for which a piece runs
# A piece runs for this share of the row's time so far, so that the last one is soon over.
SHARE_OF_ELAPSED = 1 / 16


def has_pieces(snapshot: dict[str, Any]) -> bool:
    return bool(snapshot.get("split", {}).get("pieces"))


class SplitRow:
    """Each node of a tree is either in the sums or in exactly one piece, waiting or running."""

    def __init__(
        self, job: RowJob, snapshot: dict[str, Any], clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._snapshot, self._split = snapshot, snapshot["split"]
        self._counts = problem_named(job.problem).counts
        self._samples = [Samples(**tree["samples"]) for tree in snapshot["race"]]
        self._searches = [dict(tree["search"]) for tree in snapshot["race"]]
        self.waiting = [Piece(**fields) for fields in self._split["pieces"]]
        self.running: list[Piece] = []
        self._clock, self._began, self._outlook = clock, clock(), Outlook()

    @property
    def is_done(self) -> bool:
        return not (self.waiting or self.running)

    def piece_seconds(self, checkpoint_seconds: float) -> float:
        ramp = (self._clock() - self._began) * SHARE_OF_ELAPSED
        return max(SHORTEST_SECONDS, min(ramp, checkpoint_seconds, LONGEST_SECONDS))

    def take(self, idle: int, workers: int, seconds: float) -> Assignment:
        """`idle` workers want a piece now, and `workers` could be at this row's service."""
        for piece in list(self.waiting):
            if len(self.waiting) < idle:
                self.waiting.remove(piece)
                self.waiting += piece.cut()
        frontier = next((piece for piece in self.waiting if piece.is_frontier), None)
        if frontier and workers > 1 and len(self.waiting) <= workers:
            piece, legs = frontier, max(2, workers // 4)
        else:
            piece, legs = min(self.waiting, key=lambda piece: piece.is_frontier), 0
        self.waiting.remove(piece)
        self.running.append(piece)
        samples = self._samples[piece.tree]
        pace = sum(samples.nodes) / (sum(map(sum, samples.totals.values())) or 1)
        algorithm, proved = self._split["algorithms"][piece.tree], self._split["proved"]
        return Assignment(piece, algorithm, proved, legs, max(1, round(pace * seconds)))

    def absorb(self, piece: Piece, result: PieceResult) -> None:
        self.running.remove(piece)
        self.waiting += result.rest
        if not result.nodes:
            return
        tree, search, sizes = piece.tree, self._searches[piece.tree], self._split["sizes"]
        self._samples[tree].add_piece(result.nodes, result.seconds)
        self._split["raced"][tree] += 1
        search["nodes"] = np.array(search["nodes"] + result.nodes)
        if "tally" in search:
            search["tally"] = search["tally"] + (result.search["tally"] - piece.search["tally"])
        if result.size is not None and self._is_better(result.size, sizes[tree]):
            sizes[tree] = result.size
            search |= {name: result.search[name] for name in ("best", "found", "witness")}

    def _is_better(self, size: int, other: int | None) -> bool:
        return other is None or (size > other if self._counts else size < other)

    def snapshot(self) -> dict[str, Any]:
        """The row's snapshot. With no piece left, it is that of searches that have finished."""
        ended = {"finished": np.array(True), "path": np.zeros((0, 2), dtype=np.int64)}
        race = [
            {
                "samples": asdict(samples),
                "search": search | (ended if self.is_done and raced > 1 else {}),
            }
            for samples, search, raced in zip(
                self._samples, self._searches, self._split["raced"], strict=True
            )
        ]
        pieces = [vars(piece) for piece in (*self.running, *self.waiting)]
        return self._snapshot | {"race": race, "split": self._split | {"pieces": pieces}}

    def activity(self) -> str:
        nodes = [sum(samples.nodes) for samples in self._samples]
        seconds = [sum(map(sum, samples.totals.values())) for samples in self._samples]
        share = share_done(zip(nodes, seconds, self._snapshot["expected"], strict=True))
        return f"racing in pieces, {max(nodes):,} nodes{self._outlook.words(share)}"
