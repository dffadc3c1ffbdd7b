"""Nested dataclasses, named tuples and lists as a flat dictionary of arrays, and back."""

from collections.abc import Mapping
from dataclasses import is_dataclass
from typing import Any, get_args, get_origin, get_type_hints

import numpy as np

from hybridbench.solvers.graph import Array


def flatten(value: Any, name: str) -> dict[str, Array]:
    """Copies a value into arrays whose keys start with `name`. None leaves no key."""
    if value is None:
        return {}
    if isinstance(value, list):
        parts = {str(index): item for index, item in enumerate(value)}
    elif is_dataclass(value) or isinstance(value, tuple):
        parts = {field: getattr(value, field) for field in type(value).__annotations__}
    else:
        return {name: np.array(value)}
    arrays = {name: np.array(len(parts))}
    for key, part in parts.items():
        arrays |= flatten(part, f"{name}.{key}")
    return arrays


def rebuild(kind: Any, name: str, arrays: Mapping[str, Array]) -> Any:
    """A copy of the value of type `kind` that was flattened under `name`."""
    if name not in arrays:
        return None
    if type(None) in get_args(kind):
        kind = get_args(kind)[0]
    if kind in (int, bool):
        return kind(arrays[name])
    if kind == Array:
        return np.array(arrays[name])
    if get_origin(kind) is list:
        items = range(int(arrays[name]))
        return [rebuild(get_args(kind)[0], f"{name}.{index}", arrays) for index in items]
    fields = get_type_hints(kind).items()
    return kind(**{field: rebuild(hint, f"{name}.{field}", arrays) for field, hint in fields})
