"""The representations against the paper's figures and against plain sets."""

import random
from copy import deepcopy

import numpy as np
import pytest
from oracles import random_edges
from paper_example import FIGURE_1_AL, FIGURE_1_DEG, FIGURE_1_IM, example

from hybridbench.solvers.core.descriptions import Needs
from hybridbench.solvers.core.graph import simple_graph
from hybridbench.solvers.operations.driver import Driver
from hybridbench.solvers.representations import representation_named, representation_names

pytestmark = pytest.mark.slow


def paper_im(hybrid):
    return hybrid.slots[:8, :8].astype(np.int16).T


def paper_al(hybrid):
    return [hybrid.rows[v, :length].tolist() for v, length in enumerate(FIGURE_1_DEG)]


def top(stack, hybrid):
    return stack[hybrid.level[0], :8].tolist()


def test_the_worked_example_deletes_an_edge_and_undoes_it():
    driver = example()
    hybrid = driver.graph
    assert (paper_al(hybrid), top(hybrid.degree_stack, hybrid)) == (FIGURE_1_AL, FIGURE_1_DEG)
    assert (paper_im(hybrid) == FIGURE_1_IM).all()
    before = driver.observe()

    driver.apply("mark")
    driver.apply("delete_edge", (0, 3))
    im, al = FIGURE_1_IM.copy(), deepcopy(FIGURE_1_AL)
    im[0, 3], im[6, 3], al[3] = 2, 0, [6, 2, 0]
    assert (paper_al(hybrid), top(hybrid.degree_stack, hybrid)) == (al, [2, 3, 4, 2, 3, 4, 3, 3])
    assert (paper_im(hybrid) == im).all()

    driver.apply("undo")
    assert driver.observe() == before
    assert paper_al(hybrid) == al, "the undo is implicit: it moves nothing back"


def test_the_worked_example_deletes_a_vertex():
    driver = example()
    driver.apply("delete_vertex", (2,))
    vertices = driver.graph.vertices
    assert vertices.order[:8].tolist() == vertices.position[:8].tolist() == [0, 1, 7, 3, 4, 5, 6, 2]
    assert top(driver.graph.degree_stack, driver.graph) == [2, 2, 0, 2, 3, 3, 3, 3]


def test_the_worked_example_contracts_an_edge():
    driver = example(contraction=True)
    driver.apply("contract", (3, 6))
    graph = driver.graph
    assert top(graph.color_stack, graph.base) == [0, 1, 2, 3, 4, 5, 3, 7]
    assert top(graph.cardinality_stack, graph.base) == [1, 1, 1, 2, 1, 1, 0, 1]
    assert top(graph.color_degree_stack, graph.base) == [3, 3, 4, 4, 3, 4, 0, 3]
    assert graph.members[3, :2].tolist() == [3, 6]


def test_the_worked_example_adds_an_edge():
    driver = example(addition=True)
    driver.apply("add_edge", (2, 6))
    hybrid, last = driver.graph.base, driver.graph.base.rows.shape[1] - 1
    assert top(driver.graph.added_stack, hybrid) == [0, 0, 1, 0, 0, 0, 1, 0]
    assert top(hybrid.degree_stack, hybrid) == FIGURE_1_DEG
    assert (hybrid.rows[2, last], hybrid.rows[6, last]) == (6, 2)
    assert paper_im(hybrid)[2, 6] == paper_im(hybrid)[6, 2] == last


@pytest.mark.parametrize("name", representation_names())
def test_a_stale_index_is_not_an_edge(name):
    driver = example(name, addition=True)
    for step in [("mark",), ("add_edge", (2, 6)), ("undo",), ("add_edge", (2, 7))]:
        driver.apply(*step)
    adjacent = driver.observe()["adjacent"]
    assert (adjacent[2], adjacent[6]) == ([0, 1, 3, 5, 7], [3, 5, 7])


