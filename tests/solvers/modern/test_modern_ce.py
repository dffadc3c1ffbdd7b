"""The modern Cluster Editing search against brute force, CP-SAT and published optima."""

import io
import random
from functools import cache
from itertools import accumulate, combinations

import numpy as np
import pytest
from oracles import is_solution, optimum, random_edges
from shared_data import answers, needs_shared

from hybridbench.solvers.core.errors import InputWarning
from hybridbench.solvers.core.graph import simple_graph
from hybridbench.solvers.problems.ce.modern import dense, node, tree
from hybridbench.solvers.problems.ce.modern.dense import DenseSearch

pytestmark = pytest.mark.slow


def planted_edges(n, clusters, flips, seed):
    generator = random.Random(seed)
    home = [v % clusters for v in range(n)]
    generator.shuffle(home)
    pairs = list(combinations(range(n), 2))
    inside = {(u, v) for u, v in pairs if home[u] == home[v]}
    return sorted(inside ^ set(generator.sample(pairs, flips)))


def side_by_side(parts):
    n, edges = 0, []
    for size, part in parts:
        edges += [(u + n, v + n) for u, v in part]
        n += size
    return n, edges


def bridged(parts):
    """The parts, each joined to the first by one edge."""
    n, edges = side_by_side(parts)
    firsts = accumulate(size for size, _ in parts[:-1])
    return n, edges + list(enumerate(firsts))


@cache
def small_case(seed):
    n = 4 + seed % 7
    edges = random_edges(n, (1 + seed % 9) / 10, seed)
    return n, edges, optimum("ce", n, edges)


def check(n, edges, fewest):
    """Finds the optimum and decides on both sides of it, checking the bound at every node."""
    for k in (None, fewest, fewest - 1) if fewest else (None, 0):
        solver = DenseSearch(simple_graph(n, edges), k)
        bound = 0
        while not solver.finished:
            solver.advance(1)
            assert bound <= solver.lower_bound <= fewest
            bound = solver.lower_bound
        edits = solver.solution()
        if k == fewest - 1:
            assert edits is None
        else:
            assert len(edits) == fewest
            assert is_solution("ce", n, edges, edits.tolist())
        assert k == fewest or solver.lower_bound == fewest


@pytest.fixture(params=["as shipped", "poor incumbent", "hasty branching", "no saved nodes"])
def handicap(request, monkeypatch):
    """Takes away what would hide a fault in the bound, the reductions or the branching."""
    if request.param == "as shipped":
        return

    def skip_annealing(self):
        self._state.runs += 1

    def merged_only(problem, links, seed):
        return problem.leader, problem.offset

    monkeypatch.setattr(DenseSearch, "_anneal", skip_annealing)
    monkeypatch.setattr(tree, "round_point", merged_only)
    if request.param != "poor incumbent":
        monkeypatch.setattr(tree.BranchAndCut, "_has_stalled", lambda self, node: True)
        monkeypatch.setattr(node, "SWEEPS", 2)
    if request.param == "no saved nodes":
        monkeypatch.setattr(tree, "SAVED_BYTES", 0)


def test_small_graphs_agree_with_brute_force(handicap):
    for seed in range(252):
        check(*small_case(seed))


@pytest.mark.parametrize("split_by", ["search", "tree"])
def test_components_add_up(split_by, handicap, monkeypatch):
    if split_by == "tree":
        monkeypatch.setattr(DenseSearch, "_find_components", lambda self: None)
    for first in range(0, 60, 4):
        cases = [small_case(seed) for seed in range(first, first + 4)]
        n, edges = side_by_side([case[:2] for case in cases])
        check(n, edges, sum(case[2] for case in cases))


@cache
def fewest_by_cp_sat(n, edges):
    """Adds the transitivity clauses that the last answer broke, until it breaks none."""
    cp_model = pytest.importorskip("ortools.sat.python.cp_model")
    model = cp_model.CpModel()
    same = {}

    def variable(u, v):
        pair = min(u, v), max(u, v)
        if pair not in same:
            same[pair] = model.new_bool_var("")
        return same[pair]

    present = together = set(edges)
    while True:
        around = [[u + w - v for u, w in together if v in (u, w)] for v in range(n)]
        broken = [
            (u, v, w)
            for v in range(n)
            for u, w in combinations(sorted(around[v]), 2)
            if (u, w) not in together
        ]
        if not broken:
            return len(present ^ together)
        for u, v, w in broken:
            model.add_bool_or(~variable(u, v), ~variable(v, w), variable(u, w))
        model.minimize(sum(1 - x if pair in present else x for pair, x in same.items()))
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.linearization_level = 2
        assert solver.solve(model) == cp_model.OPTIMAL
        together = (present - set(same)) | {pair for pair, x in same.items() if solver.value(x)}


