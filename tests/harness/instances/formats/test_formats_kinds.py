"""The graph that the user meant, or a refusal whose advice gives that graph."""

import gzip
import io
import json
import re
import tarfile
import zipfile

import networkx as nx
import numpy as np
import pytest
from graph_files import labelled_edges, parse_with_warnings, unordered
from saved_forms import NUMBERED, READ, READ_OR_ADVISED
from shared_data import answers

import hybridbench
from hybridbench.harness.instances.formats import pace_text, parse_graph, read_graph
from hybridbench.solvers.core.errors import InputError, InputWarning
from hybridbench.solvers.core.graph import neighbor_lists

pytestmark = pytest.mark.filterwarnings("ignore::hybridbench.solvers.core.errors.InputWarning")

SHAPES = [
    nx.petersen_graph(),
    nx.cycle_graph(8),
    nx.complete_graph(4),
    nx.random_labeled_tree(12, seed=1),
    nx.Graph(list(nx.barabasi_albert_graph(40, 2, seed=1).edges)),
]
LABELS = [lambda v: v, lambda v: v + 1, lambda v: "bcdfghk"[v // 7] + "aeiouyë"[v % 7] + "ri"]


def graphs(labels=LABELS):
    for shape in SHAPES:
        ordered = nx.empty_graph(len(shape))
        ordered.add_edges_from(shape.edges)
        yield from (nx.relabel_nodes(ordered, label) for label in labels)


def is_same(graph, original):
    return graph.vertices == len(original) and labelled_edges(graph) == unordered(original.edges)


def readings(data, name):
    """The graph, or else the graphs that the options in its refusal give."""
    try:
        return [parse_graph(data, name)]
    except InputError as error:
        options = re.findall(r"--(?:format ([a-z]+)|columns (\d+,\d+))", str(error))
    return [parse_graph(data, name, kind or None, columns or None) for kind, columns in options]


@pytest.mark.parametrize("name", READ)
def test_forms_that_are_read(name):
    for original in graphs():
        assert is_same(parse_graph(READ[name](original).encode(), name), original)


@pytest.mark.parametrize("name", NUMBERED)
def test_forms_without_labels(name):
    for original in graphs(LABELS[:1]):
        graph = parse_graph(NUMBERED[name](original).encode(), name)
        assert graph.vertices == len(original)
        assert graph.pairs.tolist() == sorted(map(sorted, original.edges))


@pytest.mark.parametrize("name", READ_OR_ADVISED)
def test_advice_works_when_it_is_followed(name):
    for original in graphs():
        found = readings(READ_OR_ADVISED[name](original).encode(), name)
        assert any(is_same(graph, original) for graph in found)


@pytest.mark.parametrize(
    ("text", "advice", "mended", "size"),
    [
        (
            "4 3\n1 2\n2 1\n2 3\n3 2\n1 3\n3 1",
            "leave only the number of vertices",
            ("4 3", "4"),
            (4, 3),
        ),
        ("4,5\n0,1\n1,2", "leave only the number of vertices", ("4,5", "4"), (4, 2)),
        ("a b\nNew York b", "double quotes", ("New York", '"New York"'), (3, 2)),
        ("a,b\nb,NA\nb,c", "delete such rows", ("b,NA\n", ""), (3, 2)),
        ("1 2 .5\n2 3 0\n1 3 2", "delete such rows", ("2 3 0\n", ""), (3, 2)),
        (",a,b\na,0,-1\nb,1,0", "write 0 where there is no edge", ("-1", "0"), (2, 1)),
        ("% sym unweighted\n% 1 2 2\n1 3", "delete that comment", ("% 1 2 2\n", ""), (2, 1)),
        ("%%MatrixMarket matrix\n3 1\n1 2", "begin with `ROWS", ("3 1", "3 3 1"), (3, 1)),
        ("e 1 2\ne 2 3", "add the header", ("e 1 2", "p edge 3 2\ne 1 2"), (3, 2)),
        ("#a,#b\nc,#a", "double quotes", ("#a", '"#a"'), (3, 2)),
        ("(1, 2)\n", "without brackets", ("(1, 2)", "1, 2"), (2, 1)),
    ],
)
def test_advice_to_edit_the_file_works(text, advice, mended, size):
    with pytest.raises(InputError, match=advice):
        parse_graph(text.encode(), "g")
    graph = parse_graph(text.replace(*mended).encode(), "g")
    assert (graph.vertices, graph.edges) == size


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n4",
        "source,target\n1,2\n2,3\n4",
        "e 1 2\ne 2 3\ne 3 4",
        "1,2\n2,NA\nNA,4",
        "1 2\n2 3\n#\n3 4",
    ],
)
def test_other_options_that_errors_advise(text):
    assert [graph.vertices for graph in readings(text.encode(), "g")] == [4]


