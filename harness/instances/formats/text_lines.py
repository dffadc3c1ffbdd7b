"""Lines and numbers of a text, and the wording of errors about them."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import chain, islice
from typing import Literal

from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import MAX_EDGES

# Enough for the neighbours of a vertex that is adjacent to all others.
MAX_LINE_LENGTH = 1 << 25
BLOCK_LENGTH = 1 << 18
MAX_HEADER_LINES = 100_000
COMMENT_MARKS = ("#", "%", "//", "```")
MISSING = {
    *("NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NAN", "NULL", "null", "None", "NONE", "none"),
    *("\\N", "?", "."),
}
DECIMAL = re.compile(r"[+-]?\d{1,60}(\.\d{0,30})?([eE][+-]?\d{1,2})?")


def split_lines(text: str, comment: str = "") -> Iterator[str]:
    """The lines, with `comment` in place of each comment. Few are in memory at a time."""
    return chain.from_iterable(_blocks(text, comment))


def _blocks(text: str, comment: str) -> Iterator[list[str]]:
    start = 0
    while start < len(text):
        end = text.find("\n", start + min(BLOCK_LENGTH, MAX_LINE_LENGTH))
        end = len(text) if end < 0 else end
        if end - max(start, text.rfind("\n", start, end) + 1) > MAX_LINE_LENGTH:
            number = text.count("\n", 0, end) + 1
            raise at_line(number, f"it is longer than the limit of {MAX_LINE_LENGTH:,} characters")
        block = text[start:end]
        lines = block.split("\n")
        if any(mark[0] in block for mark in COMMENT_MARKS):
            lines = [comment if line.lstrip().startswith(COMMENT_MARKS) else line for line in lines]
        yield lines
        start = end + 1


def first_lines(text: str) -> Iterator[tuple[int, str]]:
    """The numbered lines near the start that are neither blank nor comments."""
    numbered = enumerate(islice(split_lines(text), MAX_HEADER_LINES), 1)
    return ((number, line) for number, line in numbered if line.strip())


def lines_after(text: str, number: int, comment: str = "") -> Iterator[tuple[int, str]]:
    """The numbered lines that follow a header."""
    check_line_count(text, number)
    return enumerate(islice(split_lines(text, comment), number, None), number + 1)


def check_line_count(text: str, header_lines: int) -> None:
    """Refuses a text with too many edges, without the time that reading them would take."""
    count = text.count("\n") + (not text.endswith("\n")) - header_lines
    if count > MAX_EDGES:
        raise InputError(f"{count:,} lines are more than the limit of {MAX_EDGES:,} edges")


def whole_number(word: str) -> int | None:
    """The value of `12`, or of `12.0` or `1.2e+01` as numeric tools write it; else None."""
    if word.isdecimal() and len(word) <= 60:
        return int(word)
    if not DECIMAL.fullmatch(word):
        return None
    numerator, denominator = Decimal(word).as_integer_ratio()
    return numerator if denominator == 1 else None


def counts_in(words: list[str]) -> list[int]:
    """The values of the words if all are whole numbers from 0 up; else an empty list."""
    if all(word.isdecimal() and len(word) <= 60 for word in words):
        return [int(word) for word in words]
    return []


def is_number(word: str) -> bool:
    """Whether the word could be a weight, with a decimal point or a decimal comma."""
    try:
        float(word.replace(",", "."))
    except ValueError:
        return False
    return True


def sort_of(word: str) -> Literal["name", "whole", "fraction"]:
    """Whether the word is no number, a whole one or another."""
    return "whole" if whole_number(word) is not None else "fraction" if is_number(word) else "name"


def quoted(text: str) -> str:
    """The user's text, short and with control characters escaped, for a message."""
    text = text.strip()
    return repr(text if len(text) <= 40 else text[:37] + "...")


def at_line(number: int, cause: object) -> InputError:
    """An error with its place."""
    return InputError(f"line {number}: {cause}")
