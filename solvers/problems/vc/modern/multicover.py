"""A fractional clique cover, by multiplicative weights.

If c cliques cover every vertex at least t times, no independent set is larger than c / t. Sweep t
adds a clique through each vertex that is covered less than t times, and prefers the vertices with
the least surplus. Weights only guide the choice: the bound rests on integers.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import inline, kernel
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.modern import bitsets
from hybridbench.solvers.modern.bitsets import signed
from hybridbench.solvers.modern.meter import Record, count_node, counters, may_continue

WEIGHT_BY_SURPLUS = np.array([3**surplus * 4 ** (20 - surplus) for surplus in range(21)])
MOST_CANDIDATES_FOR_LOOKAHEAD = 48

PROGRESS = counters("cliques", "sweeps", "cursor")


class Multicover(NamedTuple):
    """How often each vertex is covered, and scratch space."""

    covered: Array
    progress: Array
    candidates: Array


CHANGING_FIELDS = ("covered", "progress")


def new_multicover(vertices: int) -> Multicover:
    """No cliques yet."""
    return Multicover(
        covered=np.zeros(vertices, np.int64),
        progress=np.zeros(1, PROGRESS),
        candidates=np.zeros(vertices, np.uint16),
    )


@inline
def _weight(cover: Multicover, vertex: int) -> int:
    surplus = cover.covered[vertex] - cover.progress[0].sweeps
    return WEIGHT_BY_SURPLUS[min(surplus, len(WEIGHT_BY_SURPLUS) - 1)]


@inline
def _best_candidate(matrix: Array, cover: Multicover, meter: Record, count: int) -> int:
    """The heaviest candidate. Among a few, the candidates that each would keep count too."""
    lookahead = count if count <= MOST_CANDIDATES_FOR_LOOKAHEAD else 0
    meter.work += 20 + count * (4 + 2 * lookahead)
    best = 0
    best_score = 0
    for slot in range(count):
        vertex = cover.candidates[slot]
        score = _weight(cover, vertex)
        for other in range(lookahead):
            if bitsets.contains(matrix[vertex], cover.candidates[other]):
                score += _weight(cover, cover.candidates[other])
        if score > best_score:
            best = signed(vertex)
            best_score = score
    return best


@inline
def _add_clique(matrix: Array, cover: Multicover, meter: Record, vertex: int) -> None:
    cover.progress[0].cliques += 1
    cover.covered[vertex] += 1
    count = bitsets.list_common(matrix[vertex], matrix[vertex], cover.candidates)
    meter.work += 20 + matrix.shape[1]
    while count:
        member = _best_candidate(matrix, cover, meter, count)
        cover.covered[member] += 1
        kept = 0
        for slot in range(count):
            cover.candidates[kept] = cover.candidates[slot]
            kept += bitsets.contains(matrix[member], cover.candidates[slot])
        count = kept


@kernel
def cover_below(matrix: Array, cover: Multicover, meters: Array, ceiling: int, batch: int) -> int:
    """Adds cliques, `batch` work a node, until it proves a lower ceiling or the meter stops it.

    Returns the ceiling on the size of an independent set.
    """
    meter = meters[0]
    progress = cover.progress[0]
    while may_continue(meter):
        node_end = meter.work + batch
        while progress.cursor < len(matrix) and meter.work < node_end:
            if cover.covered[progress.cursor] == progress.sweeps:
                _add_clique(matrix, cover, meter, progress.cursor)
            progress.cursor += 1
        count_node(meter, progress.cliques)
        if progress.cursor == len(matrix):
            progress.cursor = 0
            progress.sweeps += 1
            if progress.cliques // progress.sweeps < ceiling:
                return progress.cliques // progress.sweeps
    return ceiling
