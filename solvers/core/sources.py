"""Hashes of the code under solvers/, which key compiled kernels and stored rows."""

import ast
import hashlib
import json
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

PACKAGE = "hybridbench.solvers"
_ROOT = Path(__file__).parents[1]
Outline = tuple[str, list[list[str]]]  # a hash of the code, and what each import may mean


def cache_folder() -> Path:
    """The user's cache: $HYBRIDBENCH_CACHE, or hybridbench/ under $XDG_CACHE_HOME or ~/.cache."""
    if chosen := os.environ.get("HYBRIDBENCH_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "hybridbench"


@cache
def code_hash(*modules: str) -> str:
    """A hash of these modules and all that they import, without comments, docstrings or layout."""
    waiting, codes = set(modules), {}
    while waiting:
        module = waiting.pop()
        codes[module], imported = _read(module)
        waiting |= imported - codes.keys()
    return hashlib.sha256(repr(sorted(codes.items())).encode()).hexdigest()[:16]


@cache
def source_file(module: str) -> Path | None:
    """None for a module that is not under solvers/."""
    if not f"{module}.".startswith(f"{PACKAGE}."):
        return None
    stem = _ROOT.joinpath(*module.split(".")[2:])
    return next((p for p in (stem / "__init__.py", stem.with_suffix(".py")) if p.is_file()), None)


@cache
def _read(module: str) -> tuple[str, set[str]]:
    """The hash of a module's code, and the modules under solvers/ that it imports."""
    path = source_file(module)
    assert path, f"{module} is not under solvers/"
    code, imports = _remembered_outline(path.read_bytes())
    return code, {found for names in imports for found in [*filter(source_file, names)][:1]}


def _remembered_outline(text: bytes) -> Outline:
    """Parsing all that a run uses takes half a second, so the results are kept with the kernels."""
    key = hashlib.sha256(Path(__file__).read_bytes() + sys.version.encode() + text).hexdigest()
    path = cache_folder() / "kernels" / f"{key[:24]}.json"
    with suppress(OSError, ValueError):
        return tuple(json.loads(path.read_bytes()))
    outline = _outline(text)
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(outline))
    return outline


def _outline(text: bytes) -> Outline:
    tree = ast.parse(text)
    for node in _statements(tree):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            node.value.value = ""
    return hashlib.sha256(ast.unparse(tree).encode()).hexdigest(), list(_imports(tree))


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    for part in ("body", "orelse", "handlers", "finalbody"):
        for inner in getattr(node, part, ()):
            yield from _statements(inner)


def _imports(tree: ast.AST) -> Iterator[list[str]]:
    """Ruff keeps imports absolute. `from a import b` uses the module a.b if there is one."""
    for node in _statements(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            package = getattr(node, "module", None)
            for alias in node.names:
                yield [f"{package}.{alias.name}", package] if package else [alias.name]
