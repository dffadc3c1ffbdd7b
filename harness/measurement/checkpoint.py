"""Checkpoints: nested lists and dicts with arrays in them, as a NumPy archive without pickles."""

import io
import json
import zlib
from typing import Any
from zipfile import BadZipFile

import numpy as np

from hybridbench.solvers.core.graph import Array

CHECKPOINT_VERSION = 2  # a row's state now lists the runs that had a share in it


class UnusableCheckpoint(ValueError):
    """The message says why."""


def encode_checkpoint(key: str, state: Any) -> bytes:
    arrays: dict[str, Any] = {}

    def set_aside(array: Array) -> dict[str, str]:
        name = f"array{len(arrays)}"
        arrays[name] = array
        return {"$array": name}

    content = {"version": CHECKPOINT_VERSION, "key": key, "state": state}
    outline = json.dumps(content, default=set_aside).encode()
    archive = io.BytesIO()
    np.savez_compressed(archive, outline=np.frombuffer(outline, dtype=np.uint8), **arrays)
    return archive.getvalue()


def decode_checkpoint(key: str, checkpoint: bytes) -> Any:
    """The archive's own CRCs guard against damage."""
    try:
        with np.load(io.BytesIO(checkpoint), allow_pickle=False) as archive:
            content = json.loads(
                archive["outline"].tobytes(),
                object_hook=lambda part: archive[part["$array"]] if "$array" in part else part,
            )
    except (BadZipFile, EOFError, KeyError, OSError, RuntimeError, ValueError, zlib.error):
        raise UnusableCheckpoint("it is damaged") from None
    if content["version"] > CHECKPOINT_VERSION:
        raise UnusableCheckpoint(
            f"its format version {content['version']} needs a newer hybridbench"
        )
    if content["key"] != key:
        raise UnusableCheckpoint("it belongs to another row")
    return content["state"]
