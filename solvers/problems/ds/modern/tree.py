"""Decides whether a component has a cover of a given size, by branch and bound.

A node is reduced, then bounded, then split or branched on. The last few sets are left to the
endgame. Each stage returns the next one, and the search can pause between any two.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import kernel, merged
from hybridbench.solvers.compiler.mixing import note
from hybridbench.solvers.problems.ds.modern.bound import (
    UNIT,
    Dual,
    Live,
    fix_sets,
    gather,
    is_worth_another_sweep,
    new_dual,
    new_live,
    round_up,
    sweep,
)
from hybridbench.solvers.problems.ds.modern.branching import branching_set, rarest_element
from hybridbench.solvers.problems.ds.modern.components import Component
from hybridbench.solvers.problems.ds.modern.cover import Cover, rewind, take
from hybridbench.solvers.problems.ds.modern.endgame import (
    MAX_BUDGET,
    Endgame,
    new_endgame,
    play_endgame,
    start_endgame,
)
from hybridbench.solvers.problems.ds.modern.packing import Packed, new_packed, pack
from hybridbench.solvers.problems.ds.modern.reductions import reduce
from hybridbench.solvers.problems.ds.modern.stack import (
    Stack,
    backtrack,
    new_stack,
    push_branch,
    push_split,
    rejoin,
)
from hybridbench.solvers.problems.ds.modern.state import FOUND, REFUTED, UNDECIDED, Record, record
from hybridbench.solvers.problems.ds.modern.survey import Survey, explore, find_cut, new_survey

START, REDUCE, OPEN, BOUND, ENDGAME, BACKTRACK, COVERED = range(7)


class Tree(NamedTuple):
    """All that the search works with, beside the cover."""

    stack: Stack
    dual: Dual
    live: Live
    survey: Survey
    game: Endgame
    packed: Packed
    state: Record


def new_tree(cover: Cover) -> Tree:
    """Room for any component."""
    vertices = len(cover.neighborhoods)
    return Tree(
        stack=new_stack(vertices),
        dual=new_dual(vertices),
        live=new_live(cover.lists),
        survey=new_survey(vertices),
        game=new_endgame(vertices),
        packed=new_packed(vertices),
        state=record("stage", "taken_when_bounded", "cut", "root_bound"),
    )


def start_tree(tree: Tree, size: int) -> None:
    """Asks for a cover of at most `size` sets, dropping any search under way."""
    tree.stack.state.depth = 0
    tree.stack.state.target = size
    tree.state.stage = START
    tree.state.taken_when_bounded = -1
    tree.state.root_bound = 0


@merged
def _open(tree: Tree, cover: Cover, component: Component, clock: Record, budget: int) -> int:
    """Chooses what to do with a reduced node."""
    if budget >= 0 and rarest_element(cover, component) < 0:
        return COVERED
    if budget <= 0:
        return BACKTRACK
    is_bounded = tree.state.taken_when_bounded == cover.length.taken
    if budget < MAX_BUDGET or (budget == MAX_BUDGET and is_bounded):
        clock.work += pack(tree.packed, cover, component)
        return ENDGAME if start_endgame(tree.game, tree.packed, clock, budget) else BACKTRACK
    if not is_bounded:
        clock.work += gather(tree.live, tree.dual, cover, component)
        tree.dual.state.sweeps = 0
        return BOUND
    chosen = tree.state.cut
    if chosen < 0 or not cover.alive[chosen]:
        chosen = branching_set(cover, tree.dual, component, budget)
    note(clock, chosen)
    push_branch(tree.stack, cover, tree.dual, component)
    take(cover, clock, np.uint16(chosen))
    clock.work += 3 * (len(component.elements) + len(component.sets))
    return REDUCE


@merged
def _bound(tree: Tree, cover: Cover, component: Component, clock: Record, budget: int) -> int:
    """Does one sweep. After the last, splits the node if it can, or else fixes sets."""
    dual, live = tree.dual, tree.live
    if not live.length.is_filled:
        gather(live, dual, cover, component)
    sweep(dual, live, clock)
    is_root = cover.length.trail == 0
    if dual.state.bound > budget * UNIT:
        if is_root:
            tree.state.root_bound = round_up(dual.state.bound)
        return BACKTRACK
    if is_worth_another_sweep(dual, budget, is_root):
        return BOUND
    reached = explore(
        tree.survey,
        cover.lists,
        cover.alive,
        live.elements[: live.length.elements],
        live.sets[: live.length.sets],
        clock,
    )
    if reached < live.length.elements + live.length.sets:
        is_open = push_split(tree.stack, cover, dual, live, tree.survey, clock, reached)
        return REDUCE if is_open else BACKTRACK
    tree.state.cut = find_cut(tree.survey, reached)
    tree.state.taken_when_bounded = cover.length.taken
    fix_sets(dual, live, cover, clock, budget)
    return REDUCE


@merged
def _play(tree: Tree, cover: Cover, component: Component, clock: Record, until: int) -> int:
    """Goes on with the endgame, and takes its sets if it finds a cover."""
    game, packed = tree.game, tree.packed
    if not packed.shape.is_filled:
        pack(packed, cover, component)
    outcome = play_endgame(game, packed, clock, until)
    if outcome == FOUND:
        for number in game.chosen[game.state.budget : game.state.first_budget + 1]:
            take(cover, clock, packed.original[number])
        return COVERED
    return BACKTRACK if outcome == REFUTED else ENDGAME


@kernel
def decide(tree: Tree, cover: Cover, component: Component, clock: Record, until: int) -> int:
    """Searches until the clock says `until`.

    If FOUND, the cover is `cover.taken`. If REFUTED, no cover is below `state.root_bound` either.
    """
    state = tree.state
    while clock.work < until:
        budget = tree.stack.state.target - cover.length.taken
        if state.stage == START:
            rewind(cover, np.int32(0), np.int32(0))
            state.stage = REDUCE
        elif state.stage == REDUCE:
            if not reduce(cover, clock, until):
                state.stage = BACKTRACK
            elif not cover.length.queue:
                state.stage = OPEN
        elif state.stage == OPEN:
            state.stage = _open(tree, cover, component, clock, budget)
        elif state.stage == BOUND:
            state.stage = _bound(tree, cover, component, clock, budget)
        elif state.stage == ENDGAME:
            state.stage = _play(tree, cover, component, clock, until)
        else:
            if state.stage == COVERED:
                if not rejoin(tree.stack, cover, clock):
                    return FOUND
            elif not backtrack(tree.stack, cover, tree.dual, component, clock):
                return REFUTED
            state.taken_when_bounded = -1
            state.stage = REDUCE
    return UNDECIDED
