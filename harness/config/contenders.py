"""Turns an entry under `contenders` into what a worker runs and the column that shows it."""

from dataclasses import replace
from pathlib import Path

from hybridbench.harness.config.schema import ContenderEntry
from hybridbench.harness.config.users_code import external_solver, own_representation
from hybridbench.harness.config.values import lower_case, yes_or_no
from hybridbench.harness.model.experiments import Column
from hybridbench.harness.model.jobs import MODERN, Contender
from hybridbench.harness.model.tables import contender_id
from hybridbench.solvers.core.descriptions import LEAN, check_name
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.problems import PAPER, problem_named, search_module
from hybridbench.solvers.representations import DEFAULT


def resolve(
    entry: ContenderEntry, problem: str, folder: Path, earlier: list[Column]
) -> tuple[Contender, Column]:
    """`folder` is the config's, and `earlier` holds the columns before this one."""
    if entry.algorithm:
        search_module(problem, entry.algorithm)
    if entry.command and not problem_named(problem).minimises:
        raise InputError(f"{problem} takes no external command, which could not report a count")
    if entry.command:
        contender, label = external_solver(entry.command, entry.depends, folder)
    elif entry.algorithm == "modern":
        contender, label = MODERN, "modern"
    else:
        algorithm, name = entry.algorithm or PAPER, entry.representation or DEFAULT
        contender = Contender(contender_id(algorithm, name), algorithm, name)
        if entry.file:
            contender = own_representation(entry, problem, algorithm, folder)
        label = f"{contender.representation} {contender.algorithm}".removesuffix(f" {PAPER}")
    if entry.reading and entry.reading != LEAN:
        readings = problem_named(problem).searches[contender.algorithm].readings
        if not readings:
            raise InputError(f"the search for {problem} has only one reading, `{LEAN}`")
        check_name("reading", entry.reading, [LEAN, *readings])
        read = contender_id(contender.algorithm, contender.id.partition("/")[2], entry.reading)
        contender = replace(contender, id=read, reading=entry.reading)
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
