"""Bytes from files, streams and compressed data, never more than the limit."""

import bz2
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from hybridbench.solvers.core.errors import InputError

MAX_BYTES = 256 << 20
UNPACKED_ON_TRUST_BYTES = 32 << 20
CHUNK_BYTES = 1 << 20

COMPRESSIONS: dict[str, tuple[bytes, Callable[[io.BytesIO], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
OTHER_CONTAINERS = {
    "a zip archive or a spreadsheet": rb"PK\x03\x04",
    "a tar archive": rb"(?s).{257}ustar(\x00|  \x00)",
    "compressed with zstd": rb"\x28\xb5\x2f\xfd",
    "compressed twice": b"|".join(signature for signature, _ in COMPRESSIONS.values()),
}


def read_file(path: Path) -> bytes:
    """The file's bytes as they are stored."""
    try:
        _check_length(path.stat().st_size, str(path))
        with path.open("rb") as file:
            return read_stream(file, str(path))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error


def read_stream(stream: Any, name: str) -> bytes:
    """All of a binary stream, which may be endless."""
    content = io.BytesIO()
    content.writelines(_chunks(stream, name))
    return content.getvalue()


def unpack(data: bytes, name: str) -> bytes:
    """Undoes gzip, bzip2 or xz, told by their signatures. Other data is returned as it is."""
    _check_length(len(data), name)
    for kind, (signature, open_packed) in COMPRESSIONS.items():
        if re.match(signature, data):
            try:
                data = _decompress(data, open_packed, name)
            except (EOFError, MemoryError, OSError, lzma.LZMAError, zlib.error) as error:
                raise InputError(f"{name}: the {kind} data is cut or damaged: {error}") from error
            break
    for kind, signature in OTHER_CONTAINERS.items():
        if re.match(signature, data):
            raise InputError(f"{name}: this is {kind}; extract or export the graph file first")
    return data


def _decompress(data: bytes, open_packed: Callable[[io.BytesIO], Any], name: str) -> bytes:
    """Large content is measured before it is kept, so that a bomb takes little memory."""
    with open_packed(io.BytesIO(data)) as stream:
        content: bytes = stream.read(UNPACKED_ON_TRUST_BYTES)
        rest = sum(map(len, _chunks(stream, name, length=len(content))))
        if rest:
            stream.seek(len(content))
            content += stream.read(rest)
    return content


def _chunks(stream: Any, name: str, length: int = 0) -> Iterator[bytes]:
    while chunk := stream.read(CHUNK_BYTES):
        length += len(chunk)
        _check_length(length, name)
        yield chunk


def _check_length(length: int, name: str) -> None:
    if length > MAX_BYTES:
        raise InputError(f"{name}: the unpacked size is past the limit of {MAX_BYTES >> 20} MiB")
