"""A quick lower bound: a greedy packing of induced stars that share no pair of vertices.

A star with t leaves needs t - 1 edits among its own pairs.
"""

from dataclasses import dataclass

import numpy as np

from hybridbench.solvers.compiler.bits import bit_of
from hybridbench.solvers.compiler.jit import inline, kernel
from hybridbench.solvers.core.graph import Array, Graph, degree_counts
from hybridbench.solvers.modern import bitsets

WORK_PER_NODE = 1_000_000


@dataclass
class Packing:
    """The stars around centers[:done]. `edits` is their bound at each centre.

    `edges` and `taken` are bit matrices: the edges in no star, and the pairs that cannot join two
    leaves, because they are edges or lie in a star.
    """

    centers: Array
    edges: Array
    taken: Array
    edits: Array
    done: int = 0

    @classmethod
    def start(cls, graph: Graph) -> "Packing":
        """An empty packing, which will try high degrees first."""
        degrees, edges = degree_counts(graph), bitsets.adjacency_matrix(graph)
        centers = np.argsort(-degrees, kind="stable")
        return cls(centers, edges, edges.copy(), np.zeros_like(degrees))

    @property
    def finished(self) -> bool:
        """Whether every centre was tried."""
        return self.done == len(self.centers)

    def step(self) -> None:
        """Packs the stars around a batch of centres."""
        options = np.empty(self.edges.shape[1], np.uint64)
        leaves = np.empty_like(self.centers)
        waiting = self.centers[self.done :]
        self.done += _pack(waiting, self.edges, self.taken, self.edits, options, leaves)


@inline
def _grow_star(spokes: Array, taken: Array, first: int, options: Array, leaves: Array) -> int:
    """Lists `first` and a maximal set of later leaves, and returns their number."""
    word = first >> 6
    for index in range(word, len(options)):
        options[np.uint64(index)] = spokes[np.uint64(index)]
    options[word] &= ~(bit_of(first) - np.uint64(1))
    count = 0
    while word < len(options):
        if options[word] == 0:
            word += 1
            continue
        leaf = bitsets.lowest(word, options[word])
        leaves[count] = leaf
        count += 1
        options[word] ^= bit_of(leaf)
        for index in range(word, len(options)):
            options[np.uint64(index)] &= ~taken[leaf, np.uint64(index)]
    return count


@inline
def _take_star(center: int, leaves: Array, edges: Array, taken: Array, members: Array) -> None:
    members[:] = 0
    for leaf in leaves:
        bitsets.insert(members, leaf)
        bitsets.discard(edges[center], leaf)
        bitsets.discard(edges[leaf], center)
    for leaf in leaves:
        for word in range(len(members)):
            taken[leaf, word] |= members[word]


@kernel
def _pack(
    centers: Array, edges: Array, taken: Array, edits: Array, options: Array, leaves: Array
) -> int:
    done = 0
    work = 0
    while done < len(centers) and work < WORK_PER_NODE:
        center = centers[done]
        for leaf in range(len(edges)):
            if bitsets.contains(edges[center], leaf):
                count = _grow_star(edges[center], taken, leaf, options, leaves)
                work += count * (len(options) + 8)
                if count > 1:
                    _take_star(center, leaves[:count], edges, taken, options)
                    edits[center] += count - 1
        work += len(edges)
        done += 1
    return done
