"""The search of large graphs, on small ones with its limits set low."""

import lzma
import random
import subprocess
import sys
import warnings
from functools import cache
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from oracles import is_solution, optimum, random_edges
from searches import outcome, through_a_file
from shared_data import answers, needs_shared

from hybridbench.solvers.core.errors import InputWarning
from hybridbench.solvers.core.graph import MAX_SEARCH_VERTICES, simple_graph
from hybridbench.solvers.core.search import has_given_up
from hybridbench.solvers.core.verify import find_fault
from hybridbench.solvers.modern import large_search, parts, sparse
from hybridbench.solvers.modern.large_search import LargeSearch
from hybridbench.solvers.problems import create_search, problem_named
from hybridbench.solvers.problems.ce.modern.search import EditingReducer
from hybridbench.solvers.problems.ds.modern.search import DominationReducer
from hybridbench.solvers.problems.vc.modern.dense import DenseSearch
from hybridbench.solvers.problems.vc.modern.search import CoverReducer

pytestmark = pytest.mark.slow

REDUCERS = {"vc": CoverReducer, "ds": DominationReducer, "ce": EditingReducer}
each_problem = pytest.mark.parametrize("problem", REDUCERS)
PROVED = [line for line in answers("vc-large") if line["file"] != "vc-exact_168.gr.xz"]


def start(problem, n, edges, k=None):
    return LargeSearch(REDUCERS[problem], simple_graph(n, edges), k)


def side_by_side(graphs, seed=0):
    """Their union, with the vertices shuffled."""
    n, edges = 0, []
    for size, part in graphs:
        edges += [(u + n, v + n) for u, v in part]
        n += size
    name = random.Random(seed).sample(range(n), n)
    return n, [(name[u], name[v]) for u, v in edges]


def regular(degree, n, seed):
    return n, list(nx.random_regular_graph(degree, n, seed).edges)


