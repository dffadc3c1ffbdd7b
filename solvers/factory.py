"""Makes a search from names, importing only the kernels that it needs."""

from importlib import import_module
from typing import TYPE_CHECKING

from hybridbench.solvers.graph import Graph
from hybridbench.solvers.search import Algorithm, Problem, Search

if TYPE_CHECKING:
    from hybridbench.solvers.representations.builders import Builder


def create_search(
    problem: Problem,
    graph: Graph,
    k: int | None,
    algorithm: Algorithm,
    representation: "str | Builder" = "hybrid",
) -> Search:
    """A search at its start, with its kernels compiled. `modern` ignores the representation."""
    if algorithm == "modern":
        module = import_module(f"hybridbench.solvers.modern.{problem}.search")
        module.warm_up()
        # No solution is larger than this, and a kernel's integers cannot hold every k.
        largest = graph.edges if problem == "ce" else graph.vertices
        return module.ModernSearch(graph, None if k is None else min(k, largest))

    from hybridbench.solvers.paper.search import PaperSearch
    from hybridbench.solvers.representations.builders import BUILDERS

    build = BUILDERS[representation] if isinstance(representation, str) else representation
    return PaperSearch(problem, graph, k, build, fold=algorithm == "fold")
