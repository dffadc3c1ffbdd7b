"""The top of the tree: a bit matrix for each vertex's neighbourhood, searched until it is narrow.

A *root* is the first vertex of a clique in the degeneracy order. Its later neighbours, P, get the
lowest local numbers, and the earlier ones, X, the rest. A row for X has only the words of P, so a
hub costs memory in proportion to its degree and not to the square of it.
"""

from typing import NamedTuple, Protocol

import numpy as np

from hybridbench.solvers.compiler.bits import bit_of, lowest_vertex, packed, word_of
from hybridbench.solvers.compiler.intrinsics import popcount
from hybridbench.solvers.compiler.jit import step, step_kernel
from hybridbench.solvers.compiler.mixing import note
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.counting.findings import Findings, enter_solution, is_full
from hybridbench.solvers.modern import bitsets
from hybridbench.solvers.problems.mce.modern.narrow import Narrow, descend, is_busy, start
from hybridbench.solvers.problems.mce.modern.order import Ordered
from hybridbench.solvers.problems.mce.modern.pivot import NONE, WORD


class WideState(Protocol):
    nodes: int
    digest: np.uint64
    finished: bool
    roots: int  # how many have been started
    size: int  # the size of R at the deepest wide node
    later: int  # the size of the root's P
    short: int  # the words that hold it
    long: int  # the words that hold its P and X


STATE = np.dtype([*WideState.__annotations__.items()], align=True)


class Wide(NamedTuple):
    matrix: Array
    names: Array  # the vertex behind each local number
    clique: Array
    # For each size of R, as in a narrow node:
    candidates: Array
    members: Array
    branches: Array
    key: Array
    # Scratch:
    local: Array  # one more than the number of a vertex in the root's P, and otherwise zero
    found: Array


