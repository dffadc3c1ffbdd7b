"""Splits a reduced graph into components, and gathers those into parts for a dense search."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import kernel
from hybridbench.solvers.core.graph import Array, Graph, simple_graph
from hybridbench.solvers.modern import sparse
from hybridbench.solvers.modern.sparse import Agenda, Lists, due, push, read, sweep

# Small components share a search, up to about this many vertices, since each costs time to start.
BATCH_VERTICES = 256


class Components(NamedTuple):
    """Component c is order[ends[c] - sizes[c]:ends[c]]. Isolated vertices have the label -1."""

    labels: Array
    order: Array
    sizes: Array
    ends: Array

    def total(self, values: Array) -> Array:
        """The sum over each component of an integer for each vertex."""
        return np.add.reduceat(values[self.order], self.ends - self.sizes, dtype=np.int64)

    def members(self, chosen: Array) -> Array:
        """The vertices of some components, in ascending order."""
        return np.sort(
            self.order[ranges(self.ends[chosen] - self.sizes[chosen], self.sizes[chosen])]
        )


def ranges(starts: Array, lengths: Array) -> Array:
    """The lengths[i] numbers from starts[i] on, for one i after another."""
    return np.repeat(starts - (lengths.cumsum() - lengths), lengths) + np.arange(lengths.sum())


def split(lists: Lists) -> Generator[None, None, Components]:
    """Yields once a node, and returns the components that have an edge."""
    n = len(lists.lengths)
    labels, order, sizes = np.full(n, -1, np.int32), np.empty(n, np.int32), np.zeros(n, np.int32)
    count = yield from sweep(_label, sparse.new_agenda(n), lists, labels, order, sizes)
    sizes = sizes[: labels.max(initial=-1) + 1]
    return Components(labels, order[:count], sizes, sizes.cumsum())


@kernel
def _label(agenda: Agenda, lists: Lists, labels: Array, order: Array, sizes: Array) -> None:
    tally = agenda.tally[0]
    for vertex, is_root in due(agenda):
        if is_root:
            if labels[vertex] >= 0 or lists.lengths[vertex] == 0:
                continue
            labels[vertex] = labels[order[tally.count - 1]] + 1 if tally.count else 0
        order[tally.count] = vertex
        tally.count += 1
        sizes[labels[vertex]] += 1
        for other in read(agenda, lists, vertex):
            if labels[other] < 0:
                labels[other] = labels[vertex]
                push(agenda, other)


def gather(components: Components, chosen: Array, most_vertices: int) -> list[Array]:
    """Groups the chosen components into parts of at most that many vertices, small ones first."""
    batch = min(BATCH_VERTICES, most_vertices) // 2
    is_small = components.sizes[chosen] <= batch
    small, large = chosen[is_small], chosen[~is_small]
    cuts = np.flatnonzero(np.diff(components.sizes[small].cumsum() // batch)) + 1
    large = large[np.argsort(components.sizes[large], kind="stable")]
    return [part for part in (*np.split(small, cuts), *large[:, None]) if len(part)]


def subgraph(lists: Lists, members: Array) -> Graph:
    """Whole components as a graph in which vertex v is members[v]."""
    number = np.empty(len(lists.lengths), np.int32)
    number[members] = np.arange(len(members))
    lengths = lists.lengths[members]
    first = np.repeat(number[members], lengths)
    second = number[lists.targets[ranges(lists.starts[members], lengths)]]
    return simple_graph(len(members), np.stack([first, second], axis=1)[first < second])
