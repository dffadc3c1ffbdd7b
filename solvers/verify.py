"""Checks of a solution that do no search and share nothing with the kernels."""

import numpy as np

from hybridbench.solvers.graph import Array, Graph, simple_graph
from hybridbench.solvers.search import Problem


def find_fault(problem: Problem, graph: Graph, solution: Array, k: int | None = None) -> str | None:
    """Says why `solution` does not solve the problem on `graph`, or returns None if it does."""
    if k is not None and len(solution) > k:
        return f"its size {len(solution)} is above k = {k}"
    if solution.size and not 0 <= solution.min() <= solution.max() < graph.vertices:
        return "it names a vertex that the graph does not have"
    if problem == "ce":
        return _editing_fault(graph, solution)
    chosen = np.zeros(graph.vertices, dtype=bool)
    chosen[solution] = True
    if chosen.sum() != len(solution):
        return "it lists a vertex twice"
    return _cover_fault(graph, chosen) if problem == "vc" else _domination_fault(graph, chosen)


def _cover_fault(graph: Graph, chosen: Array) -> str | None:
    uncovered = graph.pairs[~chosen[graph.pairs].any(axis=1)]
    if len(uncovered):
        u, v = uncovered[0]
        return f"the edge ({graph.labels[u]}, {graph.labels[v]}) is not covered"
    return None


def _domination_fault(graph: Graph, chosen: Array) -> str | None:
    low, high = graph.pairs.T
    dominated = chosen.copy()
    dominated[low[chosen[high]]] = True
    dominated[high[chosen[low]]] = True
    if not dominated.all():
        return f"the vertex {graph.labels[int(dominated.argmin())]} is not dominated"
    return None


def _editing_fault(graph: Graph, solution: Array) -> str | None:
    n = graph.vertices
    edits = simple_graph(n, solution)
    if edits.edges != len(solution):
        return "it lists a pair twice, or pairs a vertex with itself"
    keys = np.setxor1d(graph.pairs @ [n, 1], edits.pairs @ [n, 1], assume_unique=True)
    low, high = np.divmod(keys, max(n, 1))
    # In a union of cliques, the lowest vertex of each closed neighbourhood names the clique.
    leader = np.arange(n)
    np.minimum.at(leader, high, low)
    degree = np.bincount(np.concatenate([low, high]), minlength=n)
    wrong = degree != np.bincount(leader, minlength=n)[leader] - 1
    wrong[low[leader[low] != leader[high]]] = True
    if wrong.any():
        return f"the component of the vertex {graph.labels[int(wrong.argmax())]} is not a clique"
    return None
