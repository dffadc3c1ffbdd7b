"""Each format, read under its own name and from standard input, as people save it."""

import bz2
import gzip
import lzma
import random
import re
import warnings

import networkx as nx
import pytest
from graph_files import DECLARED, LISTS, PATH, labelled_edges, parse_with_warnings, unordered
from shared_data import SHARED, answers, needs_shared

from hybridbench.harness.instances.formats import parse_graph, read_graph
from hybridbench.harness.instances.formats.decoding import decode_text
from hybridbench.solvers.core.errors import InputWarning

pytestmark = pytest.mark.filterwarnings("error")

SAVED_AS = {
    "plain": str.encode,
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "upper case": lambda text: (text if "<" in text else text.upper()).encode(),
    "semicolons": lambda text: re.sub(r"(?<=\d)[ ,\t](?=\d)", ";", text).encode(),
    "gz": lambda text: gzip.compress(text.encode()),
    "bz2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode("utf-16"), preset=0),
}


@pytest.mark.parametrize("saved_as", SAVED_AS)
@pytest.mark.parametrize("name", [*DECLARED, *LISTS])
def test_the_way_a_file_is_saved_changes_nothing(name, saved_as):
    data = SAVED_AS[saved_as]({**DECLARED, **LISTS}[name])
    for given_name in (name, name.upper() + ".GZ", "standard input"):
        graph = parse_graph(data, given_name)
        assert list(graph.labels) == ([1, 2, 3, 4, 5] if name in DECLARED else [1, 2, 3, 5])
        assert labelled_edges(graph) == unordered(PATH)


@pytest.mark.parametrize(
    "line",
    [line for folder in ("formats", "vc", "ds", "ce", "dimacs") for line in answers(folder)],
    ids=lambda line: line["file"],
)
def test_real_files_have_their_sizes_whatever_their_name(line):
    warnings.simplefilter("ignore", InputWarning)
    graph = read_graph(line["path"])
    assert (graph.vertices, graph.edges) == (int(line["vertices"]), int(line["edges"]))
    assert parse_graph(line["path"].read_bytes(), "nameless").checksum == graph.checksum


@needs_shared
def test_real_files_of_one_graph_agree():
    def read(name):
        return read_graph(SHARED / "data" / "formats" / name)

    assert (
        read("MANN_a9.clq.b").complement().checksum == read("MANN_a9.clq-compliment.txt").checksum
    )
    assert read("karate.graph").checksum == read("karate.gml").checksum


@pytest.mark.parametrize(
    "text",
    [
        "My graph\n\nperson,friend\n1,2\n2,3\n3,5",
        "Edges of the year 2024\n1 2\n2 3\n3 5",
        "sep=;\nVon;Nach\n1;2\n2;3\n3;5\n;\n",
        "Links from here to there\n1 2\n2 3\n3 5",
        "u v\n1 2\n2 3\n3 5",
        '"1", "2",\n"2", "3",\n , ,\n"3", "5",',
        "1|2\n2|3\n3|5",
        "1 2;\n2 3;\n3 5;",
        "1\t2\n2 3\n3\t\t5 # the last",
        "1 -> 2\n2 -> 3\n3 -> 5",
        "1 2 {}\n2 3 {}\n3 5 {}",
        "1.0e+00 2.0e+00\n2 3.0\n03 5",
        "```csv\n1,2\n2,3\n3,5\n```",
    ],
)
def test_titles_headers_and_separators_change_nothing(text):
    graph = parse_graph(text.encode(), "g.txt")
    assert (list(graph.labels), labelled_edges(graph)) == ([1, 2, 3, 5], unordered(PATH))