@pytest.mark.parametrize("line", answers("misread"), ids=lambda line: line["file"])
def test_files_that_were_misread(line):
    try:
        graph = read_graph(line["path"])
    except InputError:
        assert line["must"] != "read"
    else:
        assert (str(graph.vertices), str(graph.edges)) == (line["vertices"], line["edges"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3 6\n1 2 3\n3 4 5\n4 5 6", "cannot tell the two ends"),
        ("1 2 3\n2 3 4\n1 3 4\n2 4 5", "cannot tell the two ends"),
        ("0,0,1,2,3\n1,4,2,3,4", "an edge in each column"),
        ("ana,34,170\nben,25,181\ncleo,31,165", "cannot tell the two ends"),
        ("id,name,city\n1,ana,Rome\n2,ben,Rome", "cannot tell the two ends"),
        ("name,friend1,friend2\na,b,c\nb,c,d", "cannot tell the two ends"),
        ("node1,node2,node3\na,b,c\nb,c,d", "cannot tell the two ends"),
        (",x,y,z\na,0,1,1\nb,1,0,0\nc,0,0,1", "not an adjacency matrix"),
        (",a,b\na,0,NA\nb,1,0", "line 2: .*missing"),
        (",1,5\n1,2,3\n2,3,9", "line 1: an end of the edge is empty"),
        ("a,b,1\nb,c,NaN", "line 2: the weight 'NaN'"),
        ("% sym signed\n1 2 1\n2 3 -1", "line 3: the weight '-1'"),
        ("1 2\n2 nan\n2 3", "line 2: 'nan' looks like a missing value"),
        ("a: b NA\nb: a", "line 1: 'NA' is a missing value"),
        ("*Vertices 2\n*Edges\n1 3", "line 3: vertex 3 is out of range"),
        ("*Vertices 2\n*Matrix\n0 1", "cut before row 2"),
        ("*Vertices 2\n*Edges\n1 2\n*Vertices 3", "line 4: expected the edges of one network"),
        ("1 ana\n2 ben\n#\n1 2", "Trivial Graph Format"),
        ("# ana\nben 1\n# ben\ncleo 3\n", "LGL"),
        ('/* mine */\ngraph "a b" {\na -- b\n}', "DOT"),
        ("% facts\nedge(1,2).", "logic program"),
        (":DaYn\n:DaYn", "more than one graph"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
    ],
)
def test_what_is_no_graph_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_graph(text.encode(), "g")


@pytest.mark.parametrize(
    "text",
    [
        "p edge 2 1\ne 1 2 -1",
        "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 0",
        "2 1 1\n2 0\n1 0",
        "*Vertices 2\n*Arcs\n1 2 -1",
        "from,to,weight\n1,2,\n2,1,3",
        "from,to,layer\n1,2,0\n2,1,3",
        "from,to,linked\n1,2,TRUE\n2,1,FALSE",
        "1 2 0\n1 2 20\n1 2 40",
        "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 weight -1 ] ]",
        '<graphml><graph><node id="1"/><node id="2"/><edge source="1" target="2"><data key="w">NA'
        '</data></edge></graph><key id="w" attr.name="weight" attr.type="int"/></graphml>',
    ],
)
def test_a_declared_edge_with_a_doubtful_weight_gets_its_own_warning(text):
    graph, (message,) = parse_with_warnings(text)
    assert graph.edges == 1 and "missing, zero or below" in message


@pytest.mark.parametrize(
    "convert",
    [
        lambda: hybridbench.from_edges([(0, 1, 0)]),
        lambda: hybridbench.from_numpy([[0, -1], [0, 0]]),
        lambda: hybridbench.from_networkx(nx.Graph([(0, 1, {"weight": np.nan})])),
        lambda: parse_graph(b"1 2 -1", "g", columns="1,2"),
    ],
)
def test_objects_and_chosen_columns_get_that_warning_too(convert):
    with pytest.warns(InputWarning, match="missing, zero or below"):
        convert()


@pytest.mark.parametrize(
    ("text", "labels", "pairs"),
    [
        ("% bip unweighted\n% 2 2 3\n1 1\n2 1", ["L1", "L2", "R1", "R2", "R3"], [[0, 2], [1, 2]]),
        ("% bip posweighted\n1 1 5\n1 7 2", ["L1", "R1", "R7"], [[0, 1], [0, 2]]),
        ("% asym unweighted\n% 2 4 4\n1 2\n2 1", [1, 2, 3, 4], [[0, 1]]),
        ('*Network x\n*Vertices 2\n2 "b c" .1\n1 a\n*Arcs\n2 1', ["a", "b c"], [[0, 1]]),
        ("% five\n*vertices 4\n*Edgeslist\n1 2 3", [1, 2, 3, 4], [[0, 1], [0, 2]]),
        ("*Vertices 3 1\n*Matrix\n0 1", [1, 2, 3], [[0, 2]]),
        ("%MatrixMarket matrix coordinate pattern\n4 2\n2 1", [1, 2, 3, 4], [[0, 1], [1, 3]]),
        ("p band 3 1\ne 1 2 5", [1, 2, 3], [[0, 1]]),
        ('"","V1","V2"\n"1",0,TRUE\n"2",1,NA', [1, 2], [[0, 1]]),
        (",A,B\na,0,1\nb,1,0", ["a", "b"], [[0, 1]]),
        ("2 1 1\n3 1 1\n4 0 1", [0, 1, 2, 3, 4], [[0, 4], [1, 2], [1, 3]]),
        ("a,b,start,end\nana,ben,2001,2004", ["ana", "ben"], [[0, 1]]),
        ("0: [1, 2]\n1: [0]\n2: [0]\n3: []", [0, 1, 2, 3], [[0, 1], [0, 2]]),
    ],
)
def test_sides_sizes_and_labels(text, labels, pairs):
    graph = parse_graph(text.encode(), "g")
    assert (list(graph.labels), graph.pairs.tolist()) == (labels, pairs)


@pytest.mark.parametrize("vertices", [1, 2, 4, 8, 16, 17, 63, 64, 300])
def test_sparse6_as_networkx_writes_it(vertices):
    for seed in range(20):
        original = nx.gnm_random_graph(vertices, seed * vertices // 8, seed)
        assert is_same(parse_graph(nx.to_sparse6_bytes(original), "g"), original)


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def tarred(files):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w:gz") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return data.getvalue()


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_an_archive_holds_one_graph(pack):
    beside = dict.fromkeys(["g/README.g", "readme.html", "__MACOSX/._g.sif"], b"words")
    graph = parse_graph(pack({**beside, "g/g.sif.gz": gzip.compress(b"a pp b")}), "g")
    assert (graph.labels, graph.read_as) == (("a", "b"), "sif")
    assert parse_graph(pack({"g/out.g": b"1 2", "g/meta.g": b"name: g"}), "g").edges == 1
    for files, cause in [
        (beside, "holds 0 files"),
        ({"a.txt": b"1 2", "b.txt": b"1 2"}, "'a.txt', 'b.txt'.*extract"),
        ({"a.gr": b"p td 1 1\n1 2"}, "^g: a.gr: line 2"),
        ({"a.zip": zipped({"a.txt": b"1 2"})}, "archive within an archive"),
    ]:
        with pytest.raises(InputError, match=cause):
            parse_graph(pack(files), "g")


def test_columns_by_heading_or_number(write, cli):
    path = write("g.csv", "Who,How,Whom\nana,met,ben\nben,saw,cleo\n")
    for columns in ("who, WHOM", ["Who", 3]):
        assert hybridbench.load_graph(path, columns=columns).labels == ("ana", "ben", "cleo")
    with pytest.raises(InputError, match='such as columns="1,3"'):
        hybridbench.load_graph(path)
    for columns, cause in [("0,1", "give 1 to 3"), ("1", "two columns"), ("1,Who", "different")]:
        with pytest.raises(InputError, match=cause):
            hybridbench.load_graph(path, columns=columns)
    info = json.loads(cli("info", path, "--columns", "Who,Whom", "--json").stdout)
    assert (info["edges"], info["read_as"]) == (2, "edgelist, columns 1 and 3 (Who, Whom)")


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("g.gr", lambda graph: pace_text(hybridbench.from_networkx(graph), "vc")),
        ("g.s6", lambda graph: nx.to_sparse6_bytes(graph).decode()),
        (
            "g.graph",
            lambda g: "70000 3\n" + "\n".join(" ".join(str(u + 1) for u in g[v]) for v in g),
        ),
        ("g.adjlist", lambda graph: "\n".join(nx.generate_adjlist(graph))),
    ],
)
def test_vertex_numbers_past_16_bits(name, write):
    pairs = [[0, 69_999], [65_536, 69_998], [69_998, 69_999]]
    original = nx.empty_graph(70_000)
    original.add_edges_from(pairs)
    graph = parse_graph(write(original).encode(), name)
    starts, targets = neighbor_lists(graph)
    assert (graph.vertices, graph.pairs.tolist()) == (70_000, pairs)
    assert targets[starts[69_999] :].tolist() == [0, 69_998]
