"""Words the schema's errors for the person who wrote the config."""

from collections.abc import Collection
from typing import Any

from hybridbench.harness.config.document import Document
from hybridbench.harness.config.slips import key_advice
from hybridbench.harness.config.values import UnknownKey


def explain(document: Document, error: Any, homes: dict[str, Collection[str]]) -> str:
    """One of pydantic's errors, with its line. `homes` says where other keys belong."""
    place = error["loc"]
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, UnknownKey):
        causes = (
            f"unknown key `{key}`; {key_advice(key, cause.valid, homes)}" for key in cause.keys[:3]
        )
        return document.message([*place, cause.keys[0]], "; ".join(causes))
    if cause is None:
        given = f", not {error['input']!r}" if isinstance(error["input"], str) else ""
        cause = error["msg"].replace("Input should be", "expected") + given
    key = next((f"{part}: " for part in reversed(place) if isinstance(part, str)), "")
    return document.message(place, f"{key}{cause}")
