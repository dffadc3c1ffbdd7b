"""Maximal Clique Enumeration: all the cliques that no further vertex can join."""

import numpy as np

from hybridbench.solvers.core.descriptions import TreeSearch
from hybridbench.solvers.core.graph import Array, Graph, degree_counts
from hybridbench.solvers.counting.problem import CountingProblem


def clique_bound(graph: Graph) -> int:
    """A clique of h vertices needs h vertices of degree h - 1 or more."""
    return int((np.sort(degree_counts(graph))[::-1] >= np.arange(graph.vertices)).sum())


def _clique_fault(graph: Graph, clique: Array) -> str | None:
    inside = np.zeros(graph.vertices, dtype=bool)
    inside[clique] = True
    ends = graph.pairs.ravel()
    across_from_members = ends[np.flatnonzero(inside.take(ends)) ^ 1]
    members_seen = np.bincount(across_from_members, minlength=graph.vertices)
    if len(strangers := clique[members_seen[clique] < len(clique) - 1]):
        return f"the vertex {graph.labels[strangers[0]]} is not adjacent to all the others"
    if len(joiners := np.flatnonzero(members_seen == len(clique))):
        return f"the vertex {graph.labels[joiners[0]]} could join the clique"
    return None


PROBLEM = CountingProblem(
    title="Maximal Clique Enumeration",
    size_label="largest",
    answer="vertices",
    largest=clique_bound,
    find_fault=_clique_fault,
    searches={"paper": TreeSearch("Maximal Cliques", ("delete_vertex",))},
    pace_word="edge",
    pace_size_line="none",
    order=4,
)
