"""The operations that the paper leaves open, in any order, against plain sets."""

import random
from copy import deepcopy
from itertools import combinations

import numpy as np
import pytest
from oracles import random_edges

from hybridbench.solvers.compiler.jit import step_kernel
from hybridbench.solvers.core.descriptions import Needs
from hybridbench.solvers.core.graph import simple_graph
from hybridbench.solvers.operations import growth
from hybridbench.solvers.operations.driver import Driver
from hybridbench.solvers.representations import representation_named

pytestmark = pytest.mark.slow

STEPS = 120
GROWTH = {
    "add_vertex": step_kernel(lambda graph, v: growth.add_vertex(graph, v)),
    "return_edge": step_kernel(lambda graph, u, v: growth.return_edge(graph, u, v)),
    "delete_added_edge": step_kernel(lambda graph, u, v: growth.delete_added_edge(graph, u, v)),
}


def built(name, n, edges, **needs):
    return Driver(representation_named(name).build(simple_graph(n, edges), Needs(**needs)), n)


def apply(driver, name, *vertices):
    GROWTH[name](driver.graph, *vertices) if name in GROWTH else driver.apply(name, vertices)


def legal_changes(around, given, n):
    """By operation, all the arguments that it may have now."""
    pairs = [(u, v) for u in around for v in around if u != v]
    kinds = {
        "delete_edge": (True, True),
        "delete_added_edge": (True, False),
        "return_edge": (False, True),
        "add_edge": (False, False),
    }
    return {
        **{
            name: [(u, v) for u, v in pairs if (v in around[u], (u, v) in given) == kind]
            for name, kind in kinds.items()
        },
        "contract": [(u, v) for u, v in pairs if v in around[u]],
        "delete_vertex": [(v,) for v in around],
        "add_vertex": [(v,) for v in range(n) if v not in around],
        "delete_component": [component(around, v) for v in list(around)[:1]],
    }


def component(around, v):
    reached = {v}
    while more := set().union(*(around[u] for u in reached)) - reached:
        reached |= more
    return tuple(reached)


def change(around, name, vertices):
    if name == "add_vertex":
        around[vertices[0]] = set()
    elif name.endswith("edge"):
        u, v = vertices
        around[u] ^= {v}
        around[v] ^= {u}
    else:
        if name == "contract":
            kept, gone = vertices
            for w in around[gone] - {kept}:
                around[kept].add(w)
                around[w].add(kept)
        for v in vertices[1:] if name == "contract" else vertices:
            for u in around.pop(v):
                around[u].remove(v)


def check_invariants(graph, n, around):
    order, position = graph.vertices.order[:n], graph.vertices.position[:n]
    assert (order[position] == np.arange(n)).all()
    assert set(order[: graph.vertices.size[0]]) == set(around)
    if hasattr(graph, "slots"):
        rows, slots = graph.rows[:, :n], graph.slots[:, :n].astype(int)
        assert (np.take_along_axis(rows, slots, axis=1) == np.arange(n)).all()
        degree = graph.degree_stack[graph.level[0]]
        assert {u: set(rows[u, : degree[u]]) for u in around} == around


@pytest.mark.parametrize("name", ["growing", "al-plain"])
def test_all_operations_in_any_order_agree_with_plain_sets(name):
    tried = set()
    for seed, n in enumerate([2, 3, 4, 5, 7, 10] * 25 + [31, 32, 33]):
        generator = random.Random(seed)
        edges = random_edges(n, generator.random(), seed)
        driver = built(name, n, edges, marks=STEPS, growth=STEPS * n)
        around = {v: {w for edge in edges if v in edge for w in edge} - {v} for v in range(n)}
        given, marks = {*edges, *(edge[::-1] for edge in edges)}, []
        for _ in range(STEPS):
            choices = legal_changes(around, given, n) | {"mark": [()], "undo": [()] * len(marks)}
            operation = generator.choice([kind for kind, found in choices.items() if found])
            vertices = generator.choice(choices[operation])
            apply(driver, operation, *vertices)
            tried.add((operation, len(marks) > 2))
            if operation == "mark":
                marks.append(deepcopy(around))
            elif operation == "undo":
                around = marks.pop()
            else:
                change(around, operation, vertices)
            lists = {v: sorted(around[v]) for v in sorted(around)}
            assert driver.observe() == {
                "active": sorted(around),
                "degrees": [len(around.get(v, ())) for v in range(n)],
                "neighbors": lists,
                "adjacent": lists,
            }
            check_invariants(driver.graph, n, around)
    assert len(tried) == 2 * 10


def test_the_manuals_worked_example():
    driver = built("growing", 5, [(0, 1), (0, 2)], marks=1, growth=1)
    rows = []
    for step in [("mark",), ("delete_edge", 0, 1), ("add_edge", 0, 4), ("delete_edge", 0, 2)]:
        apply(driver, *step)
        rows.append(driver.graph.rows[0, :5].tolist())
    apply(driver, "undo")
    assert rows == [[1, 2, 0, 3, 4], [2, 1, 0, 3, 4], [2, 4, 0, 3, 1], [4, 2, 0, 3, 1]]
    assert driver.graph.rows[0, :5].tolist() == [2, 1, 0, 3, 4]


def test_a_full_log_refuses_an_addition_and_writes_nothing():
    driver = built("growing", 4, [], marks=1, growth=2)
    for u, v in ((0, 1), (2, 3)):
        apply(driver, "add_edge", u, v)
    before = driver.observe()
    with pytest.raises(IndexError, match="full"):
        apply(driver, "add_edge", 0, 2)
    assert driver.observe() == before


def test_the_log_holds_the_dearest_contractions():
    """The centre of a star goes into a leaf, again and again, which joins every other pair."""
    n = 12
    driver = built("growing", n, [(0, v) for v in range(1, n)], marks=1, contraction=True)
    before = driver.observe()
    apply(driver, "mark")
    for centre in range(n - 1):
        apply(driver, "contract", centre + 1, centre)
    pairs = len(list(combinations(range(1, n), 2)))
    assert driver.graph.logged_stack[1] == len(driver.graph.trail) == 2 * pairs
    apply(driver, "undo")
    assert driver.observe() == before
