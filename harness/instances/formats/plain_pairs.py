"""A quick way through the commonest text: two small integers on every line, and nothing else.

Each function returns None for any other text, which the readers then take line by line. So every
error and its place comes from there.
"""

import re

import numpy as np

from hybridbench.harness.instances.formats.parsed_graph import ParsedGraph
from hybridbench.harness.instances.formats.text_lines import check_line_count
from hybridbench.solvers.core.graph import MAX_VERTICES, Array


def numbered_pairs(text: str, header_lines: int, vertices: int, mark: str = "") -> Array | None:
    """The pairs of vertices 1 .. vertices, each after `mark`, as indices from 0."""
    ids = _integers(text, header_lines, mark, " ")
    if ids is None or ids.min() < 1 or ids.max() > vertices:
        return None
    return (ids - 1).astype(np.int32)


def listed_pairs(text: str, header_lines: int, separator: str | None) -> ParsedGraph | None:
    """The edge list whose vertices are the ids that occur."""
    ids = _integers(text, header_lines, "", separator or " ")
    if ids is None:
        return None
    ascending = np.sort(ids, axis=None)
    labels = ascending[np.diff(ascending, prepend=np.int32(-1)) != 0]
    if len(labels) > MAX_VERTICES:
        return None
    return ParsedGraph(tuple(labels.tolist()), np.searchsorted(labels, ids).astype(np.int32))


def _integers(text: str, header_lines: int, mark: str, separator: str) -> Array | None:
    check_line_count(text, header_lines)
    line = rf"{mark}[0-9]{{1,9}}+{re.escape(separator)}[0-9]{{1,9}}+"
    body = text.split("\n", header_lines)[header_lines:]
    if not body or not re.fullmatch(rf"{line}(?:\n{line})*+\n*+", body[0]):
        return None
    numbers = body[0].replace(mark.strip() or separator, " ")
    return np.fromstring(numbers, dtype=np.int32, sep=" ").reshape(-1, 2)
