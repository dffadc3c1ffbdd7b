"""Other people's graphs, which lie beside the project. Tests that read them skip without them."""

import csv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")


def answers(folder):
    """The lines of a data folder's answers.csv, each with the file's `path`."""
    table = SHARED / "data" / folder / "answers.csv"
    if not table.exists():
        return []
    lines = csv.DictReader(table.read_text().splitlines())
    return [{**line, "path": table.parent / line["file"]} for line in lines]
