import random
from itertools import combinations

import numpy as np
import pytest
from oracles import is_solution, random_edges

from hybridbench.solvers.core.graph import simple_graph
from hybridbench.solvers.core.verify import find_fault
from hybridbench.solvers.problems import problem_named

PATH = simple_graph(3, [(0, 1), (1, 2)], ["a", "b", "c"])


@pytest.mark.parametrize("problem", ["vc", "ds", "ce"])
def test_the_verifier_agrees_with_plain_sets(problem):
    generator, verdicts = random.Random(0), []
    for seed in range(600):
        n = generator.randint(0, 6)
        edges = random_edges(n, generator.random(), seed)
        items = combinations(range(n), 2) if problem == "ce" else range(n)
        chosen = [item for item in items if generator.random() < 0.5]
        array = np.array(chosen, dtype=int).reshape((-1, 2) if problem == "ce" else -1)
        verdicts.append(find_fault(problem_named(problem), simple_graph(n, edges), array) is None)
        assert verdicts[-1] == is_solution(problem, n, edges, chosen)
    assert 100 < sum(verdicts) < 500


@pytest.mark.parametrize(
    ("problem", "solution", "k", "fault"),
    [
        ("vc", [0], None, "the edge (b, c) is not covered"),
        ("vc", [0, 2], 1, "above k = 1"),
        ("vc", [1, 1], None, "twice"),
        ("ds", [-2], None, "does not have"),
        ("ds", [0], None, "the vertex c is not dominated"),
        ("ce", [[0, 2], [2, 0]], None, "twice"),
        ("ce", [[0, 2], [1, 1]], None, "with itself"),
    ],
)
def test_faults_are_named(problem, solution, k, fault):
    assert fault in find_fault(problem_named(problem), PATH, np.array(solution), k)


@pytest.mark.parametrize("problem", ["vc", "ds", "ce"])
def test_vertex_numbers_whose_products_pass_32_bits(problem):
    n = 2_000_000
    graph = simple_graph(n, [(0, n - 1), (n - 2, n - 1), (n - 4, n - 3)])
    right = {"vc": [n - 3, n - 1], "ds": np.r_[1 : n - 3, n - 1], "ce": [[n - 2, 0]]}[problem]
    solution = np.array(right, dtype=np.uint32)
    assert find_fault(problem_named(problem), graph, solution) is None
    assert find_fault(problem_named(problem), graph, solution[:-1]) is not None
