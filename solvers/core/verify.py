"""Checks of a solution that do no search and share nothing with the kernels."""

import numpy as np

from hybridbench.solvers.core.descriptions import Problem
from hybridbench.solvers.core.errors import RunError
from hybridbench.solvers.core.graph import Array, Graph, simple_graph
from hybridbench.solvers.core.search import Search


def find_fault(problem: Problem, graph: Graph, solution: Array, k: int | None = None) -> str | None:
    """Says why `solution` does not solve the problem on `graph`, or returns None if it does."""
    if k is not None and len(solution) > k:
        return f"its size {len(solution)} is above k = {k}"
    if solution.size and not 0 <= solution.min() <= solution.max() < graph.vertices:
        return "it names a vertex that the graph does not have"
    if problem.answer == "pairs":
        if simple_graph(graph.vertices, solution).edges != len(solution):
            return "it lists a pair twice, or pairs a vertex with itself"
    elif not np.diff(np.sort(solution)).all():
        return "it lists a vertex twice"
    return problem.find_fault(graph, solution)


def verified_solution(
    problem: Problem, graph: Graph, k: int | None, search: Search
) -> Array | None:
    """The search's best solution. Raises an error if anything that it claims can be shown wrong."""
    for sample in problem.counted_samples(search):
        if fault := find_fault(problem, graph, sample, k):
            raise RunError(f"a solution that was counted is wrong: {fault}")
    solution = search.solution()
    if solution is None:
        if problem.status(search.finished, k, found=False) == "optimal":
            raise RunError("the search ended without a solution")
    elif fault := find_fault(problem, graph, solution, k):
        raise RunError(f"the solution is wrong: {fault}")
    elif len(solution) < search.lower_bound:
        raise RunError(f"the bound {search.lower_bound} is above a solution of {len(solution)}")
    return solution
