"""The operations that searches use and representations implement (the paper's Section 4).

Vertices passed in are active. Lists of vertices are uint16 arrays in any order. A `buffer` is
scratch space for all the vertices; what an operation returns is valid until the graph changes.
"""

import numpy as np

from hybridbench.solvers.compiler.arrays import copy_vector
from hybridbench.solvers.compiler.dispatch import operation, operation_with_default
from hybridbench.solvers.compiler.jit import step
from hybridbench.solvers.core.descriptions import Representation
from hybridbench.solvers.core.graph import Array

NO_VERTEX = -1


@operation
def active(graph: Representation) -> Array:
    """The vertices that are not deleted."""


@operation
def degrees(graph: Representation) -> Array:
    """The degree of every vertex as a padded uint16 vector.

    A deleted vertex must have zero, since the default bodies of other operations rely on that.
    """


@operation
def neighbors(graph: Representation, v: int, buffer: Array) -> Array:
    """The neighbours of v, as a view of the graph's own memory or of `buffer`."""


@operation
def adjacent(graph: Representation, u: int, v: int) -> bool:
    """Whether u and v are joined."""


@operation
def mark(graph: Representation) -> None:
    """Remembers the present graph. Marks nest."""


@operation
def undo(graph: Representation) -> None:
    """Returns to the latest mark and forgets it."""


@operation
def delete_vertex(graph: Representation, v: int) -> None:
    """Deletes v and its edges."""


@operation
def delete_edge(graph: Representation, u: int, v: int) -> None:
    """Deletes an edge that was not added."""


@operation
def add_edge(graph: Representation, u: int, v: int) -> None:
    """Adds an edge that the input lacks. It stays until it is undone or its component goes."""


@operation
def contract(graph: Representation, u: int, v: int, buffer: Array) -> None:
    """Merges v into its neighbour u, leaving no loop and no parallel edge."""


@operation_with_default
def degree(graph: Representation, v: int) -> np.int64:
    """The degree of v, added edges included."""
    return np.int64(degrees(graph)[np.uint64(v)])


@operation_with_default
def has_edges(graph: Representation, v: int) -> bool:
    """Whether v is active and has a neighbour. Here alone, v may be a deleted vertex."""
    return degree(graph, v) != 0


@operation_with_default
def copy_active(graph: Representation, source: Array, target: Array) -> None:
    """Copies a padded vector of cells, or at least those of the active vertices."""
    copy_vector(source, target)


@operation_with_default
def delete_vertices(graph: Representation, vertices: Array) -> None:
    """Deletes one or more vertices. The list is not the graph's own memory."""
    for i in range(len(vertices)):
        delete_vertex(graph, vertices[i])


@operation_with_default
def delete_component(graph: Representation, vertices: Array) -> None:
    """Deletes vertices that have no edge to the rest of the graph."""
    delete_vertices(graph, vertices)


@operation_with_default
def two_neighbors(graph: Representation, v: int, buffer: Array) -> tuple[int, int]:
    """The neighbours of a vertex of degree two."""
    around = neighbors(graph, v, buffer)
    return around[0], around[1]


@step
def least_connected(graph: Representation, vertices: Array) -> np.uint16:
    """The lowest of these vertices with the least degree."""
    degree = degrees(graph)
    least = np.uint32(0xFFFF_FFFF)
    for i in range(len(vertices)):
        least = min(least, np.uint32(degree[vertices[i]] << 16 | vertices[i]))
    return np.uint16(least)


@operation_with_default
def supersets(graph: Representation, members: Array, buffer: Array) -> Array:
    """The vertices adjacent to all of `members`, of which there is known to be at least one."""
    first = least_connected(graph, members)
    candidates = neighbors(graph, first, buffer)
    for i in range(len(members)):
        if len(candidates) == 1:
            break
        if members[i] != first:
            candidates = keep_adjacent(graph, candidates, members[i], buffer)
    return candidates


@step
def keep_adjacent(graph: Representation, candidates: Array, v: int, buffer: Array) -> Array:
    """The candidates adjacent to v, written to `buffer`, where they may already lie."""
    kept = 0
    for i in range(len(candidates)):
        candidate = candidates[i]
        buffer[np.uint64(kept)] = candidate
        kept += adjacent(graph, candidate, v)
    return buffer[:kept]


@step
def count_flagged(graph: Representation, v: int, flags: Array, buffer: Array) -> int:
    """The number of neighbours of v whose flags are 1."""
    around = neighbors(graph, v, buffer)
    count = 0
    for i in range(len(around)):
        count += flags[around[i]]
    return count


# What every search needs, beside its own changes.
BASIC = (active, degrees, neighbors, adjacent, mark, undo, delete_vertex)
