"""The memory that a representation will take, said before it is taken."""

import os
import warnings

from hybridbench.solvers.core.descriptions import RepresentationKind
from hybridbench.solvers.core.errors import InputWarning, RunError
from hybridbench.solvers.core.graph import Graph

WORTH_SAYING_BYTES = 500e6
_BYTES_PER_EDGE = 50  # for the lists, the undo log and what building them takes


def announce_memory(kind: RepresentationKind, graph: Graph) -> None:
    """The estimate leaves out the copies of the degree vector, which grow as the search deepens."""
    needed = kind.bytes_per_pair * graph.vertices**2 + _BYTES_PER_EDGE * graph.edges
    if needed < WORTH_SAYING_BYTES:
        return
    message = f"this search needs an estimated {needed / 1e9:.1f} GB of memory on {kind.label}"
    if hasattr(os, "sysconf") and needed > os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"):
        raise RunError(f"{message}, more than this machine has: try the algorithm `modern`")
    warnings.warn(message, InputWarning, stacklevel=2)
