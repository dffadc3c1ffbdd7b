"""What a file with a user's own representation imports. docs/extending.md has the contract."""

from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.core.graph import Graph
from hybridbench.solvers.core.graph import neighbor_lists
from hybridbench.solvers.compiler.jit import step as inline
from hybridbench.solvers.core.descriptions import Needs
from hybridbench.solvers.operations.basic import active
from hybridbench.solvers.operations.basic import add_edge
from hybridbench.solvers.operations.basic import adjacent
from hybridbench.solvers.operations.basic import contract
from hybridbench.solvers.operations.basic import degrees
from hybridbench.solvers.operations.basic import delete_component
from hybridbench.solvers.operations.basic import delete_edge
from hybridbench.solvers.operations.basic import delete_vertex
from hybridbench.solvers.operations.basic import mark
from hybridbench.solvers.operations.basic import neighbors
from hybridbench.solvers.operations.basic import undo
from hybridbench.solvers.compiler.vectors import padded as _padded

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
