"""Writing a file so that a crash or a full disk leaves the old one whole."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from hybridbench.solvers.core.errors import RunError


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    """Turns a failure to write into a message."""
    try:
        yield
    except OSError as error:
        raise RunError(
            f"cannot write {path}: {error.strerror or error}. Free some space or choose a folder "
            "that you may write to, then run again; what is already stored is unharmed."
        ) from None


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A draft that takes the place of `path` once it is whole, and is removed otherwise."""
    draft = path.with_name(f".{os.urandom(8).hex()}.part")
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink()


def write_atomically(path: Path, content: bytes | str) -> None:
    with writing_to(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            file.write(content.encode() if isinstance(content, str) else content)


def remove_file(path: Path) -> None:
    with writing_to(path):
        path.unlink(missing_ok=True)


def remove_drafts(folder: Path) -> None:
    """Clears up after a run that was killed while it wrote a record or a checkpoint."""
    for kind in ("records", "checkpoints"):
        for draft in folder.glob(f"*/{kind}/.*.part"):
            with suppress(OSError):
                draft.unlink()
