"""The modern Dominating Set search, against brute force, CP-SAT and published optima."""

import io
import random
from functools import cache

import networkx as nx
import numpy as np
import oracles
import pytest
from shared_data import answers, needs_shared
from unions import union

from hybridbench.solvers.core.graph import MAX_SEARCH_VERTICES, simple_graph
from hybridbench.solvers.problems.ds.modern import dense as module
from hybridbench.solvers.problems.ds.modern import tree
from hybridbench.solvers.problems.ds.modern.components import Component, split
from hybridbench.solvers.problems.ds.modern.dense import DenseSearch

pytestmark = pytest.mark.slow

ENOUGH_NODES = 2_000_000


class ExactOnly(DenseSearch):
    """With no local search the tree must find the optimum itself, so a false refutation shows."""

    def _search_locally(self, index, until):
        self._meter.work = self._progress.turn_end


both_searches = pytest.mark.parametrize("search_class", [DenseSearch, ExactOnly])


def numbered(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    return len(graph), list(graph.edges)


def uniform(n, density, seed):
    return n, oracles.random_edges(n, density, seed)


def chain(blocks, seed):
    """Cubic blocks joined by single edges: nodes fall apart, and the LP is weak in each block."""
    generator = random.Random(seed)
    graph = nx.disjoint_union_all(
        nx.random_regular_graph(3, 14, seed=generator) for _ in range(blocks)
    )
    for block in range(1, blocks):
        graph.add_edge(generator.randrange(14 * block), 14 * block + generator.randrange(14))
    return numbered(graph)


MEDIUM = {
    **{
        f"uniform-{n}-{density}": uniform(n, density, seed=n)
        for n in (63, 64, 65)
        for density in (0.04, 0.08, 0.15, 0.3, 0.6)
    },
    **{
        f"uniform-{n}-{density}": uniform(n, density, seed=n)
        for n in (127, 128, 129)
        for density in (0.02, 0.035, 0.85)
    },
    **{f"chain-{seed}": chain(4 + seed % 4, seed) for seed in range(8)},
    **{f"cubic-{n}": numbered(nx.random_regular_graph(3, n, seed=n)) for n in (62, 64, 66)},
    "tutte": numbered(nx.tutte_graph()),
    "strip": numbered(nx.grid_2d_graph(4, 16)),
    "geometric": numbered(nx.random_geometric_graph(200, 0.12, seed=1)),
    "union": union(uniform(40, 0.2, 1), chain(3, 1), uniform(30, 0.3, 2), uniform(9, 0.1, 3)),
}


@cache
def cp_sat_optimum(name):
    cp_model = pytest.importorskip("ortools.sat.python.cp_model")
    n, edges = MEDIUM[name]
    model = cp_model.CpModel()
    chosen = [model.new_bool_var(str(v)) for v in range(n)]
    for around in oracles.closed_neighborhoods(n, edges):
        model.add_bool_or(chosen[v] for v in around)
    model.minimize(sum(chosen))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    assert solver.solve(model) == cp_model.OPTIMAL
    return round(solver.objective_value)


def check(search_class, n, edges, optimum):
    """Solves without k and on both sides of the optimum, with a look at every pause."""
    graph = simple_graph(n, edges)
    for k in (None, optimum, optimum - 1) if optimum else (None, 0):
        search = search_class(graph, k)
        bound = 0
        while not search.finished:
            assert search.nodes < ENOUGH_NODES
            search.advance(1 + search.nodes // 4)
            assert bound <= search.lower_bound <= optimum
            bound = search.lower_bound
        solution = search.solution()
        if k == optimum - 1:
            assert solution is None
        else:
            assert len(solution) == len(set(solution)) == optimum
            assert oracles.is_solution("ds", n, edges, solution.tolist())
        if k != optimum:
            assert search.lower_bound == optimum


def outcome(search):
    solution = search.solution()
    vertices = None if solution is None else solution.tolist()
    return search.nodes, search.digest, search.finished, search.lower_bound, vertices


def through_a_file(snapshot):
    file = io.BytesIO()
    np.savez(file, **snapshot)
    file.seek(0)
    return dict(np.load(file, allow_pickle=False))


@both_searches
def test_agrees_with_brute_force(search_class):
    for seed in range(300):
        n, edges = uniform(seed % 17, random.Random(seed).random() ** 1.5, seed)
        check(search_class, n, edges, oracles.optimum("ds", n, edges))


@both_searches
@pytest.mark.parametrize("name", MEDIUM)
def test_agrees_with_cp_sat(search_class, name):
    check(search_class, *MEDIUM[name], cp_sat_optimum(name))


@pytest.mark.parametrize("name", ["tutte", "chain-0", "cubic-62", "strip"])
def test_a_split_node_may_spend_all_its_slack_on_one_part(name, monkeypatch):
    """The LP is exact on the cycle, so the other part needs every set that the bound leaves."""

    def leave_whole(lists, kept):
        return [Component(*map(np.concatenate, zip(*split(lists, kept), strict=True)))]

    monkeypatch.setattr(module, "split", leave_whole)
    graph = union(MEDIUM[name], numbered(nx.cycle_graph(90)))
    check(ExactOnly, *graph, cp_sat_optimum(name) + 30)


@pytest.mark.parametrize("n", [127, 128, 129])
@pytest.mark.parametrize("density", [0.55, 0.65])
def test_endgame_agrees_with_enumeration_across_words(n, density):
    n, edges = uniform(n, density, seed=n)
    masks = [sum(1 << v for v in around) for around in oracles.closed_neighborhoods(n, edges)]
    everything = (1 << n) - 1
    unions, size = set(masks), 1
    while not any(covered | mask == everything for covered in unions for mask in masks):
        unions = {covered | mask for covered in unions for mask in masks}
        size += 1
    check(ExactOnly, n, edges, size + 1)


@needs_shared
@both_searches
@pytest.mark.parametrize("line", answers("ds"), ids=lambda line: line["file"])
def test_proves_the_published_optimum(search_class, line):
    rows = [text.split() for text in line["path"].read_text().splitlines()]
    edges = [(int(row[0]) - 1, int(row[1]) - 1) for row in rows if row and row[0].isdigit()]
    check(search_class, int(line["vertices"]), edges, int(line["optimum"]))


@both_searches
@pytest.mark.parametrize("k", [None, 0, 9, 30, 1000])
@pytest.mark.parametrize("name", ["uniform-65-0.15", "chain-2", "union"])
def test_course_does_not_depend_on_chunks(search_class, name, k):
    graph = simple_graph(*MEDIUM[name])
    whole, stepped = search_class(graph, k), search_class(graph, k)
    whole.advance(ENOUGH_NODES)
    steps = 0
    while not stepped.finished:
        stepped.advance(1)
        steps += 1
        assert stepped.nodes == steps
    stepped.advance(5)
    assert outcome(stepped) == outcome(whole)


@both_searches
def test_resumes_from_a_snapshot_in_every_stage(search_class, monkeypatch):
    monkeypatch.setattr(module, "NODE_WORK", 1000)
    graph = simple_graph(*union(uniform(70, 0.18, 1), chain(6, 2), uniform(60, 0.03, 3)))
    straight = search_class(graph, None)
    pauses = {}
    while not straight.finished:
        straight.advance(1)
        progress, stack = straight._progress, straight._tree.stack
        is_split = stack.frames["is_split"][: stack.state.depth].any()
        kind = min(progress.turn, 6), straight._tree.state.stage, is_split
        if kind not in pauses:
            pauses[kind] = through_a_file(straight.snapshot())
    turns, stages, splits = map(set, zip(*pauses, strict=True))
    assert turns >= {-1, 0, 6}
    assert stages >= {tree.REDUCE, tree.BOUND, tree.ENDGAME, tree.BACKTRACK}
    assert splits == {False, True}
    used = search_class(graph, None)
    for snapshot in pauses.values():
        for resumed in (search_class(graph, None), used):
            resumed.restore(snapshot)
            resumed.advance(ENOUGH_NODES)
            assert outcome(resumed) == outcome(straight)


def test_a_generous_k_stops_before_the_proof():
    n, edges = uniform(400, 0.03, seed=1)
    search = DenseSearch(simple_graph(n, edges), 10**12)
    search.advance(1000)
    assert search.finished
    assert search.lower_bound < len(search.solution()) < n // 4
    assert oracles.is_solution("ds", n, edges, search.solution().tolist())


def test_every_hard_component_is_bounded_at_a_limit():
    side = 30
    torus = numbered(nx.grid_2d_graph(side, side + 1, periodic=True))
    n, edges = union(torus, torus)
    search = DenseSearch(simple_graph(n, edges), None)
    search.advance(10_000)
    assert not search.finished
    # A vertex of a torus dominates five, which is also the LP's bound.
    assert n // 5 <= search.lower_bound < len(search.solution()) < n // 4
    assert oracles.is_solution("ds", n, edges, search.solution().tolist())


def test_the_longest_path_is_solved_by_the_reductions():
    n = MAX_SEARCH_VERTICES
    search = DenseSearch(simple_graph(n, [(v, v + 1) for v in range(n - 1)]), None)
    search.advance(2000)
    assert search.finished
    assert len(search.solution()) == search.lower_bound == -(-n // 3)
