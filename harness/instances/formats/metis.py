"""METIS: `VERTICES EDGES [FMT [NCON]]`, and then a line of neighbours for each vertex."""

from dataclasses import dataclass

import numpy as np

from hybridbench.harness.instances.formats.ids import NumberedIds
from hybridbench.harness.instances.formats.parsed_graph import (
    ParsedGraph,
    Weights,
    errors_naming,
    new_ends,
)
from hybridbench.harness.instances.formats.text_lines import (
    at_line,
    counts_in,
    first_lines,
    lines_after,
    quoted,
)
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import MAX_VERTICES, Array, check_size

COMMENT = "%"


@dataclass(frozen=True)
class Header:
    """A vertex's line has `skipped` sizes and weights, then a neighbour in every `step` words."""

    number: int
    vertices: int
    edges: int
    skipped: int
    step: int


@dataclass(frozen=True, slots=True)
class Row:
    """A line that is not blank. `position` counts the lines before it, blank ones too."""

    number: int
    position: int
    degree: int


def read(text: str) -> ParsedGraph:
    """Every edge must be listed at both ends, which shows up cut files and other formats."""
    text = text.replace(";", " ")
    header = _header(text)
    rows, targets, weights = _rows(text, header)
    degrees = [row.degree for row in rows]
    by_position = np.array([row.position for row in rows], dtype=np.int64)
    # A blank line is an isolated vertex, or stray. If some are stray, the others are still known:
    # they belong to all vertices, or to those that have a neighbour.
    without_blanks = np.arange(len(rows)) if len(rows) == header.vertices else np.unique(targets)
    for owners in (by_position, without_blanks):
        if len(owners) == len(rows) and (owners < header.vertices).all():
            sources = np.repeat(owners.astype(np.int32), degrees)
            if np.array_equal(_sorted_keys(sources, targets), _sorted_keys(targets, sources)):
                pairs = np.stack([sources, targets], axis=1)[sources <= targets]
                return ParsedGraph(range(1, header.vertices + 1), pairs, header.edges, weights)
    raise _mismatch(header, rows, targets)


def _header(text: str) -> Header:
    for number, line in first_lines(text):
        if line.lstrip()[0].isalpha():
            continue
        counts = counts_in(line.split())
        flags = f"{counts[2]:03}" if len(counts) > 2 else "000"
        if not 2 <= len(counts) <= 4 or len(flags) > 3 or flags.strip("01"):
            raise at_line(number, f"expected `VERTICES EDGES [FMT [NCON]]`, not {quoted(line)}")
        with errors_naming(f"line {number}"):
            check_size(counts[0], counts[1])
        sizes, vertex_weights, edge_weights = map(int, flags)
        constraints = max(counts[3], 1) if len(counts) == 4 else 1
        skipped = sizes + vertex_weights * constraints
        return Header(number, counts[0], counts[1], skipped, 1 + edge_weights)
    raise InputError("the METIS header `VERTICES EDGES` is missing")


def _rows(text: str, header: Header) -> tuple[list[Row], Array, Weights]:
    """The rows, all their neighbours in one array, and the weights."""
    ids, targets, comments = NumberedIds(header.vertices), new_ends(), 0
    rows: list[Row] = []
    weights = Weights(seen=header.skipped > 0 or header.step > 1)
    for number, line in lines_after(text, header.number, COMMENT):
        comments += line == COMMENT
        if line == COMMENT or not (words := line.split()):
            continue
        if len(rows) == header.vertices:
            raise _surplus(header, number)
        if len(words) < header.skipped or (len(words) - header.skipped) % header.step:
            raise at_line(number, "a weight that the header's FMT announces is missing")
        neighbors = words[header.skipped :: header.step]
        try:
            targets.extend(map(ids.__getitem__, neighbors))
            check_size(header.vertices, len(targets) // 2)
        except InputError as error:
            raise at_line(number, error) from error
        for weight in words[header.skipped + 1 :: 2] if header.step > 1 else ():
            weights.add(weight, number)
        rows.append(Row(number, number - header.number - 1 - comments, len(neighbors)))
    return rows, np.frombuffer(targets, dtype=np.int32), weights


def _sorted_keys(sources: Array, targets: Array) -> Array:
    keys = np.sort(sources.astype(np.int64) * MAX_VERTICES + targets)
    return keys[np.diff(keys, prepend=np.int32(-1)) != 0]


def _surplus(header: Header, number: int) -> InputError:
    return at_line(
        number,
        f"there are more lines than the {header.vertices:,} vertices of the METIS header; "
        "for a list of pairs use --format edgelist",
    )


def _mismatch(header: Header, rows: list[Row], targets: Array) -> InputError:
    if rows[-1].position >= header.vertices:
        return _surplus(header, next(row.number for row in rows if row.position >= header.vertices))
    sources = np.repeat([row.position for row in rows], [row.degree for row in rows])
    one_way = np.setdiff1d(
        _sorted_keys(sources, targets), _sorted_keys(targets, sources), assume_unique=True
    )
    source, target = divmod(int(one_way[0]), MAX_VERTICES)
    return at_line(
        next(row.number for row in rows if row.position == source),
        f"vertex {source + 1} lists {target + 1}, but {target + 1} does not list {source + 1}: "
        "the file is cut, or is not METIS (for a list of pairs use --format edgelist)",
    )
