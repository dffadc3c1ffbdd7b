"""Bytes from files, streams and compressed data, never more than the limit."""

import io
from pathlib import Path
from typing import IO

from hybridbench.solvers.errors import InputError

MAX_BYTES = 256 << 20
CHUNK_BYTES = 1 << 20


def read_file(path: Path) -> bytes:
    """The file's bytes as they are stored."""
    try:
        _check_length(path.stat().st_size, str(path))
        with path.open("rb") as file:
            return read_stream(file, str(path))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error


def read_stream(stream: IO[bytes], name: str) -> bytes:
    """All of a stream, which may be endless."""
    content = io.BytesIO()
    while chunk := stream.read(CHUNK_BYTES):
        _check_length(content.tell() + len(chunk), name)
        content.write(chunk)
    return content.getvalue()


def _check_length(length: int, name: str) -> None:
    if length > MAX_BYTES:
        raise InputError(f"{name}: the unpacked size is past the limit of {MAX_BYTES >> 20} MiB")
