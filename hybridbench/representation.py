"""What a file with a user's own representation imports. docs/extending.md has the contract."""

from hybridbench.solvers.graph import Array, Graph, neighbor_lists
from hybridbench.solvers.jit import step as inline
from hybridbench.solvers.representations.operations import (
    Needs,
    active,
    add_edge,
    adjacent,
    contract,
    degrees,
    delete_component,
    delete_edge,
    delete_vertex,
    mark,
    neighbors,
    undo,
)
from hybridbench.solvers.vectors import padded as _padded

__all__ = [
    "Graph",
    "Needs",
    "active",
    "add_edge",
    "adjacent",
    "contract",
    "degrees",
    "delete_component",
    "delete_edge",
    "delete_vertex",
    "inline",
    "mark",
    "neighbor_lists",
    "neighbors",
    "undo",
    "vertex_vector",
]


def vertex_vector(vertices: int) -> Array:
    """A uint16 zero for each vertex, padded to the length that `degrees` must return."""
    return _padded(vertices)
