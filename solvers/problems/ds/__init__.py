"""Dominating Set: the fewest vertices that every other vertex is adjacent to."""

import numpy as np

from hybridbench.solvers.core.descriptions import Problem, TreeSearch
from hybridbench.solvers.core.graph import Array, Graph


def _domination_fault(graph: Graph, solution: Array) -> str | None:
    low, high = graph.pairs.T
    chosen = np.isin(np.arange(graph.vertices), solution)
    dominated = chosen.copy()
    dominated[low[chosen[high]]] = True
    dominated[high[chosen[low]]] = True
    if not dominated.all():
        return f"the vertex {graph.labels[int(dominated.argmin())]} is not dominated"
    return None


PROBLEM = Problem(
    title="Dominating Set",
    size_label="|D|",
    answer="vertices",
    largest=lambda graph: graph.vertices,
    find_fault=_domination_fault,
    searches={
        "paper": TreeSearch("Dominating Set", ("delete_vertex",), ("literal", "all-pairs", "marks"))
    },
    pace_word="ds",
    pace_size_line="bare",
    order=2,
)