@pytest.mark.parametrize("n", [63, 64, 65, 127, 128, 129])
def test_sizes_around_word_boundaries_agree_with_cp_sat(n, handicap):
    edges = planted_edges(n, n // 4, n // 2, n)
    check(n, edges, fewest_by_cp_sat(n, tuple(edges)))


@pytest.mark.parametrize("seed", range(6))
def test_bridged_graphs_agree_with_cp_sat(seed, handicap):
    n, edges = bridged([(7, random_edges(7, 0.6, 4 * seed + part)) for part in range(4)])
    check(n, edges, fewest_by_cp_sat(n, tuple(edges)))


def test_hubs_get_a_sound_bound_above_the_packing():
    """With two hubs and no triangle, no clustering gains more than two disjoint edges do."""
    edges = [(hub, leaf) for hub in (0, 1) for leaf in range(2, 133)]
    solver = DenseSearch(simple_graph(133, edges), None)
    for _ in range(30):
        solver.advance(1)
        assert solver.lower_bound <= len(edges) - 2
    assert solver.lower_bound > len(edges) * 0.6


@needs_shared
@pytest.mark.parametrize("line", answers("ce"), ids=lambda line: line["file"])
def test_pace_graphs_have_their_published_optimum(line):
    edges = np.loadtxt(line["path"], dtype=int, comments=("c", "p")) - 1
    check(int(line["vertices"]), edges.tolist(), int(line["optimum"]))


@pytest.mark.parametrize("n", [0, 1, 5])
@pytest.mark.parametrize("k", [None, 0, 10**30])
def test_a_graph_without_edges_needs_no_edits(n, k):
    solver = DenseSearch(simple_graph(n, []), k)
    solver.advance(1)
    assert solver.finished
    assert solver.solution().shape == (0, 2)


def test_a_planted_graph_takes_few_nodes():
    solver = DenseSearch(simple_graph(250, planted_edges(250, 5, 36, 1)), None)
    solver.advance(10)
    assert solver.finished
    assert len(solver.solution()) == 36


def test_an_oversized_component_keeps_its_bounds_and_blocks_no_other(monkeypatch):
    monkeypatch.setattr(dense, "MAX_PAIRS", 20)
    large = 10, random_edges(10, 0.6, 3)
    pentagon = 5, [(v, (v + 1) % 5) for v in range(5)]
    alone = DenseSearch(simple_graph(*large), None)
    both = DenseSearch(simple_graph(*side_by_side([large, pentagon])), None)
    for solver in (alone, both):
        with pytest.warns(InputWarning, match="10 vertices has more than 20 pairs"):
            solver.advance(10**9)
        assert solver.gave_up
        assert not solver.finished
    assert both.lower_bound == alone.lower_bound + 3
    assert len(both.solution()) == optimum("ce", *large) + 3


def outcome(solver):
    return solver.nodes, solver.digest, solver.lower_bound, solver.solution().tolist()


@pytest.mark.parametrize(
    ("n", "edges", "phases"),
    [
        (22, random_edges(22, 0.5, 2), {"tree.root", "annealing"}),
        (*side_by_side([(14, random_edges(14, 0.6, seed)) for seed in range(4)]), {"tree.subtree"}),
        (260, random_edges(260, 0.2, 1), {"candidates", "tree"}),
        (4000, [(v, v * v % 4000) for v in range(4000)], {"packing"}),
    ],
    ids=["branching", "splitting", "listing", "packing"],
)
def test_pauses_and_snapshots_do_not_change_the_course(n, edges, phases, monkeypatch):
    monkeypatch.setattr(tree.BranchAndCut, "_has_stalled", lambda self, node: True)
    monkeypatch.setattr(DenseSearch, "_find_components", lambda self: None)
    graph = simple_graph(n, edges)
    nodes = 60 if n < 100 else 12
    straight = DenseSearch(graph, None)
    straight.advance(nodes)
    assert straight.finished or straight.nodes == nodes
    resumed = DenseSearch(graph, None)
    keys = set()
    for _ in range(nodes):
        snapshot = resumed.snapshot()
        resumed.advance(1)
        stored = io.BytesIO()
        np.savez(stored, **snapshot)
        resumed = DenseSearch(graph, None)
        resumed.restore(np.load(io.BytesIO(stored.getvalue()), allow_pickle=False))
        resumed.advance(1)
        keys |= set(snapshot)
    assert outcome(resumed) == outcome(straight)
    assert {f"progress.{phase}" for phase in phases} <= keys