@pytest.mark.parametrize(
    ("text", "pairs"),
    [
        ("1 2\n2 10", [(1, 2), (2, 10)]),
        ("0 -1", [(0, -1)]),
        ("2 1\n1 2", [(1, 2)]),
        (f"{10**30} 7", [(10**30, 7)]),
        ("c d\np c\ne p", ["cd", "pc", "ep"]),
        ("node1 node2\nnode3 node4", [("node1", "node2"), ("node3", "node4")]),
        ("node1 node2\na b", ["ab"]),
        ("source target\nsource a", [("source", "target"), ("source", "a")]),
        ("From\tTo\nNew York\tSão Paulo, SP", [("New York", "São Paulo, SP")]),
        ('"New York" Rome\nRome "a ""b"""', [("New York", "Rome"), ("Rome", 'a "b"')]),
        ("zoe\u0308,a\nzoë,b", [("zoë", "a"), ("zoë", "b")]),
        ("NA,null\nnull,None", [("NA", "null"), ("null", "None")]),
        ("Person;Friend\nana;ben", [("ana", "ben")]),
        ("u v\nana ben", [("ana", "ben")]),
        ("u v\nx y", ["uv", "xy"]),
        ("BRCA1 BRCA2\nTP53 MDM2", [("BRCA1", "BRCA2"), ("TP53", "MDM2")]),
        ("nodeA nodeB\nnodeC nodeD", [("nodeA", "nodeB"), ("nodeC", "nodeD")]),
        ("1.1 1.10", [("1.1", "1.10")]),
        ('"#a","#b"', [("#a", "#b")]),
    ],
)
def test_labels_are_the_files_own(text, pairs):
    graph = parse_graph(text.encode(), "g")
    assert labelled_edges(graph) == unordered(pairs)
    assert graph.vertices == len({label for pair in pairs for label in pair})


@pytest.mark.parametrize(
    ("text", "pairs", "warning"),
    [
        (
            "p edge 5 5\ne 1 2\ne 2 3\ne 3 5\ne 1 1\ne 4 4",
            PATH,
            "self-loops at vertex 1 and 1 more",
        ),
        ("p edge 5 9\ne 1 2\ne 2 3\ne 3 5", PATH, "edge count is 9, but there are 3"),
        ("p sp 5 3\na 1 2 7\na 2 3 7\na 3 5 7", PATH, "weights"),
        ("5 3 111 2\n1 7 7 2 9\n1 7 7 1 9 3 9\n1 7 7 2 9 5 9\n1 7 7\n1 7 7 3 9", PATH, "weights"),
        ("5 8\n2\n1 3\n2 5\n\n3", PATH, "edge count is 8"),
        ("%MatrixMarket\n% 5 5 3\n2 1 .5\n3 2 1\n5 3 1", PATH, "weights"),
        ("1 2 0,5\n2 3\n3 5 1,5", PATH, "weights"),
        ("1;2;0,5\n2;3;1,5\n3;5;", PATH, "weights"),
        ("1 2 {'weight': 3, 'a': 1}\n2 3 {}\n3 5 {}", PATH, "weights"),
        (",weight,target,source\n0,9,1,2\n1,9,2,3\n2,9,3,5", PATH, "weights"),
        ("who whom weight\na b 1\nb c 2", ["ab", "bc"], "weights"),
        ("3 4\n1 2\n2 3\n3 1\n2 1", [(1, 2), (2, 3), (1, 3)], "numbers of vertices and edges"),
        ("Friends of mine\na b\nb c", ["ab", "bc"], "line 1: 'Friends of mine' is skipped"),
        ("x y\na b\nb c", ["xy", "ab", "bc"], "if it is a header"),
        ("1 2\n2 x\n1 3", ["12", "2x", "13"], "line 2: 'x' is not an integer"),
        ("Mine\na b c\nb a\nc a", ["ab", "ac"], "'Mine' is read as a vertex without neighbours"),
        ("1 2\n2 -1\n3 -1", [(1, 2), (2, -1), (3, -1)], "not as a missing value"),
        ("a b\nB a", ["ab", "aB"], "nearly the same"),
    ],
)
def test_what_is_dropped_or_doubtful_gets_one_warning(text, pairs, warning):
    graph, messages = parse_with_warnings(text)
    assert labelled_edges(graph) == unordered(pairs)
    assert [warning in message for message in messages] == [True]


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("p edge 60 300\n", "e {} {}\n"),
        ("p td 60 300\n", "{} {}\n"),
        ("60 60 300\n", "{} {}\n"),
        ("from,to\n", "{}7,{}7\n"),
        ("", "0{}\t{}\n"),
    ],
)
def test_plain_pairs_are_read_as_they_are_line_by_line(header, line):
    draws = random.Random(1)
    text = header + "".join(line.format(*draws.choices(range(1, 60), k=2)) for _ in range(300))
    quick, quick_warnings = parse_with_warnings(text)
    slow, slow_warnings = parse_with_warnings(text + "# not a pair\n")
    assert (quick.checksum, quick.labels) == (slow.checksum, slow.labels)
    assert quick_warnings == slow_warnings


