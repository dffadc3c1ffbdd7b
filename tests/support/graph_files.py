"""One small graph in each format, and helpers to compare what was read."""

import warnings

from hybridbench import InputWarning
from hybridbench.harness.instances.formats import parse_graph

# The path 1-2-3-5 and, where the format can declare it, the isolated vertex 4.
PATH = {(1, 2), (2, 3), (3, 5)}
DECLARED = {
    "g.clq": "c a comment\np edge 5 3\ne 1 2\ne 3 2\ne 3 5\n",
    "g.gr": "p td 5 3\n1 2\nc a comment\n2 3\n3 5\n",
    "g.graph": "% a comment\n5 3\n2\n1 3\n% another\n2 5\n\n3\n",
    "g.mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n5 5 3\n2 1\n3 2\n5 3\n",
    "bare.mtx": "5 5 3\n2 1\n3 2\n5 3\n",
    "g.gml": "graph [\n"
    + "".join(f"node [ id {vertex} ]\n" for vertex in range(1, 6))
    + "".join(f"edge [ source {u} target {v} ]\n" for u, v in [*PATH, (2, 1)])
    + "]\n",
    "g.graphml": '<?xml version="1.0" encoding="UTF-8"?>\n<graphml>\n<graph>\n'
    + "".join(f'<edge source="{u}" target="{v}"/>\n' for u, v in [*PATH, (2, 1)])
    + "".join(f'<node id="{vertex}"/>\n' for vertex in range(5, 0, -1))
    + "</graph></graphml>\n",
}
LISTS = {
    "snap.txt": "# Nodes: 4\n1\t2\n2\t1\n2\t3\n3\t5\n",
    "g.csv": "source,target\n1,2\n2,3\n3,5\n",
    "g.edges": "3 5\n1 2\n2 3\n",
}


def labelled_edges(graph):
    return {frozenset((graph.labels[u], graph.labels[v])) for u, v in graph.pairs.tolist()}


def unordered(pairs):
    return set(map(frozenset, pairs))


def parse_with_warnings(text, name="g", file_format=None):
    with warnings.catch_warnings(record=True, action="always") as caught:
        graph = parse_graph(text.encode(), name, file_format)
    assert all(warning.category is InputWarning for warning in caught)
    return graph, [str(warning.message) for warning in caught]
