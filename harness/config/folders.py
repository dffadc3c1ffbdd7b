"""The graph files that a path, a folder or a glob stands for, and their labels."""

import glob
import os
import re
import warnings
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from hybridbench.harness.instances.catalogue import catalogue
from hybridbench.harness.instances.formats.unpacking import SIDE_FILE
from hybridbench.harness.instances.formats.words import is_number
from hybridbench.solvers.core.errors import InputError, InputWarning

_TABLE_SUFFIXES = ("", ".csv", ".tsv", ".txt", ".dat")
_OPENING_BYTES = 1 << 16


def matching_files(source: str, folder: Path) -> list[Path]:
    """`folder` is the config's."""
    if "\0" in source:
        raise InputError("a file's name cannot hold a NUL character")
    given = Path(os.path.expanduser(source))  # noqa: PTH111
    # Unlike Path's methods, these answer False for text that cannot be a path.
    if os.path.isfile(folder / given):  # noqa: PTH113
        return [folder / given]
    # Brackets in the name of a folder that exists are no pattern.
    start = next((p for p in (given, *given.parents) if os.path.isdir(folder / p)), Path())  # noqa: PTH112
    pattern = "*" if start == given else str(given.relative_to(start))
    matches = glob.glob(pattern, root_dir=folder / start, recursive=True)  # noqa: PTH207
    found = [folder / start / match for match in sorted(matches)]
    paths = [path for path in found if path.is_file()]
    if pattern.endswith("*") or len(paths) > 1:
        paths = _without_side_files(paths, pattern)
    advice = ""
    if pattern == "*" and (inner := [path.name for path in found if path.is_dir()]):
        advice = f'subfolders such as `{inner[0]}` are not read; for all, write "{start / "**"}"'
    if not paths:
        if re.search(r"\.\w+,? \S", source):
            advice = "write several files as a list in [brackets]"
        raise InputError(
            f"`{source}` matches no file in {folder}{os.sep} and names none of the paper's graphs"
            + (f"; {advice}" if advice else catalogue().suggestion(source))
        )
    if advice:
        warnings.warn(f"{folder / start}: {advice}", InputWarning, stacklevel=2)
    return paths


def file_labels(paths: list[Path]) -> dict[Path, str]:
    """A file's name, after as many of its folders as tell it from others of that name."""
    whole = {path: Path(os.path.abspath(path)) for path in paths}  # noqa: PTH100
    namesakes = defaultdict(set)
    for path in whole.values():
        namesakes[path.name].add(path.parent)
    common = {name: os.path.commonpath(list(folders)) for name, folders in namesakes.items()}
    return {
        path: os.fsencode(full.relative_to(common[full.name])).decode(errors="replace")
        for path, full in whole.items()
    }


def _without_side_files(paths: list[Path], pattern: str) -> list[Path]:
    graphs = [path for path in paths if not SIDE_FILE.fullmatch(path.name)]
    graphs = graphs if graphs or pattern.endswith("*") else paths
    names = {path.name for path in graphs}
    stems = {stem for path in graphs for stem in (path.stem, path.name.partition(".")[0])}
    tables = {path for path in graphs if _is_about(path, names, stems)}
    for path in sorted(tables):
        message = f"{path} is skipped, since it lists other files; name it alone to read it"
        warnings.warn(message, InputWarning, stacklevel=3)
    return [path for path in graphs if path not in tables]


def _is_about(path: Path, names: set[str], stems: set[str]) -> bool:
    """Whether a line of the file begins with another's name, or with its stem and a number."""
    if path.suffix.lower() not in _TABLE_SUFFIXES:
        return False
    opening = ""
    with suppress(OSError), path.open("rb") as file:
        opening = file.read(_OPENING_BYTES).replace(b"\0", b"").decode(errors="ignore")
    for first, second in re.findall(r'(?m)^"?([^\s,;"]+)"?(?:[ \t,;]+"?([^\s,;"]+))?', opening):
        is_name = "." in first and first != path.name and first in names
        is_stem = len(first) > 1 and first != path.stem and first in stems and is_number(second)
        if (is_name or is_stem) and not is_number(first):
            return True
    return False
