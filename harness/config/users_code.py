"""Contenders that are a user's code: a representation's file, or an external solver's command.

Such a contender's id has a hash of the files that it is known to use, so that an edit to one of
them has it measured again.
"""

import glob
import hashlib
import os
import re
import shutil
import warnings
from itertools import pairwise
from pathlib import Path

from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.config.schema import ContenderEntry
from hybridbench.harness.model.experiments import EXTERNAL
from hybridbench.harness.model.jobs import Contender
from hybridbench.harness.model.placeholders import NAMES, placeholders_in
from hybridbench.harness.plugins.files import read_user_file
from hybridbench.solvers.core.errors import InputError, InputWarning
from hybridbench.solvers.problems import problem_named

PYTHON = "{python}"
_INTERPRETER = re.compile(r"\{python\}|(python|pypy)[\d.]*|(ba|z)?sh|perl|ruby|node|julia|Rscript")
_SCRIPT = re.compile(r"[^-][^\s=]*\.(py|sh|pl|rb|js|jl|R|jar)")
# These look for their arguments in another file system.
_RUNS_ELSEWHERE = ("docker", "podman", "apptainer", "singularity", "ssh")


def own_representation(
    entry: ContenderEntry, problem: str, algorithm: str, folder: Path
) -> Contender:
    from hybridbench.harness.plugins.loading import check_supports  # it imports Numba

    _refuse_nul([entry.file or ""])
    path = folder / str(entry.file)
    file = read_user_file(path, entry.flags, folder)
    check_supports(file, problem_named(problem).searches[algorithm])
    content: object = file.content
    if isinstance(file.content, bytes):
        content = [hashlib.sha256(file.content).hexdigest(), file.build]
    identity = f"{algorithm}/{path.stem}@{_short_hash(content, entry.depends, folder)}"
    return Contender(identity, algorithm, path.stem, file, checked=(file.name, *entry.depends))


def external_solver(words: list[str], depends: list[str], folder: Path) -> tuple[Contender, str]:
    """With its default label. Words that name files beside the config become absolute."""
    _refuse_nul(words)
    for unknown in (name for name in placeholders_in(words) if name not in NAMES):
        known = ", ".join(f"{{{name}}}" for name in NAMES)
        message = (
            f"{{{unknown}}} is passed to `{words[0]}` as it stands; the placeholders are {known}"
        )
        warnings.warn(message, InputWarning, stacklevel=1)
    command = [
        str((folder / word).absolute()) if os.path.isfile(folder / word) else word  # noqa: PTH113
        for word in words
    ]
    program = None if command[0] == PYTHON else shutil.which(command[0])
    if not program and command[0] != PYTHON:
        cure = "; give each word its own item in the list" * (" " in words[0])
        cure = "; allow that with `chmod +x`" if os.path.isfile(command[0]) else cure  # noqa: PTH113
        raise InputError(
            f"`{words[0]}` is not an executable file beside the config or on PATH{cure}"
        )
    if script := _missing_script(command):
        raise InputError(
            f"the script `{script}` is not in {folder.absolute()}{os.sep}, beside the config"
        )
    files = [Path(word) for word in (program, *command[1:]) if word and os.path.isfile(word)]  # noqa: PTH113
    name = files[0].stem if files else "python"
    content = [words, [*map(_checksum, files)]]
    identity = f"{EXTERNAL}/{name}@{_short_hash(content, depends, folder)}"
    checked = (*(file.name for file in files), *depends)
    return Contender(identity, EXTERNAL, command=tuple(command), checked=checked), name


def _missing_script(command: list[str]) -> str | None:
    if Path(command[0]).name in _RUNS_ELSEWHERE:
        return None
    for before, word in pairwise(command):
        is_run = _INTERPRETER.fullmatch(Path(before).name) and not word.startswith("-")
        is_found = os.path.exists(word) or shutil.which(word)  # noqa: PTH110
        if ((is_run and before == command[0]) or _SCRIPT.fullmatch(word)) and not is_found:
            return word
    return None


def _short_hash(content: object, depends: list[str], folder: Path) -> str:
    _refuse_nul(depends)
    checksums = [_checksum(path) for pattern in depends for path in _files_in(pattern, folder)]
    return content_hash([content, checksums] if depends else content)[:8]


def _files_in(pattern: str, folder: Path) -> list[Path]:
    """Within a folder, hidden files and Python's bytecode are left out, since runs change them."""
    pattern = os.path.expanduser(pattern)  # noqa: PTH111
    pattern = glob.escape(pattern) if os.path.exists(folder / pattern) else pattern  # noqa: PTH110
    matches = {
        folder / match
        for wanted in (pattern, f"{pattern or os.curdir}/**")
        for match in glob.glob(wanted, root_dir=folder, recursive=True)  # noqa: PTH207
    }
    files = sorted(path for path in matches if path.is_file() and path.parent.name != "__pycache__")
    if not files:
        raise InputError(f"`depends: {pattern}` matches no file in {folder.absolute()}{os.sep}")
    return files


def _checksum(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def _refuse_nul(words: list[str]) -> None:
    if any("\0" in word for word in words):
        raise InputError("a command or a file's name cannot hold a NUL character")
