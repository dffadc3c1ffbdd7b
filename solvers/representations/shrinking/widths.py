"""Runs each node on a window of its own width.

The searches are written once. LLVM compiles a copy for each of the widths that are named here as
constants, which are those of most nodes, and one for any other width.
"""

from hybridbench.solvers.compiler.dispatch import Operation
from hybridbench.solvers.compiler.jit import Compiled, merged
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.paper import walk
from hybridbench.solvers.paper.walk import Cursor, Frame, Rules
from hybridbench.solvers.representations.shrinking.structure import (
    Shrinking,
    as_cells,
    copy_level,
    drop_level,
    shape_of,
    window_on,
)


class OneSided(Shrinking):
    pass


class Editable(Shrinking):
    """For a search that edits edges, and so keeps most of its vertices."""


class TwoSided(Shrinking):
    pass


@merged
def _visit(
    graph: Shrinking,
    degrees: Array,
    words: int,
    boundary: int,
    rules: Rules,
    frame: Frame,
    cursor: Cursor,
) -> int:
    return walk.visit(rules, window_on(graph, degrees, words, boundary), frame, cursor)


@merged
def _enter(
    graph: Shrinking,
    degrees: Array,
    words: int,
    boundary: int,
    rules: Rules,
    frame: Frame,
    below: Frame,
) -> None:
    if walk.needs_mark(frame):
        copy_level(window_on(graph, degrees, words, boundary), degrees)
    walk.enter(rules, window_on(graph, degrees, words, boundary), frame, below)


def _one_side_by_width(hook: Operation, act: Compiled, cls: type, narrow: int, broad: int) -> None:
    @hook.register(cls)
    def on_one_side(graph: Shrinking, rules: Rules, frame: Frame, other: Frame | Cursor) -> int:
        shape = shape_of(graph)
        if shape.words == narrow:
            return act(graph, graph.degrees, narrow, 0, rules, frame, other)
        if shape.words == broad:
            return act(graph, graph.degrees, broad, 0, rules, frame, other)
        if shape.wide:
            return act(graph, as_cells(graph), shape.words, 0, rules, frame, other)
        return act(graph, graph.degrees, shape.words, 0, rules, frame, other)


def _two_sides_by_width(hook: Operation, act: Compiled) -> None:
    @hook.register(TwoSided)
    def on_two_sides(graph: Shrinking, rules: Rules, frame: Frame, other: Frame | Cursor) -> int:
        shape = shape_of(graph)
        if shape.words == 2:
            return act(graph, graph.degrees, 2, 1, rules, frame, other)
        if shape.words == 3 and shape.boundary == 2:
            return act(graph, graph.degrees, 3, 2, rules, frame, other)
        if shape.wide:
            return act(graph, as_cells(graph), shape.words, shape.boundary, rules, frame, other)
        if shape.words == shape.boundary + 1:
            return act(
                graph, graph.degrees, shape.boundary + 1, shape.boundary, rules, frame, other
            )
        return act(graph, graph.degrees, shape.words, shape.boundary, rules, frame, other)


for _hook, _act in ((walk.visit_on, _visit), (walk.enter_on, _enter)):
    _one_side_by_width(_hook, _act, OneSided, 1, 2)
    _one_side_by_width(_hook, _act, Editable, 2, 4)
    _two_sides_by_width(_hook, _act)


@ops.mark.register(Shrinking)
def _mark(graph: Shrinking) -> None:
    """Copies the degrees as 16-bit cells. If they are bytes, that copies them all and more."""
    shape = shape_of(graph)
    copy_level(window_on(graph, as_cells(graph), shape.words, shape.boundary), as_cells(graph))


@ops.undo.register(Shrinking)
def _undo(graph: Shrinking) -> None:
    drop_level(graph)


def _through_window(operation: Operation) -> None:
    """For callers outside a search, which do not choose a width."""

    @operation.register(Shrinking)
    def forward(graph: Shrinking, *arguments: object) -> object:
        shape = shape_of(graph)
        if shape.wide:
            return operation(
                window_on(graph, as_cells(graph), shape.words, shape.boundary), *arguments
            )
        return operation(window_on(graph, graph.degrees, shape.words, shape.boundary), *arguments)


for _operation in (ops.active, ops.degree, ops.neighbors, ops.adjacent, ops.contract):
    _through_window(_operation)
for _operation in (ops.delete_vertex, ops.delete_component, ops.delete_edge, ops.add_edge):
    _through_window(_operation)
