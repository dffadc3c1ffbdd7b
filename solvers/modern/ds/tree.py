"""Decides whether a component has a cover of a given size, by branch and bound.

A node is reduced, then bounded. It takes a set or, failing that, drops it. The last few sets are
left to the endgame. The search can pause between any two of these stages.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.graph import Array
from hybridbench.solvers.jit import inline, kernel
from hybridbench.solvers.modern.ds.bound import (
    UNIT,
    WHOLE_SHARE,
    Dual,
    Live,
    fix_sets,
    gather,
    is_worth_another_sweep,
    sweep,
)
from hybridbench.solvers.modern.ds.components import Component
from hybridbench.solvers.modern.ds.cover import Cover, partners, remove, rewind, take
from hybridbench.solvers.modern.ds.endgame import MAX_BUDGET, Endgame, play_endgame, start_endgame
from hybridbench.solvers.modern.ds.packing import Packed, pack
from hybridbench.solvers.modern.ds.reductions import reduce
from hybridbench.solvers.modern.ds.state import (
    FOUND,
    REFUTED,
    UNDECIDED,
    Record,
    note_decision,
    record,
)

START, REDUCE, OPEN, BOUND, ENDGAME, BACKTRACK = range(6)

# The deepest open nodes keep their weights, as a warm start for their second branch.
KEPT_DUALS = 8
# With so few sets to an element, or left to take, it pays to branch within the rarest element.
FEW_SETS = 3
SMALL_BUDGET = 7


class Tree(NamedTuple):
    """The stack, with a cell for each node whose first branch is being searched."""

    trail_marks: Array
    taken_marks: Array
    duals: Array
    dual_depths: Array  # the depth that each row of `duals` belongs to
    state: Record


def new_tree(vertices: int) -> Tree:
    """Room for any component."""
    return Tree(
        trail_marks=np.zeros(vertices, np.int32),
        taken_marks=np.zeros(vertices, np.int32),
        duals=np.zeros((KEPT_DUALS, 2 * vertices), np.int32),
        dual_depths=np.zeros(KEPT_DUALS, np.int64),
        state=record("stage", "depth", "target", "taken_when_bounded", "root_bound"),
    )


def start_tree(tree: Tree, size: int) -> None:
    """Asks for a cover of at most `size` sets, dropping any search under way."""
    tree.state.stage = START
    tree.state.depth = 0
    tree.state.target = size
    tree.state.taken_when_bounded = -1
    tree.state.root_bound = 0


@inline
def _rarest_element(cover: Cover, component: Component) -> int:
    """The live element with the fewest sets, or -1 if all are covered."""
    rarest = -1
    fewest = len(component.sets) + 1
    for element in component.elements:
        if cover.alive[element] and cover.degree[element] < fewest:
            rarest = element
            fewest = cover.degree[element]
    return rarest


@inline
def _branching_set(cover: Cover, dual: Dual, component: Component, budget: int) -> int:
    """A large set with a large share, so that both branches raise the bound."""
    candidates = component.sets
    rarest = _rarest_element(cover, component)
    if cover.degree[rarest] <= FEW_SETS or budget <= SMALL_BUDGET:
        candidates = partners(cover.lists, rarest)
    chosen = candidates[0]
    best = -1
    for item in candidates:
        merit = (dual.value[item] + WHOLE_SHARE // 10) * cover.degree[item] * cover.degree[item]
        if cover.alive[item] and merit > best:
            chosen = item
            best = merit
    return int(chosen)


@inline
def _copy_values(source: Array, target: Array, component: Component) -> None:
    for items in (component.elements, component.sets):
        for item in items:
            target[item] = source[item]


@inline
def _branch(tree: Tree, cover: Cover, dual: Dual, component: Component, clock: Record) -> int:
    depth = tree.state.depth
    tree.state.depth += 1
    tree.trail_marks[depth] = cover.length.trail
    tree.taken_marks[depth] = cover.length.taken
    tree.dual_depths[depth % KEPT_DUALS] = depth
    _copy_values(dual.value, tree.duals[depth % KEPT_DUALS], component)
    chosen = _branching_set(cover, dual, component, tree.state.target - cover.length.taken)
    note_decision(clock, chosen)
    take(cover, clock, np.uint16(chosen))
    clock.work += 3 * (len(component.elements) + len(component.sets))
    return REDUCE


@inline
def _backtrack(tree: Tree, cover: Cover, dual: Dual, component: Component, clock: Record) -> int:
    tree.state.depth -= 1
    tree.state.taken_when_bounded = -1
    depth = tree.state.depth
    tried = cover.taken[tree.taken_marks[depth]]
    rewind(cover, tree.trail_marks[depth], tree.taken_marks[depth])
    if tree.dual_depths[depth % KEPT_DUALS] == depth:
        _copy_values(tree.duals[depth % KEPT_DUALS], dual.value, component)
    remove(cover, clock, tried)
    return REDUCE


@inline
def _bound(tree: Tree, cover: Cover, dual: Dual, live: Live, clock: Record) -> int:
    budget = tree.state.target - cover.length.taken
    is_root = cover.length.trail == 0
    sweep(dual, live, clock)
    if dual.state.bound > budget * UNIT:
        if is_root:
            tree.state.root_bound = (dual.state.bound + UNIT - 1) // UNIT
        return BACKTRACK
    if is_worth_another_sweep(dual, budget, is_root):
        return BOUND
    tree.state.taken_when_bounded = cover.length.taken
    fix_sets(dual, live, cover, clock, budget)
    return REDUCE


@kernel
def decide(
    tree: Tree,
    cover: Cover,
    dual: Dual,
    live: Live,
    game: Endgame,
    packed: Packed,
    component: Component,
    clock: Record,
    until: int,
) -> int:
    """Searches for a cover of at most `state.target` sets until the clock says `until`.

    If FOUND, the cover is `cover.taken`. If REFUTED, no cover is below `state.root_bound` either.
    """
    state = tree.state
    while clock.work < until:
        budget = state.target - cover.length.taken
        if state.stage == START:
            rewind(cover, np.int32(0), np.int32(0))
            state.stage = REDUCE
        elif state.stage == REDUCE:
            if not reduce(cover, clock, until):
                state.stage = BACKTRACK
            elif not cover.length.queue:
                state.stage = OPEN
        elif state.stage == OPEN:
            is_bounded = state.taken_when_bounded == cover.length.taken
            if budget >= 0 and _rarest_element(cover, component) < 0:
                return FOUND
            if budget <= 0:
                state.stage = BACKTRACK
            elif budget < MAX_BUDGET or (budget == MAX_BUDGET and is_bounded):
                clock.work += pack(packed, cover, component)
                state.stage = ENDGAME if start_endgame(game, packed, clock, budget) else BACKTRACK
            elif is_bounded:
                state.stage = _branch(tree, cover, dual, component, clock)
            else:
                clock.work += gather(live, dual, cover, component)
                dual.state.sweeps = 0
                state.stage = BOUND
        elif state.stage == BOUND:
            if not live.length.is_filled:
                gather(live, dual, cover, component)
            state.stage = _bound(tree, cover, dual, live, clock)
        elif state.stage == ENDGAME:
            if not packed.shape.is_filled:
                pack(packed, cover, component)
            outcome = play_endgame(game, packed, clock, until)
            if outcome == FOUND:
                for number in game.chosen[game.state.budget : budget + 1]:
                    take(cover, clock, packed.original[number])
                return FOUND
            if outcome == REFUTED:
                state.stage = BACKTRACK
        elif state.depth:
            state.stage = _backtrack(tree, cover, dual, component, clock)
        else:
            return REFUTED
    return UNDECIDED
