"""Components beyond the dense search: local search, crowns, hubs and old snapshots."""

import random
import subprocess
import sys
import warnings
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from oracles import is_solution, optimum, random_edges
from searches import outcome, through_a_file
from shared_data import ROOT
from unions import union

import hybridbench
from hybridbench.solvers.core.graph import simple_graph
from hybridbench.solvers.core.search import has_given_up, use_all_the_time
from hybridbench.solvers.modern import large_search, sparse
from hybridbench.solvers.modern.large_search import LargeSearch
from hybridbench.solvers.problems import create_search
from hybridbench.solvers.problems.ce.modern import clustering
from hybridbench.solvers.problems.ce.modern import dense as ce_dense
from hybridbench.solvers.problems.ce.modern import search as ce
from hybridbench.solvers.problems.ds.modern import search as ds
from hybridbench.solvers.problems.vc.modern import search as vc
from hybridbench.solvers.problems.vc.modern import sparse_rules

pytestmark = [
    pytest.mark.slow,
    pytest.mark.filterwarnings("ignore:.*gives only a solution and a lower bound"),
]

REDUCERS = {"vc": vc.CoverReducer, "ds": ds.DominationReducer, "ce": ce.EditingReducer}
each_problem = pytest.mark.parametrize("problem", REDUCERS)


@pytest.fixture
def dense_limit(monkeypatch):
    """Sets the most vertices of a dense search, and shortens the nodes of local search."""

    def set_to(vertices):
        for module in (large_search, vc, ce):
            monkeypatch.setattr(module, "MAX_SEARCH_VERTICES", vertices)

    for module in (vc, ds):
        monkeypatch.setattr(module, "LOCAL_NODE_WORK", 30_000)
    return set_to


def on_lists(problem, n, edges, k=None, limited=False):
    search = LargeSearch(REDUCERS[problem], simple_graph(n, edges), k)
    if limited:
        use_all_the_time(search)
    return search


def ended(search):
    search.advance(10**9)
    return search


def shuffled(n, edges, seed=1):
    name = random.Random(seed).sample(range(n), n)
    return n, [(name[u], name[v]) for u, v in edges]


def grid(side):
    across = [(v, v + 1) for v in range(side * side) if (v + 1) % side]
    return shuffled(side * side, across + [(v, v + side) for v in range(side * side - side)])


def cycle(n):
    return shuffled(n, [(v, (v + 1) % n) for v in range(n)])


def chords(n, steps):
    return n, [(v, (v + step) % n) for v in range(n) for step in steps]


def regular(degree, n, seed=1):
    return n, list(nx.random_regular_graph(degree, n, seed).edges)


def smallest_cover(n, edges):
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges)
    return n - nx.max_weight_clique(nx.complement(graph), weight=None)[1]


@each_problem
def test_local_search_reaches_the_optimum_within_sound_bounds(problem, dense_limit):
    dense_limit(2)
    improved = 0
    for seed in range(60):
        if problem == "vc":
            n, edges = regular(6, 30, seed)
            best = smallest_cover(n, edges)
        elif problem == "ds":
            n, edges = 16, random_edges(16, 0.25, seed)
            best = optimum(problem, n, edges)
        else:
            n, edges = 14, random_edges(14, 0.45, seed)
            best = ended(ce_dense.DenseSearch(simple_graph(n, edges), None)).lower_bound
        search = on_lists(problem, n, edges, limited=True)
        for _ in range(40):
            search.advance(1)
            solution = search.solution().tolist()
            assert search.lower_bound <= best <= len(solution) == search.upper_bound
            assert is_solution(problem, n, edges, solution)
            assert not has_given_up(search)
        assert len(solution) == best
        improved += ended(on_lists(problem, n, edges)).upper_bound > best
    assert improved


