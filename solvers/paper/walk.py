"""The depth-first walk that all the paper's searches share: a loop over an explicit stack.

Between calls the walk stands at a node that it has entered and not yet visited. The frames above
it hold the path from the root. The graph has a mark for each of them that has children left; a
last child needs none, since an ancestor's undo takes it back.
"""

from typing import Any, NamedTuple

import numpy as np

from hybridbench.solvers.dispatch import operation
from hybridbench.solvers.graph import Array
from hybridbench.solvers.jit import step
from hybridbench.solvers.mixing import note
from hybridbench.solvers.representations import operations as ops
from hybridbench.solvers.representations.operations import Representation

Frame = Any  # one element of an array of FRAME
Cursor = Any  # one element of an array of CURSOR
Rules = Any  # a NamedTuple of a search's arrays, whose class selects its rules

FRAME = np.dtype(
    [
        ("size", np.int64),  # of the partial solution
        ("best", np.int64),  # the cursor's, when the node was visited
        ("child", np.int64),
        ("children", np.int64),
        ("vertex", np.int64),  # to branch on
        ("degree", np.int64),
        ("first", np.int64),  # with `vertex` between them, a conflict triple
        ("second", np.int64),
        ("lowest_middle", np.int64),  # no lower vertex is the middle of a conflict triple
        ("fixed", np.int64),  # the number of pairs that may no longer be edited
        ("nothing_shrank", np.int64),  # whether all sets kept their elements since the parent
        ("weight", np.float64),  # how many nodes this one stands for in a probe
    ]
)
CURSOR = np.dtype(
    [
        ("depth", np.int64),
        ("nodes", np.int64),
        ("limit", np.int64),  # the walk pauses at this many nodes
        ("best", np.int64),  # only smaller solutions are of interest
        ("first_child", np.int64),  # not zero only while a path is replayed
        ("digest", np.uint64),
        ("found", np.bool_),
        ("stop_at_first", np.bool_),
        ("finished", np.bool_),
    ],
    align=True,
)


@operation
def visit(rules: Rules, graph: Representation, frame: Frame, cursor: Cursor) -> Any:
    """Reduces the graph, chooses a branching, and returns the number of children."""


@operation
def allows(rules: Rules, frame: Frame, best: int) -> Any:
    """Whether the child `frame.child` is worth entering."""


@operation
def enter(rules: Rules, graph: Representation, frame: Frame, below: Frame) -> None:
    """Changes the graph into that of the child `frame.child`, and prepares its frame."""


@operation
def observe(observer: Any, graph: Representation, frames: Array, cursor: Cursor) -> None:
    """Sees each visited node, and may cut off its children."""


class NoObserver(NamedTuple):
    """Leaves the tree whole, and compiles to nothing."""

    unused: int = 0


@observe.register(NoObserver)
def _ignore(observer: NoObserver, graph: Representation, frames: Array, cursor: Cursor) -> None:
    return


@step
def record(cursor: Cursor, size: int) -> None:
    """Accepts the solution that the rules have written to their `witness`."""
    cursor.best = size
    cursor.found = True
    cursor.finished = cursor.stop_at_first


@step
def _backtrack(rules: Rules, graph: Representation, frames: Array, cursor: Cursor) -> None:
    """Climbs to the nearest frame with a child to enter, or finishes."""
    frame = frames[np.uint64(cursor.depth)]
    while True:
        while frame.child < frame.children:
            if allows(rules, frame, cursor.best):
                return
            frame.child += 1
        if cursor.depth == 0:
            cursor.finished = True
            return
        cursor.depth -= 1
        frame = frames[np.uint64(cursor.depth)]
        frame.child += 1
        if frame.child < frame.children:
            ops.undo(graph)


def advance(
    rules: Rules, graph: Representation, frames: Array, cursors: Array, observer: Any
) -> None:
    cursor = cursors[0]
    while cursor.nodes < cursor.limit and not cursor.finished:
        cursor.nodes += 1
        frame = frames[np.uint64(cursor.depth)]
        frame.best = cursor.best
        frame.child = cursor.first_child
        frame.children = visit(rules, graph, frame, cursor)
        note(cursor, frame.size << 2 | frame.children)
        if cursor.finished:
            return
        observe(observer, graph, frames, cursor)
        _backtrack(rules, graph, frames, cursor)
        if cursor.finished:
            return
        frame = frames[np.uint64(cursor.depth)]
        if frame.child + 1 < frame.children:
            ops.mark(graph)
        cursor.depth += 1
        enter(rules, graph, frame, frames[np.uint64(cursor.depth)])


def rewind(graph: Representation, marks: int) -> None:
    """Undoes that many marks, and marks the graph that results."""
    for _ in range(marks):
        ops.undo(graph)
    ops.mark(graph)
