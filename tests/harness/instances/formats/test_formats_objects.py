"""Graphs from Python objects, and back into files."""

import csv
import io
import json

import networkx as nx
import numpy as np
import pytest
from graph_files import labelled_edges, unordered
from hypothesis import given, settings
from hypothesis import strategies as st

from hybridbench.harness.instances.formats import (
    pace_text,
    parse_graph,
    read_graph,
    write_graph,
    writing,
)
from hybridbench.harness.instances.formats.python_graphs import (
    from_edges,
    from_networkx,
    from_numpy,
)
from hybridbench.solvers.core.errors import InputError, InputWarning

pytestmark = pytest.mark.filterwarnings("error")


def test_edges_keep_their_labels():
    pairs = [("a", (0, 1)), ((0, 1), None), (None, 7)]
    graph = from_edges(iter([*pairs, (7, None)]))
    assert list(graph.labels) == ["a", (0, 1), None, 7]
    assert labelled_edges(graph) == unordered(pairs)


@pytest.mark.parametrize("edges", [np.array([[10, 2], [2, 1]]), [(np.int8(10), 2), [2, 1]]])
def test_integer_labels_ascend_and_are_plain(edges):
    graph = from_edges(edges)
    assert json.dumps(list(graph.labels)) == "[1, 2, 10]"
    assert graph.pairs.tolist() == [[0, 1], [1, 2]]


def test_given_vertices_are_kept():
    assert list(from_edges([(0, 2)], 4).labels) == [0, 1, 2, 3]
    assert list(from_edges([("b", "a")], iter("abc")).labels) == ["a", "b", "c"]
    assert from_edges([]).vertices == 0


def test_networkx_and_numpy_agree():
    original = nx.gnp_random_graph(30, 0.05, seed=1, directed=True)
    for graph in (from_networkx(original), from_numpy(nx.to_numpy_array(original))):
        assert list(graph.labels) == list(range(30))
        assert labelled_edges(graph) == unordered(original.edges)


@pytest.mark.parametrize(
    "convert",
    [
        lambda: from_edges([(0, 1, 2.5), (1, 1)]),
        lambda: from_numpy([[0, 2.5], [0, 1]]),
        lambda: from_networkx(nx.MultiGraph([(0, 1, {"weight": 2}), (0, 1), (1, 1)])),
    ],
)
def test_loops_and_weights_get_a_warning_each(convert):
    with pytest.warns(InputWarning) as caught:
        assert convert().pairs.tolist() == [[0, 1]]
    assert [str(warning.message).split(": ")[1][:7] for warning in caught] == ["dropped", "ignored"]


@pytest.mark.parametrize(
    ("convert", "arguments", "cause"),
    [
        (from_edges, ([(1, 2), "ab"],), "item 1: expected a pair"),
        (from_edges, ([(1,)],), "item 0: expected a pair"),
        (from_edges, ([1, 2],), "item 0"),
        (from_edges, ([([1], 2)],), "unhashable"),
        (from_edges, ([(float("nan"), 2)],), "NaN"),
        (from_edges, ([(1, 3)], 3), "3 is not among the 3 vertices"),
        (from_edges, ([], -1), "-1 vertices"),
        (from_edges, ([], 2.5), "a count or hashable labels"),
        (from_edges, ([], 10**12), "limit"),
        (from_edges, ([], range(10**12)), "limit"),
        (from_edges, (None,), "expected pairs"),
        (from_numpy, (np.zeros((3, 2)),), "square"),
        (from_numpy, ([[0, 1], [0]],), "differ in length"),
        (from_numpy, ([["a"]],), "real numbers"),
        (from_numpy, ([[0, np.nan], [0, 0]],), "row 0, column 1 is NaN"),
        (from_numpy, (np.broadcast_to(0, (2_000_001, 2_000_001)),), "limit"),
        (from_networkx, ([(1, 2)],), "this is a list"),
    ],
)
def test_wrong_objects_are_input_errors(convert, arguments, cause):
    with pytest.raises(InputError, match=cause):
        convert(*arguments)


def test_the_written_text(tmp_path):
    graph = from_edges([(2, 1), (2, 3)], range(1, 5))
    write_graph(graph, tmp_path / "g.CLQ")
    write_graph(graph, tmp_path / "g.gr", problem="ce")
    assert (tmp_path / "g.CLQ").read_text() == "p edge 4 2\ne 1 2\ne 2 3\n"
    assert (tmp_path / "g.gr").read_text() == "p cep 4 2\n1 2\n2 3\n"
    assert pace_text(graph, "vc") == "p td 4 2\n1 2\n2 3\n"
    assert pace_text(from_edges([]), "ds") == "p ds 0 0\n"


@pytest.mark.parametrize("name", ["g.clq", "g.gr"])
def test_labels_are_kept_in_comments_that_cannot_become_edges(tmp_path, name):
    labels = ["a\ne 1 3", "zoë\u2028\r1 3", 0]
    graph = from_edges([labels[:2]], labels)
    write_graph(graph, tmp_path / name)
    lines = (tmp_path / name).read_text().splitlines()
    assert [json.loads(line.split(" ", 3)[3]) for line in lines[:-2]] == labels
    assert read_graph(tmp_path / name).checksum == graph.checksum


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def interrupted(*arguments):
        yield "p edge"
        raise KeyboardInterrupt

    monkeypatch.setattr(writing, "_blocks", interrupted)
    (tmp_path / "g.clq").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_graph(from_edges([]), tmp_path / "g.clq")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("name", "problem", "cause"),
    [("g.txt", "vc", "must end in"), ("no/g.gr", "vc", "cannot be written"), ("g.gr", "x", "'x'")],
)
def test_a_wrong_target_is_an_input_error(tmp_path, name, problem, cause):
    with pytest.raises(InputError, match=cause):
        write_graph(from_edges([]), tmp_path / name, problem)


NAMES = st.text('ab1 ,;|"é', min_size=1, max_size=4).map(lambda name: f"x{name}".strip())


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(
    pairs=st.lists(st.lists(NAMES, min_size=2, max_size=2, unique=True), min_size=1, max_size=8),
    separator=st.sampled_from(",;\t"),
    quoting=st.sampled_from([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]),
)
def test_any_names_survive_a_spreadsheet(pairs, separator, quoting):
    file = io.StringIO()
    csv.writer(file, delimiter=separator, quoting=quoting).writerows([("from", "to"), *pairs])
    assert labelled_edges(parse_graph(file.getvalue().encode(), "g.csv")) == unordered(pairs)
