"""The graph of the paper's Figure 1."""

import numpy as np

from hybridbench.solvers.core.descriptions import Needs
from hybridbench.solvers.core.graph import simple_graph
from hybridbench.solvers.operations.driver import Driver
from hybridbench.solvers.representations import representation_named

FIGURE_1_AL = [
    [1, 2, 3],
    [0, 2, 4],
    [0, 1, 3, 5],
    [0, 2, 6],
    [1, 5, 7],
    [2, 4, 6, 7],
    [3, 5, 7],
    [4, 5, 6],
]
EXAMPLE = [(u, v) for u, row in enumerate(FIGURE_1_AL) for v in row]
FIGURE_1_DEG = [3, 3, 4, 3, 3, 4, 3, 3]
FIGURE_1_IM = np.array(
    [
        [-1, 0, 0, 0, -1, -1, -1, -1],
        [0, -1, 1, -1, 0, -1, -1, -1],
        [1, 1, -1, 1, -1, 0, -1, -1],
        [2, -1, 2, -1, -1, -1, 0, -1],
        [-1, 2, -1, -1, -1, 1, -1, 0],
        [-1, -1, 3, -1, 1, -1, 1, 1],
        [-1, -1, -1, 2, -1, 2, -1, 2],
        [-1, -1, -1, -1, 2, 3, 2, -1],
    ]
)


def example(name="hybrid-plain", **needs):
    return Driver(representation_named(name).build(simple_graph(8, EXAMPLE), Needs(4, **needs)), 8)