@each_problem
def test_local_search_shares_the_nodes_and_survives_snapshots(problem, dense_limit):
    dense_limit(100)
    graph = shuffled(*union(regular(8, 400), regular(6, 24), regular(6, 26)))
    unlimited = ended(on_lists(problem, *graph))
    whole, search = (on_lists(problem, *graph, limited=True) for _ in range(2))
    whole.advance(2 * unlimited.nodes + 30)
    assert whole.lower_bound == unlimited.lower_bound
    assert whole.upper_bound < unlimited.upper_bound
    while search.nodes < whole.nodes:
        search.advance(min(3, whole.nodes - search.nodes))
        snapshot = through_a_file(search.snapshot())
        if search.nodes % 2:
            search = on_lists(problem, *graph, limited=True)
        search.restore(snapshot)
    assert outcome(search) == outcome(whole)

    unlimited.restore(snapshot)
    assert has_given_up(unlimited)
    assert outcome(unlimited) == outcome(whole)


@each_problem
def test_local_search_decides_a_k_that_the_preparation_misses(problem, dense_limit):
    dense_limit(100)
    graph = regular(8, 400)
    k = ended(on_lists(problem, *graph)).upper_bound - 1
    assert has_given_up(ended(on_lists(problem, *graph, k)))
    search = on_lists(problem, *graph, k, limited=True)
    search.advance(1000)
    assert search.finished
    assert len(search.solution()) <= k
    assert is_solution(problem, *graph, search.solution().tolist())


@pytest.mark.parametrize("problem", ["vc", "ds"])
def test_local_search_takes_vertices_beyond_small_cells(problem):
    n, edges = shuffled(*chords(70_001, (1, 17, 290)))
    search = ended(create_search(problem, simple_graph(n, edges), None, "modern"))
    before = search.upper_bound
    use_all_the_time(search)
    search.advance(10)
    assert len(search.solution()) == search.upper_bound < before
    chosen = np.isin(np.arange(n), search.solution())
    ends = np.array(edges)
    covered = ends[chosen[ends].any(axis=1)]
    if problem == "vc":
        assert len(covered) == len(ends)
    else:
        assert len(np.unique(covered)) == n


@pytest.mark.parametrize(
    "start", [ce_dense.DenseSearch, lambda *given: LargeSearch(ce.EditingReducer, *given)]
)
def test_annealing_goes_on_where_there_are_too_many_pairs(start, monkeypatch):
    monkeypatch.setattr(ce_dense, "MAX_PAIRS", 20)
    monkeypatch.setattr(ce_dense, "MOST_SWEEPS", 8)
    graph = simple_graph(*regular(6, 40))
    unlimited, limited = ended(start(graph, None)), start(graph, None)
    use_all_the_time(limited)
    limited.advance(unlimited.nodes + 20)
    assert has_given_up(unlimited)
    assert limited.nodes == unlimited.nodes + 20


def test_crossing_two_clusterings_is_no_worse_than_either():
    generator = np.random.default_rng(1)
    for seed in range(100):
        edges = random_edges(30, 0.3, seed)
        neighbors = clustering.Neighbors(*ce.neighbor_lists(simple_graph(30, edges)))
        old, new = (
            clustering.name_by_lowest(generator.integers(40, size=30, dtype=np.uint16))
            for _ in range(2)
        )
        crossed, gain = clustering.cross(neighbors, old, new)
        old_edits, new_edits, edits = (
            len({(u, v) for u, v in combinations(range(30), 2) if of[u] == of[v]} ^ set(edges))
            for of in (old, new, crossed)
        )
        assert old_edits - gain == edits <= min(old_edits, new_edits)


