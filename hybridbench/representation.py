"""What a file with a user's own representation imports. docs/extending.md has the contract."""

from hybridbench.solvers.compiler.jit import step as inline
from hybridbench.solvers.compiler.vectors import padded as _padded
from hybridbench.solvers.core.descriptions import Needs
from hybridbench.solvers.core.graph import Array, Graph, neighbor_lists
from hybridbench.solvers.operations.basic import (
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
