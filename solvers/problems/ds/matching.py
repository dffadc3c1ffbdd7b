"""Maximum matching in a general graph, by Edmonds' blossom algorithm, without allocation."""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.core.graph import Array

FREE = -1


class Matching(NamedTuple):
    ends: Array  # the input: a row (u, v) for each edge
    mate: Array  # the output: each vertex's partner, or FREE
    first_arc: Array  # arc 2e + s leaves ends[e, s]; a vertex's arcs form a linked list
    next_arc: Array
    parent: Array  # in the alternating tree
    base: Array  # of the outermost blossom around each vertex
    queue: Array
    outer: Array
    flagged: Array


def build_matching(vertices: int, edges: int) -> Matching:
    mate, first_arc, parent, base, queue = np.zeros((5, vertices), dtype=np.int64)
    outer, flagged = np.zeros((2, vertices), dtype=np.bool_)
    ends, next_arc = np.zeros((edges, 2), dtype=np.int64), np.zeros(2 * edges, dtype=np.int64)
    return Matching(ends, mate, first_arc, next_arc, parent, base, queue, outer, flagged)


@step
def _clear_flags(state: Matching, vertices: int) -> None:
    for v in range(vertices):
        state.flagged[v] = False


@step
def _common_base(state: Matching, vertices: int, u: int, v: int) -> int:
    """The base of the blossom that an edge between two outer vertices closes."""
    _clear_flags(state, vertices)
    u = state.base[u]
    state.flagged[u] = True
    while state.mate[u] != FREE:
        u = state.base[state.parent[state.mate[u]]]
        state.flagged[u] = True
    v = state.base[v]
    while not state.flagged[v]:
        v = state.base[state.parent[state.mate[v]]]
    return v


@step
def _flag_side(state: Matching, v: int, across: int, base: int) -> None:
    """Flags one side of a blossom, and points it round the other side towards the base."""
    while state.base[v] != base:
        state.flagged[state.base[v]] = True
        state.flagged[state.base[state.mate[v]]] = True
        state.parent[v] = across
        across = state.mate[v]
        v = state.parent[across]


@step
def _shrink_blossom(state: Matching, vertices: int, u: int, v: int, tail: int) -> int:
    base = _common_base(state, vertices, u, v)
    _clear_flags(state, vertices)
    _flag_side(state, u, v, base)
    _flag_side(state, v, u, base)
    for w in range(vertices):
        if state.flagged[state.base[w]]:
            state.base[w] = base
            if not state.outer[w]:
                state.outer[w] = True
                state.queue[tail] = w
                tail += 1
    return tail


@step
def _find_path(state: Matching, vertices: int, root: int) -> int:
    """Grows an alternating tree, and returns the far end of an augmenting path or FREE."""
    for v in range(vertices):
        state.parent[v] = FREE
        state.base[v] = v
        state.outer[v] = v == root
    state.queue[0] = root
    head, tail = 0, 1
    while head < tail:
        u = state.queue[head]
        head += 1
        arc = state.first_arc[u]
        while arc != FREE:
            v = state.ends[arc >> 1, 1 - (arc & 1)]
            arc = state.next_arc[arc]
            if state.base[u] == state.base[v] or state.mate[u] == v:
                continue
            if state.outer[v]:
                tail = _shrink_blossom(state, vertices, u, v, tail)
            elif state.parent[v] == FREE:
                state.parent[v] = u
                if state.mate[v] == FREE:
                    return v
                state.outer[state.mate[v]] = True
                state.queue[tail] = state.mate[v]
                tail += 1
    return FREE


@step
def maximum_matching(state: Matching, vertices: int, edges: int) -> int:
    """Matches the graph of ends[:edges] into `mate`, and returns the number of pairs."""
    for v in range(vertices):
        state.mate[v] = FREE
        state.first_arc[v] = FREE
    for arc in range(2 * edges):
        source = state.ends[arc >> 1, arc & 1]
        state.next_arc[arc] = state.first_arc[source]
        state.first_arc[source] = arc
    pairs = 0
    for root in range(vertices):
        if state.mate[root] != FREE:
            continue
        v = _find_path(state, vertices, root)
        pairs += v != FREE
        while v != FREE:
            u = int(state.parent[v])
            onward = state.mate[u]
            state.mate[u] = v
            state.mate[v] = u
            v = onward
    return pairs