def test_a_crown_of_a_perfect_matching_keeps_the_optimum(dense_limit):
    """A regular bipartite graph has a few edges from one side into a graph with odd cycles."""
    dense_limit(2)
    for seed in range(40):
        generator = random.Random(seed)
        steps = generator.sample(range(9), 5)
        bipartite = 18, [(v, 9 + (v + step) % 9) for v in range(9) for step in steps]
        n, edges = union(bipartite, regular(6, 16, seed))
        edges += [(generator.randrange(9), generator.randrange(18, n)) for _ in range(seed % 8)]
        n, edges = shuffled(n, edges, seed)
        reducer = vc.CoverReducer(simple_graph(n, edges))
        list(reducer.reduce())
        spent, size = reducer.bounds()
        assert size - spent <= 16
        dense_limit(16)
        search = ended(on_lists("vc", n, edges))
        assert search.lower_bound == len(search.solution()) == smallest_cover(n, edges)
        assert is_solution("vc", n, edges, search.solution().tolist())
        dense_limit(2)


@pytest.mark.parametrize(
    ("problem", "graph", "best"),
    [("vc", grid(130), 8450), ("ce", cycle(20_000), 10_000), ("ce", cycle(20_001), 10_001)],
    ids=["grid", "even cycle", "odd cycle"],
)
def test_an_easy_graph_is_proved_without_a_limit(problem, graph, best):
    result = hybridbench.solve(problem, simple_graph(*graph))
    assert (result.status, result.size) == ("optimal", best)


def between_two_hubs(piece, copies):
    """Copies of a graph on the vertices from 2 on, whose edges may also end at the hubs 0 and 1."""
    size = max(map(max, piece)) - 1
    place = [lambda v, copy=copy: v if v < 2 else v + size * copy for copy in range(copies)]
    return 2 + size * copies, [(at(u), at(v)) for at in place for u, v in piece]


@pytest.mark.parametrize(
    ("problem", "piece", "best"),
    [
        ("vc", [(0, 2), (1, 2)], 2),
        ("vc", [(0, 2), (1, 2), (0, 3), (1, 3), (2, 3)], 20_002),
        ("ce", [(0, 2), (1, 2), (2, 3)], 40_000),
    ],
)
def test_two_hubs_take_linear_work(problem, piece, best):
    search = on_lists(problem, *between_two_hubs(piece, 20_000))
    search.advance(40)
    assert search.lower_bound == len(search.solution()) == best


def test_the_rule_for_leaves_sees_a_triangle_with_two_hubs():
    """One stem does better to join the hubs than to pair with its leaf."""
    graph = between_two_hubs([(0, 1), (0, 2), (1, 2), (2, 3)], 300)
    reducer = ce.EditingReducer(simple_graph(*graph))
    list(reducer.reduce())
    assert reducer.bounds() == (0, 901)


def test_folding_joins_two_hubs_only_once():
    """Each path between the hubs folds into an edge, and the core keeps their lists long."""
    n, edges = union(between_two_hubs([(0, 2), (2, 3), (3, 1)], 50), regular(6, 400))
    edges += [(hub, v) for hub in (0, 1) for v in range(n - 400, n)]
    lists = sparse.lists_of(simple_graph(n, edges))
    reduction = sparse_rules.new_reduction(lists, np.ones(n, np.bool_))
    list(sparse.sweep(sparse_rules.apply_rules, sparse.new_agenda(n), reduction, 1, False, n))
    assert reduction.degree[:2].tolist() == [401, 401]


def test_the_rules_around_hubs_agree_with_the_dense_search():
    for seed in range(20):
        generator, n, edges = random.Random(seed), 4, []
        for _ in range(1200):
            length = generator.choice([1, 1, 2, 3] if seed % 2 else [2, 2, 3, 4])
            first, last = generator.sample(range(4), 2)
            edges += nx.utils.pairwise([first, *range(n, n + length), last])
            edges += [(n, generator.randrange(n))] * (generator.random() < 0.1)
            n += length
        search = ended(on_lists("vc", n, edges))
        best = ended(vc.DenseSearch(simple_graph(n, edges), None)).lower_bound
        assert search.lower_bound == len(search.solution()) == best
        assert is_solution("vc", n, edges, search.solution().tolist())


