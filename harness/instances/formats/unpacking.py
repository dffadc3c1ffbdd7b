"""Bytes from files, streams, compressed data and archives, never more than the limit."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from copy import copy
from pathlib import Path, PurePosixPath
from typing import Any

from hybridbench.harness.common.text import printable
from hybridbench.solvers.core.errors import InputError, RunError

MAX_BYTES = 512 << 20
UNPACKED_ON_TRUST_BYTES = 32 << 20
CHUNK_BYTES = 1 << 20

COMPRESSIONS: dict[str, tuple[bytes, Callable[[io.BytesIO], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
ZIP, TAR = rb"PK\x03\x04", rb".{257}ustar(\x00|  \x00)"
OTHER_CONTAINERS = {
    "an archive within an archive": b"(?s)" + ZIP + b"|" + TAR,
    "a spreadsheet or another office file": rb"\xd0\xcf\x11\xe0",
    "compressed with zstd": rb"\x28\xb5\x2f\xfd",
    "compressed twice": b"|".join(signature for signature, _ in COMPRESSIONS.values()),
}
# What lies beside the graphs in a folder or an archive.
SIDE_FILE = re.compile(
    r"(\.|readme|licen[cs]e|copying).*|thumbs\.db|desktop\.ini|"
    r"(answers|optima|optimum|solutions|results|best[-_]?known)\.(csv|tsv|txt)|.*\.(md|html?|pdf|png|bib|cff|ya?ml|py|sh|sol)",
    re.IGNORECASE,
)


@contextmanager
def memory_for(name: object) -> Iterator[None]:
    """Names the file that was being read when memory ran out."""
    try:
        yield
    except MemoryError:
        raise RunError(f"{name}: there is not enough memory to read this file") from None


def read_file(path: Path) -> bytes:
    """The file's bytes as they are stored."""
    try:
        _check_length(path.stat().st_size, str(path))
        with memory_for(path), path.open("rb") as file:
            return read_stream(file, str(path))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error


def read_stream(stream: Any, name: str) -> bytes:
    """All of a binary stream, which may be endless."""
    content = io.BytesIO()
    content.writelines(_chunks(stream, name))
    return content.getvalue()


def unpack(data: bytes, name: str) -> tuple[bytes, str]:
    """Undoes compression, and takes the one graph out of an archive. Returns it and its name."""
    data = _uncompressed(data, name)
    if (is_zip := re.match(ZIP, data)) or re.match(TAR, data, re.DOTALL):
        try:
            data, name = (_from_zip if is_zip else _from_tar)(io.BytesIO(data), name)
        except (InputError, MemoryError):
            raise
        # Damaged, encrypted and unusual archives raise a dozen kinds of error.
        except Exception as error:
            kind = "zip" if is_zip else "tar"
            raise InputError(
                f"{name}: the {kind} archive cannot be read: {error!r:.200}"
            ) from error
        data = _uncompressed(data, name)
    for kind, signature in OTHER_CONTAINERS.items():
        if re.match(signature, data):
            raise InputError(f"{name}: this is {kind}; extract or export the graph file first")
    return data, name


def _from_zip(file: io.BytesIO, name: str) -> tuple[bytes, str]:
    with zipfile.ZipFile(file) as archive:
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            raise InputError(f"{name}: this is a spreadsheet or a document; export it as CSV")
        member = _only_graph([path for path in archive.namelist() if path[-1:] != "/"], name)
        _check_declared_size(archive, archive.getinfo(member), name)
        with archive.open(member) as stream:
            return read_stream(stream, name), f"{name}: {printable(member)}"


def _check_declared_size(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, name: str) -> None:
    """zipfile unpacks bzip2 and LZMA without a bound, so they are first measured with one."""
    _check_length(entry.file_size, name)
    if entry.compress_type not in (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA):
        return
    stored = copy(entry)
    stored.compress_type, stored.file_size = zipfile.ZIP_STORED, entry.compress_size
    del stored.CRC
    with archive.open(stored) as stream:
        packed = stream.read()
    is_lzma = entry.compress_type == zipfile.ZIP_LZMA
    if is_lzma:
        # A .lzma file has the same five bytes of settings, and then a size that may be unknown.
        packed = packed[4:9] + b"\xff" * 8 + packed[9:]
    # LZMA in a zip may lack its end mark, and may then run on for a few bytes.
    too_far = entry.file_size + CHUNK_BYTES
    with suppress(EOFError), (lzma.open if is_lzma else bz2.open)(io.BytesIO(packed)) as unpacked:
        if unpacked.seek(too_far) == too_far:
            raise InputError(
                f"{name}: the zip archive is damaged: it holds more than the "
                f"{entry.file_size:,} bytes that it declares"
            )


def _from_tar(file: io.BytesIO, name: str) -> tuple[bytes, str]:
    with tarfile.open(fileobj=file, mode="r:") as archive:
        member = _only_graph([entry.name for entry in archive if entry.isfile()], name)
        _check_length(archive.getmember(member).size, name)
        return read_stream(archive.extractfile(member), name), f"{name}: {printable(member)}"


def _only_graph(members: list[str], name: str) -> str:
    graphs = [path for path in members if not SIDE_FILE.fullmatch(PurePosixPath(path).name)]
    names = {path: PurePosixPath(path).name for path in graphs}
    # KONECT puts facts about the graph and its vertices in meta.* and ent.*, beside out.*.
    if any(name.startswith("out.") for name in names.values()):
        graphs = [path for path in graphs if not names[path].startswith(("meta.", "ent.", "rel."))]
    if len(graphs) == 1:
        return graphs[0]
    listed = f" ({', '.join(map(repr, graphs[:5]))}); extract the one you mean" if graphs else ""
    raise InputError(f"{name}: the archive holds {len(graphs):,} files that may be graphs{listed}")


def _uncompressed(data: bytes, name: str) -> bytes:
    _check_length(len(data), name)
    for kind, (signature, open_packed) in COMPRESSIONS.items():
        if re.match(signature, data):
            try:
                return _decompress(data, open_packed, name)
            except (EOFError, OSError, lzma.LZMAError, zlib.error) as error:
                raise InputError(f"{name}: the {kind} data is cut or damaged: {error}") from error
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
