"""The texts of `hybridbench list` and `hybridbench compare`."""

from collections.abc import Iterator
from statistics import geometric_mean

from hybridbench.harness.analysis.control import control_of
from hybridbench.harness.analysis.order import experiments_of
from hybridbench.harness.analysis.provenance import is_from, versions_of
from hybridbench.harness.analysis.wording import counted, duration
from hybridbench.harness.common.text import printable
from hybridbench.harness.model.experiments import row_title
from hybridbench.harness.model.measurements import Outcome
from hybridbench.harness.model.records import Record
from hybridbench.harness.store.contents import Contents
from hybridbench.harness.store.editions import editions_of
from hybridbench.harness.store.folders import Store
from hybridbench.harness.store.strength import best_of


def listing(store: Store, rows: bool) -> Iterator[str]:
    contents, results = store.contents(), store.results()
    if results is None:
        return
    counts = (
        counted(len(contents.records), "record"),
        counted(len(store.checkpoints()), "checkpoint"),
    )
    yield f"{store.folder.name}: {', '.join(counts)}"
    tables = [["experiment", "rows", "measured", "title"]]
    for found in experiments_of(results):
        measured = sum(map(contents.is_measured, found.rows))
        tables.append([found.name, str(len(found.rows)), str(measured), found.title])
    yield _aligned(tables)
    by_run: dict[tuple[str, str], list[Record]] = {}
    for record in contents.records.values():
        by_run.setdefault((record.run, " ".join(versions_of(record.machine))), []).append(record)
    runs = [["run", "profile", "records", "shown", "control", "versions"]]
    for (run, versions), records in by_run.items():
        profile = ", ".join(sorted({record.profile for record in records} - {""}))
        shown = sum(record.key in results.records for record in records)
        control = f"{ratio.value:.3f}" if (ratio := control_of(results, run)) else "none"
        runs.append([run, profile, str(len(records)), str(shown), control, versions])
    yield _aligned(runs)
    if rows:
        editions = [edition.experiment for edition in editions_of(contents)]
        titles = {row.question: row_title(e, row) for e in editions for row in e.rows}
        place = {True: "shown", False: "hidden"}
        lines = [
            [
                titles.get(r.question, "(in no table)"),
                r.run,
                _state(r),
                key,
                place[key in results.records],
            ]
            for key, r in contents.records.items()
        ]
        lines.sort(key=lambda line: line[0])
        yield _aligned([["row", "run", "state", "record", "report"], *lines])


def _state(record: Record) -> str:
    return "failed" if record.error else "finished" if record.race_finished else "stopped"


def comparison(contents: Contents, first: str, second: str) -> str | None:
    """None if the two have measured no row with the same contender."""
    before, after = _best_records(contents, first), _best_records(contents, second)
    lines = [
        [place[0], *cells]
        for place in before
        if place in after
        for cells in _compared(before[place], after[place])
    ]
    heading = ["row", "contender", first, second, "first / second", "nodes"]
    return _aligned([heading, *lines]) if lines else None


def _best_records(contents: Contents, chosen: str) -> dict[tuple[str, str], Record]:
    """By title and graph, so that editions with other contenders still meet."""
    best = {}
    for experiment in contents.experiments.values():
        for row in experiment.rows:
            records = contents.records_of(row.question)
            if found := [r for r in records if is_from(r, chosen) and r.error is None]:
                # The size of a sweep's graph is certain only in its record.
                edges = found[0].shape.edges if found[0].shape else row.edges
                graph = f"{experiment.problem} {row.vertices} {edges}"
                best[row_title(experiment, row), graph] = best_of(found)
    return best


def _compared(first: Record, second: Record) -> Iterator[list[str]]:
    for name, outcome in first.outcomes.items():
        if name in second.outcomes:
            yield [name, *_outcome_cells(outcome, second.outcomes[name])]
    if first.proof and second.proof and first.proof.k == second.proof.k:
        yield ["proof", *_outcome_cells(first.proof.outcome, second.proof.outcome)]
    later = {(p.operation, p.representation, p.vertices, p.degree): p for p in second.operations}
    pairs: dict[str, list[tuple[float, float]]] = {}
    for p in first.operations:
        other = later.get((p.operation, p.representation, p.vertices, p.degree))
        if other and min(p.nanoseconds, other.nanoseconds) > 0:
            name = f"{p.representation}: {p.operation}"
            pairs.setdefault(name, []).append((p.nanoseconds, other.nanoseconds))
    for name, times in pairs.items():
        old, new = map(geometric_mean, zip(*times, strict=True))
        yield [name, f"{old:.3g} ns", f"{new:.3g} ns", f"{old / new:.2f}", ""]


def _outcome_cells(first: Outcome, second: Outcome) -> list[str]:
    times = [f"{'' if o.finished else '> '}{duration(o.seconds)}" for o in (first, second)]
    ratio = nodes = ""
    if first.nodes is not None and second.nodes is not None:
        nodes = "same" if first.nodes == second.nodes else f"{first.nodes:,} and {second.nodes:,}"
    if second.seconds and first.finished and second.finished:
        ratio = f"{first.seconds / second.seconds:.2f}"
    elif second.seconds and first.nodes and second.nodes:
        ratio = f"{first.seconds / first.nodes / (second.seconds / second.nodes):.2f} per node"
    return [*times, ratio, nodes]


def _aligned(lines: list[list[str]]) -> str:
    lines = [list(map(printable, line)) for line in lines]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
