"""Loads a user's representation from the text of its Python file."""

import hashlib
import linecache
import re
import sys
import traceback
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType

from numba.core.errors import NumbaError

from hybridbench.solvers.compiler.jit import step_kernel
from hybridbench.solvers.compiler.vectors import padded
from hybridbench.solvers.core.descriptions import Builder, Needs, Representation, TreeSearch
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import Graph, simple_graph
from hybridbench.solvers.operations import basic as ops


@dataclass(frozen=True)
class Plugin:
    name: str
    users_build: Builder

    def missing(self, search: TreeSearch) -> list[str]:
        """The operations that the search needs and the representation lacks."""
        cls = type(self._build(simple_graph(3, [(0, 1), (1, 2)]), search.needs(1)))
        needed = dict.fromkeys([*ops.BASIC, *(getattr(ops, name) for name in search.changes)])
        return [operation.__name__ for operation in needed if not operation.supports(cls)]

    def build(self, graph: Graph, needs: Needs) -> Representation:
        """The user's structure, checked for what the searches read without bounds checks."""
        built = self._build(graph, needs)
        if _degree_bytes(built) != (2, len(padded(graph.vertices))):
            raise InputError(
                f"{self.name}: `degrees` must return a uint16 vector as long as "
                "vertex_vector(graph.vertices)"
            )
        return built

    def _build(self, graph: Graph, needs: Needs) -> Representation:
        try:
            built = self.users_build(graph, needs)
        except Exception as error:
            raise InputError(describe_failure(self.name, error)) from None
        if not (isinstance(built, tuple) and hasattr(built, "_fields")):
            raise InputError(f"{self.name}: `build` must return a NamedTuple of arrays")
        return built


@step_kernel
def _degree_bytes(graph: Representation) -> tuple[int, int]:
    return ops.degrees(graph).strides[0], len(ops.degrees(graph))


def read_source(path: Path) -> str:
    try:
        return decode_source(path.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except (SyntaxError, UnicodeError) as error:
        raise InputError(f"{path}: it is not Python source text ({error})") from None


@cache
def load_plugin(name: str, source: str) -> Plugin:
    """Runs the source as a module. `name` is the file's, without its suffix."""
    file_name = f"{name}.py"
    module = ModuleType(f"representation_{hashlib.sha256(source.encode()).hexdigest()[:12]}")
    sys.modules[module.__name__] = module
    linecache.cache[file_name] = (len(source), None, source.splitlines(True), file_name)
    try:
        exec(compile(source, file_name, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(describe_failure(file_name, error)) from None
    if not callable(getattr(module, "build", None)):
        raise InputError(f"{file_name}: it must define a function build(graph, needs)")
    return Plugin(file_name, module.build)


def describe_failure(file_name: str, error: BaseException) -> str:
    """One line for an error in a user's file, in place of Python's or Numba's many."""
    lines = [f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == file_name]
    cause = f"{type(error).__name__}: {error}"
    if isinstance(error, SyntaxError):
        lines, cause = [error.lineno], f"SyntaxError: {error.msg}"
    elif isinstance(error, NumbaError):
        places = re.findall(rf'{re.escape(file_name)}(?:", line | \()(\d+)', str(error))
        lines, cause = places[:1], f"Numba cannot compile it: {_innermost(str(error).splitlines())}"
    return f"{file_name}, line {lines[-1]}: {cause}" if lines else f"{file_name}: {cause}"


def _innermost(message: Iterable[str]) -> str:
    """Numba wraps the cause in a paragraph for each caller."""
    lines = [line.strip() for line in message if line.strip()]
    wrappers = [i for i, line in enumerate(lines[:-1]) if "Failed in nopython mode" in line]
    cause = lines[wrappers[-1] + 1 :] if wrappers else lines
    return " ".join(cause[:2] if cause[0].endswith(":") else cause[:1])[:300]
