"""The two families of algorithms share no search code, so each checks the other."""

import random

import pytest
from oracles import random_edges

from hybridbench import from_edges, solve

pytestmark = pytest.mark.slow

SIZES = [62, 63, 64, 65, 66, 127, 128, 129]


def graphs(problem):
    for n in SIZES:
        if problem == "ce":
            for clusters in (1, 3, 9, n // 2):
                generator = random.Random(n * clusters)
                cliques = {(u, v) for v in range(n) for u in range(v % clusters, v, clusters)}
                near = generator.sample(range(n), 8)  # close together, so that the edits interact
                edits = {tuple(sorted(generator.sample(near, 2))) for _ in range(9)}
                yield from_edges(cliques ^ edits, n)
        else:
            middle = [0.06, 0.1, 0.2] if n < 100 else []
            for density in [1.5 / n, *middle, 0.35, 0.5, 0.7, 0.95]:
                yield from_edges(random_edges(n, density, n), n)


@pytest.mark.parametrize("problem", ["vc", "ds", "ce"])
def test_modern_agrees_with_the_papers_algorithm(problem):
    for graph in graphs(problem):
        best = solve(problem, graph, representation="bitset").size
        assert solve(problem, graph).size == best
        assert [solve(problem, graph, k).status for k in (best - 1, best)] == ["no", "yes"]
