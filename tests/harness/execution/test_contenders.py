"""Users' own representations in Python, and the shipped examples."""

import os
import subprocess
import sys

import pytest
from numba import typeof
from oracles import optimum, random_edges
from racing import measure
from running import runs

from hybridbench import InputError
from hybridbench.harness.config.plan import SHIPPED, load_plans
from hybridbench.harness.model.jobs import Contender, RaceJob, UserFile
from hybridbench.harness.plugins.loading import build_from
from hybridbench.harness.plugins.python_files import module_of
from hybridbench.solvers.compiler.kernel_cache import KernelCache
from hybridbench.solvers.core.descriptions import Needs
from hybridbench.solvers.core.graph import simple_graph
from hybridbench.solvers.paper import walk

pytestmark = pytest.mark.slow

EXAMPLES = SHIPPED / "examples"
TWIN_LISTS = (EXAMPLES / "twin_lists.py").read_text()
# The least that supports every search: a whole matrix for each mark.
COPIES = """
from typing import NamedTuple
import numpy as np
from hybridbench import representation as api

class Copies(NamedTuple):
    matrix: np.ndarray  # the diagonal says which vertices are active
    degree: np.ndarray
    listed: np.ndarray
    level: np.ndarray

def build(graph, needs):
    n = graph.vertices
    matrix = np.tile(np.eye(n, dtype=np.uint8), (needs.marks + 1, 1, 1))
    for u, v in graph.pairs:
        matrix[0, u, v] = matrix[0, v, u] = 1
    return Copies(matrix, api.vertex_vector(n), api.vertex_vector(n), np.zeros(1, dtype=int))

@api.inline
def listing(cells, skipped, buffer):
    count = 0
    for v in range(len(cells)):
        if cells[v] and v != skipped:
            buffer[count] = v
            count += 1
    return buffer[:count]

@api.inline
def put(g, u, v, value):
    g.matrix[g.level[0], u, v] = g.matrix[g.level[0], v, u] = value
    api.degrees(g)

@api.active.register(Copies)
def active(g):
    for v in range(g.matrix.shape[1]):
        g.listed[v] = g.matrix[g.level[0], v, v]
    return listing(g.listed[: g.matrix.shape[1]], -1, g.listed)

@api.degrees.register(Copies)
def degrees(g):
    for v in range(g.matrix.shape[1]):
        g.degree[v] = g.matrix[g.level[0], v].sum() - g.matrix[g.level[0], v, v]
    return g.degree

@api.mark.register(Copies)
def mark(g):
    g.level[0] += 1
    for u in range(g.matrix.shape[1]):
        for v in range(g.matrix.shape[1]):
            g.matrix[g.level[0], u, v] = g.matrix[g.level[0] - 1, u, v]

@api.undo.register(Copies)
def undo(g):
    g.level[0] -= 1

@api.delete_vertex.register(Copies)
def delete_vertex(g, v):
    for u in range(g.matrix.shape[1]):
        put(g, u, v, 0)

@api.contract.register(Copies)
def contract(g, u, v, buffer):
    for w in api.neighbors(g, v, buffer):
        put(g, u, w, 1)
    api.delete_vertex(g, v)

api.neighbors.register(Copies)(lambda g, v, buffer: listing(g.matrix[g.level[0], v], v, buffer))
api.adjacent.register(Copies)(lambda g, u, v: g.matrix[g.level[0], u, v] == 1)
api.delete_edge.register(Copies)(lambda g, u, v: put(g, u, v, 0))
api.add_edge.register(Copies)(lambda g, u, v: put(g, u, v, 1))
"""


def test_the_shipped_examples_run(cli, tmp_path):
    pytest.importorskip("ortools")
    names = sorted(path.stem for path in EXAMPLES.glob("*.yaml"))
    cli("run", *names, "--profile", "smoke")
    lines = runs(tmp_path / "results")
    assert sorted({line["experiment"] for line in lines}) == names
    assert {line["size"] for line in lines if line["graph"] == "friends.edges"} == {"2"}
    # Whether it ends within the profile's limit depends on the machine.
    own = [line for line in lines if line["experiment"] == "own-representation"]
    assert [line["representation"] for line in own] == ["al", "hybrid", "twin_lists"]
    ((nodes, _),) = {(int(line["nodes"]), line["hash"]) for line in own}
    assert 0 < nodes <= 211_835
    assert all(load_plans([name], "full")[1].jobs for name in names)


@pytest.mark.parametrize(
    ("source", "problem", "algorithm", "n"),
    [(TWIN_LISTS, "ds", "paper", 14), (COPIES, "vc", "fold", 14), (COPIES, "ce", "paper", 7)],
    ids=["ds", "fold", "ce"],
)
def test_a_users_representation_walks_the_same_tree(source, problem, algorithm, n):
    edges = random_edges(n, 0.3, 1)
    contenders = (
        Contender("own", algorithm, "own", UserFile("own.py", source)),
        Contender("hybrid", algorithm, "hybrid"),
    )
    outcomes = measure(RaceJob(problem, simple_graph(n, edges), None, contenders)).outcomes
    assert outcomes["own"].size == optimum(problem, n, edges)
    assert outcomes["own"].digest == outcomes["hybrid"].digest


