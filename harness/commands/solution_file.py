"""The file that `solve --list` writes."""

import json
from collections.abc import Callable, Hashable, Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from typing import TextIO

from hybridbench.harness.common.files import writing_to
from hybridbench.solvers.core.errors import InputError


@contextmanager
def listing_to(path: Path, source: str) -> Iterator[Callable[[list[Hashable]], object]]:
    """Gives a function that writes a line. A command that is refused leaves the file as it was."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    with writing_to(path), ExitStack() as stack:
        if path.exists() and Path(source).exists() and path.samefile(source):
            raise InputError(f"{path}: the list would overwrite the graph; name another file")

        @cache
        def file() -> TextIO:
            return stack.enter_context(path.open("w", encoding="utf-8"))

        yield lambda labels: file().write(f"{encode(labels)}\n")
        file()
