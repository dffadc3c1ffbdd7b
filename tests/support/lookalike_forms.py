"""Files that only look like an edge list or a matrix. Each writer takes a connected graph."""

import random
import re

import networkx as nx
import numpy as np
import pandas as pd
from saved_forms import saved_by


def numbered(graph, first=0):
    return nx.convert_node_labels_to_integers(graph, first)


def weighted(graph):
    draws = np.random.default_rng(len(graph)).integers(1, 9, (len(graph),) * 2)
    return nx.to_pandas_adjacency(graph, dtype=int) * (draws + draws.T)


def with_totals(name="Total", corner=True, first=False, matrix=None, **options):
    def write(graph):
        table = matrix(graph) if matrix else nx.to_pandas_adjacency(graph, dtype=int)
        table[name] = table.sum(axis=1)
        table.loc[name] = table.sum()
        if not corner:
            table = table.astype(object)
            table.loc[name, name] = ""
        order = np.roll(np.arange(len(table)), first)
        return table.iloc[order, order].to_csv(**options)

    return write


def with_diagonal(scale=1, symmetric=True, **options):
    def write(graph):
        table = weighted(graph) + 20 * np.eye(len(graph), dtype=int)
        return ((table if symmetric else table + np.triu(table)) * scale).to_csv(**options)

    return write


def table(columns, **options):
    """A row for each vertex. Each column has a few values, which are taken in turn."""

    def write(graph):
        cells = {
            name: [values[place % len(values)] for place in range(len(graph))]
            for name, values in columns.items()
        }
        return pd.DataFrame(cells, index=list(graph)).to_csv(**options)

    return write


def lad(label="", graph_of=numbered):
    def write(graph):
        lists = graph_of(graph).adj.values()
        return f"{len(graph)}\n" + "".join(
            f"{label}{len(others)} {' '.join(map(str, others))}\n" for others in lists
        )

    return write


def nde(graph):
    graph = numbered(graph)
    degrees = random.Random(1).sample(list(graph.degree), len(graph))
    return f"{len(graph)}\n" + "".join(f"{a} {b}\n" for a, b in [*degrees, *graph.edges])


def with_weights(graph):
    graph = graph.copy()
    nx.set_edge_attributes(graph, 2.5, "weight")
    return graph


def as_r_saves(graph):
    """write.csv of a data frame whose headings went through make.names."""
    frame = nx.to_pandas_adjacency(graph, dtype=int)
    dotted = [re.sub(r"[^\w.]", ".", str(name)) for name in frame.columns]
    frame.columns = [name if name[0].isalpha() else f"X{name}" for name in dotted]
    return frame.to_csv(quoting=2)


def pajek_project(before="", after=""):
    def write(graph):
        data = f"*Vertices {len(graph)}\n" + "1\n" * len(graph) + "\n"
        network = "*Network club.net [1-mode]\n" + saved_by(nx.write_pajek)(graph) + "\n"
        return before.format(data) + network + after.format(data)

    return write


def as_gephi_saves(graph):
    ids = {vertex: 100 - place for place, vertex in enumerate(graph)}
    nodes = "".join(
        f'<node id="{ids[v]}" label="{v}"><attvalues><attvalue for="c" value="0"/></attvalues>'
        '<viz:size value="10.0"/><viz:position x="1.5" y="-2"/></node>\n'
        for v in graph
    )
    edges = "".join(f'<edge source="{ids[u]}" target="{ids[v]}"/>\n' for u, v in graph.edges)
    return (
        "<?xml version='1.0' encoding='UTF-8'?>\n"
        '<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz" version="1.3">\n'
        '<meta><creator>Gephi 0.10.1</creator></meta><graph mode="static">\n'
        '<attributes class="node"><attribute id="c" title="Class" type="integer"/></attributes>\n'
        f"<nodes>\n{nodes}</nodes><edges>\n{edges}</edges></graph></gexf>\n"
    )


def pace(header, line="{} {}\n", end=""):
    def write(graph):
        n, order = len(graph), "".join(f"{v + 1}\n" for v in range(len(graph)))
        edges = "".join(line.format(*edge) for edge in numbered(graph, 1).edges)
        return header.format(n=n, rest=n - 2, m=len(graph.edges), order=order) + edges + end

    return write


