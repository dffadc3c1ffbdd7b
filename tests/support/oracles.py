"""Brute force and plain checks over Python sets. Nothing here imports the product."""

import random
from functools import cache
from itertools import combinations


def random_edges(n, density, seed):
    generator = random.Random(seed)
    return [pair for pair in combinations(range(n), 2) if generator.random() < density]


def closed_neighborhoods(n, edges):
    around = [{v} for v in range(n)]
    for u, v in edges:
        around[u].add(v)
        around[v].add(u)
    return around


def is_solution(problem, n, edges, solution):
    if problem == "ce":
        edited = {frozenset(e) for e in edges} ^ {frozenset(e) for e in solution}
        around = closed_neighborhoods(n, edited)
        return all(around[u] == around[v] for u, v in edited)
    chosen = set(solution)
    if problem == "vc":
        return all(u in chosen or v in chosen for u, v in edges)
    return all(around & chosen for around in closed_neighborhoods(n, edges))


def optimum(problem, n, edges):
    if problem == "ce":
        return _fewest_edits(n, edges)
    for size in range(n + 1):
        if any(is_solution(problem, n, edges, chosen) for chosen in combinations(range(n), size)):
            return size
    raise AssertionError("all the vertices are always a solution")


def _fewest_edits(n, edges):
    """Tries every cluster for the lowest vertex left."""
    present = {tuple(sorted(edge)) for edge in edges}

    @cache
    def gain(cluster):
        return sum(1 if pair in present else -1 for pair in combinations(cluster, 2))

    @cache
    def best(left):
        if not left:
            return 0
        return max(
            gain((left[0], *others)) + best(tuple(v for v in left[1:] if v not in others))
            for size in range(len(left))
            for others in combinations(left[1:], size)
        )

    return len(present) - best(tuple(range(n)))