def test_a_name_or_a_format_settles_an_ambiguous_file():
    square = b"4 4\n2 4\n1 3\n2 4\n1 3\n"
    assert parse_graph(square, "g.graph").edges == parse_graph(square, "g", "metis").edges == 4
    assert parse_with_warnings(square.decode(), "g.graph", "edgelist")[0].edges == 2
    assert parse_graph(b"4 2\n1 2\n2 3\n", "g.edges").edges == 3


@pytest.mark.parametrize("vertices", [0, 3])
@pytest.mark.parametrize(
    ("name", "text"), [("g", "p ds {0} 0"), ("g.graph", "{0} 0\n"), ("g.mtx", "{0} {0} 0")]
)
def test_a_graph_without_edges(name, text, vertices):
    graph = parse_graph(text.format(vertices).encode(), name)
    assert (graph.vertices, graph.edges) == (vertices, 0)


@pytest.mark.parametrize(
    ("symmetry", "values"),
    [("general", "001000100"), ("symmetric", "001000"), ("skew-symmetric", "010")],
)
def test_matrix_market_arrays(symmetry, values):
    text = f"%%MatrixMarket matrix array real {symmetry}\n3 3\n" + "\n".join(values)
    assert labelled_edges(parse_graph(text.encode(), "g")) == unordered([(1, 3)])


@pytest.mark.parametrize("vertices", [0, 1, 2, 7, 13, 62, 63, 100])
def test_what_networkx_writes_is_read(vertices):
    original = nx.gnp_random_graph(vertices, 0.4, seed=vertices)
    named = nx.relabel_nodes(original, lambda vertex: f'Zoë <"{vertex}">')
    files = [
        (original, nx.to_graph6_bytes(original)),
        (original, nx.to_graph6_bytes(original, header=False)),
        (named, "\n".join(nx.generate_gml(named)).encode()),
        (named, "\n".join(nx.generate_graphml(named)).encode()),
    ]
    for source, data in files:
        graph = parse_graph(data, "nameless")
        assert list(graph.labels) == list(source)
        assert labelled_edges(graph) == unordered(source.edges)


def test_gml_with_repeated_labels_goes_by_ids():
    text = b'graph [ node [ id 7 label "a" ] node [ id 9 label "a" ] edge [ source 7 target 9 ] ]'
    assert list(parse_graph(text, "g").labels) == [7, 9]


def test_legacy_code_pages():
    with pytest.warns(InputWarning, match="notes: line 2.*Windows-1252"):
        assert decode_text(b"a\r\nzo\xeb \x80 \x81 zo\xc3\xab", "notes") == "a\nzoë € \x81 zoë"
    declared = '<?xml version="1.0" encoding="ISO-8859-2"?><graphml><graph><node id="Łódź"/>'
    assert parse_graph(f"{declared}</graph></graphml>".encode("iso-8859-2"), "g").labels == (
        "Łódź",
    )
