"""The hybrid representation with permanent edge addition (the paper's Section 4.7).

Invariants, beside those of the base, with added = added_stack[level] (NDEG) and w = row width:
    rows[u, w - added[u]:] are the neighbours that were added to u
    rows[u, slots[u, v]] == v  for each of them

Added edges fill a row from its end and never move, so the NDEG of a mark restores them. An undone
addition leaves a stale entry in `slots`, which the paper's adjacency test can mistake for an edge.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.arrays import copy_cells
from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.core.descriptions import Needs
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.representations._parts.filling import ABSENT
from hybridbench.solvers.representations._parts.vertex_list import deactivate
from hybridbench.solvers.representations.hybrid_plain.deletion import (
    Extension,
    Hybrid,
    PlainExtension,
    vector_stack,
)


class _Arrays(NamedTuple):
    base: Hybrid
    added_stack: Array


class HybridAddition(_Arrays, Extension):
    pass


class PlainAddition(PlainExtension, HybridAddition):
    pass


def build_arrays(base: Hybrid, needs: Needs) -> _Arrays:
    return _Arrays(base, vector_stack(np.zeros(len(base.rows)), needs))


@step
def _added(graph: HybridAddition) -> Array:
    return graph.added_stack[graph.base.level[0]]


@step
def added_to(graph: HybridAddition, v: int) -> Array:
    row = graph.base.rows[np.uint64(v)]
    return row[np.uint64(len(row) - _added(graph)[np.uint64(v)]) :]


@step
def attach(graph: HybridAddition, u: int, v: int) -> np.uint64:
    """Adds v to the far end of u's row, and returns its slot."""
    added = _added(graph)
    added[u] += 1
    slot = np.uint64(graph.base.rows.shape[1] - added[u])
    graph.base.rows[u, slot] = v
    return slot


@ops.degree.register(HybridAddition)
def _degree(graph: HybridAddition, v: int) -> int:
    return ops.degree(graph.base, v) + _added(graph)[np.uint64(v)]


@ops.neighbors.register(HybridAddition)
def _neighbors(graph: HybridAddition, v: int, buffer: Array) -> Array:
    original = ops.neighbors(graph.base, v, buffer)
    if _added(graph)[np.uint64(v)] == 0:
        return original
    count = copy_cells(original, buffer, 0)
    return buffer[: copy_cells(added_to(graph, v), buffer, count)]


@ops.adjacent.register(HybridAddition)
def _adjacent(graph: HybridAddition, u: int, v: int) -> bool:
    """Reads only the rows of u, which the search keeps while it runs through many v."""
    slot = graph.base.slots[np.uint64(u), np.uint64(v)]
    if slot == ABSENT:
        return False
    if slot < ops.degree(graph.base, u):
        return True
    row = graph.base.rows[np.uint64(u)]
    return slot >= len(row) - _added(graph)[np.uint64(u)] and row[slot] == v


@ops.delete_edge.register(HybridAddition)
def _delete_edge(graph: HybridAddition, u: int, v: int) -> None:
    ops.delete_edge(graph.base, u, v)


@ops.add_edge.register(HybridAddition)
def _add_edge(graph: HybridAddition, u: int, v: int) -> None:
    first, second = np.uint16(u), np.uint16(v)
    graph.base.slots[first, second] = attach(graph, first, second)
    graph.base.slots[second, first] = attach(graph, second, first)


@ops.delete_component.register(HybridAddition)
def _delete_component(graph: HybridAddition, vertices: Array) -> None:
    degree, added = ops.degrees(graph.base), _added(graph)
    for i in range(len(vertices)):
        deactivate(graph.base.vertices, vertices[i])
        degree[vertices[i]] = 0
        added[vertices[i]] = 0


@ops.mark.register(HybridAddition)
def _mark(graph: HybridAddition) -> None:
    above = _added(graph)
    ops.mark(graph.base)
    ops.copy_active(graph, above, _added(graph))
