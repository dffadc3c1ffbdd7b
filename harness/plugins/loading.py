"""Makes a user's file into a representation that a search can be built on."""

import subprocess
import sys
from functools import cache

from hybridbench.harness.common.processes import exit_cause
from hybridbench.harness.model.jobs import UserFile
from hybridbench.harness.plugins.linking import loaded, on_disk
from hybridbench.harness.plugins.python_files import build_in_python
from hybridbench.solvers.compiler.vectors import padded
from hybridbench.solvers.core.descriptions import Needs, Representation, TreeSearch
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import Graph, simple_graph
from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.operations.driver import shape_of_degrees
from hybridbench.solvers.representations import _library

LOADING_SECONDS = 60
_LIST_FUNCTIONS = """
import ctypes, sys
try:
    library = ctypes.CDLL(sys.argv[1])
except OSError as error:
    sys.exit(str(error).removeprefix(sys.argv[1] + ": "))
print(*(name for name in sys.argv[2:] if hasattr(library, name)))
"""


def missing_from(file: UserFile, search: TreeSearch) -> list[str]:
    """The operations that the search needs and the representation lacks."""
    used = dict.fromkeys([*(operation.__name__ for operation in ops.BASIC), *search.changes])
    needed = [name for name in used if not getattr(ops, name).supports(tuple)]  # has no default
    if file.is_library:
        functions = (f"hb_{name}" for name in ("build", "free", *needed))
        return [name for name in functions if name not in _functions_in(file)]
    built = build_in_python(file, simple_graph(3, [(0, 1), (1, 2)]), search.needs(1))
    return [name for name in needed if not getattr(ops, name).supports(type(built))]


def check_supports(file: UserFile, search: TreeSearch) -> None:
    if missing := missing_from(file, search):
        cure = "; in C++, include hybridbench.h before you define them" * ("hb_build" in missing)
        raise InputError(
            f"{file.name} lacks operations that this search needs: {', '.join(missing)}{cure}"
        )


def build_from(file: UserFile, graph: Graph, needs: Needs) -> Representation:
    """The user's structure, checked for what the searches read without bounds checks."""
    if file.is_library:
        built: Representation = _library.build(loaded(file), graph, needs)
    else:
        built = build_in_python(file, graph, needs)
    width = len(padded(graph.vertices))
    if shape_of_degrees(built, graph.vertices) != (2, width, 0):
        length = "input->padded_vertices" if file.is_library else "vertex_vector(graph.vertices)"
        raise InputError(
            f"{file.name}: `degrees` must return a uint16 vector as long as {length}, "
            "with zeros past the last vertex"
        )
    return built


@cache
def _functions_in(file: UserFile) -> list[str]:
    """Loading a library runs its code, so another process does it."""
    names = [f"hb_{name}" for name in ("build", "free", *_library.OPERATIONS)]
    with on_disk(file) as path:
        command = [sys.executable, "-I", "-c", _LIST_FUNCTIONS, path, *names]
        try:
            done = subprocess.run(
                command, capture_output=True, errors="replace", timeout=LOADING_SECONDS
            )
        except subprocess.TimeoutExpired:
            raise InputError(f"{file.name} did not load within {LOADING_SECONDS} s") from None
    if done.returncode:
        cause = done.stderr.strip()[-300:] if done.returncode == 1 else exit_cause(done.returncode)
        raise InputError(f"{file.name} cannot be loaded: {cause}")
    return done.stdout.split()
