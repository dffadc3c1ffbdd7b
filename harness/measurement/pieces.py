"""Races one piece of a split row, or scouts ahead to make more."""

import time
from collections.abc import Callable
from dataclasses import replace

from hybridbench.harness.measurement.race import SameTreeGroup, creator
from hybridbench.harness.measurement.stepping import next_stretch, verified_solution
from hybridbench.harness.model.jobs import Contender, RowJob
from hybridbench.harness.model.pieces import Assignment, Piece, PieceResult
from hybridbench.solvers.core.errors import RunError
from hybridbench.solvers.core.search import Search
from hybridbench.solvers.paper.search import PaperSearch
from hybridbench.solvers.problems import paper_search, problem_named
from hybridbench.solvers.representations import FOR_PROBES


def rest_of(job: RowJob, tree: int, search: PaperSearch, proved: int) -> Piece:
    """All that the search has left."""
    levels = search.open_levels() if _is_settled(job, search, proved) else None
    return Piece(tree, search.snapshot(), levels)


def _is_settled(job: RowJob, search: PaperSearch, proved: int) -> bool:
    """Whether nothing that the search may still find can change its tree."""
    problem = problem_named(job.problem)
    deepens = problem.deepens and job.k is None
    return problem.counts or (search.best <= proved and not deepens)


def work_on(
    job: RowJob,
    assignment: Assignment,
    goes_on: Callable[[], bool],
    built: dict[str, Search] | None = None,
) -> PieceResult:
    """`goes_on` is asked after each stretch. `built` keeps the row's searches for its next piece,
    since building them takes longer than seeking."""
    if assignment.legs:
        return _scout(job, assignment, goes_on)
    searches = {} if built is None else built

    def create(contender: Contender) -> Search:
        if contender.id not in searches:
            searches[contender.id] = creator(job, job.k)(contender)
        return searches[contender.id]

    return _race(job, assignment, goes_on, create)


def _race(
    job: RowJob,
    assignment: Assignment,
    goes_on: Callable[[], bool],
    create: Callable[[Contender], Search],
) -> PieceResult:
    piece = assignment.piece
    contenders = [c for c in job.contenders if c.algorithm == assignment.algorithm]
    group = SameTreeGroup(sorted(contenders, key=lambda c: c.id), create)
    for search in group.searches.values():
        assert isinstance(search, PaperSearch)
        search.restore(piece.search)
        search.confine(piece.floor)
        if piece.after:
            search.skip()
    leader = group.leader
    assert isinstance(leader, PaperSearch)
    first = leader.nodes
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
        rest = [replace(rest_of(job, piece.tree, leader, assignment.proved), floor=piece.floor)]
    for name, search in group.searches.items():
        try:
            solution = verified_solution(job.problem, job.graph, job.k, search)
        except RunError as error:
            raise RunError(f"{name}: {error}") from None
    seconds = {name: totals[0] for name, totals in group.samples.totals.items()}
    size = None if solution is None else len(solution)
    return PieceResult(rest, leader.nodes - first, seconds, leader.snapshot(), size)


def _scout(job: RowJob, assignment: Assignment, goes_on: Callable[[], bool]) -> PieceResult:
    """Walks ahead on the fastest representation alone. Its time counts for no contender."""
    tree, proved = assignment.piece.tree, assignment.proved
    scout = paper_search(job.problem, job.graph, job.k, assignment.algorithm, FOR_PROBES)
    scout.restore(assignment.piece.search)
    legs: list[Piece] = []
    going, stretch = True, 1
    while going and len(legs) < assignment.legs:
        start, first = scout.snapshot(), scout.nodes
        while going and (left := first + assignment.leg_nodes - scout.nodes):
            before = time.thread_time()
            scout.advance(min(stretch, left))
            if stretch <= left:
                stretch = next_stretch(stretch, time.thread_time() - before, scout.longest_stretch)
            going = goes_on() and not (scout.finished or _is_settled(job, scout, proved))
        legs.append(Piece(tree, start, nodes=scout.nodes - first, last_digest=scout.digest))
    return PieceResult(legs if scout.finished else [*legs, rest_of(job, tree, scout, proved)])
