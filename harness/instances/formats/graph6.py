"""graph6 and sparse6: a vertex count and then the edges, six bits to a printable character.

networkx reads them one bit at a time, which is too slow for thousands of vertices.
"""

import re

import numpy as np

from hybridbench.harness.instances.formats.parsed_graph import ParsedGraph, pairs_of_rows
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import Array, check_size

BANNER = ">>graph6<<"
OTHER_CHARACTER = re.compile(r"[^?-~]")
LINES_OF_CHARACTERS = re.compile(r"[?-~][?-~\n]*+\s*")
ZERO = ord("?")


def is_graph6(text: str) -> bool:
    """Whether the text has the banner, or graph6 lines of which the first has the right length."""
    text = text.lstrip()
    if text.startswith(BANNER):
        return True
    if not LINES_OF_CHARACTERS.fullmatch(text):
        return False
    word = text.split(maxsplit=1)[0]
    vertices, start = _vertex_count(word)
    return len(word) == start + _body_length(vertices)


def read(text: str) -> ParsedGraph:
    """Reads a file of one graph. Its vertices are numbered from 0."""
    word = _only_word(text.strip().removeprefix(BANNER).lstrip(), "graph6")
    vertices, start = _vertex_count(word)
    check_size(vertices, 0)
    if len(word) != start + _body_length(vertices):
        raise InputError(
            f"character {len(word):,}: the graph6 line is cut or damaged; "
            f"{vertices:,} vertices need {start + _body_length(vertices):,} characters"
        )
    sextets = np.frombuffer(word.encode(), dtype=np.uint8)[start:] - ZERO
    check_size(vertices, int(np.bitwise_count(sextets).sum()))

    def column(vertex: int) -> Array:
        first, skipped = divmod(vertex * (vertex - 1) // 2, 6)
        bits = np.unpackbits(sextets[first : first + vertex // 6 + 2]).reshape(-1, 8)[:, 2:]
        return bits.ravel()[skipped : skipped + vertex]

    return ParsedGraph(range(vertices), pairs_of_rows(vertices, column))


def read_sparse(text: str) -> ParsedGraph:
    """Reads sparse6. Each item is a bit that moves on to the next vertex, and a vertex number.

    A number above the current vertex becomes the current one; any other is its neighbour.
    """
    text = text.strip().removeprefix(">>sparse6<<").lstrip()
    if not text.startswith(":"):
        raise InputError("character 1: sparse6 begins with a colon")
    word = _only_word(text[1:], "sparse6")
    vertices, start = _vertex_count(word)
    width = max(vertices - 1, 1).bit_length() + 1
    items = 6 * (len(word) - start) // width
    if items < 0:
        raise InputError("the sparse6 line is cut within its vertex count")
    check_size(vertices, items - vertices - 3)
    sextets = np.frombuffer(word.encode(), dtype=np.uint8)[start:] - ZERO
    bits = np.unpackbits(sextets).reshape(-1, 8)[:, 2:].ravel()[: items * width].reshape(-1, width)
    steps, numbers = np.cumsum(bits[:, 0], dtype=np.int32), np.zeros(items, dtype=np.int32)
    for column in bits.T[1:]:
        numbers = 2 * numbers + column
    current = steps + np.maximum.accumulate(np.append(np.int32(0), numbers - steps))[:-1]
    pairs = np.stack([numbers, current], axis=1)[(numbers <= current) & (current < vertices)]
    return ParsedGraph(range(vertices), pairs)


def _only_word(text: str, kind: str) -> str:
    word = OTHER_CHARACTER.split(text, maxsplit=1)[0]
    if word and text[len(word) :][:1].isspace():
        raise InputError(f"the {kind} file holds more than one graph; give each its own file")
    if not word or len(word) < len(text):
        raise InputError(f"character {len(word) + 1:,}: {kind} has only the characters ? to ~")
    return word


def _vertex_count(word: str) -> tuple[int, int]:
    """The count, and the number of characters that it takes."""
    start, stop = (2, 8) if word.startswith("~~") else (1, 4) if word[0] == "~" else (0, 1)
    count = 0
    for character in word[start:stop]:
        count = 64 * count + ord(character) - ZERO
    return count, stop


def _body_length(vertices: int) -> int:
    return (vertices * (vertices - 1) // 2 + 5) // 6
