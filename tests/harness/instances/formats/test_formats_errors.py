"""Bad and oversized files get an input error with the file, the place and the cause."""

import bz2
import gzip
import io
import lzma
import struct
import tracemalloc
import zipfile
from xml.parsers import expat

import pytest
from graph_files import DECLARED, LISTS
from hypothesis import given, settings
from hypothesis import strategies as st

from hybridbench.harness.instances.formats import (
    FORMATS,
    gml,
    graphml,
    ids,
    parse_graph,
    read_graph,
    text_lines,
    unpacking,
)
from hybridbench.solvers.core import graph as graph_module
from hybridbench.solvers.core.errors import InputError, RunError

pytestmark = pytest.mark.filterwarnings(
    "error", "ignore::hybridbench.solvers.core.errors.InputWarning"
)

TRIANGLE = b"11\np edge 3 3\n\x00\x80\xc0"
GRAPHML = b"<graphml><graph>\n%s</graph></graphml>"


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("g", b" \n", "empty"),
        ("g", b"# a comment\n", "no edges"),
        ("g", b"source,target\n", "no edges"),
        ("g", b"p edge 3 1\n\ne 1 4", "line 3: vertex 4 is out of range"),
        ("g", b"p td 3 1\n0 1", "line 2: vertex 0 is out of range.*from 1"),
        ("g", b"p edge 3 1\ne 1 x", "line 2: 'x' is not a vertex number"),
        ("g", b"p edge 3 1\ne 1", "line 2: expected an edge"),
        ("g", b"p edge 3 1\ne 1 2\np edge 3 1", "line 3: expected an edge"),
        ("g", b"p edge -3 1", "line 1: expected `p edge"),
        ("g", b"p cnf 3 1\n1 2 0", "line 1: the problem 'cnf'"),
        ("g", b"e 1 2\ne 2 3", "line 1: an edge comes before the header"),
        ("g", TRIANGLE[:-1], "byte 16: the file is cut in the row of vertex 3"),
        ("g.clq.b", TRIANGLE[:6], "byte 6: the file is cut within its preamble"),
        ("g", TRIANGLE + b"\x01", "byte 17: data follows"),
        ("g", TRIANGLE[:-1] + b"\xc1", "byte 16: .* out of range"),
        ("g.graph", b"3 2\n2\n1 3\n", "line 3: vertex 2 lists 3, but 3 does not list 2"),
        ("g.graph", b"2 1\n2\n1\n1", "line 4: there are more lines"),
        ("g.graph", b"2 1\n3\n1", "line 2: vertex 3 is out of range"),
        ("g.graph", b"2 1 1\n2\n1 5", "line 2: a weight"),
        ("g.mtx", b"3 4 1\n1 2", "line 1: .* square"),
        ("g.mtx", b"3 3 1\n1 4", "line 2: vertex 4 is out of range"),
        (
            "g",
            b"%%MatrixMarket matrix array real general\n2 2\n0\n1",
            "cut before row 1 of column 2",
        ),
        ("g", b"4 4\n2 4\n1 3\n2 4\n1 3", "line 1: .*ambiguous.*--format metis"),
        ("g", b"4 2\n1 2\n2 3", "line 1: .*ambiguous.*--format edgelist"),
        ("g", b"1 2\n2 3\n3", "line 3: an edge needs two ends"),
        ("g", b"1,2,5\n2,,5\n3,4,5", "line 2: an end of the edge is empty"),
        ("g", b"Rome Oslo\nNew York Rome", "line 2: cannot tell the two ends"),
        ("g", b"Rome Oslo 1\nNew York Rome", "line 2: cannot tell the two ends"),
        ("g", b"from,to\nDoe, Jo,Roe", "line 2: cannot tell the two ends"),
        ("g", b"this is not a graph", "line 1: cannot tell the two ends"),
        ("g", b"id,a,b\n7,1,2\n8,2,3", "line 2: cannot tell the two ends"),
        ("g", b"from,to\na,b\nfrom,to\nb,c", "line 3: 'from' is both a heading and a vertex"),
        ("g", b'a,b\nb,"c\nc,d\nd,"e"', "line 2: a quotation mark"),
        ("g", b"target,weight\nana,1\nben,2", "line 2: cannot tell the two ends"),
        ("g", b"1,2\n#REF!,3", "line 2: '#REF!' is a spreadsheet's error"),
        ("g", b"a,b\n\x1b[32ma,c", "line 2: .* control character"),
        ("g", b"a b 1 {}\nNew York b {}", "line 2: cannot tell the two ends"),
        ("g", b"1 2 3 4 5\n2 3", "line 1: cannot tell the two ends"),
        ("g", b"1 2\n2 3\n3: 1", "line 3: '3:' stands where a vertex should"),
        ("g", b"source,target\n1,2\n3", "line 3: an edge needs two ends"),
        ("g", b"#a,#b\nc,#a", "line 2: '#a' is a vertex"),
        ("g", b"(1, 2)\n(2, 3)", "line 1: .* open bracket"),
        ("g", b"0 1 1\n1 0 1\n1 1 0\n0 0 1", "adjacency matrix"),
        ("g", b"[[1, 2], [2, 3]]", "JSON"),
        ("g", b"digraph G {\na -> b\n}", "DOT"),
        ("g", b"1 2\n2\x003", "line 2: there is a NUL"),
        ("g", "1 2\n".encode("utf-16")[:-1], "byte 8: the UTF-16LE text is cut"),
        ("g", gzip.compress(b"1 2\n", mtime=0)[:-3], "gzip data is cut"),
        ("g", bz2.compress(b"1 2\n")[:-3], "bzip2 data is cut"),
        ("g", lzma.compress(b"1 2\n")[:-3], "xz data is cut"),
        ("g", b"PK\x03\x04", "zip archive"),
        ("g", b"Bw\nBw\n", "more than one graph"),
        ("g.g6", b"I??", "cut or damaged"),
        ("g", b"graph [ node [ id 1 ]", "not valid GML.*EOF"),
        ("g", b"graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "undefined target 2"),
        ("g", b"<html></html>", "not GraphML"),
        ("g", GRAPHML % b"<node id='a'>", "line 2: bad XML"),
        ("g", GRAPHML % b"<node id='a'/><edge source='a' target='b'/>", "line 2: .*'b'"),
        ("g", GRAPHML % b"<node id='a'><graph/></node>", "line 2: .*nested graph"),
        ("g", b'<!DOCTYPE g [<!ENTITY a "aa">]>' + GRAPHML % b"&a;", "line 1: XML entities"),
        ("g", b"p edge 2000001 0", "line 1: 2,000,001 vertices are more than the limit"),
        ("g", b"p edge 9000 20000001", "line 1: 20,000,001 edges are more than the limit"),
        ("g", b"18\np edge 99999999 0\n", "vertices are more than the limit"),
        ("g.graph", b"99999999999 0", "vertices are more than the limit"),
        ("g.mtx", b"9999999 9999999 0", "vertices are more than the limit"),
        ("g.g6", b"~~~~~~~~", "vertices are more than the limit"),
    ],
)
def test_the_message_names_the_file_the_place_and_the_cause(name, data, message):
    with pytest.raises(InputError, match=f"^{name}: .*{message}"):
        parse_graph(data, name)


