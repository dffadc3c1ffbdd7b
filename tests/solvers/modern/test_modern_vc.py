"""The modern Vertex Cover search as a whole, against independent solvers."""

import random

import networkx as nx
import pytest
from oracles import is_solution, optimum, random_edges
from searches import outcome, through_a_file
from shared_data import answers, needs_shared

from hybridbench.solvers.core.graph import simple_graph
from hybridbench.solvers.problems.vc.modern import dense
from hybridbench.solvers.problems.vc.modern.dense import DenseSearch


@pytest.fixture(params=["all tasks", "proof", "ladder"])
def tasks(request, monkeypatch):
    """A tree on its own starts from the empty set, so no local search can hide its faults."""
    if request.param != "all tasks":
        monkeypatch.setattr(dense, "SHARES", ((request.param, 1),))


def solve(n, edges, k, best, chunk=40):
    search = DenseSearch(simple_graph(n, edges), k)
    while not search.finished:
        assert search.lower_bound <= best
        before = search.nodes
        search.advance(chunk)
        assert search.finished or search.nodes == before + chunk
    assert search.lower_bound <= best
    return search


def check(n, edges, best):
    search = solve(n, edges, None, best)
    assert search.lower_bound == len(search.solution()) == best
    assert is_solution("vc", n, edges, search.solution().tolist())
    cover = solve(n, edges, best, best).solution().tolist()
    assert len(cover) == best
    assert is_solution("vc", n, edges, cover)
    if best:
        search = solve(n, edges, best - 1, best)
        assert search.solution() is None
        assert search.lower_bound == best


def networkx_optimum(n, edges):
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges)
    return n - nx.max_weight_clique(nx.complement(graph), weight=None)[1]


def side_by_side(parts):
    edges, offset = [], 0
    for n, part in parts:
        edges += [(u + offset, v + offset) for u, v in part]
        offset += n
    return offset, edges


def test_agrees_with_brute_force():
    for seed in range(400):
        n = seed % 13
        edges = random_edges(n, random.Random(seed).random(), seed)
        check(n, edges, optimum("vc", n, edges))


@pytest.mark.usefixtures("tasks")
def test_agrees_with_networkx_on_graphs_that_resist_reduction():
    for seed in range(60):
        n = 20 + seed % 20
        edges = random_edges(n, 0.15 + seed % 7 / 10, seed)
        check(n, edges, networkx_optimum(n, edges))


@pytest.mark.usefixtures("tasks")
@pytest.mark.parametrize(
    ("n", "density"), [(63, 0.15), (64, 0.2), (65, 0.3), (127, 0.5), (128, 0.7), (129, 0.45)]
)
def test_agrees_with_networkx_at_word_boundaries(n, density):
    edges = random_edges(n, density, n)
    check(n, edges, networkx_optimum(n, edges))


@pytest.mark.parametrize("n", [64, 127, 128, 129])
@pytest.mark.parametrize("degree", [3, 5])
def test_agrees_with_cp_sat_on_sparse_graphs(n, degree):
    cp_model = pytest.importorskip("ortools.sat.python.cp_model")
    edges = random_edges(n, degree / n, n)
    model = cp_model.CpModel()
    covers = [model.new_bool_var("") for _ in range(n)]
    for u, v in edges:
        model.add_bool_or(covers[u], covers[v])
    model.minimize(sum(covers))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    assert solver.solve(model) == cp_model.OPTIMAL
    check(n, edges, round(solver.objective_value))


@pytest.mark.usefixtures("tasks")
def test_components_add_up():
    parts = [(n, random_edges(n, 0.3, n)) for n in (45, 7, 40, 1, 50, 30)]
    check(*side_by_side(parts), sum(networkx_optimum(*part) for part in parts))


def test_a_generous_k_ends_the_search_early():
    n, edges = 200, random_edges(200, 0.1, 1)
    for k in (175, n, 10**30):
        search = DenseSearch(simple_graph(n, edges), k)
        search.advance(100)
        assert search.finished
        assert len(search.solution()) <= k
        assert is_solution("vc", n, edges, search.solution().tolist())


def test_an_unfinished_search_has_a_cover_and_a_bound_above_the_relaxation():
    n, edges = 400, random_edges(400, 0.03, 1)
    search = DenseSearch(simple_graph(n, edges), None)
    for nodes in (0, 1, 2, 4, 5000):
        search.advance(nodes)
        assert is_solution("vc", n, edges, search.solution().tolist())
    assert n // 2 < search.lower_bound < len(search.solution())


@pytest.mark.parametrize("below_optimum", [None, 0, 1])
def test_chunks_and_snapshots_change_nothing(below_optimum):
    sizes = [(130, 0.1), (80, 0.04), (110, 0.2)]
    graph = simple_graph(*side_by_side([(n, random_edges(n, p, n)) for n, p in sizes]))
    whole = DenseSearch(graph, None)
    whole.advance(10**9)
    k = None if below_optimum is None else whole.lower_bound - below_optimum
    whole = DenseSearch(graph, k)
    whole.advance(10**9)

    generator = random.Random(1)
    search = DenseSearch(graph, k)
    while not search.finished:
        search.advance(generator.randint(1, 1 + search.nodes // 8))
        paused = outcome(search)
        snapshot = through_a_file(search.snapshot())
        search = DenseSearch(graph, k)
        search.restore(snapshot)
        assert outcome(search) == paused
    assert outcome(search) == outcome(whole)


def test_a_search_can_go_back_to_its_own_snapshot():
    search = DenseSearch(simple_graph(150, random_edges(150, 0.1, 1)), None)
    search.advance(500)
    snapshot = search.snapshot()
    outcomes = []
    for _ in range(3):
        search.advance(2000)
        outcomes.append(outcome(search))
        search.restore(snapshot)
    assert search.nodes == 500
    assert outcomes[0] == outcomes[1] == outcomes[2]


@needs_shared
@pytest.mark.parametrize("line", answers("vc"), ids=lambda line: line["file"])
def test_brackets_the_published_optimum(line):
    rows = [row.split() for row in line["path"].read_text().splitlines()]
    edges = [(int(r[-2]) - 1, int(r[-1]) - 1) for r in rows if r and r[0] not in ("c", "p")]
    n = int(line["vertices"])
    search = DenseSearch(simple_graph(n, edges), None)
    search.advance(50_000)
    assert search.lower_bound <= int(line["optimum"]) <= len(search.solution())
    assert is_solution("vc", n, edges, search.solution().tolist())
