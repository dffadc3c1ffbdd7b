"""A search's progress as a flat dictionary of arrays, under names such as `0.walk.inside`."""

from collections.abc import Mapping
from dataclasses import is_dataclass
from typing import Any, get_args, get_origin, get_type_hints

import numpy as np

from hybridbench.solvers.core.graph import Array


def flatten(value: Any, name: str = "") -> dict[str, Array]:
    """Copies nested mappings, lists, dataclasses, named tuples, records and arrays."""
    if value is None:
        return {}
    if isinstance(value, Mapping):
        parts, arrays = value, {}
    elif isinstance(value, list | tuple) or is_dataclass(value):
        parts = dict(enumerate(value)) if isinstance(value, list) else _fields(value)
        arrays = {name: np.array(len(parts))}
    else:
        return {name: np.array(value.item() if isinstance(value, np.record) else value)}
    for key, part in parts.items():
        arrays |= flatten(part, f"{name}.{key}" if name else str(key))
    return arrays


def _fields(value: object) -> dict[str, object]:
    return {field: getattr(value, field) for field in type(value).__annotations__}


def sections(arrays: Mapping[str, Array]) -> dict[str, dict[str, Array]]:
    """What was flattened under each key of a mapping."""
    parts: dict[str, dict[str, Array]] = {}
    for full_name, array in arrays.items():
        part, _, name = full_name.partition(".")
        if name:
            parts.setdefault(part, {})[name] = array
    return parts


def refill(parts: Mapping[str, Any], arrays: Mapping[str, Array]) -> None:
    """Overwrites arrays and records with their flattened copies."""
    for name, part in parts.items():
        if isinstance(part, np.record):
            for index, value in enumerate(arrays[name]):
                part[index] = value
        else:
            part[...] = arrays[name]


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
