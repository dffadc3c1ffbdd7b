"""Decides whether a component has a cover of a given size, by branch and bound.

A node is reduced, then bounded, then split or branched on. The last few sets are left to the
endgame. Each stage returns the next one, and the search can pause between any two.
"""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import inline, kernel, merged, subroutine
from hybridbench.solvers.compiler.mixing import note
from hybridbench.solvers.modern.bounds import UNIT
from hybridbench.solvers.modern.meter import Record, record
from hybridbench.solvers.problems.ds.modern import bound, endgame, stack
from hybridbench.solvers.problems.ds.modern.bound import WHOLE_SHARE, Dual, Live
from hybridbench.solvers.problems.ds.modern.components import Component
from hybridbench.solvers.problems.ds.modern.cover import Cover, partners, rewind, take
from hybridbench.solvers.problems.ds.modern.endgame import FOUND, REFUTED, UNDECIDED, Endgame
from hybridbench.solvers.problems.ds.modern.packing import Packed, new_packed, pack
from hybridbench.solvers.problems.ds.modern.reductions import reduce
from hybridbench.solvers.problems.ds.modern.stack import Stack
from hybridbench.solvers.problems.ds.modern.survey import Survey, explore, find_cut, new_survey

START, REDUCE, OPEN, BOUND, ENDGAME, BACKTRACK, COVERED = range(7)
# With so few sets to an element, or left to take, it pays to branch within the rarest element.
FEW_SETS = 3
SMALL_BUDGET = 7


class CoverTree(NamedTuple):
    """All that the search works with, beside the cover."""

    stack: Stack
    dual: Dual
    live: Live
    survey: Survey
    game: Endgame
    packed: Packed
    state: Record


def new_tree(cover: Cover) -> CoverTree:
    """Room for any component."""
    vertices = len(cover.neighborhoods)
    return CoverTree(
        stack=stack.new_stack(vertices),
        dual=bound.new_dual(vertices),
        live=bound.new_live(cover.lists),
        survey=new_survey(vertices),
        game=endgame.new_endgame(vertices),
        packed=new_packed(vertices),
        state=record("stage", "taken_when_bounded", "cut", "root_bound"),
    )


def start_tree(tree: CoverTree, size: int) -> None:
    """Asks for a cover of at most `size` sets, dropping any search under way."""
    tree.stack.state.depth = 0
    tree.stack.state.target = size
    tree.state.stage = START
    tree.state.taken_when_bounded = -1
    tree.state.root_bound = 0


@subroutine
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
    """A large set with a large share, so that taking it and dropping it both raise the bound."""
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


@merged
def _open(tree: CoverTree, cover: Cover, component: Component, meter: Record, budget: int) -> int:
    """Chooses what to do with a reduced node."""
    if budget >= 0 and _rarest_element(cover, component) < 0:
        return COVERED
    if budget <= 0:
        return BACKTRACK
    is_bounded = tree.state.taken_when_bounded == cover.length.taken
    if budget < endgame.MAX_BUDGET or (budget == endgame.MAX_BUDGET and is_bounded):
        meter.work += pack(tree.packed, cover, component)
        is_open = endgame.start_endgame(tree.game, tree.packed, meter, budget)
        return ENDGAME if is_open else BACKTRACK
    if not is_bounded:
        meter.work += bound.gather(tree.live, tree.dual, cover, component)
        tree.dual.state.sweeps = 0
        return BOUND
    chosen = tree.state.cut
    if chosen < 0 or not cover.alive[chosen]:
        chosen = _branching_set(cover, tree.dual, component, budget)
    note(meter, chosen)
    stack.push_branch(tree.stack, cover, tree.dual, component)
    take(cover, meter, np.uint16(chosen))
    meter.work += 3 * (len(component.elements) + len(component.sets))
    return REDUCE


@merged
def _bound(tree: CoverTree, cover: Cover, component: Component, meter: Record, budget: int) -> int:
    """Does one sweep. After the last, splits the node if it can, or else fixes sets."""
    dual, live = tree.dual, tree.live
    if not live.length.is_filled:
        bound.gather(live, dual, cover, component)
    bound.sweep(dual, live, meter)
    is_root = cover.length.trail == 0
    if dual.state.bound > budget * UNIT:
        if is_root:
            tree.state.root_bound = bound.round_up(dual.state.bound)
        return BACKTRACK
    if bound.is_worth_another_sweep(dual, budget, is_root):
        return BOUND
    reached = explore(tree.survey, cover, live, meter)
    if reached < live.length.elements + live.length.sets:
        is_open = stack.push_split(tree.stack, cover, dual, live, tree.survey, meter, reached)
        return REDUCE if is_open else BACKTRACK
    tree.state.cut = find_cut(tree.survey, reached)
    tree.state.taken_when_bounded = cover.length.taken
    bound.fix_sets(dual, live, cover, meter, budget)
    return REDUCE


@merged
def _play(tree: CoverTree, cover: Cover, component: Component, meter: Record, until: int) -> int:
    """Goes on with the endgame, and takes its sets if it finds a cover."""
    game, packed = tree.game, tree.packed
    if not packed.shape.is_filled:
        pack(packed, cover, component)
    outcome = endgame.play_endgame(game, packed, meter, until)
    if outcome == FOUND:
        for number in game.chosen[game.state.budget : game.state.first_budget + 1]:
            take(cover, meter, packed.original[number])
        return COVERED
    return BACKTRACK if outcome == REFUTED else ENDGAME


@kernel
def decide(tree: CoverTree, cover: Cover, component: Component, meter: Record, until: int) -> int:
    """Searches until the meter reaches `until`.

    If FOUND, the cover is `cover.taken`. If REFUTED, no cover is below `state.root_bound` either.
    """
    state = tree.state
    while meter.work < until:
        budget = tree.stack.state.target - cover.length.taken
        if state.stage == START:
            rewind(cover, np.int32(0), np.int32(0))
            state.stage = REDUCE
        elif state.stage == REDUCE:
            if not reduce(cover, meter, until):
                state.stage = BACKTRACK
            elif not cover.length.queue:
                state.stage = OPEN
        elif state.stage == OPEN:
            state.stage = _open(tree, cover, component, meter, budget)
        elif state.stage == BOUND:
            state.stage = _bound(tree, cover, component, meter, budget)
        elif state.stage == ENDGAME:
            state.stage = _play(tree, cover, component, meter, until)
        else:
            if state.stage == COVERED:
                if not stack.rejoin(tree.stack, cover, meter):
                    return FOUND
            elif not stack.backtrack(tree.stack, cover, tree.dual, component, meter):
                return REFUTED
            state.taken_when_bounded = -1
            state.stage = REDUCE
    return UNDECIDED
