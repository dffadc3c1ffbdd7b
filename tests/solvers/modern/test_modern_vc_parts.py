"""Each rule and bound of the modern Vertex Cover search on its own, against networkx."""

import random
from functools import cache

import networkx as nx
import numpy as np
import pytest
from oracles import random_edges

from hybridbench.solvers.core.graph import simple_graph
from hybridbench.solvers.modern.bitsets import adjacency_matrix
from hybridbench.solvers.modern.meter import METER
from hybridbench.solvers.problems.vc.modern.crowns import augment, new_matching, take_crowns
from hybridbench.solvers.problems.vc.modern.local_search import lists_of, new_walk, walk_past
from hybridbench.solvers.problems.vc.modern.multicover import cover_below, new_multicover
from hybridbench.solvers.problems.vc.modern.orders import BY_CLIQUES, BY_DEGREE
from hybridbench.solvers.problems.vc.modern.partition import new_partition, shrink_partition
from hybridbench.solvers.problems.vc.modern.reductions import apply_rules, new_reduction, unfold
from hybridbench.solvers.problems.vc.modern.tree import explore, is_exhausted, new_tree


def largest_independent_set(graph):
    return nx.max_weight_clique(nx.complement(graph), weight=None)[0]


@cache
def solved_graphs():
    """Random graphs, most of them sparse, each with its independence number."""
    graphs = []
    for seed in range(200):
        n = 2 + seed % 44
        graph = nx.empty_graph(n)
        graph.add_edges_from(random_edges(n, 0.04 + random.Random(seed).random() ** 3, seed))
        graphs.append((graph, len(largest_independent_set(graph))))
    return graphs


def converted(graph):
    return simple_graph(len(graph), list(nx.convert_node_labels_to_integers(graph).edges))


def is_independent(graph, vertices):
    return len(set(vertices)) == len(vertices) and not graph.subgraph(vertices).edges


def meter_for(nodes):
    meter = np.zeros(1, METER)
    meter["node_limit"] = nodes
    meter["work_limit"] = 2**62
    return meter


def members(words):
    return [v for v in range(64 * len(words)) if int(words[v // 64]) >> v % 64 & 1]


def remainder(reduction):
    whole = nx.Graph({v: members(row) for v, row in enumerate(reduction.matrix)})
    return whole.subgraph(members(reduction.alive)).copy()


def lifted_optimum(reduction):
    independent = np.zeros(len(reduction.matrix), bool)
    independent[largest_independent_set(remainder(reduction))] = True
    unfold(reduction, independent)
    return np.flatnonzero(independent).tolist()


def after_crowns(graph):
    reduction = new_reduction(converted(graph))
    matching = new_matching(reduction)
    while augment(reduction, matching):
        pass
    while take_crowns(reduction, matching):
        pass
    return reduction


def test_local_rules_keep_the_optimum_and_leave_no_low_degree():
    folds = 0
    for graph, best in solved_graphs():
        reduction = new_reduction(converted(graph))
        reduction.untested[:] = reduction.alive
        while apply_rules(reduction):
            pass
        lifted = lifted_optimum(reduction)
        assert len(lifted) == best
        assert is_independent(graph, lifted)
        assert all(reduction.degree[v] == degree > 2 for v, degree in remainder(reduction).degree)
        folds += reduction.tally["folds"][0]
    assert folds > 50


def test_crowns_keep_the_optimum_and_leave_at_most_half_independent():
    for graph, best in solved_graphs():
        reduction = after_crowns(graph)
        lifted = lifted_optimum(reduction)
        assert len(lifted) == best
        assert is_independent(graph, lifted)
        assert 2 * (best - reduction.taken.sum()) <= len(remainder(reduction))


def test_crowns_solve_a_perfectly_matched_bipartite_graph():
    reduction = after_crowns(nx.hypercube_graph(7))
    assert not reduction.alive.any()
    assert reduction.taken.sum() == 64


@pytest.mark.parametrize("ordering", [BY_DEGREE, BY_CLIQUES])
def test_the_tree_finds_the_optimum_from_a_low_target(ordering):
    for graph, best in solved_graphs():
        matrix = adjacency_matrix(converted(graph))
        for target in (0, best - 1):
            tree = new_tree(matrix, np.arange(len(graph)), ordering)
            tree.progress["target"] = target
            found = []
            while explore(tree, meter_for(10**9)):
                found = tree.chosen[: tree.progress["target"][0]].tolist()
            assert is_exhausted(tree)
            assert len(found) == best
            assert is_independent(graph, found)


def test_propagation_sees_odd_cycles_that_cliques_miss():
    pentagons = nx.disjoint_union_all([nx.cycle_graph(5)] * 10)
    order = sorted(pentagons, key=lambda vertex: vertex % 5 == 4)
    tree = new_tree(adjacency_matrix(converted(pentagons)), np.array(order), BY_DEGREE)
    tree.progress["target"] = 20
    assert not explore(tree, meter_for(1))
    assert is_exhausted(tree)


def partition_ceiling(graph):
    matrix, meter = adjacency_matrix(converted(graph)), meter_for(100)
    partition = new_partition(np.arange(len(graph)))
    while shrink_partition(matrix, partition, meter):
        assert sorted(partition.best_order) == list(range(len(graph)))
    return partition.progress["cliques"][0]


def multicover_ceiling(graph):
    matrix, meter = adjacency_matrix(converted(graph)), meter_for(200)
    cover, ceiling = new_multicover(len(graph)), len(graph)
    while meter["nodes"][0] < 200:
        ceiling = cover_below(matrix, cover, meter, ceiling, 5000)
    return ceiling


@pytest.mark.parametrize("ceiling", [partition_ceiling, multicover_ceiling])
def test_clique_covers_are_sound_and_often_tight(ceiling):
    gaps = [ceiling(graph) - best for graph, best in solved_graphs()]
    assert min(gaps) == 0
    assert gaps.count(0) > len(gaps) / 2


def test_the_multicover_beats_every_partition_of_a_line_graph():
    graph = nx.line_graph(nx.complete_graph(8))
    assert multicover_ceiling(graph) == 4 < partition_ceiling(graph)


def test_the_walk_reaches_the_optimum():
    for graph, best in solved_graphs():
        walk = new_walk(*lists_of(adjacency_matrix(converted(graph))))
        assert walk_past(walk, meter_for(1000), best - 1, 5000)
        assert walk.inside.sum() == best
        assert is_independent(graph, np.flatnonzero(walk.inside).tolist())
