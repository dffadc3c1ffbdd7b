"""Splits the lines of a table into cells, at the separator that the file uses."""

import csv
import re
from collections.abc import Iterator
from itertools import islice, repeat
from typing import NamedTuple

from hybridbench.harness.instances.formats.text_lines import at_line, first_lines, split_lines

SAMPLE_ROWS = 200
SEPARATORS = "\t;,|"
INTEGER_PAIR = re.compile(r"\s*\d+\s*([;,|])\s*\d+\s*(\1|$)")
# Two numbers; or two words before networkx's dictionary, or before a weight with a decimal comma.
SPACED_PAIR = re.compile(r"\s*\d+ \s*\d+(\s|$)|[^\s,;]+ +[^\s,;]+ +(\{|\d+,\d+\s*$)")


class SplitLine(NamedTuple):
    """A line's number and its trimmed cells."""

    number: int
    cells: list[str]


def find_separator(text: str) -> str | None:
    """The character between cells, or None for any run of blanks."""
    filled = (line for _, line in first_lines(text) if line.strip(f'{SEPARATORS} "'))
    sample = list(islice(filled, SAMPLE_ROWS))
    below_titles = sample[len(sample) // 2 :]

    def most(found: Iterator[object]) -> bool:
        return 2 * sum(map(bool, found)) > len(below_titles)

    if most(map(SPACED_PAIR.match, below_titles)):
        return None
    pairs = [pair[1] for pair in map(INTEGER_PAIR.match, below_titles) if pair]
    for separator in SEPARATORS:
        if most(found == separator for found in pairs):
            return separator
    for separator in SEPARATORS:
        if most(_filled_cells(line, separator) > 1 for line in below_titles):
            tabs_and_spaces = separator == "\t" and any(map(SPACED_PAIR.match, sample))
            return None if tabs_and_spaces else separator
    # In a very short file, one bad line can be half of those below the titles.
    for separator in SEPARATORS[1:]:
        if 2 * sum(_filled_cells(line, separator) > 1 for line in sample) > len(sample):
            return separator
    return None


def _filled_cells(line: str, separator: str) -> int:
    unquoted = re.sub(r'"[^"]*"', "quoted", line)
    return sum(bool(cell.strip()) for cell in unquoted.split(separator))


def numbered_rows(text: str, separator: str | None) -> Iterator[tuple[int, list[str]]]:
    """The cells of every line. Those of a blank line or a comment are empty."""
    if separator is None and ";" in text:
        text = (text + "\n").replace(";\n", "\n")
    lines = split_lines(text)
    if '"' not in text:
        return enumerate(map(str.split, lines, repeat(separator)), 1)
    if separator is None:
        lines = (line.replace("\t", " ").strip() for line in lines)
    return _quoted_rows(lines, separator or " ")


def filled_rows(text: str, separator: str | None) -> Iterator[SplitLine]:
    """The rows that hold anything."""
    for number, cells in numbered_rows(text, separator):
        if cells := trimmed(cells, separator):
            yield SplitLine(number, cells)


def trimmed(cells: list[str], separator: str | None) -> list[str]:
    """The cells without blanks, empty last cells, and a closing comment or dictionary."""
    cells = [cell.strip() for cell in cells]
    if separator is None:
        tails = (place for place, cell in enumerate(cells[2:], 2) if cell[:1] in "{#%")
        cells = cells[: next(tails, None)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _quoted_rows(lines: Iterator[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            if reader.line_num != number:
                raise at_line(number, "a quotation mark is not closed on its line")
            yield number, cells
    except csv.Error as error:
        raise at_line(number + 1, f"a quotation mark is not closed: {error}") from error
