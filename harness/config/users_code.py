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
from dataclasses import replace
from itertools import chain, pairwise
from pathlib import Path

from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.config.schema import ContenderEntry
from hybridbench.harness.config.used_files import LOG, SCRIPT, checksums_of, globs_for
from hybridbench.harness.model.experiments import EXTERNAL
from hybridbench.harness.model.jobs import Contender
from hybridbench.harness.model.placeholders import NAMES, placeholders_in
from hybridbench.harness.model.tables import contender_id
from hybridbench.harness.plugins.files import read_user_file
from hybridbench.solvers.core.errors import InputError, InputWarning
from hybridbench.solvers.problems import problem_named

PYTHON = "{python}"
_INTERPRETER = re.compile(r"\{python\}|(python|pypy)[\d.]*|(ba|z)?sh|perl|ruby|node|julia|Rscript")
# These look for their arguments in another file system.
_RUNS_ELSEWHERE = ("docker", "podman", "apptainer", "singularity", "ssh")


def own_representation(
    entry: ContenderEntry, problem: str, algorithm: str, folder: Path
) -> Contender:
    from hybridbench.harness.plugins.loading import check_supports  # it imports Numba

    _refuse_nul([entry.file or "", *(entry.flags or ())])
    path = Path(str(entry.file))
    file = read_user_file(path, entry.flags and [*map(_with_home, entry.flags)], folder)
    check_supports(file, problem_named(problem).searches[algorithm])
    content: object = file.content
    if isinstance(file.content, bytes):
        needs = (needed.checksum for needed in file.needs)
        content = [hashlib.sha256(file.content).hexdigest(), file.build, *needs]
    short_hash, globs = _short_hash(content, entry.depends, folder)
    checked = (file.name, *(needed.name for needed in file.needs), *entry.depends)
    identity = contender_id(algorithm, f"{path.stem}@{short_hash}")
    contender = Contender(identity, algorithm, path.stem, file, checked=checked)
    return _watching(contender, [] if file.is_library else globs)  # a library has been copied


def external_solver(words: list[str], depends: list[str], folder: Path) -> tuple[Contender, str]:
    """The contender and its default label. Words that name files beside the config become paths."""
    _refuse_nul(words)
    for unknown in (name for name in placeholders_in(words) if name not in NAMES):
        known = ", ".join(f"{{{name}}}" for name in NAMES)
        message = (
            f"{{{unknown}}} is passed to `{words[0]}` as it stands; the placeholders are {known}"
        )
        warnings.warn(message, InputWarning, stacklevel=1)
    typed = words if Path(words[0]).name == "ssh" else [*map(_with_home, words)]
    command = [
        str((folder / word).absolute()) if os.path.isfile(folder / word) else word  # noqa: PTH113
        for word in typed
    ]
    program = None if command[0] == PYTHON else shutil.which(command[0])
    if not program and command[0] != PYTHON:
        cure = "; give each word its own item in the list" * (" " in words[0])
        cure = "; allow that with `chmod +x`" if os.path.isfile(command[0]) else cure  # noqa: PTH113
        raise InputError(
            f"`{words[0]}` is not an executable file beside the config or on PATH{cure}"
        )
    start = _starting_folder([program or PYTHON, *typed[1:]], folder)
    if script := _missing_script(command, start):
        raise InputError(
            f"the script `{script}` is not in {folder.absolute()}{os.sep}, beside the config"
        )
    named = [start / word for word in (program, *command[1:]) if word and not word.endswith(LOG)]
    files = [path for path in named if os.path.isfile(path)]  # noqa: PTH113
    name = files[0].stem if files else "python"
    own = [found for file in files for found in checksums_of([glob.escape(str(file))]).values()]
    short_hash, globs = _short_hash([words, own], depends, folder)
    watched = [*(glob.escape(str(path)) for path in named), *globs]
    contender = Contender(
        f"{EXTERNAL}/{name}@{short_hash}",
        EXTERNAL,
        command=tuple(command),
        checked=(*(file.name for file in files), *depends),
        folder=str(start),
    )
    return _watching(contender, watched), name


def _with_home(word: str) -> str:
    """Expands `~` at the start of a word, or of an option's value: `--data=~/x`, `-I~/x`."""
    found = re.fullmatch(r"(|-[A-Z]|[\w.-]+=)(~.*)", word)
    return found[1] + os.path.expanduser(found[2]) if found else word  # noqa: PTH111


def _starting_folder(words: list[str], folder: Path) -> Path:
    """The config's folder, unless the command has a path that exists only in the current folder."""
    for part in (part for word in words for part in re.split(r"[\s=]", word)):
        for path in (part, os.path.dirname(part), f"{part}.py"):  # noqa: PTH120
            is_only_here = os.path.exists(path) and not os.path.exists(folder / path)  # noqa: PTH110
            if is_only_here and not path.endswith(LOG):
                message = (
                    f"`{path}` is not beside the config, so the solver that names it starts in "
                    f"{Path.cwd()}, and may find other files there than you mean. Write its paths "
                    f"relative to {folder.absolute()}"
                )
                warnings.warn(message, InputWarning, stacklevel=1)
                return Path.cwd()
    return folder.absolute()


def _missing_script(command: list[str], start: Path) -> str | None:
    if Path(command[0]).name in _RUNS_ELSEWHERE:
        return None
    for before, word in pairwise(command):
        is_run = _INTERPRETER.fullmatch(Path(before).name) and not word.startswith("-")
        is_found = os.path.exists(start / word) or shutil.which(word)  # noqa: PTH110
        if ((is_run and before == command[0]) or SCRIPT.fullmatch(word)) and not is_found:
            return word
    return None


def _short_hash(content: object, depends: list[str], folder: Path) -> tuple[str, list[str]]:
    """A hash of the content and of the files under `depends`, and the globs of those files."""
    _refuse_nul(depends)
    globs = [globs_for(pattern, folder) for pattern in depends]
    checksums = [checksum for found in globs for checksum in checksums_of(found).values()]
    return content_hash([content, checksums] if depends else content)[:8], [*chain(*globs)]


def _watching(contender: Contender, globs: list[str]) -> Contender:
    return replace(contender, watched=tuple(globs), checksums=tuple(checksums_of(globs).items()))


def _refuse_nul(words: list[str]) -> None:
    if any("\0" in word for word in words):
        raise InputError("a command or a file's name cannot hold a NUL character")
