"""Races one piece of a split race, or scouts ahead to make more."""

from collections.abc import Callable
from dataclasses import replace

from hybridbench.harness.measurement.monitor import Monitor
from hybridbench.harness.measurement.pacing import paced
from hybridbench.harness.measurement.race import SameTreeGroup, search_of
from hybridbench.harness.model.jobs import Contender, RaceJob
from hybridbench.harness.model.pieces import Assignment, Piece, PieceResult
from hybridbench.solvers.core.errors import RunError
from hybridbench.solvers.core.search import Search
from hybridbench.solvers.paper.search import PaperSearch
from hybridbench.solvers.problems import paper_search
from hybridbench.solvers.representations import FOR_PROBES


def rest_of(job: RaceJob, algorithm: str, search: Search, lower_bound: int) -> Piece:
    """All that the search has left."""
    assert isinstance(search, PaperSearch)
    is_final = job.described.is_final(job.k, search.best, lower_bound)
    return Piece(algorithm, search.snapshot(), search.open_levels() if is_final else None)


def work_on(
    job: RaceJob,
    assignment: Assignment,
    monitor: Monitor,
    goes_on: Callable[[], bool],
    built: dict[str, Search],
) -> PieceResult:
    """`goes_on` is asked after each stretch. `built` keeps the race's searches for its next piece,
    since building them takes longer than seeking."""
    if assignment.scouted_pieces:
        return _scout(job, assignment, goes_on)
    piece = assignment.piece

    def at_the_start(job: RaceJob, contender: Contender) -> Search:
        if contender.id not in built:
            built[contender.id] = search_of(job, contender)
        search = built[contender.id]
        assert isinstance(search, PaperSearch)
        search.restore(piece.search)
        search.confine(piece.floor)
        if piece.after:
            search.skip()
        return search

    group = SameTreeGroup(job, piece.algorithm, monitor, create=at_the_start)
    leader, first = group.leader, group.leader.nodes
    last = first + (piece.nodes or 2**62)
    while not leader.finished and leader.nodes < last:
        group.take_turn(last - leader.nodes)
        if not goes_on():
            break

    if piece.nodes is not None and (leader.finished or leader.nodes == last):
        if (leader.nodes, leader.digest) != (last, piece.last_digest):
            raise RunError(f"the contenders walked another tree than the scout on {FOR_PROBES}")
        rest = []
    elif piece.nodes is not None:
        rest = [replace(piece, search=leader.snapshot(), nodes=last - leader.nodes)]
    elif leader.finished:
        rest = []
    else:
        left = rest_of(job, piece.algorithm, leader, assignment.lower_bound)
        rest = [replace(left, floor=piece.floor)]
    size = next(iter(group.outcomes().values())).size
    seconds = {name: totals[0] for name, totals in group.samples.totals.items()}
    return PieceResult(rest, leader.nodes - first, seconds, leader.snapshot(), size)


def _scout(job: RaceJob, assignment: Assignment, goes_on: Callable[[], bool]) -> PieceResult:
    """Walks ahead on the fastest representation alone. Its time counts for no contender."""
    algorithm, lower_bound = assignment.piece.algorithm, assignment.lower_bound
    scout = paper_search(job.problem, job.graph, job.k, algorithm, FOR_PROBES)
    scout.restore(assignment.piece.search)
    start, first = scout.snapshot(), scout.nodes

    def room() -> int:
        return first + assignment.nodes_of_each - scout.nodes

    pieces: list[Piece] = []
    for _ in paced(scout.advance, scout.longest_stretch, room):
        if scout.nodes == first:
            continue
        is_final = job.described.is_final(job.k, scout.best, lower_bound)
        is_over = scout.finished or is_final or not goes_on()
        if is_over or not room():
            nodes = scout.nodes - first
            pieces.append(Piece(algorithm, start, nodes=nodes, last_digest=scout.digest))
            start, first = scout.snapshot(), scout.nodes
        if is_over or len(pieces) == assignment.scouted_pieces:
            break
    rest = [] if scout.finished else [rest_of(job, algorithm, scout, lower_bound)]
    return PieceResult([*pieces, *rest])
