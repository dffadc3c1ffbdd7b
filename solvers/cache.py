"""Where compiled kernels are kept, and the hash of the sources that they were compiled from."""

import hashlib
import os
from functools import cache
from pathlib import Path


def cache_folder() -> Path:
    """The user's cache: $HYBRIDBENCH_CACHE, or hybridbench/ under $XDG_CACHE_HOME or ~/.cache."""
    if chosen := os.environ.get("HYBRIDBENCH_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "hybridbench"


@cache
def source_hash() -> str:
    """A hash of every source file under solvers/."""
    root = Path(__file__).parent
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(root).as_posix() for path in root.rglob("*.py")):
        text = (root / name).read_bytes().replace(b"\r\n", b"\n")
        digest.update(f"{name}\0{len(text)}\0".encode() + text)
    return digest.hexdigest()[:16]
