"""One graph in the forms that people bring. Each writer takes a graph without isolated vertices."""

import io
import random

import networkx as nx
import numpy as np
import pandas as pd


def lines(pattern, header=""):
    """Besides the ends u and v: an index i, a time t, a whole weight w, a fraction x and a kind."""

    def write(graph):
        draws = random.Random(len(graph))
        rows = (
            pattern.format(
                u=u,
                v=v,
                i=i,
                j=i + 1,
                t=1000 + 20 * (i // 2),
                w=draws.randint(1, 9),
                x=draws.uniform(0.1, 3),
                kind=("pp", "pd")[i % 3 == 2],
            )
            for i, (u, v) in enumerate(graph.edges)
        )
        return header.format(n=len(graph), m=len(graph.edges)) + "\n".join(rows) + "\n"

    return write


def matrix(dtype=int, factor=1, **options):
    return lambda graph: (factor * nx.to_pandas_adjacency(graph)).astype(dtype).to_csv(**options)


def lists(first, between):
    return lambda graph: "".join(f"{v}{first}{between.join(map(str, graph[v]))}\n" for v in graph)


def saved_by(write, **options):
    def text(graph):
        file = io.BytesIO()
        write(graph, file, **options)
        return file.getvalue().decode()

    return text


def frame(graph):
    return pd.DataFrame(list(graph.edges))


READ = {
    "weights.txt": lines("{u} {v} {w}"),
    "weights.csv": lines("{u},{v},{w}"),
    "fractions.txt": lines("{u}\t{v}\t{x:.3f}"),
    "times.txt": lines("{u} {v} {t}"),
    "both.txt": lines("{u} {v} {w} {t}"),
    "dates.csv": lines("{u},{v},2021-03-0{w}"),
    "headed.csv": lines("{u},{v},{w}", "Character,Partner,Scenes\n"),
    "gephi.csv": lines("{u},{v},Undirected,{i},,1", "Source,Target,Type,Id,Label,Weight\n"),
    "hash.tsv": lines("{j}\t{u}\t{v}", "#id\tsource\ttarget\n"),
    "unnamed.csv": lines("{i},{u},{v}", "Unnamed: 0,u,v\n"),
    "tij.csv": lines("{t},{u},{v}", "t,i,j\n"),
    "interaction.csv": lines("{u},{kind},{v}", "source,interaction,target\n"),
    "r_table.txt": lines('"{j}" {u} {v}', '"from" "to"\n'),
    "r.csv": lines('"{j}",{u},{v}', '"","V1","V2"\n'),
    "sep.csv": lambda graph: "sep=;\n" + lists(";", ";")(graph),
    "pandas.csv": lambda graph: frame(graph).to_csv(),
    "tabs.sif": lines("{u}\t{kind}\t{v}"),
    "lists.sif": lists(" pp ", " "),
    "matrix.csv": matrix(),
    "corner.csv": matrix(index_label="Name"),
    "header.csv": matrix(index=False),
    "side.csv": matrix(header=False),
    "booleans.tsv": matrix(bool, sep="\t"),
    "floats.txt": matrix(float, 2.5, sep=";", decimal=","),
    "r_matrix.txt": matrix(sep=" ", index_label=False, quoting=2),
    "blanks.csv": lambda graph: nx.to_pandas_adjacency(graph).replace(0, np.nan).to_csv(),
    "shuffled.csv": lambda graph: nx.to_pandas_adjacency(graph).iloc[::-1].to_csv(),
    "nx.adjlist": saved_by(nx.write_adjlist),
    "nx_adjlist.txt": saved_by(nx.write_adjlist),
    "lists.txt": lists(" ", " "),
    "lists.csv": lists(";", ";"),
    "colons.txt": lists(": ", " "),
    "commas.txt": lists(": ", ", "),
    "nx.net": saved_by(nx.write_pajek),
    "nx.graphml": saved_by(nx.write_graphml),
}
# These may be refused, but then the advice must give the graph.
READ_OR_ADVISED = {
    "kinds.csv": lines("{u},{v},{kind}"),
    "index.txt": lines("{i} {u} {v}"),
    "index.csv": lines("{j},{u},{v}"),
    "index_weight.csv": lines("{j},{u},{v},{x:.2f}"),
    "time_first.txt": lines("{t} {u} {v}"),
    "contacts.txt": lines("{t} {u} {v} {kind} {kind}"),
    "sif.txt": lines("{u} {kind} {v}"),
    "kind_first.csv": lines("{kind},{u},{v}"),
    "weight_first.txt": lines("{x:.2f} {u} {v}"),
    "weight_between.txt": lines("{u} {x:.2f} {v}"),
    "id.csv": lines("{j},{u},{v}", "id,a,b\n"),
    "year.csv": lines("{t},{u},{v}", "season,home,away\n"),
    "r_unquoted.txt": lines("{j} {u} {v}", "from to\n"),
    "signed.txt": lines("{u} {v} -{w}"),
    "zero.csv": lines("{u},{v},0", "from,to,weight\n"),
    "unknown.csv": lines("{u},{v},NA", "from,to,weight\n"),
    "braces.txt": lines("{u} {v} {{'weight': -1}}"),
    "one_cell.tsv": lists("\t", ","),
    "quoted_lists.csv": lambda graph: (
        pd.Series(nx.to_dict_of_lists(graph), name="neighbors").rename_axis("node").to_csv()
    ),
    "later_lists.txt": lambda graph: "".join(
        line + "\n" for line in nx.generate_adjlist(graph) if " " in line
    ),
    "pairs.graph": lines("{u} {v}"),
}
# These have no labels, or only numbers.
NUMBERED = {
    "bare.txt": matrix(header=False, index=False, sep=" "),
    "bare.csv": matrix(bool, header=False, index=False),
    "savetxt.txt": saved_by(lambda graph, file: np.savetxt(file, 3 * nx.to_numpy_array(graph))),
    "bits.txt": lambda graph: matrix(header=False, index=False)(graph).replace(",", ""),
    "counted.txt": lambda g: f"{len(g)}\n" + matrix(header=False, index=False, sep=" ")(g),
    "floats.txt": lines("{u:.3e} {v:.3e} {x:.3e}"),
    "n.txt": lines("{u} {v}", "{n}\n"),
    "n_then_m.txt": lines("{u} {v}", "{n}\n{m}\n"),
    "n_m.txt": lines("{u} {v} {w}", "{n} {m}\n"),
    "nx.s6": saved_by(nx.write_sparse6),
    "sparse6.txt": saved_by(nx.write_sparse6, header=False),
}
