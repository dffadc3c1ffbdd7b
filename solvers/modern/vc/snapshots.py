"""Nested parts in a flat dictionary of arrays, under names such as `0.walk.inside`."""

from collections.abc import Mapping

from hybridbench.solvers.graph import Array


def nest(part: str, arrays: Mapping[str, Array]) -> dict[str, Array]:
    """The arrays, named as belonging to the part."""
    return {f"{part}.{name}": array for name, array in arrays.items()}


def sections(arrays: Mapping[str, Array]) -> dict[str, dict[str, Array]]:
    """The arrays of each part, under the names that they had before `nest`."""
    parts: dict[str, dict[str, Array]] = {}
    for full_name, array in arrays.items():
        part, _, name = full_name.partition(".")
        if name:
            parts.setdefault(part, {})[name] = array
    return parts