@pytest.mark.parametrize(
    ("frame", "vertex"),
    [
        ("{}", "v{} v0\n"),
        ("{}", "{} 0\n"),
        ("<graphml><graph>{}</graph></graphml>", "<node id='{}'/>"),
    ],
)
def test_the_limit_on_vertices_is_exact(frame, vertex, monkeypatch):
    for module in (ids, graphml):
        monkeypatch.setattr(module, "MAX_VERTICES", 50)

    def text(count):
        return frame.format("".join(map(vertex.format, range(count)))).encode()

    assert parse_graph(text(50), "g").vertices == 50
    with pytest.raises(InputError, match="more vertices than the limit"):
        parse_graph(text(51), "g")


@pytest.mark.parametrize(
    ("module", "limit", "fitting", "data"),
    [
        (text_lines, "MAX_EDGES", 3, b"p td 3 1\n1 2\n1 3\n2 3\n"),
        (text_lines, "MAX_EDGES", 3, b"from,to\n1,2\n1,3\n2,3"),
        (text_lines, "MAX_LINE_LENGTH", 4, b"1 2\n2 10\n1 10\n"),
        (graph_module, "MAX_EDGES", 3, b"11\np edge 3 0\n\x00\x80\xc0"),
        (graph_module, "MAX_EDGES", 3, b"Bw"),
        (unpacking, "MAX_BYTES", 2, b"Bw"),
        (gml, "MAX_CHARACTERS", len(DECLARED["g.gml"]), DECLARED["g.gml"].encode()),
    ],
)
def test_the_other_limits_are_exact(monkeypatch, module, limit, fitting, data):
    monkeypatch.setattr(module, limit, fitting)
    assert parse_graph(data, "g").edges == 3
    monkeypatch.setattr(module, limit, fitting - 1)
    with pytest.raises(InputError, match="limit"):
        parse_graph(data, "g")


def test_a_bomb_is_refused_without_being_held():
    bomb = gzip.compress(b"1 2\n" * (1 << 18)) * 600
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="unpacked size is past the limit"):
            parse_graph(bomb, "g")
        assert tracemalloc.get_traced_memory()[1] < unpacking.MAX_BYTES / 3
    finally:
        tracemalloc.stop()


