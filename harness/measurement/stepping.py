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
    """A search that counts has further solutions to show, and no bound."""
    described, solution = problem_named(problem), search.solution()
    for sample in search.samples() if hasattr(search, "samples") else ():
        if fault := find_fault(described, graph, sample, k):
            raise RunError(f"a solution that was counted is wrong: {fault}")
    if solution is None:
        if search.finished and k is None and not described.counts:
            raise RunError("the search ended without a solution")
    elif fault := find_fault(described, graph, solution, k):
        raise RunError(f"the solution is wrong: {fault}")
    elif not described.counts and len(solution) < search.lower_bound:
        raise RunError(f"the bound {search.lower_bound} is above a solution of {len(solution)}")
    return solution


def tally_of(search: Search) -> tuple[int, str] | tuple[None, None]:
    """The number of solutions so far and their checksum, if the search counts them."""
    tally = getattr(search, "tally", None)
    return (None, None) if tally is None else (int(tally[0]), f"{int(tally[1]):016x}")


def status_of(
    finished: bool, k: int | None, solution: Array | None, counts: bool = False
) -> Status:
    if not finished:
        return "limit"
    if counts:
        return "complete"
    if k is None:
        return "optimal"
    return "no" if solution is None else "yes"