def build_wide(graph: Ordered, largest: int) -> Wide:
    degree, later = np.diff(graph.starts), graph.starts[1:] - graph.later
    short, long = -(-later // WORD), -(-degree // WORD)
    cells = later * long + (degree - later) * short
    levels = min(largest, later.max(initial=0) + 1) + 2
    return Wide(
        matrix=np.zeros(cells.max(initial=0), dtype=np.uint64),
        names=np.zeros(degree.max(initial=0), dtype=np.uint32),
        clique=np.zeros(levels, dtype=np.uint32),
        candidates=np.zeros((levels, short.max(initial=0)), dtype=np.uint64),
        members=np.zeros((levels, long.max(initial=0)), dtype=np.uint64),
        branches=np.zeros((levels, short.max(initial=0)), dtype=np.uint64),
        key=np.zeros(levels, dtype=np.uint64),
        local=np.zeros(len(degree), dtype=np.uint32),
        found=np.zeros(later.max(initial=0) + 1, dtype=np.uint32),
    )


@step
def _row(wide: Wide, state: WideState, u: int) -> Array:
    number = int(np.int64(u))
    first = number * state.short + min(number, state.later) * (state.long - state.short)
    return wide.matrix[first : first + (state.long if number < state.later else state.short)]


@step
def _join_to_later(graph: Ordered, wide: Wide, state: WideState, v: int, number: int) -> bool:
    """Enters v's edges to later vertices of P, and says whether it has any."""
    count = 0
    for i in range(graph.later[v], graph.starts[v + 1]):
        local = wide.local[graph.targets[np.uint64(i)]]
        wide.found[np.uint64(count)] = local - 1
        count += local != 0
    row = _row(wide, state, number)
    for i in range(count):
        other = np.uint64(wide.found[np.uint64(i)])
        row[word_of(other)] |= bit_of(other)
        wide.matrix[other * np.uint64(state.long) + word_of(number)] |= bit_of(number)
    wide.names[number] = graph.names[v]
    return count > 0


@step
def _start_root(
    graph: Ordered, wide: Wide, findings: Findings, state: WideState, root: int
) -> None:
    """Leaves out the vertices of X that have no neighbour in P, since any child drops them."""
    earlier = graph.targets[graph.starts[root] : graph.later[root]]
    later = graph.targets[graph.later[root] : graph.starts[root + 1]]
    state.later = len(later)
    state.short, state.long = -(-len(later) // WORD), -(-(len(later) + len(earlier)) // WORD)
    bitsets.fill(wide.matrix[: len(later) * state.long + len(earlier) * state.short], 0)
    for i in range(len(later)):
        wide.local[later[i]] = i + 1
    for i in range(len(later)):
        _join_to_later(graph, wide, state, later[i], i)
    members = len(later)
    for v in earlier:
        members += _join_to_later(graph, wide, state, v, members) if len(later) else True
    for v in later:
        wide.local[v] = 0
    bitsets.fill(wide.candidates[1, : state.short], len(later))
    bitsets.fill(wide.members[1, : state.long], members)
    wide.clique[0] = graph.names[root]
    wide.key[1] = findings.keys[graph.names[root]]


@step
def _count(words: Array) -> int:
    return bitsets.count_common(words, words)


@step
def _packed(words: Array, members: Array) -> np.uint64:
    result, place = NONE, 0
    for i in range(len(words)):
        result |= packed(words[i], members[i]) << np.uint64(place & WORD - 1)
        place += popcount(members[i])
    return result


@step
def _make_narrow(
    wide: Wide, narrow: Narrow, findings: Findings, state: WideState, size: int
) -> None:
    members, count = wide.members[size, : state.long], 0
    for u in bitsets.each_common(members, members):
        narrow.rows[np.uint64(count)] = _packed(_row(wide, state, u), members)
        narrow.names[np.uint64(count)] = wide.names[u]
        narrow.keys[np.uint64(count)] = findings.keys[wide.names[u]]
        count += 1
    candidates = _packed(wide.candidates[size, : state.short], members)
    start(narrow, candidates, count, wide.key[size], size)


@step
def _pivot(wide: Wide, state: WideState, size: int) -> np.int64:
    candidates, most, pivot = wide.candidates[size], -1, np.int64(0)
    for i in range(state.long):
        for u in bitsets.each_in_word(wide.members[size, i], i):
            row, seen = _row(wide, state, u), 0
            for j in range(state.short):
                seen += popcount(row[j] & candidates[j])
            if seen >= most:
                most, pivot = seen, np.int64(u)
    return pivot


@step
def _visit(wide: Wide, narrow: Narrow, findings: Findings, state: WideState, size: int) -> None:
    members = _count(wide.members[size, : state.long])
    note(state, members)
    if members == 0:
        enter_solution(findings, wide.clique[:size], wide.key[size])
    elif _count(wide.candidates[size, : state.short]) == 0:
        return
    elif members <= WORD:
        _make_narrow(wide, narrow, findings, state, size)
    else:
        row = _row(wide, state, _pivot(wide, state, size))
        for i in range(state.short):
            wide.branches[size, i] = wide.candidates[size, i] & ~row[i]
        state.size = size


@step
def _enter_child(wide: Wide, findings: Findings, state: WideState, size: int) -> None:
    word = 0
    while wide.branches[size, word] == NONE:
        word += 1
    v = lowest_vertex(word, wide.branches[size, word])
    wide.branches[size, word] ^= bit_of(v)
    wide.candidates[size, word] ^= bit_of(v)
    row = _row(wide, state, v)
    for i in range(state.short):
        wide.candidates[size + 1, i] = wide.candidates[size, i] & row[i]
    for i in range(state.long):
        wide.members[size + 1, i] = wide.members[size, i] & row[i]
    wide.clique[size] = wide.names[v]
    wide.key[size + 1] = wide.key[size] + findings.keys[wide.names[v]]


@step_kernel
def advance(
    graph: Ordered, wide: Wide, narrow: Narrow, findings: Findings, states: Array, nodes: int
) -> None:
    state, left = states[0], nodes
    while True:
        while state.size and _count(wide.branches[state.size, : state.short]) == 0:
            state.size -= 1
        busy = is_busy(narrow)
        state.finished = not busy and state.size == 0 and state.roots == len(graph.names)
        if state.finished or left == 0 or is_full(findings):
            break
        if busy:
            left -= descend(narrow, findings, wide.clique, left)
            continue
        if state.size:
            _enter_child(wide, findings, state, state.size)
        else:
            _start_root(graph, wide, findings, state, state.roots)
            state.roots += 1
        _visit(wide, narrow, findings, state, state.size + 1)
        left -= 1
    state.nodes += nodes - left