def clumps(n, seed):
    """Small cliques with a few pairs flipped, which the rules of all three problems bite on."""
    generator = random.Random(seed)
    home = [generator.randrange(1 + n // generator.choice([2, 3, 5])) for _ in range(n)]
    pairs = list(combinations(range(n), 2))
    inside = {(u, v) for u, v in pairs if home[u] == home[v]}
    return n, sorted(inside ^ set(generator.sample(pairs, generator.randrange(n + n // 2))))


@cache
def small_case(problem, seed):
    n = seed % (9 if problem == "ce" else 13)
    edges = random_edges(n, random.Random(seed).random(), seed)
    if seed % 2 and n > 3:
        _, edges = clumps(n, seed)
    return n, edges, optimum(problem, n, edges)


def run(problem, n, edges, best, k=None):
    """Runs to the end, and checks both bounds at every node."""
    search = start(problem, n, edges, k)
    lower = 0
    while not (search.finished or search.gave_up):
        search.advance(1)
        assert lower <= search.lower_bound <= best
        lower = search.lower_bound
        if k is None:
            assert is_solution(problem, n, edges, search.solution().tolist())
    assert search.finished != search.gave_up
    return search


def check(problem, n, edges, best):
    search = run(problem, n, edges, best)
    assert search.lower_bound == len(search.solution()) == best
    solution = run(problem, n, edges, best, best).solution().tolist()
    assert len(solution) == best
    assert is_solution(problem, n, edges, solution)
    if best:
        search = run(problem, n, edges, best, best - 1)
        assert search.finished
        assert search.solution() is None


@each_problem
def test_agrees_with_brute_force(problem):
    for seed in range(200):
        check(problem, *small_case(problem, seed))


@each_problem
@pytest.mark.parametrize("allowance", [0, 10**9])
def test_bounds_hold_without_any_dense_search(problem, allowance, monkeypatch):
    for module in (large_search, sys.modules[REDUCERS[problem].__module__]):
        monkeypatch.setattr(module, "MAX_SEARCH_VERTICES", 2)
    monkeypatch.setattr(sparse, "LEAST_ALLOWANCE", allowance)
    monkeypatch.setattr(sparse, "ALLOWANCE", 1)
    monkeypatch.setattr(sparse, "NODE_WORK", 100)
    gave_up = 0
    for seed in range(200):
        n, edges, best = small_case(problem, seed)
        if problem == "vc" and seed % 4 == 0:
            n, edges = regular(5, 20, seed)
            best = n - nx.max_weight_clique(nx.complement(nx.Graph(edges)), weight=None)[1]
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            search = run(problem, n, edges, best)
        assert search.gave_up == bool(caught) == (search.lower_bound < len(search.solution()))
        gave_up += search.gave_up
    assert 0 < gave_up < 150


@each_problem
def test_agrees_with_the_dense_search_where_the_rules_chain(problem):
    for seed in range(120):
        n = 12 + seed % 12 if problem == "ce" else 30 + seed
        edges = [
            clumps(n, seed)[1],
            random_edges(n, (2 + seed % 7 / 2) / n, seed),
            list(nx.bipartite.random_graph(n // 3, n - n // 3, min(8 / n, 0.2), seed).edges),
        ][seed % 3]
        dense = create_search(problem, simple_graph(n, edges), None, "modern")
        search = start(problem, n, edges)
        for solver in (dense, search):
            solver.advance(10**9)
        assert search.lower_bound == len(search.solution()) == dense.lower_bound
        assert is_solution(problem, n, edges, search.solution().tolist())


@each_problem
def test_the_limit_applies_to_each_component_that_is_left(problem, monkeypatch):
    monkeypatch.setattr(large_search, "MAX_SEARCH_VERTICES", 12)
    cases = [small_case(problem, seed) for seed in range(60)]
    path = 100, [(v, v + 1) for v in range(99)], {"vc": 50, "ds": 34, "ce": 49}[problem]
    graph = side_by_side([case[:2] for case in (*cases, path)])
    check(problem, *graph, sum(case[2] for case in (*cases, path)))


@each_problem
def test_a_component_beyond_the_limit_gives_bounds_and_blocks_no_other(problem, monkeypatch):
    monkeypatch.setattr(large_search, "MAX_SEARCH_VERTICES", 20)
    large = regular(8, 60, 1)
    cases = [small_case(problem, seed) for seed in range(40)]
    n, edges = side_by_side([large] + [case[:2] for case in cases])
    search = start(problem, n, edges)
    with pytest.warns(InputWarning, match="component of 60 vertices.* at most 20"):
        search.advance(10**9)
    assert has_given_up(search)
    assert not search.finished
    solution = search.solution().tolist()
    assert is_solution(problem, n, edges, solution)
    inside = max(nx.connected_components(nx.Graph(edges)), key=len)
    outside = [item for item in solution if np.ravel(item)[0] not in inside]
    assert len(outside) == sum(case[2] for case in cases) < search.lower_bound < len(solution)
    for k, is_yes in ((len(solution), True), (search.lower_bound - 1, False)):
        decision = start(problem, n, edges, k)
        with warnings.catch_warnings(action="ignore"):
            decision.advance(10**9)
        assert decision.finished
        assert (decision.solution() is not None) == is_yes


def test_crowns_solve_a_bipartite_graph_that_no_local_rule_touches(monkeypatch):
    monkeypatch.setattr(large_search, "MAX_SEARCH_VERTICES", 2)
    generator = random.Random(1)
    edges = [(u, v) for u in range(100, 250) for v in generator.sample(range(100), 7)]
    reducer = CoverReducer(simple_graph(250, edges))
    list(reducer.reduce())
    assert reducer.bounds() == (len(nx.max_weight_matching(nx.Graph(edges))),) * 2


@each_problem
@pytest.mark.parametrize("below_optimum", [None, 0, 1])
def test_chunks_and_snapshots_change_nothing(problem, below_optimum, monkeypatch):
    monkeypatch.setattr(sparse, "NODE_WORK", 2000)
    monkeypatch.setattr(parts, "BATCH_VERTICES", 16)
    monkeypatch.setattr(large_search, "FIRST_TURN_NODES", 2)
    monkeypatch.setattr(large_search, "NODES_PER_DENSE_STRETCH", 4000)
    size = {"vc": 80, "ds": 50, "ce": 16}[problem]
    graph = side_by_side([clumps(20, 1), *(regular(6, size + seed, seed) for seed in range(3))])
    whole = start(problem, *graph)
    whole.advance(10**9)
    k = None if below_optimum is None else whole.lower_bound - below_optimum
    whole = start(problem, *graph, k)
    whole.advance(10**9)

    generator = random.Random(1)
    search, in_turns = start(problem, *graph, k), 0
    while not search.finished:
        search.advance(generator.randint(1, 1 + search.nodes // 16))
        paused, snapshot = outcome(search), through_a_file(search.snapshot())
        in_turns += any(name.startswith("dense.") for name in snapshot)
        if generator.random() < 0.5:
            search = start(problem, *graph, k)
        else:
            search.advance(3)
        search.restore(snapshot)
        assert outcome(search) == paused
    assert outcome(search) == outcome(whole)
    assert in_turns or k is not None


def test_a_snapshot_of_the_dense_search_resumes_where_lists_are_now_the_start():
    graph = simple_graph(2100, random_edges(2100, 0.003, 1))
    earlier = DenseSearch(graph, None)
    earlier.advance(200)
    search = create_search("vc", graph, None, "modern")
    fresh = search.snapshot()
    assert fresh.keys().isdisjoint(earlier.snapshot())
    search.restore(through_a_file(earlier.snapshot()))
    for solver in (earlier, search):
        solver.advance(200)
    assert outcome(search) == outcome(earlier)
    # Where the first release stands after as many nodes.
    assert outcome(search)[:3] == (400, 7362309687173435109, 1116)
    search.restore(fresh)
    assert search.nodes == 0


@each_problem
def test_solves_a_graph_whose_numbers_overflow_small_cells(problem):
    """A hub with paths of two edges, beside copies of the Petersen graph at the highest numbers."""
    legs, copies = 3 * MAX_SEARCH_VERTICES, 30
    spider = [(0, leg) for leg in range(1, legs + 1)] + [(v, v + legs) for v in range(1, legs + 1)]
    first, petersen = 2 * legs + 1, list(nx.petersen_graph().edges)
    rest = np.array(petersen) + first + 10 * np.arange(copies)[:, None, None]
    graph = simple_graph(first + 10 * copies, np.concatenate([spider, *rest]))
    search = create_search(problem, graph, None, "modern")
    search.advance(10**9)
    best = legs + copies * optimum(problem, 10, petersen)
    assert search.lower_bound == len(search.solution()) == best
    assert find_fault(problem_named(problem), graph, search.solution()) is None


@each_problem
def test_kernels_load_before_the_first_node_and_the_sweeps_only_for_a_large_graph(problem):
    script = f"""
import sys
from hybridbench.solvers.core.graph import simple_graph
from hybridbench.solvers.core.search import use_all_the_time
from hybridbench.solvers.problems import create_search
def signatures():
    modules = [module for name, module in list(sys.modules.items()) if "solvers" in name]
    values = [value for module in modules for value in vars(module).values()]
    kernels = [value for value in values if "nogil" in getattr(value, "targetoptions", ())]
    return {{(k.__module__, k.__name__, str(types)) for k in kernels for types in k.signatures}}
def check(n, ring, nodes):
    edges = [(v, (v + step) % ring) for v in range(ring) for step in (1, 3, 8, 30)]
    search = create_search("{problem}", simple_graph(n, edges), None, "modern")
    loaded = signatures()
    use_all_the_time(search)
    search.advance(nodes)
    search.solution()
    assert signatures() == loaded, signatures() - loaded
check(151, 151, {100 if problem == "ce" else 20_000})
assert not any("sparse" in module or module.endswith(".search") for module, *_ in signatures())
check(70_000, 101, 150)
check(17_001, 17_001, 60)
"""
    subprocess.run([sys.executable, "-c", script], check=True)


@needs_shared
@pytest.mark.parametrize("line", PROVED, ids=lambda line: line["file"])
def test_proves_the_published_optimum(line):
    with lzma.open(line["path"], "rt") as file:
        edges = np.loadtxt(file, int, comments=["c", "p"]) - 1
    n = int(line["vertices"])
    search = create_search("vc", simple_graph(n, edges), None, "modern")
    search.advance(2000)
    assert search.lower_bound == len(search.solution()) == int(line["optimum"])
    assert is_solution("vc", n, edges.tolist(), search.solution().tolist())
