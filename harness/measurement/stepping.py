"""Advancing a search a stretch at a time, and checking what it reached."""

from hybridbench.solvers.core.errors import RunError
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.core.search import Search, Status
from hybridbench.solvers.core.verify import find_fault
from hybridbench.solvers.problems import problem_named

STRETCH_SECONDS = 0.02


def next_stretch(nodes: int, seconds: float, longest: int) -> int:
    """How many nodes to ask for next, given that `nodes` took `seconds`: at most twice as many."""
    wanted = round(nodes * STRETCH_SECONDS / max(seconds, STRETCH_SECONDS / 2))
    return min(max(1, wanted), longest)


def verified_solution(problem: str, graph: Graph, k: int | None, search: Search) -> Array | None:
    solution = search.solution()
    if solution is None:
        if search.finished and k is None:
            raise RunError("the search ended without a solution")
    elif fault := find_fault(problem_named(problem), graph, solution, k):
        raise RunError(f"the solution is wrong: {fault}")
    elif len(solution) < search.lower_bound:
        raise RunError(f"the bound {search.lower_bound} is above a solution of {len(solution)}")
    return solution


def status_of(finished: bool, k: int | None, solution: Array | None) -> Status:
    if not finished:
        return "limit"
    if k is None:
        return "optimal"
    return "no" if solution is None else "yes"