def test_check_passes_a_right_representation(cli):
    lines = cli("check", EXAMPLES / "twin_lists.py").stdout.splitlines()
    assert "passed" in lines[0] and "lack of contract" in lines[1]


def test_check_prints_the_shortest_failing_sequence(cli, write):
    write("wrong.py", COPIES.replace("put(g, u, w, 1)", "put(g, u, u, 1)"))
    done = cli("check", "wrong.py", status=1)
    assert "Vertex Cover, Dominating Set, Maximal Cliques: passed" in done.stdout
    _, build, only_step, fault = done.stderr.splitlines()
    assert "3 vertices" in build and "contract(" in only_step and "should have" in fault


def test_check_names_the_line_that_does_not_compile(cli, write):
    write("wrong.py", TWIN_LISTS.replace("graph.level[0] -= 1", "graph.levle[0] -= 1"))
    errors = cli("check", "wrong.py", status=2).stderr
    assert f"wrong.py, line {len(TWIN_LISTS.splitlines())}:" in errors and "levle" in errors


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (TWIN_LISTS, "lacks operations that this search needs: delete_edge, add_edge"),
        ("x = (", "own.py, line 1: SyntaxError"),
        ("x = 1", "must define a function build"),
        ("def build(graph, needs):\n    return 1 / 0", "own.py, line 2: ZeroDivisionError"),
    ],
    ids=["incomplete", "syntax", "no build", "raises"],
)
def test_a_faulty_file_is_refused_before_anything_runs(write, source, message):
    write("own.py", source)
    with pytest.raises(InputError, match=message):
        load_plans(
            [write("c.yaml", "problem: ce\ngraphs: ce-rgraph1\ncontenders: own.py")], "quick"
        )


def test_a_row_that_crashes_fails_alone(cli, write, tmp_path):
    crash = "    n = graph.vertices\n    if n == 13:\n        __import__('os').kill(0, 11)\n"
    write("own.py", TWIN_LISTS.replace("    n = graph.vertices\n", crash))
    write(
        "c.yaml",
        "problem: vc\ncontenders: own.py\ngraphs: {generate: gnm, vertices: [13, 14], edges: 9}",
    )
    assert (
        "crashed: it was ended by signal 11"
        in cli("run", "c.yaml", "--profile", "smoke", status=1).stderr
    )
    assert [line["status"] for line in runs(tmp_path / "results")] == ["failed", "optimal"]


SOLVE = """
import sys, hybridbench
from hybridbench.solvers.paper import walk
graph = hybridbench.load_graph("120-cell-300")
result = hybridbench.solve("vc", graph, 150, representation=sys.argv[1])
print("loaded" if walk.advance.stats.cache_hits else "compiled", result.status)
"""


def solve_with(path, **environment):
    environment = {**os.environ, "HYBRIDBENCH_CACHE": str(path.parent / "cache"), **environment}
    done = subprocess.run([sys.executable, "-c", SOLVE, path], env=environment, capture_output=True)
    return done.stdout.decode().split() or done.stderr.decode()


def test_a_files_kernels_are_kept_until_it_changes(write):
    path = write("Own.py", TWIN_LISTS)
    assert [solve_with(path), solve_with(path)] == [["compiled", "no"], ["loaded", "no"]]
    write("Own.py", TWIN_LISTS.replace("graph.level[0] -= 1", "graph.levle[0] -= 1"))
    assert f"InputError: Own.py, line {len(TWIN_LISTS.splitlines())}" in solve_with(path)


def test_no_kernel_is_kept_that_code_from_elsewhere_could_outdate(tmp_path, monkeypatch):
    def key(extra):
        module_of.cache_clear()
        built = module_of(UserFile("own.py", TWIN_LISTS + extra)).build(
            simple_graph(2, []), Needs(1)
        )
        return KernelCache(walk.rewind.py_func)._path((typeof(built),))

    assert key("") == key("") is not None
    assert key("import colorsys") is key("from os import sep") is key("exec('1')") is None
    reads = f"SIZE = int(open({str(tmp_path / 'size')!r}).read())"
    keys = []
    for size in "121":
        (tmp_path / "size").write_text(size)
        keys.append(key(reads))
    assert keys[0] == keys[2] != keys[1]


def test_two_versions_of_one_file_each_run_their_own_code():
    """Numba would take their classes, which have the same name and fields, for one."""
    graph, needs = simple_graph(2, [(0, 1)]), Needs(2)
    other = TWIN_LISTS.replace("graph.level[0] += 1", "graph.level[0] += 2")
    both = [build_from(UserFile("own.py", text), graph, needs) for text in (TWIN_LISTS, other)]
    for built in both:
        walk.rewind(built, 0)
    assert [built.level[0] for built in both] == [1, 2]


def test_a_file_finds_what_lies_beside_it_and_changes_with_what_it_depends_on(write):
    def identity(content):
        write("study/libmine.so", content)
        return load_plans([config], "quick")[1].experiment.columns[0].id

    write("study/own.py", f"{TWIN_LISTS}open(__file__.replace('own.py', 'libmine.so')).close()")
    entry = "{file: own.py, depends: libmine.so}"
    config = write("study/c.yaml", f"problem: vc\ngraphs: p_hat300-1\ncontenders: [{entry}]")
    assert identity("first") == identity("first") != identity("second")
