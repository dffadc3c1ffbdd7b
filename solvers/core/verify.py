"""Checks of a solution that do no search and share nothing with the kernels."""

import numpy as np

from hybridbench.solvers.core.descriptions import Problem
from hybridbench.solvers.core.graph import Array, Graph, simple_graph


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
