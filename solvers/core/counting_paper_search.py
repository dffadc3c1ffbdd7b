"""A search in the paper's style that counts."""

from hybridbench.solvers.core.counting import Counting
from hybridbench.solvers.core.descriptions import Problem, Representation
from hybridbench.solvers.core.graph import Graph
from hybridbench.solvers.core.paper_search import PaperSearch
from hybridbench.solvers.core.walk import Observer, Start


class CountingPaperSearch(Counting, PaperSearch):
    """Its rules have a field `findings`, which holds the start's witness and tally."""

    nodes = PaperSearch.nodes
    finished = PaperSearch.finished

    def __init__(
        self,
        problem: Problem,
        graph: Graph,
        k: int | None,
        start: Start,
        built: Representation,
        observer: Observer | None = None,
    ) -> None:
        super().__init__(problem, graph, k, start, built, observer)
        self.findings = start.rules.findings  # type: ignore[attr-defined]

    def _advance_until_full(self, nodes: int) -> None:
        PaperSearch.advance(self, nodes)
