"""From the ids in a file to vertices. Each spelling is examined once, then found in a dict."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hybridbench.harness.instances.formats.parsed_graph import ParsedGraph
from hybridbench.harness.instances.formats.text_lines import errors_naming, plain_pairs
from hybridbench.harness.instances.formats.words import quoted, whole_number
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import MAX_VERTICES, Array, check_size

CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")
OPEN_BRACKET = re.compile(r"[(\[{][^)\]}]*")
ARROWS = {"-", "--", "->", "-->", "<->", "→"}


@dataclass
class Header:
    """The number of a line that declares a graph's size, and that size, within the limits."""

    number: int
    vertices: int
    edges: int | None

    def __post_init__(self) -> None:
        with errors_naming(f"line {self.number}"):
            check_size(self.vertices, self.edges or 0)


class NumberedIds(dict[str, int]):
    """The ids 1 .. vertices of a format that declares their number."""

    def __init__(self, vertices: int) -> None:
        self.labels = range(1, vertices + 1)

    def __missing__(self, word: str) -> int:
        number = whole_number(word)
        if number is None:
            raise InputError(f"{quoted(word)} is not a vertex number")
        if number not in self.labels:
            raise InputError(
                f"vertex {number} is out of range: the header declares {len(self.labels):,} "
                "vertices, numbered from 1"
            )
        self[word] = number - 1
        return number - 1


class NamedIds(dict[str, int]):
    """Any ids, indexed in the order of their first use."""

    def __init__(self) -> None:
        self.names: dict[str, int] = {}

    def __missing__(self, word: str) -> int:
        name = unicodedata.normalize("NFC", word.strip())
        if not name:
            raise InputError("an end of the edge is empty")
        if OPEN_BRACKET.fullmatch(name):
            raise InputError(f"{quoted(name)} has an open bracket; write edges without brackets")
        if name in ARROWS or name in (":", "{}") or (name[-1] == ":" and name[:-1].isdecimal()):
            raise InputError(f"{quoted(name)} stands where a vertex should")
        if CONTROL_CHARACTER.search(name):
            raise InputError(f"{quoted(name)} has a control character")
        if len(self.names) == MAX_VERTICES and name not in self.names:
            raise InputError(f"there are more vertices than the limit of {MAX_VERTICES:,}")
        index = self[word] = self.names.setdefault(name, len(self.names))
        return index


def numbered_pairs(text: str, header: Header, mark: str = "") -> ParsedGraph | None:
    """The graph, if only plain pairs of the vertices 1 .. n follow the header."""
    ids = plain_pairs(text, header.number, mark, " ")
    if ids is None or ids.min() < 1 or ids.max() > header.vertices:
        return None
    return ParsedGraph(range(1, header.vertices + 1), ids - 1, header.edges)


def listed_pairs(text: str, header_lines: int, separator: str | None) -> ParsedGraph | None:
    """The graph on the ids that occur, if only plain pairs follow the header."""
    ids = plain_pairs(text, header_lines, "", separator or " ")
    if ids is None or len(labels := sorted_set(ids)) > MAX_VERTICES:
        return None
    return ParsedGraph(tuple(labels.tolist()), np.searchsorted(labels, ids).astype(np.int32))


def sorted_set(numbers: Array) -> Array:
    """As `np.unique` for numbers from 0 up, but faster."""
    ascending = np.sort(numbers, axis=None)
    return ascending[np.diff(ascending, prepend=np.int32(-1)) != 0]


def ordered_listing(parsed: ParsedGraph) -> ParsedGraph:
    """Numbers the vertices in ascending order if all labels are integers. Equal ones merge."""
    integers = [label for label in parsed.labels if isinstance(label, int)]
    if len(integers) < len(parsed.labels):
        return replace(parsed, labels=tuple(parsed.labels))
    ranks = {label: rank for rank, label in enumerate(sorted(set(integers)))}
    renumbering = np.array([ranks[label] for label in integers], dtype=np.int32)
    return replace(parsed, labels=tuple(ranks), pairs=renumbering[parsed.pairs])


def text_listing(parsed: ParsedGraph) -> ParsedGraph:
    """Labels that are text become their values if all are whole numbers."""
    numbers = list(map(whole_number, map(str, parsed.labels)))
    return ordered_listing(parsed if None in numbers else replace(parsed, labels=numbers))


def renamed(parsed: ParsedGraph, names: Sequence[Hashable]) -> ParsedGraph | None:
    """The graph under these names for its vertices, or None if two are the same."""
    labels = [unicodedata.normalize("NFC", str(name)) for name in names]
    parsed = text_listing(replace(parsed, labels=labels))
    return parsed if len(set(parsed.labels)) == len(names) else None


def by_labels_or_ids(by_ids: ParsedGraph, labels: Sequence[Hashable]) -> ParsedGraph:
    """Vertices go by their label if each has its own, and else by their id. None is no label."""
    for names in (labels, by_ids.labels):
        if None not in names and (parsed := renamed(by_ids, names)):
            return parsed
    raise InputError("two node ids differ only in their spelling")


def two_sides(parsed: ParsedGraph) -> ParsedGraph:
    """Gives each column its own vertices: L1 and R1 for a number, L:ana and R:ana for a name."""
    lefts, rights = (np.unique(column) for column in parsed.pairs.T)
    ids = [label if isinstance(label, int) else f":{label}" for label in parsed.labels]
    labels = (*(f"L{ids[left]}" for left in lefts), *(f"R{ids[right]}" for right in rights))
    return replace(parsed, labels=labels, pairs=pairs_across(parsed.pairs, lefts, rights))


def pairs_across(ids: Array, lefts: Array, rights: Array) -> Array:
    """The places of the ids if the sorted `lefts` are followed by the sorted `rights`."""
    ends = [np.searchsorted(lefts, ids[:, 0]), len(lefts) + np.searchsorted(rights, ids[:, 1])]
    return np.stack(ends, axis=1)
