"""METIS: `VERTICES EDGES [FMT [NCON]]`, and then a line of neighbours for each vertex."""

from array import array
from dataclasses import dataclass

import numpy as np

from hybridbench.harness.instances.formats.ids import Header, NumberedIds, sorted_set
from hybridbench.harness.instances.formats.parsed_graph import ParsedGraph, Weights
from hybridbench.harness.instances.formats.text_lines import at_line, header_line, lines_after
from hybridbench.harness.instances.formats.words import counts_in, quoted
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import MAX_VERTICES, Array, check_size

COMMENT = "%"


@dataclass
class MetisHeader(Header):
    """A vertex's line has `skipped` sizes and weights, then a neighbour in every `step` words."""

    skipped: int
    step: int


@dataclass(slots=True)
class VertexLine:
    """A line that is not blank. `position` counts the lines before it, blank ones too."""

    number: int
    position: int
    degree: int


def read(text: str) -> ParsedGraph:
    """Every edge must be listed at both ends, which shows up cut files and other formats."""
    text = text.replace(";", " ")
    header = _header(text)
    lines, targets, weights = _vertex_lines(text, header)
    degrees = [line.degree for line in lines]
    by_position = np.array([line.position for line in lines], dtype=np.int64)
    # A blank line is an isolated vertex, unless it is there by mistake. So the second try ignores
    # blank lines, and gives the others in order to all vertices, or to those with a neighbour.
    without_blanks = np.arange(len(lines)) if len(lines) == header.vertices else np.unique(targets)
    for owners in (by_position, without_blanks):
        if len(owners) == len(lines) and (owners < header.vertices).all():
            sources = np.repeat(owners.astype(np.int32), degrees)
            if np.array_equal(_sorted_keys(sources, targets), _sorted_keys(targets, sources)):
                pairs = np.stack([sources, targets], axis=1)[sources <= targets]
                return ParsedGraph(range(1, header.vertices + 1), pairs, header.edges, weights)
    raise _mismatch(header, lines, targets)


def _header(text: str) -> MetisHeader:
    name = "METIS header `VERTICES EDGES`"
    number, line = header_line(text, name, lambda it: not it.lstrip()[0].isalpha())
    counts = counts_in(line.split())
    flags = f"{counts[2]:03}" if len(counts) > 2 else "000"
    if not 2 <= len(counts) <= 4 or len(flags) > 3 or flags.strip("01"):
        raise at_line(number, f"expected `VERTICES EDGES [FMT [NCON]]`, not {quoted(line)}")
    sizes, vertex_weights, edge_weights = map(int, flags)
    constraints = max(counts[3], 1) if len(counts) == 4 else 1
    skipped = sizes + vertex_weights * constraints
    return MetisHeader(number, counts[0], counts[1], skipped, 1 + edge_weights)


def _vertex_lines(text: str, header: MetisHeader) -> tuple[list[VertexLine], Array, Weights]:
    """The lines, all their neighbours in one array, and the weights."""
    ids, targets, comments = NumberedIds(header.vertices), array("i"), 0
    lines: list[VertexLine] = []
    weights = Weights(seen=header.skipped > 0 or header.step > 1)
    for number, line in lines_after(text, header.number, COMMENT):
        comments += line == COMMENT
        if line == COMMENT or not (words := line.split()):
            continue
        if len(lines) == header.vertices:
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
        lines.append(VertexLine(number, number - header.number - 1 - comments, len(neighbors)))
    return lines, np.frombuffer(targets, dtype=np.int32), weights


def _sorted_keys(sources: Array, targets: Array) -> Array:
    return sorted_set(sources.astype(np.int64) * MAX_VERTICES + targets)


def _surplus(header: MetisHeader, number: int) -> InputError:
    return at_line(
        number,
        f"there are more lines than the {header.vertices:,} vertices of the METIS header; "
        "for a list of pairs use --format edgelist",
    )


def _mismatch(header: MetisHeader, lines: list[VertexLine], targets: Array) -> InputError:
    if lines[-1].position >= header.vertices:
        return _surplus(header, next(it.number for it in lines if it.position >= header.vertices))
    sources = np.repeat([line.position for line in lines], [line.degree for line in lines])
    one_way = np.setdiff1d(
        _sorted_keys(sources, targets), _sorted_keys(targets, sources), assume_unique=True
    )
    source, target = divmod(int(one_way[0]), MAX_VERTICES)
    return at_line(
        next(line.number for line in lines if line.position == source),
        f"vertex {source + 1} lists {target + 1}, but {target + 1} does not list {source + 1}: "
        "the file is cut, or is not METIS (for a list of pairs use --format edgelist)",
    )
