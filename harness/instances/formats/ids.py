"""From the ids in a file to vertices. Each spelling is examined once, then found in a dict."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from hybridbench.harness.instances.formats.parsed_graph import ParsedGraph
from hybridbench.harness.instances.formats.text_lines import quoted, whole_number
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import MAX_VERTICES, Array

CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")
OPEN_BRACKET = re.compile(r"[(\[{][^)\]}]*")
ARROWS = {"-", "--", "->", "-->", "<->", "→"}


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


def text_listing(names: list[str], pairs: Array) -> ParsedGraph:
    """Labels are the names' values if all are whole numbers, and else the names."""
    numbers = [whole_number(name) for name in names]
    return ordered_listing(names if None in numbers else numbers, pairs)


def distinct_listing(names: Sequence[object], pairs: Array) -> ParsedGraph | None:
    """The graph under these names for its vertices, or None if two are the same."""
    parsed = text_listing([unicodedata.normalize("NFC", str(name)) for name in names], pairs)
    return parsed if len(set(parsed.labels)) == len(names) else None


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


def ordered_listing(labels: Sequence[Hashable], pairs: Array) -> ParsedGraph:
    """Numbers the vertices in ascending order if all labels are integers. Equal ones merge."""
    integers = [label for label in labels if isinstance(label, int)]
    if len(integers) < len(labels):
        return ParsedGraph(tuple(labels), pairs)
    ranks = {label: rank for rank, label in enumerate(sorted(set(integers)))}
    renumbering = np.array([ranks[label] for label in integers], dtype=np.int32)
    return ParsedGraph(tuple(ranks), renumbering[pairs])
