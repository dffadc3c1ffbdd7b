"""Graph representations. Each file or folder here is one, and gives it its name."""

from importlib import import_module

from hybridbench.solvers.core.descriptions import RepresentationKind, check_name, names_in

DEFAULT = "hybrid"
FOR_PROBES = "shrinking"  # the fastest on most graphs


def representation_names() -> list[str]:
    return names_in(__path__)


def representation_module(name: str) -> str:
    check_name("representation", name, representation_names())
    return f"{__name__}.{name.replace('-', '_')}"


def representation_named(name: str) -> RepresentationKind:
    """This imports Numba, unlike the functions above."""
    return import_module(representation_module(name)).REPRESENTATION
