"""Solves one graph: what `hybridbench solve` and `hybridbench.solve` do."""

import time
from collections.abc import Hashable
from dataclasses import dataclass
from math import inf
from numbers import Integral, Real
from typing import Any, get_args

from hybridbench.solvers.errors import InputError, RunError
from hybridbench.solvers.factory import create_search
from hybridbench.solvers.graph import Array, Graph
from hybridbench.solvers.search import Algorithm, Problem, RepresentationName, Search, Status
from hybridbench.solvers.verify import find_fault

STRETCH_SECONDS = 0.02


@dataclass(frozen=True)
class Result:
    """What a search reached. The solution has passed the verifier.

    `solution` lists vertices, or for Cluster Editing the pairs to edit, under the graph's labels.
    At a limit it is the best so far. `seconds` is the processor time of the search alone.
    """

    status: Status
    size: int | None
    solution: list[Hashable] | None
    lower_bound: int
    nodes: int
    seconds: float
    vertices: int
    edges: int


def solve(
    problem: Problem,
    graph: Graph,
    k: int | None = None,
    *,
    algorithm: Algorithm | None = None,
    representation: RepresentationName | None = None,
    time_limit: float | None = None,
    node_limit: int | None = None,
) -> Result:
    """Finds the optimum or, given k, a solution of size at most k.

    The algorithm is `modern`, or `paper` once a representation is named.
    """
    algorithm = algorithm or ("paper" if representation else "modern")
    check_choice(problem, algorithm, representation)
    if not isinstance(graph, Graph):
        raise InputError(
            f"expected a Graph, not {type(graph).__name__}: see load_graph and from_edges"
        )
    _check_amount("k", k, Integral)
    _check_amount("the node limit", node_limit, Integral)
    _check_amount("the time limit", time_limit, Real)
    search = create_search(problem, graph, k, algorithm, representation or "hybrid")
    seconds, stretch = 0.0, 1
    most_seconds = inf if time_limit is None else time_limit
    most_nodes = 2**62 if node_limit is None else node_limit
    while not search.finished and seconds < most_seconds and search.nodes < most_nodes:
        start = time.thread_time()
        search.advance(min(stretch, most_nodes - search.nodes))
        took = time.thread_time() - start
        seconds += took
        stretch = next_stretch(stretch, took, search.longest_stretch)
    solution = verified_solution(problem, graph, k, search)
    return Result(
        status=status_of(search.finished, k, solution),
        size=None if solution is None else len(solution),
        solution=None if solution is None else _labelled(graph, solution),
        lower_bound=search.lower_bound,
        nodes=search.nodes,
        seconds=seconds,
        vertices=graph.vertices,
        edges=graph.edges,
    )


def check_choice(problem: str, algorithm: str, representation: str | None) -> None:
    """Refuses names that are unknown or do not go together."""
    for kind, name, names in (
        ("problem", problem, Problem),
        ("algorithm", algorithm, Algorithm),
        ("representation", representation or "hybrid", RepresentationName),
    ):
        if name not in get_args(names):
            raise InputError(f"unknown {kind} {name!r}: choose from {', '.join(get_args(names))}")
    if algorithm == "fold" and problem != "vc":
        raise InputError("the algorithm `fold` solves only vc")
    if algorithm == "modern" and representation:
        raise InputError("`modern` has structures of its own and takes no representation")


def next_stretch(nodes: int, seconds: float, longest: int) -> int:
    """How many nodes to ask for next, given that `nodes` took `seconds`: at most twice as many."""
    wanted = round(nodes * STRETCH_SECONDS / max(seconds, STRETCH_SECONDS / 2))
    return min(max(1, wanted), longest)


def verified_solution(
    problem: Problem, graph: Graph, k: int | None, search: Search
) -> Array | None:
    solution = search.solution()
    if solution is None:
        if search.finished and k is None:
            raise RunError("the search ended without a solution")
    elif fault := find_fault(problem, graph, solution, k):
        raise RunError(f"the solution is wrong: {fault}")
    elif len(solution) < search.lower_bound:
        raise RunError(f"the bound {search.lower_bound} is above a solution of {len(solution)}")
    return solution


def status_of(finished: bool, k: int | None, solution: Array | None) -> Status:
    if not finished:
        return "limit"
    if k is None:
        return "optimal"
    return "no" if solution is None else "yes"


def _check_amount(name: str, value: Any, kind: type) -> None:
    if value is not None and not (isinstance(value, kind) and value >= 0):  # type: ignore[operator]
        number = "whole number" if kind is Integral else "number"
        raise InputError(f"{name} must be a {number}, 0 or more, not {value!r}")


def _labelled(graph: Graph, solution: Array) -> list[Hashable]:
    if solution.ndim == 1:
        return [graph.labels[v] for v in sorted(solution.tolist())]
    return [(graph.labels[u], graph.labels[v]) for u, v in sorted(map(sorted, solution.tolist()))]
