"""GML, through networkx, after mending what it would choke on."""

import re
import warnings
from typing import Any

from hybridbench.harness.instances.formats.ids import by_labels_or_ids
from hybridbench.harness.instances.formats.parsed_graph import Edges, ParsedGraph
from hybridbench.harness.instances.formats.text_lines import check_line_count
from hybridbench.solvers.core.errors import InputError

# networkx holds the whole document, at many times its size.
MAX_CHARACTERS = 128 << 20
START = re.compile(r"^[ \t]*(?:\w+ \"[^\"\n]*\" )?graph\s*\[", re.IGNORECASE | re.MULTILINE)
CAPITALS = re.compile(r'("[^"]*"|#.*)|\b(?=[A-Z])(?i:graph|node|edge|id|label|source|target)\b')


def read(text: str) -> ParsedGraph:
    """Vertices go by their `label` if each has its own, and else by their `id`."""
    graph = _parse(text)
    indices = {node: index for index, node in enumerate(graph)}
    edges = Edges(has_weights=any("weight" in data for data in graph.nodes.values()))
    for source, target, data in graph.edges(data=True):
        edges.ends.extend((indices[source], indices[target]))
        for key in data:
            if key.lower() in ("weight", "value"):
                edges.weights.add(data[key], (source, target), "the edge")
    return by_labels_or_ids(edges.on(list(graph)), [name for _, name in graph.nodes(data="label")])


def _parse(text: str) -> Any:
    import networkx

    if len(text) > MAX_CHARACTERS:
        raise InputError(
            f"the size is past the limit of {MAX_CHARACTERS >> 20} MiB for GML; "
            "export the graph as an edge list"
        )
    check_line_count(text, 0)
    text = CAPITALS.sub(lambda found: found[1] or found[0].lower(), text)
    # networkx refuses a repeated edge unless the graph is declared a multigraph.
    text = START.sub(r"\g<0> multigraph 1 ", text, count=1)
    try:
        with warnings.catch_warnings(action="ignore"):
            return networkx.parse_gml(text, label=None)
    except MemoryError:
        raise
    # On bad input networkx raises a dozen built-in errors beside its own.
    except Exception as error:
        raise InputError(f"this is not valid GML: {str(error)[:200]!r}") from error
