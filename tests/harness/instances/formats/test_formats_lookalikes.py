"""What only looks like an edge list or a matrix is read right, or is named for what it is."""

import json
import re

import networkx as nx
import pytest
from graph_files import labelled_edges, parse_with_warnings, unordered
from lookalike_forms import MATRICES, NUMBERED, READ, REFUSED, numbered
from shared_data import answers

import hybridbench
from hybridbench import InputError
from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.instances.formats import lookalikes, parse_graph

pytestmark = pytest.mark.filterwarnings("ignore::hybridbench.solvers.core.errors.InputWarning")

SHAPES = [nx.house_graph(), nx.path_graph(4), nx.petersen_graph(), nx.karate_club_graph()]
LABELS = [
    lambda v: v,
    lambda v: v + 1,
    lambda v: "bcdfghk"[v // 7] + "aeiouyë"[v % 7] + "ri",
    lambda v: ("Ana Li", "Jo-Ann", "3M", "(O'Neil)")[v % 4] + "abcdefghi"[v // 4],
]
GRAPHS = [
    nx.relabel_nodes(nx.Graph(list(shape.edges)), label) for shape in SHAPES for label in LABELS
]
ORDERS = "1,2\n1,3\n2,1\n2,3\n3,1\n"


def has_shape(graph, original):
    return graph.pairs.tolist() == sorted(map(sorted, numbered(original).edges))


@pytest.mark.parametrize("name", READ)
def test_ordinary_files_are_read(name):
    for original in GRAPHS:
        graph, _ = parse_with_warnings(READ[name](original), name)
        assert graph.vertices == len(original)
        assert labelled_edges(graph) == unordered(original.edges)


@pytest.mark.parametrize("name", NUMBERED)
def test_pace_files_of_other_years(name):
    for original in GRAPHS:
        graph, messages = parse_with_warnings(NUMBERED[name](original), name)
        assert graph.vertices == len(original) and has_shape(graph, original)
        assert len(messages) == (name == "2018.gr")


@pytest.mark.parametrize(
    ("cause", "name"), [(cause, name) for cause, forms in REFUSED.items() for name in forms]
)
def test_a_refusal_says_what_the_file_looks_like(cause, name):
    for original in GRAPHS:
        text = REFUSED[cause][name](original)
        with pytest.raises(InputError, match=cause) as caught:
            parse_graph(text.encode(), name)
        assert not re.search(r"--[a-z]+ \w", str(caught.value))


@pytest.mark.parametrize("name", MATRICES)
def test_a_matrix_with_a_diagonal_is_told_its_format(name):
    for original in GRAPHS[2 :: len(LABELS)]:
        data = MATRICES[name](original).encode()
        with pytest.raises(InputError) as caught:
            parse_graph(data, name)
        assert re.findall(r"--\w+ \w+", str(caught.value)) == ["--format matrix"]
        assert has_shape(parse_graph(data, name, "matrix"), original)


@pytest.mark.parametrize("line", answers("lookalikes"), ids=lambda line: line["file"])
def test_the_samples(line):
    try:
        graph, messages = parse_with_warnings(line["path"].read_text(), line["file"])
    except InputError:
        assert line["must"] in ("either", "refuse")
    else:
        assert (str(graph.vertices), str(graph.edges)) == (line["vertices"], line["edges"])
        assert messages or line["must"] != "warn"


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        (",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0", 3),
        ("0 2 0 0 2\n2 0 0 0 2\n0 0 0 3 3\n0 0 3 0 3\n2 2 3 3 0", 6),
        (",BP,Eni,Total\nBP,0,1,0\nEni,1,0,1\nTotal,0,1,0", 2),
        ("node,parent\n2,1\n3,1\n4,2\n5,2", 4),
        ("source,target\nana,1\nben,1\ncleo,2", 3),
        ("1 0\n2 0\n3 0\n4 0", 4),
        ("4\n0 1\n1 2\n2 3\n3 0\n0 2", 5),
        ("1 2 3\n2 3 1\n3 1 2", 3),
        ("1 2\n2 3 {}\n3 4 {}", 3),
    ],
)
def test_graphs_that_resemble_lookalikes_are_still_read(text, edges):
    graph, messages = parse_with_warnings(text)
    assert graph.edges == edges
    assert not any("may be" in message for message in messages)


@pytest.mark.parametrize("text", ["0 0\n1 0\n2 1\n3 1", "ana,Rome\nben,Rome\ncleo,Oslo"])
def test_a_bare_table_that_may_hold_attributes_gets_a_warning(text):
    assert "vertices and their attributes" in parse_with_warnings(text)[1][0]
    assert "attributes" not in str(parse_with_warnings(text, file_format="edgelist")[1])


