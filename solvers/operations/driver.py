"""Calls a representation's operations one at a time from Python, to check them."""

from collections.abc import Callable
from typing import TypedDict

import numpy as np

from hybridbench.solvers.compiler.arrays import copy_cells
from hybridbench.solvers.compiler.jit import step_kernel
from hybridbench.solvers.compiler.vectors import list_buffer
from hybridbench.solvers.core.descriptions import Representation
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.operations import basic as ops


def _mark(graph: Representation, _vertices: Array, _buffer: Array) -> None:
    ops.mark(graph)


def _undo(graph: Representation, _vertices: Array, _buffer: Array) -> None:
    ops.undo(graph)


def _delete_vertex(graph: Representation, vertices: Array, _buffer: Array) -> None:
    ops.delete_vertex(graph, vertices[0])


def _delete_vertices(graph: Representation, vertices: Array, _buffer: Array) -> None:
    ops.delete_vertices(graph, vertices)


def _delete_component(graph: Representation, vertices: Array, _buffer: Array) -> None:
    ops.delete_component(graph, vertices)


def _delete_edge(graph: Representation, vertices: Array, _buffer: Array) -> None:
    ops.delete_edge(graph, vertices[0], vertices[1])


def _add_edge(graph: Representation, vertices: Array, _buffer: Array) -> None:
    ops.add_edge(graph, vertices[0], vertices[1])


def _contract(graph: Representation, vertices: Array, buffer: Array) -> None:
    ops.contract(graph, vertices[0], vertices[1], buffer)


@step_kernel
def _read(
    graph: Representation, active: Array, degree: Array, rows: Array, joined: Array, buffer: Array
) -> int:
    """Copies the graph into the arrays. A row of `rows` gets a count, and then the neighbours."""
    count = copy_cells(ops.active(graph), active, 0)
    for v in range(len(degree)):
        degree[v] = ops.degree(graph, v) if ops.has_edges(graph, v) else 0
    for u in active[:count]:
        rows[u, 0] = copy_cells(ops.neighbors(graph, u, buffer), rows[u], 1) - 1
        for v in active[:count]:
            joined[u, v] = u != v and ops.adjacent(graph, u, v)
    return count


@step_kernel
def shape_of_degrees(graph: Representation, vertices: int) -> tuple[int, int, int]:
    """The bytes of a cell, the number of cells, and how many in the padding are not zero."""
    degree, strays = ops.degrees(graph), 0
    for v in range(vertices, len(degree)):
        strays += degree[v] != 0
    return degree.strides[0], len(degree), strays


_CHANGES: dict[str, Callable[..., None]] = {
    change.__name__[1:]: step_kernel(change)
    for change in (
        _mark,
        _undo,
        _delete_vertex,
        _delete_vertices,
        _delete_component,
        _delete_edge,
        _add_edge,
        _contract,
    )
}


class Observation(TypedDict):
    active: list[int]
    degrees: list[int]
    neighbors: dict[int, list[int]]
    adjacent: dict[int, list[int]]


class Driver:
    def __init__(self, graph: Representation, vertices: int) -> None:
        self.graph = graph
        self._vertices = vertices
        self._buffer = list_buffer(vertices)

    def apply(self, name: str, vertices: tuple[int, ...] = ()) -> None:
        _CHANGES[name](self.graph, np.array(vertices, dtype=np.uint16), self._buffer)

    def observe(self) -> Observation:
        """What the four reading operations say, with lists in ascending order."""
        n = self._vertices
        active, degree = list_buffer(n), np.zeros(n, dtype=np.int64)
        rows, joined = np.zeros((n, len(active)), dtype=np.uint16), np.zeros((n, n), dtype=bool)
        count = _read(self.graph, active, degree, rows, joined, self._buffer)
        listed = sorted(active[:count].tolist())
        return {
            "active": listed,
            "degrees": degree.tolist(),
            "neighbors": {v: sorted(rows[v, 1 : rows[v, 0] + 1].tolist()) for v in listed},
            "adjacent": {v: np.flatnonzero(joined[v]).tolist() for v in listed},
        }
