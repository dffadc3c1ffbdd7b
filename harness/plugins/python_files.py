"""Runs the text of a user's Python file as a module, and words what goes wrong in it."""

import ast
import hashlib
import linecache
import pickle
import re
import sys
import traceback
from collections.abc import Iterable
from functools import cache
from types import ModuleType

import numpy as np
from numba.core.errors import NumbaError

from hybridbench.harness.model.jobs import UserFile
from hybridbench.solvers.compiler.kernel_cache import USERS_CODE
from hybridbench.solvers.core.descriptions import Needs, Representation
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import Graph

# A kernel's key covers the code of these, or they bring no code into a kernel.
_COVERED_IMPORT = re.compile(
    r"hybridbench\.representation|numpy|numba|typing|collections|math|enum|__future__"
)
_CONSTANT = int | float | complex | str | bytes | np.ndarray | np.generic | np.dtype


@cache
def module_of(file: UserFile) -> ModuleType:
    source = str(file.content)
    digest = hashlib.sha256(source.encode()).hexdigest()[:12]
    module = ModuleType(f"representation_{digest}")
    module.__file__ = file.home
    sys.modules[module.__name__] = module
    linecache.cache[file.name] = (len(source), None, source.splitlines(True), file.name)
    try:
        exec(compile(source, file.name, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(describe_failure(file.name, error)) from None
    if not callable(getattr(module, "build", None)):
        raise InputError(f"{file.name}: it must define a function build(graph, needs)")
    # Numba tells NamedTuples apart by name, and two versions of one file may race each other.
    for value in vars(module).values():
        if isinstance(value, type) and value.__module__ == module.__name__:
            value.__name__ += f"_{digest}"
    if _imports_only_what_is_covered(source):
        constants = pickle.dumps([item for item in vars(module).items() if _is_constant(item[1])])
        USERS_CODE[module.__name__] = hashlib.sha256(constants).hexdigest()
    return module


def _imports_only_what_is_covered(source: str) -> bool:
    """An edit to any other module would go unnoticed, so such a file's kernels are not kept."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            package = getattr(node, "module", None)
            names += [f"{package}.{alias.name}" if package else alias.name for alias in node.names]
    runs_other_text = re.search(r"\b(__import__|exec|eval)\(", source)
    return not runs_other_text and all(
        re.fullmatch(rf"({_COVERED_IMPORT.pattern})(\..*)?", name) for name in names
    )


def _is_constant(value: object) -> bool:
    """Numba builds these into a kernel, and the file may have read them from anywhere."""
    return (
        all(map(_is_constant, value)) if isinstance(value, tuple) else isinstance(value, _CONSTANT)
    )


def build_in_python(file: UserFile, graph: Graph, needs: Needs) -> Representation:
    module = module_of(file)
    try:
        built = module.build(graph, needs)
    except Exception as error:
        raise InputError(describe_failure(file.name, error)) from None
    if not (isinstance(built, tuple) and hasattr(built, "_fields")):
        raise InputError(f"{file.name}: `build` must return a NamedTuple of arrays")
    return built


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
