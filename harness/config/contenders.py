"""Turns an entry under `contenders` into what a worker runs and the column that shows it."""

import hashlib
import os
import re
import shutil
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.config.schema import ContenderEntry
from hybridbench.harness.config.values import lower_case, yes_or_no
from hybridbench.harness.model.experiments import EXTERNAL, Column
from hybridbench.harness.model.jobs import MODERN, Contender
from hybridbench.solvers.core.descriptions import check_name
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.problems import PAPER, problem_named, search_module
from hybridbench.solvers.representations import DEFAULT

PYTHON = "{python}"
_INTERPRETER = re.compile(r"\{python\}|(python|pypy)[\d.]*|(ba|z)?sh|perl|ruby|node|julia|Rscript")
_SCRIPT = re.compile(r"[^-][^\s=]*\.(py|sh|pl|rb|js|jl|R|jar)")
# These look for their arguments in another file system.
_RUNS_ELSEWHERE = ("docker", "podman", "apptainer", "singularity", "ssh")


def resolve(
    entry: ContenderEntry, problem: str, folder: Path, earlier: list[Column]
) -> tuple[Contender, Column]:
    """`folder` is the config's, and `earlier` holds the columns before this one."""
    if entry.algorithm:
        search_module(problem, entry.algorithm)
    if entry.command and not problem_named(problem).minimises:
        raise InputError(f"{problem} takes no external command, which could not report a count")
    if entry.command:
        contender, label = _external(entry.command, folder)
    elif entry.algorithm == "modern":
        contender, label = MODERN, "modern"
    else:
        contender = _representation(entry, problem, folder)
        label = f"{contender.representation} {contender.algorithm}".removesuffix(f" {PAPER}")
    if entry.reading:
        readings = problem_named(problem).searches[contender.algorithm].readings
        if not readings:
            raise InputError(f"the search for {problem} has only one reading")
        check_name("reading", entry.reading, list(readings))
        contender = replace(contender, id=f"{contender.id}+{entry.reading}", reading=entry.reading)
        label = f"{label} {entry.reading}"
    repeat = 1 + sum(column.id.partition("#")[0] == contender.id for column in earlier)
    if repeat > 1:
        contender = replace(contender, id=f"{contender.id}#{repeat}")
    taken = [column.label for column in earlier]
    if entry.label in taken:
        raise InputError(f"two contenders have the label {entry.label!r}")
    label = entry.label or (f"{label} #{len(earlier) + 1}" if label in taken else label)
    column = Column(
        id=contender.id,
        label=label,
        algorithm=contender.algorithm,
        representation=contender.representation,
        reading=contender.reading,
    )
    return contender, column


def column_labelled(label: str, columns: list[Column]) -> Column:
    labels = [column.label for column in columns]
    check_name("label", label, labels)
    return columns[labels.index(label)]


def with_baseline(column: Column, over: str | None, columns: list[Column]) -> Column:
    """`over` is a label, or the representation of just one column."""
    if over is None:
        return column
    found = [other for other in columns if other.label == over]
    found = found or [other for other in columns if other.representation == lower_case(over)]
    if not found and yes_or_no(over) in ("none", "no"):
        return column.model_copy(update={"over": column.id})
    if len(found) != 1 or found[0].id == column.id:
        labels = ", ".join(other.label for other in columns if other.id != column.id)
        raise InputError(f"`over: {over}` must name one other contender ({labels}), or be `none`")
    return column.model_copy(update={"over": found[0].id})


def _representation(entry: ContenderEntry, problem: str, folder: Path) -> Contender:
    algorithm = entry.algorithm or PAPER
    if not entry.file:
        name = entry.representation or DEFAULT
        return Contender(f"{algorithm}/{name}", algorithm, name)

    from hybridbench.harness.model.plugins import load_plugin, read_source

    path = folder / entry.file
    source = read_source(path)
    if missing := load_plugin(path.stem, source).missing(
        problem_named(problem).searches[algorithm]
    ):
        raise InputError(f"{path} lacks operations that this search needs: {', '.join(missing)}")
    return Contender(
        f"{algorithm}/{path.stem}@{content_hash(source)[:8]}", algorithm, path.stem, source
    )


def _missing_script(command: list[str]) -> str | None:
    if Path(command[0]).name in _RUNS_ELSEWHERE:
        return None
    for before, word in pairwise(command):
        is_run = _INTERPRETER.fullmatch(Path(before).name) and not word.startswith("-")
        is_found = os.path.exists(word) or shutil.which(word)  # noqa: PTH110
        if ((is_run and before == command[0]) or _SCRIPT.fullmatch(word)) and not is_found:
            return word
    return None


def _external(words: list[str], folder: Path) -> tuple[Contender, str]:
    """Words that name files beside the config become absolute, and their content counts."""
    if any("\0" in word for word in words):
        raise InputError("a command cannot hold a NUL character")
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
    try:
        contents = [hashlib.sha256(file.read_bytes()).hexdigest() for file in files]
    except OSError as error:
        raise InputError(f"{error.filename}: {error.strerror}") from None
    name = files[0].stem if files else "python"
    identity = f"external/{name}@{content_hash([words, contents])[:8]}"
    return Contender(identity, EXTERNAL, command=tuple(command)), name
