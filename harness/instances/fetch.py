"""Downloads the original DIMACS files. Each is put in place only if its SHA-256 is right."""

import io
import shutil
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from hybridbench.harness.common.files import replacing
from hybridbench.harness.instances.catalogue import Entry, catalogue, data_folder
from hybridbench.solvers.core.errors import InputError, RunError

SILENCE_SECONDS = 10.0
SECONDS_FOR_A_FILE = 120.0
MAX_FILE_BYTES = 1 << 20  # the largest original has 142 kB


class MirrorError(Exception):
    """A mirror did not deliver a file."""


class DeadMirrorError(MirrorError):
    """A mirror is not worth asking for another file."""


def fetch(names: Sequence[str], mirror: str | None, announce: Callable[[str], None]) -> list[Path]:
    """Brings these graphs' files, or all, into the data folder, and returns their paths.

    `mirror`, a URL or a folder, replaces the catalogue's mirrors. `announce` gets progress lines.
    A file that no mirror has does not keep the others from being fetched.
    """
    entries = _wanted_entries(names)
    mirrors = list(catalogue().mirrors) if mirror is None else [_checked_mirror(mirror)]
    failures: dict[str, str] = {}
    try:
        missing = [
            entry.name for entry in entries if not _provide(entry, mirrors, failures, announce)
        ]
    except OSError as error:
        raise RunError(
            f"cannot keep files in {data_folder()}: {error.strerror or error}. "
            "Set HYBRIDBENCH_DATA to a folder that you can write to"
        ) from error
    if missing:
        others = f" and {len(missing) - 1} more" if len(missing) > 1 else ""
        causes = "".join(f"\n  {place}: {cause}" for place, cause in failures.items())
        raise RunError(
            f"could not fetch {missing[0]}{others}:{causes}\n"
            "Try again later, or name a URL or folder that has the .clq.b files with "
            "`hybridbench fetch --mirror URL_OR_FOLDER`. Only the brock graphs need a download."
        )
    return [entry.path for entry in entries]


def _wanted_entries(names: Sequence[str]) -> list[Entry]:
    if not names:
        return [entry for entry in catalogue().graphs.values() if entry.file_sha256]
    entries = [catalogue().entry(name) for name in dict.fromkeys(names)]
    for entry in entries:
        if not entry.file_sha256:
            raise InputError(
                f"{entry.name} is generated when it is used: there is no file to fetch"
            )
    return entries


def _is_url(mirror: str) -> bool:
    return mirror.lower().startswith(("http://", "https://"))


def _checked_mirror(mirror: str) -> str:
    from urllib.request import url2pathname

    try:
        if _is_url(mirror) and urlsplit(mirror).hostname:
            return mirror
        is_file_url = mirror.lower().startswith("file://")
        folder = Path(url2pathname(urlsplit(mirror).path) if is_file_url else mirror).expanduser()
        if mirror and folder.is_dir():
            return str(folder)
    except (OSError, RuntimeError, ValueError) as error:
        raise InputError(f"the mirror {mirror!r} cannot be used: {error}") from error
    raise InputError(f"the mirror {mirror!r} is neither a folder nor an http or https URL")


def _provide(
    entry: Entry, mirrors: list[str], failures: dict[str, str], announce: Callable[[str], None]
) -> bool:
    """Tries the mirrors in turn. Drops dead ones from `mirrors`, and notes causes in `failures`."""
    if entry.path.is_file() and entry.is_original(entry.path.read_bytes()):
        announce(f"{entry.name}: already in {data_folder()}")
        return True
    for mirror in list(mirrors):
        try:
            _retrieve(entry, mirror)
        except MirrorError as error:
            announce(f"{entry.name}: {mirror} failed: {error}")
            failures.setdefault(mirror, str(error))
            if isinstance(error, DeadMirrorError):
                mirrors.remove(mirror)
        else:
            announce(f"{entry.name}: fetched from {mirror}")
            return True
    return False


def _retrieve(entry: Entry, mirror: str) -> None:
    transfer, sink = _download if _is_url(mirror) else _copy, _BoundedSink()
    with suppress(FileExistsError):  # for a file in the way, writing gives the clearer cause
        data_folder().mkdir(parents=True)
    with replacing(entry.path) as file:
        transfer(f"{mirror.rstrip('/')}/{entry.path.name}", sink)
        if not entry.is_original(sink.getvalue()):
            raise MirrorError(f"its {entry.path.name} is cut or corrupt (wrong SHA-256)")
        file.write(sink.getvalue())


class _BoundedSink(io.BytesIO):
    """A buffer that ends a transfer which is too long or too slow."""

    def __init__(self) -> None:
        self._deadline = time.monotonic() + SECONDS_FOR_A_FILE

    def write(self, chunk: Any) -> int:
        if self.tell() + len(chunk) > MAX_FILE_BYTES:
            raise MirrorError("it sends far more than the original file holds")
        if time.monotonic() > self._deadline:
            raise DeadMirrorError(f"one file takes more than {SECONDS_FOR_A_FILE:g} s")
        return super().write(chunk)


def _download(url: str, sink: _BoundedSink) -> None:
    import pooch
    import requests

    try:
        pooch.HTTPDownloader(timeout=SILENCE_SECONDS)(url, sink, None)
    except requests.HTTPError as error:
        raise MirrorError(f"it answers {error}") from error
    except requests.Timeout as error:
        raise DeadMirrorError(f"no answer within {SILENCE_SECONDS:g} s") from error
    except requests.ConnectionError as error:
        raise DeadMirrorError("the connection failed or went silent") from error
    except (requests.RequestException, ValueError) as error:
        raise MirrorError(f"the download was cut or refused ({type(error).__name__})") from error


def _copy(path: str, sink: _BoundedSink) -> None:
    try:
        with Path(path).open("rb") as source:
            shutil.copyfileobj(source, sink)
    except OSError as error:
        raise MirrorError(f"{Path(path).name}: {error.strerror}") from error
