"""Users' own representations and external solvers, and the shipped examples."""

import sys
from contextlib import suppress

import psutil
import pytest
from oracles import optimum, random_edges
from racing import measure
from running import descendants, is_gone, runs, start, wait_until

from hybridbench import InputError, RunError
from hybridbench.harness.config.plan import SHIPPED, load_plans
from hybridbench.harness.measurement.external import run_external
from hybridbench.harness.model.jobs import Contender, RaceJob
from hybridbench.harness.model.limits import Limits
from hybridbench.solvers.core.graph import simple_graph

pytestmark = pytest.mark.slow

EXAMPLES = SHIPPED / "examples"
TWIN_LISTS = (EXAMPLES / "twin_lists.py").read_text()
PATH = simple_graph(3, [(0, 1), (1, 2)])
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
    assert {line["representation"] for line in lines if line["nodes"] == "211835"} >= {"twin_lists"}
    assert all(load_plans([name], "full")[1].jobs for name in names)


@pytest.mark.parametrize(
    ("source", "problem", "algorithm", "n"),
    [(TWIN_LISTS, "ds", "paper", 14), (COPIES, "vc", "fold", 14), (COPIES, "ce", "paper", 7)],
    ids=["ds", "fold", "ce"],
)
def test_a_users_representation_walks_the_same_tree(source, problem, algorithm, n):
    edges = random_edges(n, 0.3, 1)
    contenders = (
        Contender("own", algorithm, "own", source),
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


def external(script, problem="vc", k=None, seconds=None, *arguments):
    contender = Contender("mine", "external", command=(sys.executable, "-c", script, *arguments))
    return run_external(
        RaceJob(problem, PATH, k, (contender,), limits=Limits(seconds)), contender, lambda: None
    )


@pytest.mark.parametrize(
    ("problem", "header", "output"),
    [("vc", "td", "s vc 3 1\\n2"), ("ds", "ds", "c hi\\n1\\n2"), ("ce", "cep", "1 3")],
)
def test_an_external_solver_speaks_pace(problem, header, output):
    script = f"assert open(0).read() == 'p {header} 3 2\\n1 2\\n2 3\\n'; print('{output}')"
    assert [external(script, problem, k).status for k in (None, 1, 0)] == ["optimal", "yes", "no"]


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("print(1)", r"mine: its solution is wrong: the edge \(2, 3\) is not covered"),
        ("print(9)", "does not have"),
        ("print('s vc 3 2\\n2')", "announces 2 vertices and lists 1"),
        ("print('done!')", "line 1 of its output should be one vertex"),
        ("import sys; sys.exit(sys.argv[1])", r"status 1; its last message was '\$HOME; true'"),
    ],
)
def test_an_external_solver_is_not_trusted_and_gets_no_shell(script, message):
    with pytest.raises(RunError, match=message):
        external(script, "vc", None, None, "$HOME; true")


FORKS = """
import os, sys, time
if pid := os.fork():
    open(sys.argv[1], "w").write(str(pid))
    {}
else:
    time.sleep(600)
"""


@pytest.mark.parametrize(
    ("then", "seconds", "status"), [("print(2)", None, "optimal"), ("time.sleep(600)", 3, "limit")]
)
def test_an_external_solvers_children_end_with_it(tmp_path, then, seconds, status):
    assert external(FORKS.format(then), "vc", None, seconds, str(tmp_path / "pid")).status == status
    with suppress(psutil.NoSuchProcess):
        child = psutil.Process(int((tmp_path / "pid").read_text()))
        wait_until(lambda: is_gone(child), 20)


def test_an_external_solver_does_not_outlive_a_killed_run(write, tmp_path):
    write("slow.py", FORKS.format("time.sleep(600)"))
    write(
        "c.yaml",
        "problem: vc\ngraphs: p_hat300-1\nlimits: {time: {smoke: 1h}}\n"
        "contenders: [{command: ['{python}', slow.py, pid]}]",
    )
    run = start(tmp_path, "run", "c.yaml", "--profile", "smoke")
    wait_until((tmp_path / "pid").exists)
    children = descendants(run)
    run.kill()
    run.communicate()
    assert len(children) == 4 and wait_until(lambda: all(map(is_gone, children)), 20)


def test_an_external_solvers_peak_memory_is_recorded():
    assert 200e6 < external("held = b'x' * 200_000_000; print(2)").memory_bytes < 300e6
