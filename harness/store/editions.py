"""Joins the forms in which a config was run into tables, so that nothing measured is left out.

The forms of one config with the same contenders make an *edition*, which has all their measured
rows. The latest edition takes the experiment's id as its name. An earlier one is NAME-earlier, and
is shown as long as it has a result that the later ones lack.
"""

from dataclasses import asdict, dataclass
from pathlib import Path

from hybridbench.harness.model.experiments import Experiment, Row, free_name
from hybridbench.harness.store.contents import Contents
from hybridbench.harness.store.row_results import RowResult, result_of


@dataclass(eq=False)
class Edition:
    experiment: Experiment
    results: dict[str, RowResult]  # by the row's id
    paths: list[Path]  # of its forms

    def shown(self) -> set[tuple[str, str]]:
        """The keys of its records, each with a contender that it is shown for."""
        results = self.results.values()
        return {(record.key, name) for found in results for name, record in found.record_of.items()}


def editions_of(contents: Contents) -> list[Edition]:
    paths: dict[str, dict[object, list[Path]]] = {}  # the latest come first
    for path, form in reversed(contents.forms.items()):
        paths.setdefault(form.id, {}).setdefault(_layout(form), []).append(path)
    editions: list[Edition] = []
    for name, by_layout in sorted(paths.items()):
        own = _worth_showing([_joined(found, contents) for found in by_layout.values()])
        for edition in own:
            update = {"name": name}
            if edition is not own[0]:
                taken = [*paths, *(found.experiment.name for found in editions)]
                update["name"] = free_name(f"{name}-earlier", taken)
                update["title"] = f"{edition.experiment.title} (earlier edition)"
            edition.experiment = edition.experiment.model_copy(update=update)
            editions.append(edition)
    return editions


def _layout(form: Experiment) -> object:
    """Table 1 has no columns, and the id of its one row covers what it times."""
    contenders = frozenset(column.id for column in form.columns) or form.rows[0].id
    return form.problem, form.tree_version, contenders


def _worth_showing(editions: list[Edition]) -> list[Edition]:
    kept: list[Edition] = []
    shown: set[tuple[str, str]] = set()
    for edition in editions:
        good = {record.key for found in edition.results.values() for record in found.records}
        news = {pair for pair in edition.shown() - shown if pair[0] in good or not kept}
        if news:
            kept.append(edition)
            shown |= news
    kept = kept or editions[:1]
    kept[0].paths += [path for edition in editions if edition not in kept for path in edition.paths]
    return kept


def _joined(paths: list[Path], contents: Contents) -> Edition:
    latest, *earlier = (contents.forms[path] for path in paths)
    every_row = {row.id: row for form in (*earlier[::-1], latest) for row in form.rows}
    results = {id: result_of(latest, row, contents.by_row[id]) for id, row in every_row.items()}
    rows = latest.rows
    for form in earlier:
        rows = _merged(rows, form.rows, {id for id, found in results.items() if found.records})
    rows = [_with_its_own_shape(row, results[row.id]) for row in rows]
    results = {row.id: results[row.id] for row in rows}
    profiles = {r.profile for found in results.values() for r in found.record_of.values()}
    update = {"rows": rows, "profile": ", ".join(sorted(profiles)) or latest.profile}
    return Edition(latest.model_copy(update=update), results, paths)


def _merged(later: list[Row], earlier: list[Row], measured: set[str]) -> list[Row]:
    """Puts each measured row that `later` lacks after the row that it followed."""
    present = {row.id for row in later}
    following: dict[str | None, list[Row]] = {}
    previous = None
    for row in earlier:
        if row.id in present:
            previous = row.id
        elif row.id in measured:
            following.setdefault(previous, []).append(row)
    rows = following.pop(None, [])
    for row in later:
        rows += [row, *following.pop(row.id, [])]
    return rows


def _with_its_own_shape(row: Row, result: RowResult) -> Row:
    """A form gives all the seeds of a sweep the shape of the first."""
    shapes = [record.shape for record in result.record_of.values() if record.shape]
    return row.model_copy(update=asdict(shapes[0])) if shapes else row
