"""Joins the forms in which a config was run into tables, so that no measured row is left out.

The forms with the same contenders make one edition. The latest edition that has a result takes
the config's name, and the others are NAME-earlier. A second config of that name is NAME-2.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import count
from pathlib import Path

from hybridbench.harness.model.experiments import Experiment, Row
from hybridbench.harness.store.contents import LONG_AGO, Contents


@dataclass
class Edition:
    experiment: Experiment
    paths: list[Path]  # of the forms in it
    origins: set[str]


def editions_of(contents: Contents) -> list[Edition]:
    by_name: dict[str, list[Edition]] = {}
    for path, form in reversed(contents.experiments.items()):
        editions = by_name.setdefault(form.name, [])
        measured = {row.question for row in form.rows if contents.is_measured(row)}
        edition = next((e for e in editions if _belongs(form, measured, e)), None)
        if edition is None:
            editions.append(Edition(form, [path], {form.origin}))
        else:
            rows = _joined(edition.experiment.rows, form.rows, measured)
            edition.experiment = edition.experiment.model_copy(update={"rows": rows})
            edition.paths.append(path)
            edition.origins.add(form.origin)
    taken = {name.lower() for name in by_name}
    return [
        _shown(edition, name, contents)
        for _, editions in sorted(by_name.items())
        for edition, name in _named(editions, contents, taken)
    ]


def _belongs(form: Experiment, measured: set[str], edition: Edition) -> bool:
    """A config that has moved, or one from format version 1, is known by its rows."""
    later = edition.experiment
    if _kind(form) != _kind(later):
        return False
    questions = {row.question for row in later.rows}
    if not form.origin and (form.role == later.role is not None or measured & questions):
        return True
    moved = form.title == later.title and {row.question for row in form.rows} == questions
    return moved or form.origin in edition.origins


def _kind(form: Experiment) -> object:
    """Table 1 has one row, so each question is an edition."""
    if form.problem is None:
        return [row.question for row in form.rows]
    return form.problem, sorted(column.id for column in form.columns)


def _joined(later: list[Row], earlier: list[Row], measured: set[str]) -> list[Row]:
    """Puts each measured row that `later` lacks after the row that it followed."""
    present = {row.question for row in later}
    following: dict[str | None, list[Row]] = {}
    previous = None
    for row in earlier:
        if row.question in present:
            previous = row.question
        elif row.question in measured:
            following.setdefault(previous, []).append(row)
    rows = following.pop(None, [])
    for row in later:
        rows += [row, *following.pop(row.question, [])]
    return rows


def _named(
    editions: list[Edition], contents: Contents, taken: set[str]
) -> Iterator[tuple[Edition, str]]:
    """`editions` share a name, and the latest is first. A config keeps the name that it got."""

    def first_run(edition: Edition) -> datetime:
        return min(contents.experiments[path].first_run or LONG_AGO for path in edition.paths)

    origins = [e.experiment.origin for e in sorted(editions, key=first_run)]
    origins = list(dict.fromkeys(filter(None, origins))) or [""]
    for origin in origins:
        name = editions[0].experiment.name
        name = name if origin == origins[0] else _free(name, taken)
        own = [e for e in editions if (e.experiment.origin or origins[0]) == origin]
        kept = [e for e in own if any(map(contents.is_measured, e.experiment.rows))]
        if not kept or (own[0] not in kept and _has_failures(own[0], contents)):
            kept.insert(0, own[0])
        kept[0].paths += [path for e in own if e not in kept for path in e.paths]
        yield kept[0], name
        for edition in kept[1:]:
            title = f"{edition.experiment.title} (earlier edition)"
            update = {"title": title, "edition_of": name}
            edition.experiment = edition.experiment.model_copy(update=update)
            yield edition, _free(f"{name}-earlier", taken)


def _has_failures(edition: Edition, contents: Contents) -> bool:
    return any(contents.records_of(row.question) for row in edition.experiment.rows)


def _free(name: str, taken: set[str]) -> str:
    names = (name if number == 1 else f"{name}-{number}" for number in count(1))
    free = next(found for found in names if found.lower() not in taken)
    taken.add(free.lower())
    return free


def _shown(edition: Edition, name: str, contents: Contents) -> Edition:
    rows = list(map(contents.shown, edition.experiment.rows))
    profiles = {contents.records[row.key].profile for row in rows if row.key in contents.records}
    profile = ", ".join(sorted(profiles)) or edition.experiment.profile
    update = {"name": name, "rows": rows, "profile": profile}
    return replace(edition, experiment=edition.experiment.model_copy(update=update))
