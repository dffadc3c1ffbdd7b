"""Cluster Editing: the fewest edges to add or delete so that every component is a clique."""

import numpy as np

from hybridbench.solvers.core.descriptions import Problem, TreeSearch
from hybridbench.solvers.core.graph import Array, Graph


def _editing_fault(graph: Graph, solution: Array) -> str | None:
    n = graph.vertices
    keys = np.setxor1d(graph.pairs @ [n, 1], np.sort(solution) @ [n, 1], assume_unique=True)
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


PROBLEM = Problem(
    title="Cluster Editing",
    size_label="edits",
    answer="pairs",
    largest=lambda graph: graph.edges,
    find_fault=_editing_fault,
    searches={
        "paper": TreeSearch(
            "Cluster Editing",
            ("delete_edge", "add_edge", "delete_component"),
            ("literal", "loops", "marks"),
        )
    },
    pace_word="cep",
    pace_size_line="none",
    deepens=True,
    order=3,
    tree_version=2,
)
