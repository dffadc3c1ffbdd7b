"""The decorators that compile kernels.

Kernels run without Numba's runtime: they cannot allocate, and they pay for no reference counts.
"""

import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from types import FunctionType
from typing import Any

import numba

from hybridbench.solvers.cache import cache_folder, source_hash
from hybridbench.solvers.compiler import PieceCompiler, ShortLoopCompiler

Compiled = Callable[..., Any]

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_rewrites": True}
_PIECE_OPTIONS = {
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
    "pipeline_class": PieceCompiler,
    **_OPTIONS,
}
STEP_OPTIONS = {**_PIECE_OPTIONS, "forceinline": True, "pipeline_class": ShortLoopCompiler}


def inline(function: Callable[..., Any]) -> Compiled:
    """A piece of a kernel, merged into its callers. Python cannot call it."""
    return numba.njit(forceinline=True, **_PIECE_OPTIONS)(function)


def step(function: Callable[..., Any]) -> Compiled:
    """Like `inline`, for a piece whose loops are short."""
    return numba.njit(**STEP_OPTIONS)(function)


def merged(function: Callable[..., Any]) -> Compiled:
    """Like `inline`, but merged before typing: a piece with one caller then compiles sooner."""
    return numba.njit(inline="always")(function)


def subroutine(function: Callable[..., Any]) -> Compiled:
    """A piece of a kernel that LLVM may keep as a function. Python cannot call it."""
    return numba.njit(**_PIECE_OPTIONS)(function)


def kernel(function: Callable[..., Any], **options: Any) -> Compiled:
    """An entry point, cached on disk. Call it with one set of argument types only.

    Numba's cache misses edits to other files, so the folder is keyed on all the kernel sources.
    """
    compiled = uncached_kernel(function, **options)
    folder = cache_folder() / "kernels" / source_hash()
    users_folder = numba.config.CACHE_DIR
    # Without a writable cache, kernels are compiled in each process.
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        numba.config.CACHE_DIR = str(folder)
        compiled.enable_caching()
    numba.config.CACHE_DIR = users_folder
    return compiled


def uncached_kernel(function: Callable[..., Any], **options: Any) -> Any:
    """An entry point that is compiled in each process."""
    return numba.njit(nogil=True, no_cfunc_wrapper=True, **_OPTIONS, **options)(function)


def specialized(function: Any, *classes: Any) -> Any:
    """A kernel for arguments of the given classes, with a cache file of its own.

    Two processes that add different signatures to one Numba cache index can mix them up. Users'
    classes are not cached at all, since the source hash does not cover them.
    """
    return _specialized(function, classes)


@cache
def _specialized(function: Any, classes: tuple[type, ...]) -> Any:
    if not all(cls.__module__.startswith(f"{__package__}.") for cls in classes):
        return uncached_kernel(function, pipeline_class=ShortLoopCompiler)
    twin = FunctionType(function.__code__, function.__globals__)
    twin.__qualname__ = "_".join([function.__name__, *(cls.__name__ for cls in classes)])
    return kernel(twin, pipeline_class=ShortLoopCompiler)