@each_problem
def test_a_spent_allowance_leaves_the_rules_on_where_they_are_cheap(problem, monkeypatch):
    monkeypatch.setattr(sparse, "LEAST_ALLOWANCE", 0)
    monkeypatch.setattr(sparse, "ALLOWANCE", 0)
    easy = cycle(301) if problem == "vc" else (301, [(v, v + 1) for v in range(300)])
    reducer = REDUCERS[problem](simple_graph(*easy))
    list(reducer.reduce())
    assert reducer.bounds() == ({"vc": 151, "ds": 101, "ce": 150}[problem],) * 2


# The graphs of the snapshots in released/, which the first release wrote in the middle of a search.
# On the last two, today's rules leave another graph than its own did.
PADDING = 16_384, []
RELEASED = {
    "vc-dense": chords(101, (1, 7, 19, 30)),
    "ds-dense": chords(61, (1, 7, 19)),
    "ce-dense": chords(23, (1, 2, 7, 11)),
    "vc-parts": union(chords(151, (1, 7, 19, 30)), PADDING),
    "ds-parts": union(chords(83, (1, 7, 19)), PADDING),
    "ce-parts": union(chords(23, (1, 2, 7, 11)), PADDING),
    "vc-oversized": union(chords(151, (1, 7, 19, 30)), grid(130)),
    "ce-oversized": union(chords(23, (1, 2, 7, 11)), cycle(17_000)),
}


@pytest.mark.parametrize("name", RELEASED)
def test_a_snapshot_of_the_release_resumes(name):
    problem, graph = name[:2], simple_graph(*RELEASED[name])
    saved = dict(np.load(Path(__file__).parent / "released" / f"{name}.npz"))
    nodes, digest, lower = saved.pop("stood_at").tolist()
    search = create_search(problem, graph, None, "modern")
    search.restore(saved)
    assert search.nodes == nodes
    assert "oversized" in name or (search.digest, search.lower_bound) == (digest, lower)
    assert not search.finished
    best = ended(create_search(problem, graph, None, "modern")).lower_bound
    assert ended(search).lower_bound == len(search.solution()) == best
    assert is_solution(problem, *RELEASED[name], search.solution().tolist())


def advice_of(problem, graph, **limits):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = hybridbench.solve(problem, simple_graph(*graph), **limits)
    return result, " ".join(str(warning.message) for warning in caught)


def test_solve_uses_a_time_limit_and_otherwise_asks_for_one():
    graph = grid(130)
    unlimited, advice = advice_of("ds", graph)
    assert "given a time limit" in advice
    limited, advice = advice_of("ds", graph, time_limit=1000, node_limit=unlimited.nodes + 20)
    assert "given a time limit" not in advice
    assert limited.nodes == unlimited.nodes + 20
    assert limited.size < unlimited.size


def test_solve_points_to_cp_sat_only_where_it_is_likely_to_help():
    assert "configs/examples/cpsat.py" in advice_of("ds", grid(40), node_limit=100)[1]
    for problem, graph in (("ds", regular(12, 1600)), ("ds", (1600, [])), ("ce", grid(40))):
        assert not advice_of(problem, graph, node_limit=100 if problem == "ce" else 3000)[1]


def test_the_cp_sat_example_solves_a_sparse_graph():
    pytest.importorskip("ortools")
    edges = list(nx.convert_node_labels_to_integers(nx.grid_2d_graph(11, 11)).edges)
    text = f"p ds 121 {len(edges)}\n" + "".join(f"{u + 1} {v + 1}\n" for u, v in edges)
    command = [sys.executable, ROOT / "configs/examples/cpsat.py"]
    size, *vertices = map(int, subprocess.check_output(command, input=text, text=True).split())
    assert size == len(vertices) == 29
    assert is_solution("ds", 121, edges, [vertex - 1 for vertex in vertices])