MARKS = {"Mon": [1, 1, 0], "Tue": [0, 1, 1]}
COUNTS = {"Mon": [3, 1, 0, 2], "Tue": [0, 1, 2, 2]}
READ = {
    "r.csv": as_r_saves,
    "partition.paj": pajek_project(after="*Partition role.clu\n{0}"),
    "several.paj": pajek_project("*Partition a\n{0}", "*Vector b.vec\n{0}*Permutation c\n{0}"),
    "nx.gexf": saved_by(nx.write_gexf),
    "old_gexf.xml": lambda graph: saved_by(nx.write_gexf, version="1.1draft")(with_weights(graph)),
    "gephi.gexf": as_gephi_saves,
}
NUMBERED = {
    "2018.gr": pace(
        "SECTION Graph\nNodes {n}\nEdges {m}\n",
        "E {} {} 7\n",
        "END\n\nSECTION Terminals\nTerminals 1\nT 1\nEND\n\nEOF\n",
    ),
    "2023.gr": pace("c a comment\np tww {n} {m}\n"),
    "2024.gr": pace("p ocr 2 {rest} {m}\n"),
    "2024_cutwidth.gr": pace("p ocr 2 {rest} {m} 3\n{order}"),
}
# Under the words that the refusal must have. None of them may advise an option.
REFUSED = {
    "totals": {
        "excel.csv": with_totals(),
        "no_corner.csv": with_totals("Degree", corner=False, sep=";"),
        "first.csv": with_totals("Sum", first=True),
        "crosstab.csv": with_totals("All", matrix=weighted, index_label="source"),
        "rounded.tsv": with_totals(matrix=lambda g: weighted(g) / 7, float_format="%.2f", sep="\t"),
        "bare.txt": with_totals(header=False, index=False, sep=" "),
    },
    "two sides|attributes": {
        "marks.csv": table(MARKS),
        "marks_r.csv": table(MARKS, quoting=2),
        "marks_named.csv": table(MARKS, index_label="Person"),
        "marks_only.csv": table(MARKS, index=False),
        "items.csv": table({"item1": MARKS["Mon"], "item2": MARKS["Tue"]}),
        "booleans.csv": table({"Mon": [True, True, False], "Tue": [False, True, True]}),
        "crosses.csv": table({"Mon": ["x", "x", ""], "Tue": ["", "x", "x"]}, sep=";"),
        "words.csv": table({"Mon": ["yes", "no"], "Tue": ["no", "yes", "yes"]}),
        "counts.csv": table(COUNTS),
        "counts_named.csv": table(COUNTS, index_label="Name"),
        "shares.csv": table({"Mon": [0.5, 0.25], "Tue": [0.5, 0.75]}),
    },
    "attributes": {
        "community.csv": table({"community": [0, 1, 2]}, index_label="node"),
        "series.csv": table({"x": [5, 3, 3]}, quoting=2),
        "degrees.csv": table({"degree": [3, 2]}, index_label="id"),
        "scores.txt": table({"": [0.25, 0.5, 0.125]}, header=False, sep=" "),
        "teams.csv": table({"Team": ["red", "blue"]}, index_label="Employee"),
        "cities.csv": table({"city": ["Rome", "Oslo"], "age": [31, 45]}, index_label="name"),
        "positions.csv": table({"x": [0.5, 1.5], "y": [2.5, 0.1, 7.2]}, index_label="id"),
        "gephi.csv": lambda graph: "Id,Label,timeset\n" + "".join(f"{v},{v},\n" for v in graph),
    },
    "LAD": {
        "g.txt": lad(),
        "labelled.txt": lad("7 "),
        "g.lad": lad(),
        "directed.txt": lad(graph_of=lambda graph: nx.DiGraph(numbered(graph).edges)),
    },
    "NDE": {"g.nde": nde, "g.edges": nde},
    "multiline": {
        "g.adjlist": saved_by(nx.write_multiline_adjlist, delimiter="\t"),
        "g.txt": lambda graph: saved_by(nx.write_multiline_adjlist)(with_weights(numbered(graph))),
        "g.csv": saved_by(nx.write_multiline_adjlist, delimiter=","),
    },
}
MATRICES = {
    "counts.txt": with_diagonal(header=False, index=False, sep=" "),
    "similarity.csv": with_diagonal(0.05, header=False, index=False),
    "headed.csv": with_diagonal(0.05, index=False),
    "directed.csv": with_diagonal(0.05, symmetric=False, header=False, index=False),
    "directed.txt": with_diagonal(symmetric=False, header=False, index=False, sep=" "),
}
