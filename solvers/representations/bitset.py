"""Packed rows and hardware popcount: what an engineer would try today.

Invariants:
    u and v are adjacent  <=>  bit v of words[u], and bits u and v of `alive`
    degree[u] == popcount(words[u] & alive) for an active u

Deleting vertices leaves the rows alone. A mark copies `alive` and the degrees; only edge edits go
on the trail.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler import vectors as vec
from hybridbench.solvers.compiler.arrays import copy_vector
from hybridbench.solvers.compiler.bits import bit_of, lowest_vertex, word_of
from hybridbench.solvers.compiler.intrinsics import popcount
from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.compiler.vectors import LANES, load, padded, stacked
from hybridbench.solvers.core.descriptions import Needs, RepresentationKind
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.operations import paths
from hybridbench.solvers.representations._parts.filling import arcs, degree_vector
from hybridbench.solvers.representations._parts.trail import (
    Trail,
    Trailed,
    build_trail,
    link,
    push_mark,
    revive,
    undo_to_mark,
    unlink,
)
from hybridbench.solvers.representations._parts.vertex_list import (
    VertexList,
    build_vertex_list,
    deactivate,
)

WORD = 64


class _Bits(NamedTuple):
    words: Array
    halves: Array  # the same memory in 32-bit pieces, one for each vector of degrees
    alive: Array
    alive_halves: Array
    degree: Array
    saved_alive: Array
    saved_degree: Array
    vertices: VertexList
    trail: Trail


class Bitset(_Bits, Trailed):
    pass


def build_bitset(graph: Graph, needs: Needs) -> Bitset:
    n = graph.vertices
    width = max(1, -(-n // WORD))
    sources, targets, _ = arcs(graph)
    words = padded(n * width, dtype=np.uint64)[: n * width].reshape(n, width)
    bits = np.uint64(1) << (targets % WORD).astype(np.uint64)
    np.add.at(words, (sources, targets // WORD), bits)
    alive = np.packbits(np.arange(width * WORD) < n, bitorder="little").view(np.uint64)
    return Bitset(
        words=words,
        halves=words.view(np.uint32),
        alive=alive,
        alive_halves=alive.view(np.uint32),
        degree=degree_vector(graph),
        saved_alive=np.zeros((needs.marks, width), dtype=np.uint64),
        saved_degree=stacked(needs.marks, n, first_line=8),
        vertices=build_vertex_list(n),
        trail=build_trail(graph, needs),
    )


REPRESENTATION = RepresentationKind("bitset", build_bitset, "#009e73", bytes_per_pair=1 / 8)


@link.register(Bitset)
def _link(graph: Bitset, u: int, v: int) -> None:
    graph.words[u, word_of(v)] |= bit_of(v)
    graph.degree[u] += 1


@unlink.register(Bitset)
def _unlink(graph: Bitset, u: int, v: int) -> None:
    graph.words[u, word_of(v)] &= ~bit_of(v)
    graph.degree[u] -= 1


@revive.register(Bitset)
def _revive(graph: Bitset, count: int) -> None:
    graph.vertices.size[0] = count


@ops.mark.register(Bitset)
def _mark(graph: Bitset) -> None:
    level = np.uint64(graph.trail.top[0].marks)
    push_mark(graph)
    copy_vector(graph.degree, graph.saved_degree[level])
    for i in range(len(graph.alive)):
        graph.saved_alive[level, i] = graph.alive[i]


@ops.undo.register(Bitset)
def _undo(graph: Bitset) -> None:
    undo_to_mark(graph)
    level = np.uint64(graph.trail.top[0].marks)
    copy_vector(graph.saved_degree[level], graph.degree)
    for i in range(len(graph.alive)):
        graph.alive[i] = graph.saved_alive[level, i]


@ops.neighbors.register(Bitset)
def _neighbors(graph: Bitset, v: int, buffer: Array) -> Array:
    count = 0
    for half in range(len(graph.degree) // LANES):
        found = graph.halves[np.uint64(v), half] & graph.alive_halves[half]
        count = vec.append_lanes(vec.counting_from(half * LANES), found, buffer, count)
    return buffer[:count]


@ops.two_neighbors.register(Bitset)
def _two_neighbors(graph: Bitset, v: int, buffer: Array) -> tuple[np.uint16, np.uint16]:
    """Writes two candidates for each word and keeps the true ones, so that nothing branches."""
    count = 0
    for word in range(len(graph.alive)):
        bits = graph.words[np.uint64(v), word] & graph.alive[word]
        rest = bits & bits - np.uint64(1)
        buffer[np.uint64(count)] = lowest_vertex(word, bits | bit_of(WORD - 1))
        buffer[np.uint64(count + 1)] = lowest_vertex(word, rest | bit_of(WORD - 1))
        count += popcount(bits)
    return buffer[0], buffer[1]


@ops.adjacent.register(Bitset)
def _adjacent(graph: Bitset, u: int, v: int) -> bool:
    return graph.words[np.uint64(v), word_of(u)] & bit_of(u) != 0


@step
def _switch_off(graph: Bitset, v: int) -> None:
    deactivate(graph.vertices, v)
    graph.alive[word_of(v)] &= ~bit_of(v)
    graph.degree[v] = 0


@ops.delete_vertex.register(Bitset)
def _delete_vertex(graph: Bitset, v: int) -> None:
    _switch_off(graph, np.uint16(v))
    for i in range(len(graph.alive)):
        bits = graph.words[np.uint64(v), i] & graph.alive[i]
        while bits:
            graph.degree[lowest_vertex(i, bits)] -= 1
            bits &= bits - np.uint64(1)


@step
def _recount_degrees(graph: Bitset) -> None:
    left = ops.active(graph)
    for i in range(len(left)):
        count = 0
        for j in range(len(graph.alive)):
            count += popcount(graph.words[left[i], j] & graph.alive[j])
        graph.degree[left[i]] = count


@step
def _subtract_rows(graph: Bitset, vertices: Array) -> None:
    for half in range(len(graph.degree) // LANES):
        degree = load(graph.degree, half * LANES)
        for i in range(len(vertices)):
            degree = vec.add(
                degree, vec.lanes_from_bits(graph.halves[vertices[i], half])
            )  # adds -1
        vec.store(
            graph.degree,
            half * LANES,
            vec.both(degree, vec.lanes_from_bits(graph.alive_halves[half])),
        )


@ops.delete_vertices.register(Bitset)
def _delete_vertices(graph: Bitset, vertices: Array) -> None:
    for i in range(len(vertices)):
        _switch_off(graph, vertices[i])
    if graph.vertices.size[0] < 2 * len(vertices):
        _recount_degrees(graph)
    else:
        _subtract_rows(graph, vertices)


@ops.delete_component.register(Bitset)
def _delete_component(graph: Bitset, vertices: Array) -> None:
    for i in range(len(vertices)):
        _switch_off(graph, vertices[i])


@ops.supersets.register(Bitset)
def _supersets(graph: Bitset, members: Array, buffer: Array) -> Array:
    count = 0
    for word in range(len(graph.alive)):
        common = graph.alive[word] & graph.words[members[0], word]
        if common:
            for i in range(1, len(members)):
                common &= graph.words[members[i], word]
        while common:
            buffer[np.uint64(count)] = lowest_vertex(word, common)
            common &= common - np.uint64(1)
            count += 1
    return buffer[:count]


@paths.next_neighbor.register(Bitset)
def _next_neighbor(graph: Bitset, v: int, first: int, buffer: Array) -> int | np.int64:
    for word in range(first >> 6, len(graph.alive)):
        found = graph.words[np.uint64(v), word] & np.uint64(-1 << max(first - WORD * word, 0))
        if found:
            return np.int64(lowest_vertex(word, found))
    return paths.NOT_FOUND
