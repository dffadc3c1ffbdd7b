"""The hybrid representation with edge contraction by colouring (the paper's Section 4.5).

A search sees each colour as one vertex, and the base's vertex list holds the active colours.

Invariants, beside those of the base, for each active colour c:
    members[c, :cardinality[c]] are the vertices v with color[v] == c        (CSL, CC, VCOLOR)
    color_degree[c] is the sum of their degrees                              (CD)
    no edge lies within a colour, and at most one joins two colours

A contraction only appends to `members` and deletes edges, so the vectors of a mark restore it.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.arrays import set_cells
from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.compiler.vectors import padded
from hybridbench.solvers.core.descriptions import Needs
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.representations._parts.vertex_list import deactivate
from hybridbench.solvers.representations.hybrid_plain.deletion import (
    Extension,
    Hybrid,
    PlainExtension,
    detach,
    open_level,
    vector_stack,
)


class _Arrays(NamedTuple):
    base: Hybrid
    color_stack: Array
    cardinality_stack: Array
    color_degree_stack: Array
    members: Array
    seen: Array  # all zero between operations


class HybridContraction(_Arrays, Extension):
    pass


class PlainContraction(PlainExtension, HybridContraction):
    pass


def build_arrays(base: Hybrid, needs: Needs) -> _Arrays:
    n = len(base.rows)
    members = padded(n, n, first_line=24)
    members[:, 0] = np.arange(n)
    return _Arrays(
        base=base,
        color_stack=vector_stack(np.arange(n), needs),
        cardinality_stack=vector_stack(np.ones(n), needs),
        color_degree_stack=vector_stack(base.degree_stack[0, :n], needs),
        members=members,
        seen=padded(n, dtype=np.uint8, first_line=40),
    )


@step
def _color(graph: HybridContraction) -> Array:
    return graph.color_stack[graph.base.level[0]]


@step
def _cardinality(graph: HybridContraction) -> Array:
    return graph.cardinality_stack[graph.base.level[0]]


@ops.degrees.register(HybridContraction)
def _degrees(graph: HybridContraction) -> Array:
    return graph.color_degree_stack[graph.base.level[0]]


@ops.neighbors.register(HybridContraction)
def _neighbors(graph: HybridContraction, v: int, buffer: Array) -> Array:
    color, degree = _color(graph), ops.degrees(graph.base)
    count = 0
    for i in range(_cardinality(graph)[np.uint64(v)]):
        member = graph.members[np.uint64(v), i]
        for j in range(degree[member]):
            buffer[np.uint64(count)] = color[graph.base.rows[member, j]]
            count += 1
    return buffer[:count]


@ops.adjacent.register(HybridContraction)
def _adjacent(graph: HybridContraction, u: int, v: int) -> bool:
    cardinality = _cardinality(graph)
    found = False
    for i in range(cardinality[np.uint64(u)]):
        member = graph.members[np.uint64(u), i]
        for j in range(cardinality[np.uint64(v)]):
            found |= ops.adjacent(graph.base, graph.members[np.uint64(v), j], member)
    return found


@ops.delete_vertex.register(HybridContraction)
def _delete_vertex(graph: HybridContraction, v: int) -> None:
    gone = np.uint16(v)
    color, degree, color_degree = _color(graph), ops.degrees(graph.base), ops.degrees(graph)
    deactivate(graph.base.vertices, gone)
    for i in range(_cardinality(graph)[gone]):
        member = graph.members[gone, i]
        for j in range(degree[member]):
            neighbor = graph.base.rows[member, j]
            detach(graph.base, degree, neighbor, member)
            color_degree[color[neighbor]] -= 1
        degree[member] = 0
    color_degree[gone] = 0


@step
def _drop_repeated_edges(graph: HybridContraction, member: int, gone: int) -> None:
    """Deletes the edges from a member of the colour `gone` to the colours that are `seen`."""
    color, color_degree = _color(graph), ops.degrees(graph)
    for j in range(ops.degree(graph.base, member) - 1, -1, -1):
        neighbor = graph.base.rows[member, np.uint64(j)]
        if graph.seen[color[neighbor]]:
            ops.delete_edge(graph.base, member, neighbor)
            color_degree[color[neighbor]] -= 1
            color_degree[gone] -= 1


@ops.contract.register(HybridContraction)
def _contract(graph: HybridContraction, u: int, v: int, buffer: Array) -> None:
    kept, gone = np.uint16(u), np.uint16(v)
    color, cardinality, color_degree = _color(graph), _cardinality(graph), ops.degrees(graph)
    around = ops.neighbors(graph, kept, buffer)
    graph.seen[kept] = 1
    set_cells(graph.seen, around, 1)
    for i in range(cardinality[gone]):
        member = graph.members[gone, i]
        _drop_repeated_edges(graph, member, gone)
        color[member] = kept
        graph.members[kept, cardinality[kept]] = member
        cardinality[kept] += 1
    graph.seen[kept] = 0
    set_cells(graph.seen, around, 0)
    color_degree[kept] += color_degree[gone]
    color_degree[gone] = 0
    cardinality[gone] = 0
    deactivate(graph.base.vertices, gone)


@ops.mark.register(PlainContraction)
def _mark(graph: PlainContraction) -> None:
    """Copies CC and CD for the colours in LIST, and DEG and VCOLOR for their members."""
    cardinality, color_degree = _cardinality(graph), ops.degrees(graph)
    degree = ops.degrees(graph.base)
    open_level(graph.base)
    new_cardinality, new_color_degree = _cardinality(graph), ops.degrees(graph)
    new_degree, new_color = ops.degrees(graph.base), _color(graph)
    listed = ops.active(graph)
    for i in range(len(listed)):
        color = listed[i]
        new_cardinality[color] = cardinality[color]
        new_color_degree[color] = color_degree[color]
        for j in range(cardinality[color]):
            member = graph.members[color, j]
            new_degree[member] = degree[member]
            new_color[member] = color
