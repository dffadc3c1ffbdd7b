"""KONECT: an edge list below `% sym`, `% asym` or `% bip`, and perhaps `% EDGES LEFT RIGHT`."""

import re
from collections.abc import Sequence

import numpy as np

from hybridbench.harness.instances.formats import edge_list
from hybridbench.harness.instances.formats.ids import pairs_across
from hybridbench.harness.instances.formats.parsed_graph import ParsedGraph
from hybridbench.harness.instances.formats.table import find_table
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import Array, check_size

HEADER = re.compile(
    r"^[ \t]*%[ \t]*(sym|asym|bip)\b(?:[ \t,;]+[\w-]+)?[ \t,;]*$"
    r"(?:\s*%[ \t]*(\d{1,18})[ \t,;]+(\d{1,18})(?:[ \t,;]+(\d{1,18}))?[ \t,;]*$)?",
    re.IGNORECASE | re.MULTILINE,
)


def read(text: str, columns: Sequence[str] = ()) -> ParsedGraph:
    """Each side of a bipartite graph has its own numbers. They become L1, L2 and R1, R2."""
    header = HEADER.search(text, 0, 4096)
    if not header:
        raise InputError("the KONECT header, such as `% sym unweighted`, is missing")
    kind, edges, left, right = header.groups()
    parsed = edge_list.read(find_table(text), columns, is_edge_list=True)
    if not all(isinstance(label, int) and 0 <= label < 2**62 for label in parsed.labels):
        raise InputError("KONECT numbers its vertices; for other ids use --format edgelist")
    ids = np.array(parsed.labels)[parsed.pairs]
    if kind.lower() == "bip":
        lefts, rights = _side(ids[:, 0], left), _side(ids[:, 1], right)
        parsed.labels = (*(f"L{id_}" for id_ in lefts), *(f"R{id_}" for id_ in rights))
        parsed.pairs = pairs_across(ids, lefts, rights)
        parsed.read_as = f"{parsed.read_as}, two sides"
    elif left:
        vertices = _side(ids, left)
        parsed.labels, parsed.pairs = range(1, len(vertices) + 1), ids - 1
    parsed.declared_edges = int(edges) if edges else None
    return parsed


def _side(ids: Array, declared: str | None) -> Array:
    """The numbers that are declared, or else those that occur."""
    if declared is None:
        return np.unique(ids)
    check_size(int(declared), 0)
    if len(outside := ids[(ids < 1) | (ids > int(declared))]):
        raise InputError(
            f"vertex {outside[0]} is out of range: the size comment declares {int(declared):,} "
            "vertices, numbered from 1; correct or delete that comment"
        )
    return np.arange(1, int(declared) + 1)
