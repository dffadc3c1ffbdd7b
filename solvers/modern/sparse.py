"""Adjacency lists for graphs of millions of vertices, and sweeps over them that can pause.

A *sweep* is a kernel that handles one item after another, as its agenda hands them out.
"""

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import Compiled, inline, kernel
from hybridbench.solvers.core.graph import Array, Graph, neighbor_lists
from hybridbench.solvers.modern.meter import counters

# Work is counted in entries read, any of which may miss the cache.
NODE_WORK = 300_000
WORK_PER_ITEM = 3
# Costly rules, which read beyond an item's own list, may do this work for each entry and item.
ALLOWANCE = 100
LEAST_ALLOWANCE = 10**9
ALWAYS_AFFORDABLE = 12  # the mean length of the neighbours' lists
# An item with a list longer than this is handled once a sweep, not after each change to it.
SHORT = 64
# A *hub* has a list longer than this, which must not be read again for each of its neighbours.
HUB = 256
MOST_SWEEPS = 8

TALLY = counters("cursor", "height", "work", "until", "allowance", "count")


class Lists(NamedTuple):
    """The neighbours of v are the lengths[v] targets from starts[v] on."""

    starts: Array
    lengths: Array
    targets: Array


class Agenda(NamedTuple):
    """The items that are due: those on the stack, and then all from the cursor on."""

    stack: Array
    stacked: Array
    tally: Array  # its `count` starts each sweep at 0, and the kernel chooses what it counts


def lists_of(graph: Graph) -> Lists:
    """The graph's adjacency lists, each in ascending order."""
    starts, targets = neighbor_lists(graph)
    return Lists(starts[:-1], np.diff(starts).astype(np.int32), targets.astype(np.int32))


def new_agenda(items: int, entries: int = 0) -> Agenda:
    """An agenda for sweeps over that many items, whose lists have that many entries."""
    tally = np.zeros(1, TALLY)
    tally["allowance"] = LEAST_ALLOWANCE + ALLOWANCE * (items + entries)
    return Agenda(np.empty(items, np.int32), np.zeros(items, np.bool_), tally)


def sweep(handle: Compiled, agenda: Agenda, *arguments: object) -> Generator[None, None, int]:
    """Has a kernel handle every item. Yields once a node, and returns the kernel's count."""
    tally = agenda.tally[0]
    tally["cursor"] = tally["count"] = 0
    while tally["height"] or tally["cursor"] < len(agenda.stack):
        tally["until"] = tally["work"] + NODE_WORK
        handle(agenda, *arguments)
        yield
    return int(tally["count"])


def sweep_until_stable(handle: Compiled, agenda: Agenda, *arguments: object) -> Generator[None]:
    """Repeats a sweep that counts its changes until it makes none, or MOST_SWEEPS times."""
    for _ in range(MOST_SWEEPS):
        if not (yield from sweep(handle, agenda, *arguments)):
            return


def falling_thresholds(highest: int) -> list[int]:
    """From `highest` down to 1. A sweep for each visits items roughly by falling degree."""
    thresholds = [max(highest, 1)]
    while thresholds[-1] > 1:
        thresholds.append(thresholds[-1] * 7 // 8)
    return thresholds


@inline
def due(agenda: Agenda) -> Iterator[tuple[int, bool]]:
    """Hands out items while the node has work left, each with whether it is the cursor's."""
    while agenda.tally[0].work < agenda.tally[0].until:
        # A generator's locals are saved by value, so this record must not be used past the yield.
        tally = agenda.tally[0]
        is_cursor = tally.height == 0
        if not is_cursor:
            tally.height -= 1
            item = agenda.stack[tally.height]
            agenda.stacked[item] = False
        elif tally.cursor < len(agenda.stack):
            item = tally.cursor
            tally.cursor += 1
        else:
            return
        tally.work += WORK_PER_ITEM
        yield item, is_cursor


@inline
def push(agenda: Agenda, item: int) -> None:
    """Makes an item due before the cursor moves on."""
    if not agenda.stacked[item]:
        agenda.stacked[item] = True
        agenda.stack[agenda.tally[0].height] = item
        agenda.tally[0].height += 1


@inline
def read(agenda: Agenda, lists: Lists, vertex: int) -> Array:
    """A vertex's list, which is charged as work."""
    agenda.tally[0].work += lists.lengths[vertex]
    return lists.targets[lists.starts[vertex] : lists.starts[vertex] + lists.lengths[vertex]]


@inline
def is_listed(lists: Lists, owner: int, vertex: int) -> bool:
    """Whether the vertex is in the owner's list, which is in ascending order and not empty."""
    low, length = lists.starts[owner], np.int64(lists.lengths[owner])
    while length > 1:
        half = length >> 1
        low += half * (lists.targets[low + half] <= vertex)
        length -= half
    return lists.targets[low] == vertex


@inline
def can_afford(agenda: Agenda, lists: Lists, vertex: int) -> bool:
    """Whether costly rules may be tried at a vertex. This keeps the time linear on any graph.

    Once the allowance is spent, they still run wherever the neighbours have short lists.
    """
    if agenda.tally[0].work < agenda.tally[0].allowance:
        return True
    excess = 0
    for neighbor in read(agenda, lists, vertex):
        excess += lists.lengths[neighbor] - ALWAYS_AFFORDABLE
    return excess <= 0


def remainder(lists: Lists, first: Array, second: Array) -> Generator[None, None, Lists]:
    """A packed copy with the edges that join a vertex flagged in `first` to one in `second`."""
    targets = np.empty(int(lists.lengths.sum()), np.int32)
    rest = Lists(np.zeros_like(lists.starts), np.zeros_like(lists.lengths), targets)
    entries = yield from sweep(_copy_edges, new_agenda(len(first)), lists, first, second, rest)
    return rest._replace(targets=targets[:entries])


@kernel
def _copy_edges(agenda: Agenda, lists: Lists, first: Array, second: Array, rest: Lists) -> None:
    tally = agenda.tally[0]
    for vertex, _ in due(agenda):
        rest.starts[vertex] = tally.count
        if first[vertex] or second[vertex]:
            for other in read(agenda, lists, vertex):
                joins = (first[vertex] & second[other]) | (second[vertex] & first[other])
                if joins and other != vertex:
                    rest.targets[tally.count] = other
                    tally.count += 1
        rest.lengths[vertex] = tally.count - rest.starts[vertex]


@inline
def relist(items: Array, position: Array, length: int, item: int, enters: bool) -> int:
    """Adds or removes an item of an unordered list with known positions. Returns the new length."""
    if enters:
        items[length], position[item] = item, length
        return length + 1
    last = items[length - 1]
    items[position[item]], position[last] = last, position[item]
    return length - 1