@pytest.mark.parametrize(
    ("header", "is_doubtful"),
    [
        *((header, True) for header in ("customer_id,vendor_id", "userId,itemId", "Actor,Film")),
        *((header, True) for header in ("user,item", "parent_id,school_id", "left,right")),
        *((header, False) for header in ("from,to", "V1,V2", "a,b", "gene_a,gene_b", "who,whom")),
        *((header, False) for header in ("user_id,friend_id", "paper_id,cited_paper_id")),
        *((header, False) for header in ("from_account,to_account", "FromNodeId,ToNodeId")),
    ],
)
def test_headings_of_two_kinds_above_shared_numbers_get_a_warning(header, is_doubtful):
    text = f"{header}\n{ORDERS}"
    graph, messages = parse_with_warnings(text)
    assert (graph.vertices, graph.edges) == (3, 3)
    assert [bool(re.search("two sides.*--format bipartite", m)) for m in messages] == (
        [True] * is_doubtful
    )
    assert not parse_with_warnings(f"{header}\n1,7\n1,8\n2,7")[1]
    graph, messages = parse_with_warnings(text, file_format="bipartite")
    assert (graph.vertices, graph.edges, messages) == (6, 5, [])


def test_two_sides_can_be_said_wherever_a_format_can(write, cli):
    path = write("orders.csv", "day,customer,vendor\nMon,1,1\nMon,1,2\nTue,2,1\n")
    graph = hybridbench.load_graph(path, format="bipartite", columns="customer,vendor")
    assert labelled_edges(graph) == unordered([("L1", "R1"), ("L1", "R2"), ("L2", "R1")])
    shown = cli("info", path, "--format", "bipartite", "--columns", "2,3", "--json")
    assert json.loads(shown.stdout)["checksum"] == graph.checksum
    config = "problem: vc\ngraphs: [{graph: orders.csv, format: bipartite, columns: [2, 3]}]"
    (row,) = load_plans([write("mine.yaml", config)], "smoke")[1].experiment.rows
    assert (row.vertices, row.edges) == (4, 3)
    assert parse_graph(b"a,a\nb,a", "g", "bipartite").labels == ("L:a", "L:b", "R:a")


@pytest.mark.parametrize(
    "text",
    [
        "p edge 2 1\nv 1 100\nv 2 1\ne 1 2",
        "*Vertices 2\n*Edges\n1 2\n*Vector w\n*Vertices 2\n100\n1",
        "graph [ node [ id 1 weight 9 ] node [ id 2 ] edge [ source 1 target 2 ] ]",
        '<graphml><key id="w" attr.name="weight"/><graph><node id="1"><data key="w">9</data></node>'
        '<node id="2"/><edge source="1" target="2"/></graph></graphml>',
        '<gexf><graph><node id="1"/><node id="2"/><edge source="1" target="2" weight="2"/>'
        "</graph></gexf>",
    ],
)
def test_weights_are_not_dropped_in_silence(text):
    graph, (message,) = parse_with_warnings(text)
    assert graph.edges == 1 and "ignored weights" in message


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("p hs 3 1\n1 2 3", "not known to be a graph"),
        ("*Vertices 3\n1\n1\n2", "Pajek partition"),
        ("*Vertices 2\n*Edges\n1 2\n*Vector v\n*Vertices 2\n1\n2\n*Network b", "line 8: .*one net"),
        ("t # 0\nv 0 1\nv 1 1\ne 0 1 1", "gSpan"),
        ('(tlp "2.3"\n(nodes 0..2)\n(edge 0 0 1)\n(edge 1 1 2)\n)', "Tulip"),
        ("DL\nN=3\nDATA:\n0 1 1\n1 0 0\n1 0 0", "UCINET"),
        ("nodes:\n- id: 1\nlinks:\n- source: 1\n  target: 1", "YAML"),
        ("n=3 g\n0: 1 2;\n1: 2.", "dreadnaut"),
        ("title KEY\n 2 1 1 0\nPSA 3 3 2 0\n(16I5) (16I5)\n 1 2 3 3\n 2 3", "Harwell-Boeing"),
        ("s td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2", "another format"),
        ("3 5\n1 2\n2 3 4 5\n1 4 5", "another format"),
        ("a b 1 2\np q 5 2", "not known to be a graph"),
        (",a,b,Total\na,0,1,1\nb,1,0,1\nTotal,1,1,2", "line 4: .*totals"),
        ("user_id,country\n1,4\n2,7\n3,4\n4,1", "attributes"),
        ("feature,Node Name\n5,A\n3,B\n3,C", "attributes"),
        ("a,b,c,\n0,1,0,a\n1,0,1,b\n0,1,0,c", "no two look like ends"),
        ("this is not a graph", "another format"),
        ("0.5 0.25 1.5\n0.5 0.75 2.5\n1.5 0.25 2.5\n0.1 0.2 0.3", "another format"),
    ],
)
def test_other_formats_get_no_option(text, cause):
    with pytest.raises(InputError, match=cause) as caught:
        parse_graph(text.encode(), "g")
    assert not re.search(r"--[a-z]+ \w", str(caught.value))


def test_an_edge_list_below_its_size_is_soon_known_to_hold_no_degrees(monkeypatch):
    examined = []
    counts_in = lookalikes.counts_in
    monkeypatch.setattr(lookalikes, "counts_in", lambda row: examined.append(row) or counts_in(row))
    lookalikes.refuse_counted_lists("900\n" + "".join(f"{v // 2} {v}\n" for v in range(4, 900)))
    assert examined == [["900"], ["2", "4"], ["2", "5"]]
