"""Parameterised Cluster Editing by branching on conflict triples (Table 5).

For the induced path x - y - z with the lowest (y, x, z), the children are: delete xy; keep xy and
delete yz; keep both and add xz. So child c fixes the first c + 1 of these pairs and edits the last
of them. A fixed pair is never edited below, which is what makes an added edge permanent.

Only finished clusters leave the graph, which is too few to repay renumbering the others.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.arrays import copy_cells
from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.compiler.mixing import note
from hybridbench.solvers.compiler.vectors import padded
from hybridbench.solvers.core.descriptions import Representation
from hybridbench.solvers.core.graph import Array, Graph
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.operations import queries
from hybridbench.solvers.operations.basic import NO_VERTEX
from hybridbench.solvers.paper.walk import Cursor, Frame, Start, allows, enter, record, visit
from hybridbench.solvers.problems.ce.triples import TripleTest, build_triple_test, open_pair

DELETE_XY, DELETE_YZ, ADD_XZ = range(3)
# The optimum is found by trying k = 0, 1, 2 and so on, at a cost that grows exponentially. No run
# gets near this many edits.
_DEEPEST_K = 2_000


class Editing(NamedTuple):
    edits: Array  # the ends of each edit, one after the other
    witness: Array
    fixed_pairs: Array  # those of a node are the first `frame.fixed`
    fixed_at: Array  # fixed_at[u, v] is where the pair u < v stands in `fixed_pairs`, if it does
    triples: TripleTest
    cleared_at: Array  # the last visit at which a vertex was known to be the middle of no triple
    visits: Array


def prepare(graph: Graph, k: int | None, variant: str) -> Start:
    n, most_edits = graph.vertices, min(graph.edges, _DEEPEST_K if k is None else k)
    rules = Editing(
        edits=padded(2 * most_edits, first_line=4),
        witness=padded(2 * most_edits),
        fixed_pairs=np.zeros(3 * most_edits + 1, dtype=np.int64),
        fixed_at=np.zeros((n, n), dtype=np.uint32),
        triples=build_triple_test(n, variant),
        cleared_at=np.zeros(n, dtype=np.int64),
        visits=np.zeros(1, dtype=np.int64),
    )
    return Start(rules, rules.witness, graph, most_edits)


@step
def _pair(frame: Frame, child: int) -> tuple[np.uint64, np.uint64]:
    u = frame.vertex if child == DELETE_YZ else frame.first
    v = frame.vertex if child == DELETE_XY else frame.second
    return np.uint64(min(u, v)), np.uint64(max(u, v))


@step
def _is_fixed(rules: Editing, frame: Frame, child: int) -> bool:
    """A sparse set, so leaving a node needs no work."""
    u, v = _pair(frame, child)
    place = rules.fixed_at[u, v]
    return place < frame.fixed and rules.fixed_pairs[place] == np.int64(u << np.uint64(16) | v)


@step
def _clear_twins(rules: Editing, graph: Representation, y: int, around: Array) -> None:
    """N[y] is a clique, so neighbours of the same degree are y's twins. If all are, it goes."""
    twins = 0
    for i in range(len(around)):
        if ops.degree(graph, around[i]) == len(around):
            rules.cleared_at[around[i]] = rules.visits[0]
            twins += 1
    if twins == len(around):
        rules.triples.around[twins] = y
        ops.delete_component(graph, rules.triples.around[: twins + 1])


@visit.register(Editing)
def _visit(rules: Editing, graph: Representation, frame: Frame, cursor: Cursor) -> int:
    no_budget = frame.size + 1 >= cursor.best
    rules.visits[0] += 1
    for y in range(frame.lowest_middle, len(rules.cleared_at)):
        if not ops.has_edges(graph, y) or rules.cleared_at[y] == rules.visits[0]:
            continue
        # Without a budget any conflict settles the node, and unequal degrees show one cheaply.
        if no_budget and queries.has_unequal_neighbor(graph, y, rules.triples.buffer):
            return 0
        around, x, z = open_pair(rules.triples, graph, y)
        if x == NO_VERTEX:
            _clear_twins(rules, graph, y, around)
            continue
        if no_budget:
            return 0
        frame.first, frame.vertex, frame.second = x, y, z
        note(cursor, x << 32 | y << 16 | z)
        children = 3
        while children and _is_fixed(rules, frame, children - 1):
            children -= 1
        return children
    copy_cells(rules.edits[: 2 * frame.size], rules.witness, 0)
    record(cursor, frame.size)
    return 0


@allows.register(Editing)
def _allows(rules: Editing, frame: Frame, best: int) -> bool:
    return not _is_fixed(rules, frame, frame.child)


@enter.register(Editing)
def _enter(rules: Editing, graph: Representation, frame: Frame, below: Frame) -> None:
    below.size = frame.size + 1
    below.fixed = frame.fixed
    for child in range(frame.child + 1):
        if not _is_fixed(rules, frame, child):
            u, v = _pair(frame, child)
            rules.fixed_at[u, v] = below.fixed
            rules.fixed_pairs[below.fixed] = u << np.uint64(16) | v
            below.fixed += 1
    u, v = _pair(frame, frame.child)
    rules.edits[2 * frame.size] = u
    rules.edits[2 * frame.size + 1] = v
    # Only the ends of a new edge, or the common neighbours of a deleted one, become middles.
    if frame.child == ADD_XZ:
        ops.add_edge(graph, u, v)
        below.lowest_middle = min(frame.vertex, frame.first)
    else:
        ops.delete_edge(graph, u, v)
        below.lowest_middle = queries.lowest_common_neighbor(
            graph, u, v, frame.vertex, rules.triples.buffer
        )
