"""The open nodes of the branch and bound search.

A branching node takes a set, and drops it if that fails. A splitting node has fallen into two
independent parts. It hides one and asks for ever larger covers of the other. The first that it
gets is a smallest one, so it is taken for good and the hidden part comes back.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import inline, subroutine
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.modern.bounds import UNIT
from hybridbench.solvers.modern.meter import Record, record
from hybridbench.solvers.problems.ds.modern.bound import Dual, Live, round_up
from hybridbench.solvers.problems.ds.modern.components import Component
from hybridbench.solvers.problems.ds.modern.cover import Cover, remove, rewind, take
from hybridbench.solvers.problems.ds.modern.survey import Survey

# The deepest branching nodes keep their weights, as a warm start for their second branch.
KEPT_DUALS = 8

FRAME = np.dtype(
    [
        ("trail", np.int32),
        ("taken", np.int32),
        ("target", np.int32),
        ("is_split", np.int32),
        ("trail_after_hiding", np.int32),
        ("last_target", np.int32),  # any more would leave too few sets for the hidden part
    ]
)


class Stack(NamedTuple):
    """The node being searched may take sets until `state.target` are taken in all."""

    frames: Array
    duals: Array
    dual_depths: Array  # the depth that each row of `duals` belongs to
    state: Record


def new_stack(vertices: int) -> Stack:
    """Room for any component: each frame takes away at least one element."""
    return Stack(
        frames=np.zeros(vertices, FRAME),
        duals=np.zeros((KEPT_DUALS, 2 * vertices), np.int32),
        dual_depths=np.zeros(KEPT_DUALS, np.int64),
        state=record("depth", "target"),
    )


@inline
def _push(stack: Stack, cover: Cover, is_split: int) -> None:
    frame = stack.frames[stack.state.depth]
    frame.trail = cover.length.trail
    frame.taken = cover.length.taken
    frame.target = stack.state.target
    frame.is_split = is_split
    stack.state.depth += 1


@inline
def _copy_values(source: Array, target: Array, component: Component) -> None:
    for items in (component.elements, component.sets):
        for item in items:
            target[item] = source[item]


@inline
def push_branch(stack: Stack, cover: Cover, dual: Dual, component: Component) -> None:
    """Opens a branching node. Its set is the next one taken."""
    depth = stack.state.depth
    stack.dual_depths[depth % KEPT_DUALS] = depth
    _copy_values(dual.value, stack.duals[depth % KEPT_DUALS], component)
    _push(stack, cover, np.int32(False))


@subroutine
def push_split(
    stack: Stack, cover: Cover, dual: Dual, live: Live, survey: Survey, meter: Record, reached: int
) -> bool:
    """Opens a splitting node on the smaller part. False if the parts' bounds refute the node."""
    elements = live.elements[: live.length.elements]
    sets = live.sets[: live.length.sets]
    is_reached_smaller = 2 * reached <= len(elements) + len(sets)
    bound = 0
    for item in elements:
        if (survey.level[item] > 0) == is_reached_smaller:
            bound += dual.value[item]
    for item in sets:
        if (survey.level[item] > 0) == is_reached_smaller:
            bound -= max(0, dual.pressure[item] - dual.value[item])
    first_target = cover.length.taken + round_up(max(bound, UNIT))
    last_target = stack.state.target - round_up(max(dual.state.bound - bound, UNIT))
    if first_target > last_target:
        return False
    frame = stack.frames[stack.state.depth]
    _push(stack, cover, np.int32(True))
    for items in (elements, sets):
        for item in items:
            if (survey.level[item] > 0) != is_reached_smaller:
                remove(cover, meter, item)
    frame.trail_after_hiding = cover.length.trail
    frame.last_target = last_target
    stack.state.target = first_target
    return True


@subroutine
def backtrack(stack: Stack, cover: Cover, dual: Dual, component: Component, meter: Record) -> bool:
    """Moves on from a refuted node to the next one to try. False if there is none."""
    state = stack.state
    while state.depth:
        depth = state.depth - 1
        frame = stack.frames[depth]
        if not frame.is_split:
            tried = cover.taken[frame.taken]
            rewind(cover, frame.trail, frame.taken)
            if stack.dual_depths[depth % KEPT_DUALS] == depth:
                _copy_values(stack.duals[depth % KEPT_DUALS], dual.value, component)
            remove(cover, meter, tried)
            state.depth = depth
            return True
        if state.target < frame.last_target:
            rewind(cover, frame.trail_after_hiding, frame.taken)
            state.target += 1
            return True
        state.target = frame.target
        state.depth = depth
    return False


@subroutine
def rejoin(stack: Stack, cover: Cover, meter: Record) -> bool:
    """Once all that is live is covered, brings back the part hidden last. False if none is."""
    for depth in range(stack.state.depth - 1, -1, -1):
        frame = stack.frames[depth]
        if frame.is_split:
            chosen = cover.taken[frame.taken : cover.length.taken]
            rewind(cover, frame.trail, frame.taken)
            for item in chosen:
                take(cover, meter, item)
            stack.state.depth = depth
            stack.state.target = frame.target
            return True
    return False