def check_invariants(graph, n, edges):
    base = getattr(graph, "base", graph)
    if hasattr(graph, "IM"):
        assert (graph.LIST[graph.IDXLIST[:n]] == np.arange(n)).all()
        for u, v in [*edges, *(edge[::-1] for edge in edges)]:
            assert graph.AL.cells[graph.AL.starts[v] + graph.IM.cells[graph.IM.starts[u] + v]] == u
        return
    if hasattr(graph, "DEG"):
        pushed = graph.operation_stack[: graph.top[0]["operations"]].tolist()
        assert {u for _, u, v in pushed if u == v} == set(np.flatnonzero(graph.DEG == -1))
        return
    if hasattr(graph, "matrices"):
        level = graph.top[0]["level"]
        rows, alive = graph.matrices[:n], graph.alive[level, 0]
        degrees = np.bitwise_count(rows & alive) * (alive >> np.arange(n, dtype=np.uint64) & 1)
        assert (graph.degrees[level, :n] == degrees).all()
        return
    assert (base.vertices.order[base.vertices.position[:n]] == np.arange(n)).all()
    if hasattr(base, "degree_stack") and len(base.slots):
        for u, v in [*edges, *(edge[::-1] for edge in edges)]:
            assert base.rows[u, base.slots[u, v]] == v
    if hasattr(graph, "members"):
        level = base.level[0]
        for color in base.vertices.order[: base.vertices.size[0]]:
            members = graph.members[color, : graph.cardinality_stack[level, color]]
            assert (graph.color_stack[level, members] == color).all()
            assert base.degree_stack[level, members].sum() == graph.color_degree_stack[level, color]
    if hasattr(graph, "reach"):
        assert (graph.reach[:n] == graph.matrix[:n, :n] @ (graph.alive[:n] > 0).astype(int)).all()


def change_at_random(kind, alive, edges, original, generator):
    """Returns the arguments of a legal change, and the vertices and edges that it leaves."""
    u, v = generator.sample(sorted(alive), 2)
    gone = {u}
    if kind == "delete_vertices":
        gone = set(generator.sample(sorted(alive), generator.randrange(1, len(alive))))
    elif kind == "delete_component":
        while reached := {w for edge in edges if edge & gone for w in edge} - gone:
            gone |= reached
    elif kind == "add_edge":
        pair = frozenset((u, v))
        return None if pair in edges | original else ((u, v), alive, edges | {pair})
    elif kind != "delete_vertex":
        choices = sorted(map(sorted, edges & original if kind == "delete_edge" else edges))
        if not choices:
            return None
        u, v = generator.sample(generator.choice(choices), 2)
        if kind == "delete_edge":
            return (u, v), alive, edges - {frozenset((u, v))}
        renamed = {frozenset(u if w == v else w for w in edge) for edge in edges}
        return (u, v), alive - {v}, {edge for edge in renamed if len(edge) == 2}
    return tuple(gone), alive - gone, {edge for edge in edges if not edge & gone}


@pytest.mark.parametrize("name", representation_names())
@pytest.mark.parametrize(
    ("needs", "kinds"),
    [
        ({}, ["delete_edge", "delete_vertex", "delete_vertices"]),
        ({"contraction": True}, ["contract", "contract", "delete_vertex", "delete_vertices"]),
        ({"addition": True}, ["add_edge", "add_edge", "delete_edge", "delete_component"]),
    ],
)
def test_random_operations_and_undos_match_plain_sets(name, needs, kinds):
    for seed, n in enumerate([3, 5, 8, 12] * 5 + [31, 32, 33, 64, 65]):
        generator = random.Random(seed)
        pairs = random_edges(n, generator.random(), seed)
        driver = Driver(
            representation_named(name).build(simple_graph(n, pairs), Needs(60, **needs)), n
        )
        original = {frozenset(pair) for pair in pairs}
        alive, edges, marks = set(range(n)), original, []
        for _ in range(50):
            kind = generator.choice(["mark", "mark", "undo", *kinds]) if marks else "mark"
            if kind == "mark":
                marks.append((alive, edges))
                driver.apply("mark")
            elif kind == "undo" or len(alive) < 2:
                alive, edges = marks.pop()
                driver.apply("undo")
            elif change := change_at_random(kind, alive, edges, original, generator):
                arguments, alive, edges = change
                driver.apply(kind, arguments)
            around = {v: [] for v in sorted(alive)}
            for u, v in sorted(map(sorted, edges)):
                around[u].append(v)
                around[v].append(u)
            assert driver.observe() == {
                "active": sorted(alive),
                "degrees": [len(around.get(v, ())) for v in range(n)],
                "neighbors": around,
                "adjacent": around,
            }
            if n < 20:
                check_invariants(driver.graph, n, pairs)
