"""graph6: a vertex count and the upper triangle by columns, six bits to a printable character.

networkx reads it one bit at a time, which is too slow for thousands of vertices.
"""

import re

import numpy as np

from hybridbench.harness.instances.formats.parsed_graph import ParsedGraph, pairs_of_rows
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import Array, check_size

BANNER = ">>graph6<<"
CHARACTERS = re.compile(r"[?-~]*")
LINES_OF_CHARACTERS = re.compile(r"[?-~][?-~\n]*+\s*")
ZERO = ord("?")


def is_graph6(text: str) -> bool:
    """Whether the text has the banner, or graph6 lines of which the first has the right length."""
    text = text.lstrip()
    if text.startswith(BANNER):
        return True
    if not LINES_OF_CHARACTERS.fullmatch(text):
        return False
    word = _first_word(text)
    vertices, start = _vertex_count(word)
    return len(word) == start + _body_length(vertices)


def read(text: str) -> ParsedGraph:
    """Reads a file of one graph. Its vertices are numbered from 0."""
    text = text.strip().removeprefix(BANNER).lstrip()
    word = _first_word(text)
    if word and text[len(word) :][:1].isspace():
        raise InputError("the graph6 file holds more than one graph; give each its own file")
    if not word or len(word) < len(text):
        raise InputError(f"character {len(word) + 1:,}: graph6 has only the characters ? to ~")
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


def _first_word(text: str) -> str:
    found = CHARACTERS.match(text)
    return found[0] if found else ""


def _vertex_count(word: str) -> tuple[int, int]:
    """The count, and the number of characters that it takes."""
    start, stop = (2, 8) if word.startswith("~~") else (1, 4) if word[0] == "~" else (0, 1)
    count = 0
    for character in word[start:stop]:
        count = 64 * count + ord(character) - ZERO
    return count, stop


def _body_length(vertices: int) -> int:
    return (vertices * (vertices - 1) // 2 + 5) // 6
