"""Finds out whether a node has fallen apart, and where a thin one is best cut."""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import subroutine
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.modern.meter import Record
from hybridbench.solvers.problems.ds.modern.bound import Live
from hybridbench.solvers.problems.ds.modern.cover import SET, Cover, partners

WIDEST_CUT = 12


class Survey(NamedTuple):
    """Scratch for a breadth-first search."""

    order: Array
    level: Array  # of an item, from 1; zero if it was not reached


def new_survey(vertices: int) -> Survey:
    """Room for any component."""
    return Survey(order=np.zeros(2 * vertices, np.uint16), level=np.zeros(2 * vertices, np.uint16))


@subroutine
def explore(survey: Survey, cover: Cover, live: Live, meter: Record) -> int:
    """Searches the live items from the first element, and returns the number reached."""
    elements, sets = live.elements[: live.length.elements], live.sets[: live.length.sets]
    for items in (elements, sets):
        for item in items:
            survey.level[item] = 0
    survey.order[0] = elements[0]
    survey.level[elements[0]] = 1
    reached = 1
    visited = 0
    while visited < reached < len(elements) + len(sets):
        item = survey.order[visited]
        visited += 1
        around = partners(cover.lists, item)
        for partner in around:
            if cover.alive[partner] > survey.level[partner]:
                survey.level[partner] = survey.level[item] + 1
                survey.order[reached] = partner
                reached += 1
        meter.work += 10 + len(around)
    return reached


@subroutine
def find_cut(survey: Survey, reached: int) -> int:
    """A set from the narrowest level in the middle three fifths of the order, or -1 if wide."""
    best = -1
    narrowest = WIDEST_CUT + 1
    start = 0
    margin = reached // 5
    for end in range(1, reached):
        first = survey.order[start]
        if survey.level[survey.order[end]] != survey.level[first]:
            is_central = margin < start and end < reached - margin
            if first & 1 == SET and is_central and end - start < narrowest:
                best = first
                narrowest = end - start
            start = end
    return best
