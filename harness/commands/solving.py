"""Solves one graph: what `hybridbench solve` and `hybridbench.solve` do."""

import warnings
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from math import inf
from numbers import Integral, Real
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hybridbench.harness.common.pacing import paced
from hybridbench.harness.instances.formats.python_graphs import as_graph
from hybridbench.solvers.core.errors import InputError, InputWarning
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.core.search import Search, Status, has_given_up, use_all_the_time
from hybridbench.solvers.core.verify import verified_solution
from hybridbench.solvers.problems import (
    MODERN,
    PAPER,
    algorithm_names,
    create_search,
    problem_named,
    search_module,
)
from hybridbench.solvers.representations import DEFAULT

if TYPE_CHECKING:
    import networkx


@dataclass(frozen=True)
class Result:
    """What a search reached. The solution has passed the verifier.

    `solution` lists vertices, or for Cluster Editing the pairs to edit, under the graph's labels.
    At a limit it is the best so far. `seconds` is the processor time of the search alone.
    `read_as` says how the graph's file was understood. A problem that counts its solutions gives
    their number so far as `count`, and the largest as `solution`.
    """

    status: Status
    size: int | None
    solution: list[Hashable] | None
    lower_bound: int
    nodes: int
    seconds: float
    vertices: int
    edges: int
    read_as: str | None = None
    count: int | None = None


def solve(
    problem: str,
    graph: "Graph | networkx.Graph",
    k: int | None = None,
    *,
    algorithm: str | None = None,
    representation: str | PathLike[str] | None = None,
    time_limit: float | None = None,
    node_limit: int | None = None,
    on_solution: Callable[[list[Hashable]], object] | None = None,
) -> Result:
    """Finds the optimum or, given k, a solution of size at most k.

    The algorithm is `modern`, or `paper` once a representation, or the file of one, is named. A
    problem that counts calls `on_solution` with the labels of each solution, and that time is
    part of `seconds`.
    """
    algorithm = algorithm or (
        MODERN if MODERN in algorithm_names(problem) and not representation else PAPER
    )
    if algorithm == MODERN and representation:
        raise InputError("`modern` has structures of its own and takes no representation")
    graph = as_graph(graph)
    k, node_limit = _amount("k", k, Integral), _amount("the node limit", node_limit, Integral)
    time_limit = _amount("the time limit", time_limit, Real)
    described = problem_named(problem)
    if on_solution is not None and described.minimises:
        raise InputError(f"{problem} looks for one solution, so it has no list of them")
    if on_solution is not None and not callable(on_solution):
        raise InputError(f"on_solution must be a function, not {type(on_solution).__name__}")
    search = _search(problem, graph, k, algorithm, fspath(representation or DEFAULT))
    from hybridbench.solvers.counting.search import Counting  # it imports Numba

    if on_solution is not None and isinstance(search, Counting):
        search.list_to(lambda vertices: on_solution([graph.labels[v] for v in vertices]))
    most_seconds = inf if time_limit is None else time_limit
    if most_seconds < inf:
        use_all_the_time(search)
    most_nodes = 2**62 if node_limit is None else node_limit
    for seconds in paced(search.advance, search.longest_stretch, lambda: most_nodes - search.nodes):
        is_at_limit = seconds >= most_seconds or search.nodes >= most_nodes
        if search.finished or is_at_limit or has_given_up(search):
            break
    if algorithm == MODERN and not search.finished:
        _advise(problem, graph, has_given_up(search))
    solution = verified_solution(described, graph, k, search)
    return Result(
        status=described.status(search.finished, k, solution is not None),
        size=None if solution is None else len(solution),
        solution=None if solution is None else _labelled(graph, solution),
        lower_bound=search.lower_bound,
        nodes=search.nodes,
        seconds=seconds,
        vertices=graph.vertices,
        edges=graph.edges,
        read_as=graph.read_as,
        count=described.tally(search)[0],
    )


def _search(
    problem: str, graph: Graph, k: int | None, algorithm: str, representation: str
) -> Search:
    if not Path(representation).suffix:
        return create_search(problem, graph, k, algorithm, representation)

    from numba.core.errors import NumbaError

    from hybridbench.harness.plugins import files, loading, python_files

    search_module(problem, algorithm)
    file = files.read_user_file(Path(representation))
    loading.check_supports(file, problem_named(problem).searches[algorithm])
    try:
        return create_search(problem, graph, k, algorithm, partial(loading.build_from, file))
    except NumbaError as error:
        raise InputError(python_files.describe_failure(file.name, error)) from None


def _advise(problem: str, graph: Graph, gave_up: bool) -> None:
    """Says what might take `modern` further."""
    if gave_up:
        advice = "`modern` stopped by itself: given a time limit, it would use it on local search"
        warnings.warn(advice, InputWarning, stacklevel=3)
    if problem == "ds" and graph.vertices >= max(1_000, graph.edges / 2.5):
        advice = "the lower bound of `modern` is weak on large sparse graphs: try CP-SAT, with "
        warnings.warn(f"{advice}configs/examples/cpsat.py", InputWarning, stacklevel=3)


def _amount(name: str, value: Any, kind: type) -> Any:
    """Checks the value, and makes it a Python number, since NumPy's small types overflow."""
    if value is None:
        return None
    if not (isinstance(value, kind) and value >= 0):  # type: ignore[operator]
        number = "whole number" if kind is Integral else "number"
        raise InputError(f"{name} must be a {number}, 0 or more, not {value!r}")
    return int(value) if isinstance(value, Integral) else float(value)  # type: ignore[arg-type]


def _labelled(graph: Graph, solution: Array) -> list[Hashable]:
    if solution.ndim == 1:
        return [graph.labels[v] for v in sorted(solution.tolist())]
    return [(graph.labels[u], graph.labels[v]) for u, v in sorted(map(sorted, solution.tolist()))]
