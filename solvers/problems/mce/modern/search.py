"""The modern enumeration, as an object that can pause."""

from collections.abc import Mapping
from functools import cache, cached_property

import numpy as np

from hybridbench.solvers.core.graph import Array, Graph, simple_graph
from hybridbench.solvers.core.snapshots import flatten, refill
from hybridbench.solvers.counting.findings import build_findings
from hybridbench.solvers.counting.search import Counting
from hybridbench.solvers.problems.mce import clique_bound
from hybridbench.solvers.problems.mce.modern.narrow import Narrow, build_narrow
from hybridbench.solvers.problems.mce.modern.order import Ordered, ordered
from hybridbench.solvers.problems.mce.modern.wide import STATE, Wide, advance, build_wide


class ModernSearch(Counting):
    """Implements `Search`."""

    longest_stretch = 1_000_000

    def __init__(self, graph: Graph, k: int | None) -> None:
        self._graph, self._largest = graph, clique_bound(graph)
        self._states = np.zeros(1, dtype=STATE)
        self.findings = build_findings(graph.vertices, self._largest)
        self.tally = self.findings.tally

    @property
    def nodes(self) -> int:
        return int(self._states[0]["nodes"])

    @property
    def digest(self) -> int:
        return int(self._states[0]["digest"])

    @property
    def finished(self) -> bool:
        return bool(self._states[0]["finished"])

    def snapshot(self) -> dict[str, Array]:
        return flatten(self._progress())

    def restore(self, snapshot: Mapping[str, Array]) -> None:
        refill(self._progress(), snapshot)

    def _advance_until_full(self, nodes: int) -> None:
        advance(*self._arrays, self.findings, self._states, nodes)

    @cached_property
    def _arrays(self) -> tuple[Ordered, Wide, Narrow]:
        """Built at the first `advance`, so that the order's time counts."""
        graph = ordered(self._graph)
        return graph, build_wide(graph, self._largest), build_narrow()

    def _progress(self) -> dict[str, Array]:
        _, wide, narrow = self._arrays
        return {
            "state": self._states,
            "tally": self.tally,
            "kept": self.findings.kept,
            **{f"wide_{name}": array for name, array in wide._asdict().items()},
            **{f"narrow_{name}": array for name, array in narrow._asdict().items()},
        }


@cache
def warm_up() -> None:
    """Compiles the kernels."""
    ModernSearch(simple_graph(2, [(0, 1)]), None).advance(1)
