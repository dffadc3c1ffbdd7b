"""The `hybridbench` command: turns errors and warnings into messages and exit statuses."""

import atexit
import gc
import io
import os
import sys
import warnings
from pathlib import Path

from hybridbench.harness.common.text import printable
from hybridbench.solvers.core.errors import InputError, RunError
from hybridbench.solvers.core.sources import NO_CACHE, cache_folder


def main() -> None:
    # Collecting among Numba's many objects, as they load and at exit, is a third of a short solve.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    # Matplotlib would otherwise make a folder among the user's settings.
    os.environ.setdefault("MPLCONFIGDIR", str(cache_folder() / "matplotlib"))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")

    from hybridbench.harness.commands.app import app

    shown: set[str] = set()

    def show_once(message: Warning | str, *_details: object, **_more: object) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            print(printable(f"warning: {message}"), file=sys.stderr)

    warnings.showwarning = show_once
    try:
        _check_surroundings()
        app(prog_name="hybridbench")
    except InputError as error:
        _fail(str(error), 2)
    except RunError as error:
        _fail(str(error), 1)
    except MemoryError:
        _fail("there is not enough memory", 1)
    except OSError as error:
        _fail(": ".join(map(str, filter(None, [error.filename, error.strerror or error]))), 1)


def _check_surroundings() -> None:
    if cache_folder() == NO_CACHE:
        cure = "set HYBRIDBENCH_CACHE to a folder, or each command compiles its kernels anew"
        warnings.warn(f"there is no home folder: {cure}", stacklevel=1)
    # The commands in a copy of .venv still start the Python and the code of the original.
    ours = Path(__file__).resolve().parents[1]
    for folder in (Path(), Path(sys.prefix).parent, *Path(sys.argv[0]).parents[2:3]):
        if _is_clone(ours) and _is_clone(folder) and not folder.samefile(ours):
            fault = f"this runs the code in {ours}, not that in {folder.resolve()}"
            warnings.warn(f"{fault}: run `make setup` there, and use its .venv", stacklevel=1)


def _is_clone(folder: Path) -> bool:
    return all(os.access(folder / name, os.F_OK) for name in ("Makefile", "hybridbench/py.typed"))


def _fail(message: str, status: int) -> None:
    print(printable(f"error: {message}"), file=sys.stderr)
    sys.exit(status)


if __name__ == "__main__":
    main()
