"""Adjacency matrices as text, with labels above, at the left, both or neither."""

import math
import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from itertools import islice
from typing import Literal

import numpy as np

from hybridbench.harness.instances.formats.ids import renamed
from hybridbench.harness.instances.formats.parsed_graph import ParsedGraph
from hybridbench.harness.instances.formats.separators import SplitLine, filled_rows, find_separator
from hybridbench.harness.instances.formats.table import MAX_TITLE_ROWS
from hybridbench.harness.instances.formats.text_lines import at_line
from hybridbench.harness.instances.formats.words import MISSING, is_number, quoted
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import Array

WORDS = {
    **dict.fromkeys(("", "-", "false", "f", "no"), 0.0),
    **dict.fromkeys(("x", "true", "t", "yes"), 1.0),
}


def read(text: str) -> ParsedGraph:
    """There is an edge wherever the matrix or its transpose is above 0."""
    if parsed := find(text, evidence="square"):
        return parsed
    raise InputError(
        "an adjacency matrix is a square of numbers, or of true and false, with the same labels on "
        "its rows and columns if it has any"
    )


def find(text: str, evidence: Literal["square", "symmetry"] | None = None) -> ParsedGraph | None:
    """Reads a square with matching labels, only 0 and 1, a diagonal of 0, or the `evidence`."""
    is_matrix = evidence == "square"
    separator = find_separator(text)
    source = map(_split_bits, filled_rows(text, separator))
    rows = list(islice(source, MAX_TITLE_ROWS + 2))
    if not rows:
        return None
    rows += islice(source, max(len(row.cells) for row in rows))
    if next(source, None):
        return None
    width = max(len(row.cells) for row in rows) if separator else len(rows[-1].cells)
    for has_labels in (True, False):
        n = width - has_labels
        above, body = [row.cells for row in rows[:-n]], rows[-n:]
        header = above.pop() if above and len(above[-1]) in (n, width) else []
        too_small = n < (1 if is_matrix else 2 if header and has_labels else 3)
        has_numbers_above = any(len(r) > 1 and is_number(r[-1]) and is_number(r[0]) for r in above)
        if len(body) != n or too_small or has_numbers_above:
            continue
        values = _values([row.cells[has_labels:] for row in body])
        is_headed = header and not is_number(header[0])
        if values is None or not (is_headed or all(len(row.cells) == width for row in body)):
            continue
        is_binary = np.isin(values, (0, 1)).all()
        # A symmetric matrix begins with an equal row and column, which only look like labels.
        if len(header) > n and is_number(header[0]) and not (is_binary and n > 2):
            continue
        labels = [row.cells[0] for row in body] if has_labels else header
        order = _column_order(header[-n:], labels) if header else list(range(n))
        if not order:
            continue
        values = values[:, order]
        _check_totals(values, body)
        suffices = is_matrix or (evidence == "symmetry" and np.allclose(values, values.T))
        if suffices or (header and has_labels) or is_binary or not values.diagonal().any():
            numbered = ParsedGraph(range(1, n + 1), np.argwhere(values > 0))
            if "" not in labels and (parsed := renamed(numbered, labels or numbered.labels)):
                _check_values(values, body)
                parsed.weights.seen = bool(((values > 0) & (values != 1)).any())
                return parsed
    return None


def _split_bits(row: SplitLine) -> SplitLine:
    is_bits = len(row.cells) == 1 and re.fullmatch("[01]{3,}", row.cells[0])
    return SplitLine(row.number, list(row.cells[0])) if is_bits else row


def _values(rows: list[list[str]]) -> Array | None:
    """Empty cells are 0, also those that a spreadsheet leaves off the end of a row."""
    values = np.zeros((len(rows), len(rows)))
    try:
        for place, cells in enumerate(rows):
            values[place, : len(cells)] = list(map(_value, cells))
    except ValueError:
        return None
    np.fill_diagonal(values, np.nan_to_num(values.diagonal(), posinf=0))
    return values


@lru_cache(maxsize=1024)
def _value(cell: str) -> float:
    if cell.lower() in WORDS:
        return WORDS[cell.lower()]
    return math.nan if cell in MISSING else float(cell.replace(",", "."))


def _column_order(headings: list[str], labels: list[str]) -> list[int]:
    """The column of each row's label."""
    spellings: list[Callable[[str], str]] = [str, _loosely, _as_in_r]
    for spelling in spellings:
        places = {spelling(name): place for place, name in enumerate(headings)}
        if places.keys() == set(map(spelling, labels)) and len(places) == len(labels):
            return [places[spelling(label)] for label in labels]
    return []


def _loosely(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def _as_in_r(name: str) -> str:
    """R writes a dot for a space or a sign, and V or X before a heading that begins no word."""
    return re.sub(r"\W", ".", re.sub(r"^[VX](?=[\W\d_])", "", name)).casefold()


def _check_totals(values: Array, body: list[SplitLine]) -> None:
    """Refuses a last or first row and column that hold the sums of the others."""
    for place, rest in ((-1, slice(-1)), (0, slice(1, None))) if len(body) > 2 else ():
        inner, margins = values[rest, rest], [values[place, rest], values[rest, place]]
        # In triangles that share a vertex, its row holds the sums too, but each of a single cell.
        adds_up = len(body) > 3 and np.count_nonzero(inner, axis=0).max() > 1
        is_marked = adds_up or re.search(r"(?i)total|sum|^all$|degree", body[place].cells[0])
        if (
            is_marked
            and inner.any()
            and np.allclose(margins, [inner.sum(0), inner.sum(1)], rtol=0.01, atol=0)
        ):
            raise at_line(body[place].number, "this row and its column hold totals; delete both")


def _check_values(values: Array, body: list[SplitLine]) -> None:
    if len(unclear := np.argwhere(~np.isfinite(values) | (values < 0))):
        row = body[unclear[0, 0]]
        raise at_line(
            row.number,
            f"the matrix row {quoted(' '.join(row.cells))} has a value that is missing, infinite "
            "or below 0; write 0 where there is no edge, and 1 where there is one",
        )