def zipped(content, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method, compresslevel=1) as archive:
        archive.writestr("g.txt", content)
    return data.getvalue()


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_a_zip_that_declares_a_false_size_is_refused_without_being_held(method):
    assert parse_graph(zipped(b"1 2\n" * 999, method), "g").edges == 1
    size = 24 << 20
    data = zipped(b"\n" * size, method).replace(struct.pack("<I", size), struct.pack("<I", 9))
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=r"^g: .*(the 9 bytes that it declares|Bad CRC)"):
            parse_graph(data, "g")
        assert tracemalloc.get_traced_memory()[1] < size / 2
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("data", "starved"),
    [
        (gzip.compress(b"1 2", mtime=0), "gzip.GzipFile.read"),
        (bz2.compress(b"1 2"), "bz2.BZ2File.read"),
        (lzma.compress(b"1 2"), "lzma.LZMAFile.read"),
        (zipped(b"1 2"), "zipfile.ZipExtFile.read"),
        (DECLARED["g.gml"].encode(), "networkx.parse_gml"),
        (b"1 2", "numpy.fromstring"),
        (b"1 2", "pathlib.Path.open"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_lack_of_memory_is_not_called_damage(tmp_path, monkeypatch, data, starved):
    def starve(*_arguments, **_options):
        raise MemoryError

    (tmp_path / "g").write_bytes(data)
    with monkeypatch.context() as patch, pytest.raises(RunError, match="g: there is not enough"):
        patch.setattr(starved, starve)
        read_graph(tmp_path / "g")


def test_nor_is_it_called_bad_xml(monkeypatch):
    def starve(*_arguments):
        error = expat.ExpatError()
        error.code, error.lineno = expat.errors.codes[expat.errors.XML_ERROR_NO_MEMORY], 1
        raise error

    monkeypatch.setattr(graphml._Reader, "_start", starve)
    with pytest.raises(RunError, match="g: there is not enough memory"):
        parse_graph(GRAPHML % b"", "g")


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_content_that_is_measured_first_is_read_whole(monkeypatch, compress):
    monkeypatch.setattr(unpacking, "UNPACKED_ON_TRUST_BYTES", 5)
    assert unpacking.unpack(compress(b"1 2\n2 3\n3 4\n"), "g")[0] == b"1 2\n2 3\n3 4\n"


def test_an_absent_file_and_an_unknown_format(tmp_path):
    with pytest.raises(InputError, match="absent: cannot be read"):
        read_graph(tmp_path / "absent")
    with pytest.raises(InputError, match="'excel' is none of"):
        parse_graph(b"1 2", "g", "excel")


VALID = [text.encode() for text in (*DECLARED.values(), *LISTS.values())]
VALID += [TRIANGLE, b"DQc\n", b'a "b c" 1\n"b c" d 2\n', b"3 2 11\n1 2 1\n1 1 1 3 1\n1 2 1\n"]
VALID += [b"%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n", b"3 2\n0 1\n1 2\n"]
VALID += [
    b",a,b\na,0,1\nb,1,0\n",
    b"1: 2\n2: 1\n",
    b":DaYn",
    b"% bip x\n% 1 2 2\n1 2\n",
    b"3\n1 2 3\n",
]
VALID += [b'*Vertices 2\n1 "a"\n*Edges\n1 2\n*Matrix\n0 1\n1 0', b"0 1 2\n1 2 3\n3 0 1\n2 1 1\n"]
PIECES = st.binary(max_size=3) | st.sampled_from(
    [
        *(character.encode() for character in '\n\r\t ,;"#%[]{}<>-.0139pec~²٣\x85\u2028'),
        *(b"9" * 5000, b"1e99", b"nan", b"16384", b"source", b" -> ", b"\xff\xfe"),
    ]
)


@st.composite
def mutated_files(draw):
    data = draw(st.sampled_from(VALID))
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        stop = start + draw(st.sampled_from([0, 0, 1, 2, 8, 1000]))
        data = data[:start] + draw(PIECES) + data[stop:]
    return data


@settings(max_examples=1500, derandomize=True, deadline=None, database=None)
@given(
    data=mutated_files() | st.binary() | st.lists(PIECES, max_size=30).map(b"".join),
    name=st.sampled_from(["g", "g.csv", "g.b", "g.g6", "g.sif", *DECLARED]),
    file_format=st.none() | st.sampled_from(FORMATS),
    columns=st.sampled_from([None, None, None, "1,2", "3,1", "a,b"]),
)
def test_any_bytes_give_a_graph_or_an_input_error(data, name, file_format, columns):
    try:
        graph = parse_graph(data, name, file_format, columns)
    except InputError as error:
        assert str(error).startswith(f"{name}: ")
        assert str(error).isprintable()
    else:
        assert len(set(graph.labels)) == graph.vertices
        assert {type(label) for label in graph.labels} in (set(), {int}, {str})
        assert all(0 <= u < v < graph.vertices for u, v in graph.pairs.tolist())
