"""Reduces the whole instance and splits what is left into independent components."""

from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import kernel
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.problems.ds.modern.cover import ELEMENT, SET, Partners, partners


class Component(NamedTuple):
    """The items of a component, shuffled. In a grid's own order, the bound fails to converge."""

    elements: Array
    sets: Array


@kernel
def prune_and_label(lists: Partners, kept: Array, labels: Array, stack: Array) -> None:
    """Drops from the lists the items not kept. Labels the rest by their component's lowest item."""
    for root in range(len(kept)):
        if not kept[root] or labels[root] >= 0:
            continue
        labels[root] = root
        stack[0] = root
        height = 1
        while height:
            height -= 1
            item = stack[height]
            end = np.uint64(lists.starts[item])
            for partner in partners(lists, item):
                if kept[partner]:
                    lists.targets[end] = partner
                    end += np.uint64(1)
                    if labels[partner] < 0:
                        labels[partner] = root
                        stack[height] = partner
                        height += 1
            lists.ends[item] = end


def split(lists: Partners, kept: Array) -> list[Component]:
    """Shortens the lists, for good, to the kept items. Returns their components, smallest first."""
    labels = np.full(len(kept), -1, np.int32)
    prune_and_label(lists, kept, labels, np.zeros(len(kept), np.uint16))
    items = np.flatnonzero(kept).astype(np.uint16)
    if not len(items):
        return []
    items = items[np.lexsort((np.random.PCG64(0).random_raw(len(items)), labels[items]))]
    groups = np.split(items, np.flatnonzero(np.diff(labels[items])) + 1)
    return [
        Component(group[group & 1 == ELEMENT], group[group & 1 == SET])
        for group in sorted(groups, key=len)
    ]
