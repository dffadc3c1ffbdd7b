"""Graphs from Python objects, under the same rules and warnings as files."""

import sys
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hybridbench.harness.instances.formats.ids import ordered_listing
from hybridbench.harness.instances.formats.parsed_graph import Edges, ParsedGraph, pairs_of_rows
from hybridbench.harness.instances.formats.text_lines import errors_naming
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import MAX_EDGES, Array, Graph, check_size


def from_edges(
    edges: Iterable[Sequence[Hashable]] | Array, vertices: Iterable[Hashable] | int | None = None
) -> Graph:
    """The graph with these pairs of labels as its edges. A third item, a weight, is ignored.

    `vertices` lists all labels, isolated ones too; a count n stands for 0 .. n - 1. Without it the
    vertices are the labels that occur.
    """
    with errors_naming("the edges"):
        parsed = _edge_listing(edges, vertices)
    return parsed.finish("the edges")


def from_numpy(array: ArrayLike) -> Graph:
    """The graph on 0 .. n - 1 with an edge wherever a square matrix or its transpose is not 0."""
    with errors_naming("the matrix"):
        matrix = _square_matrix(array)
        check_size(len(matrix), 0)
        check_size(len(matrix), int(np.count_nonzero(matrix)) // 2)
        pairs = pairs_of_rows(len(matrix), matrix.__getitem__)
        values = matrix[pairs[:, 0], pairs[:, 1]]
        if len(unknown := pairs[np.isnan(values)]):
            raise InputError(f"row {unknown[0, 0]}, column {unknown[0, 1]} is NaN")
    parsed = ParsedGraph(range(len(matrix)), pairs)
    parsed.weights.seen = bool((values != 1).any())
    if len(negative := pairs[values < 0]):
        parsed.weights.doubtful = len(negative)
        parsed.weights.first_place = f"row {negative[0, 0]}, column {negative[0, 1]}"
    return parsed.finish("the matrix")


def from_networkx(graph: Any) -> Graph:
    """The simple undirected graph beneath any networkx graph, with its nodes as labels."""
    import networkx

    with errors_naming("the networkx graph"):
        if not isinstance(graph, networkx.Graph):
            raise InputError(f"this is a {type(graph).__name__}")
        parsed = _edge_listing(graph.edges(), graph.nodes)
    for source, target, weight in graph.edges(data="weight"):
        if weight is not None:
            parsed.weights.add(weight, (source, target), "the edge")
    return parsed.finish("the networkx graph")


def is_graph(value: object) -> bool:
    networkx = sys.modules.get("networkx")  # importing it would slow every `solve`
    return isinstance(value, (Graph, networkx.Graph) if networkx else Graph)


def as_graph(value: object) -> Graph:
    """Takes one of our graphs, or one of networkx's."""
    if not is_graph(value):
        kind = f"{type(value).__module__}.{type(value).__name__}".removeprefix("builtins.")
        raise InputError(
            f"expected a Graph of hybridbench or of networkx, not {kind}: "
            "see load_graph, from_edges and from_numpy"
        )
    return value if isinstance(value, Graph) else from_networkx(value)


def _square_matrix(array: ArrayLike) -> Array:
    try:
        matrix = np.asarray(array)
    except ValueError as error:
        raise InputError("its rows differ in length") from error
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix is square and dense, not of shape {matrix.shape}")
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"its cells must be real numbers or booleans, not {matrix.dtype}")
    return matrix


class _Labels(dict[Hashable, int]):
    """Indexes labels in the order of their first use, until it is closed."""

    closed = False

    def __missing__(self, label: Hashable) -> int:
        if self.closed:
            raise InputError(f"{label!r} is not among the {len(self):,} vertices given")
        if label != label:
            raise InputError("NaN cannot be a label")
        check_size(len(self) + 1, 0)
        return self.setdefault(label.item() if isinstance(label, np.generic) else label, len(self))


def _declared_labels(vertices: Any) -> _Labels:
    labels = _Labels()
    if vertices is None:
        return labels
    if isinstance(vertices, int | np.integer):
        if vertices < 0:
            raise InputError(f"there cannot be {vertices} vertices")
        check_size(int(vertices), 0)
        vertices = range(vertices)
    try:
        for label in vertices:
            labels[label]
    except TypeError as error:
        raise InputError(f"`vertices` must be a count or hashable labels: {error}") from error
    labels.closed = True
    return labels


def _edge_listing(edges: Any, vertices: Any) -> ParsedGraph:
    if not isinstance(edges, Iterable):
        raise InputError(f"expected pairs of labels, not a {type(edges).__name__}")
    labels, found = _declared_labels(vertices), Edges()
    for place, edge in enumerate(edges):
        if place == MAX_EDGES:
            raise InputError(f"there are more than the limit of {MAX_EDGES:,}")
        try:
            if isinstance(edge, str | bytes) or len(edge) not in (2, 3):
                raise InputError(f"expected a pair of labels, not {edge!r:.60}")
            source, target, *weight = edge.tolist() if isinstance(edge, np.ndarray) else edge
            found.ends.extend((labels[source], labels[target]))
        except (InputError, TypeError) as error:
            raise InputError(f"item {place}: {error}") from error
        if weight:
            found.weights.add(weight[0], place, "item")
    return ordered_listing(found.on(list(labels)))
