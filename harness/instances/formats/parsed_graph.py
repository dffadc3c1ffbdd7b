"""What a reader found, and the one place where that becomes a graph and warnings."""

import re
import warnings
from array import array
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from hybridbench.harness.instances.formats.text_lines import errors_naming
from hybridbench.harness.instances.formats.words import MISSING
from hybridbench.solvers.core.errors import InputError, InputWarning
from hybridbench.solvers.core.graph import Array, Graph, simple_graph


@dataclass
class Weights:
    """Whether there was data beside the edges, and the weights that may mean "no edge"."""

    seen: bool = False
    doubtful: int = 0
    first_place: str = ""

    def add(self, weight: object, place: object, unit: str = "line") -> bool:
        """Notes an edge's weight, and returns whether it is missing, zero or below."""
        self.seen = True
        try:
            if float(str(weight).replace(",", ".")) > 0:
                return False
        except ValueError:
            if str(weight).strip() not in ("", "false", "False", "FALSE", *MISSING):
                return False
        self.doubtful += 1
        self.first_place = self.first_place or f"{unit} {place}"
        return True

    def warning(self) -> str:
        """What was ignored."""
        if not self.doubtful:
            return "ignored weights or other data beside the edges"
        return (
            f"weights that are missing, zero or below were read as edges all the same: "
            f"{self.doubtful:,}, the first at {self.first_place}"
        )


@dataclass
class ParsedGraph:
    """Edges as they were listed, loops and repeats included, as rows of indices into `labels`."""

    labels: Sequence[Hashable]
    pairs: Array
    declared_edges: int | None = None
    weights: Weights = field(default_factory=Weights)
    doubts: list[str] = field(default_factory=list)
    read_as: str | None = None

    @cached_property
    def graph(self) -> Graph:
        """The simple graph."""
        return simple_graph(len(self.labels), self.pairs, self.labels)

    @property
    def count_is_right(self) -> bool:
        """Whether a declared count is that of the entries, or of the distinct edges."""
        with_loops = self.graph.edges + len(self.looped)
        return self.declared_edges in (None, len(self.pairs), self.graph.edges, with_loops)

    @cached_property
    def looped(self) -> Array:
        """The vertices that have a self-loop."""
        return np.unique(self.pairs[self.pairs[:, 0] == self.pairs[:, 1], 0])

    def finish(self, name: str) -> Graph:
        """The graph, after one warning for each kind of thing that was dropped or doubtful."""
        with errors_naming(name):
            graph = self.graph
        messages = list(self.doubts)
        if len(self.looped):
            others = f" and {len(self.looped) - 1:,} more" if len(self.looped) > 1 else ""
            messages.append(f"dropped self-loops at vertex {self.labels[self.looped[0]]!r}{others}")
        if self.weights.seen:
            messages.append(self.weights.warning())
        if not self.count_is_right:
            messages.append(
                f"the header's edge count is {self.declared_edges:,}, but there are {graph.edges:,}"
            )
        for message in messages:
            warnings.warn(f"{name}: {message}", InputWarning, stacklevel=3)
        return replace(graph, read_as=self.read_as)


class Edges:
    """Collects what a reader finds. `ends` has two vertices for each edge, as indices from 0."""

    def __init__(self, has_weights: bool = False) -> None:
        self.ends = array("i")
        self.weights = Weights(has_weights)

    def on(self, labels: Sequence[Hashable], declared_edges: int | None = None) -> ParsedGraph:
        """These edges on the vertices that have these labels."""
        pairs = np.frombuffer(self.ends, dtype=np.int32).reshape(-1, 2)
        return ParsedGraph(labels, pairs, declared_edges, self.weights)


def pairs_of_rows(vertices: int, row: Callable[[int], Array]) -> Array:
    """The places of the non-zero cells of a matrix that is made one row at a time."""
    columns = [np.flatnonzero(row(vertex) != 0).astype(np.int32) for vertex in range(vertices)]
    rows = np.repeat(np.arange(vertices, dtype=np.int32), [len(found) for found in columns])
    return np.stack([rows, np.concatenate(columns) if columns else rows], axis=1)


@contextmanager
def advice_as(spelling: str) -> Iterator[None]:
    """Respells `--format metis` in errors for those who are not on the command line."""
    try:
        yield
    except InputError as error:
        option = r"(?<= )--(format|columns)(?: (\d+,\d+|[a-z]+))?"
        message = re.sub(option, lambda it: spelling.format(it[1], it[2] or "..."), str(error))
        raise InputError(message) from error
