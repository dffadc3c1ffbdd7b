"""The texts of `hybridbench list` and `hybridbench compare`."""

from collections.abc import Iterator
from statistics import geometric_mean

from hybridbench.harness.analysis.control import control_of
from hybridbench.harness.analysis.lines import experiments_of
from hybridbench.harness.analysis.machines import comparable, comparisons_of, sides_of
from hybridbench.harness.analysis.provenance import is_from, processor_of, versions_of
from hybridbench.harness.analysis.speedups import measured_time
from hybridbench.harness.analysis.wording import counted, duration
from hybridbench.harness.common.text import printable
from hybridbench.harness.model.experiments import row_title
from hybridbench.harness.model.identity import may_share_a_graph
from hybridbench.harness.model.measurements import Outcome
from hybridbench.harness.model.records import Record
from hybridbench.harness.report.tables.machines import comparison_grid
from hybridbench.harness.report.tables.terminal import grids_text
from hybridbench.harness.store.contents import Contents
from hybridbench.harness.store.editions import editions_of
from hybridbench.harness.store.folders import MachineResults, Store
from hybridbench.harness.store.row_results import best_of


def listing(store: Store, rows: bool) -> Iterator[str]:
    contents = store.contents()
    if (results := store.results(contents)) is None:
        return
    shown = results.records
    counts = (
        counted(len(contents.records), "record"),
        counted(len(store.checkpoint_paths()), "checkpoint"),
    )
    yield f"{store.name}: {', '.join(counts)}, on {processor_of(results.machine)}"
    tables = [["experiment", "rows", "measured", "title"]]
    for found in experiments_of(results):
        measured = sum(bool(results.of(found, row).records) for row in found.rows)
        tables.append([found.name, str(len(found.rows)), str(measured), found.title])
    yield _aligned(tables)
    by_run: dict[tuple[str, str], list[Record]] = {}
    for record in contents.records:
        by_run.setdefault((record.run, " ".join(versions_of(record.machine))), []).append(record)
    runs = [["run", "profile", "records", "shown", "control", "versions"]]
    for (run, versions), records in by_run.items():
        profile = ", ".join(sorted({record.profile for record in records} - {""}))
        count = sum(record.key in shown for record in records)
        control = f"{ratio.value:.3f}" if (ratio := control_of(results, run)) else "none"
        runs.append([run, profile, str(len(records)), str(count), control, versions])
    yield _aligned(runs)
    if rows:
        titles = {row.id: row_title(e, row) for e in results.experiments for row in e.rows}
        place = {True: "shown", False: "hidden"}
        lines = [
            [title, r.run, _state(r), r.key, place[r.key in shown], ", ".join(r.setups)]
            for r in contents.records
            for title in [titles.get(r.row, "(in no table)")]
        ]
        lines.sort(key=lambda line: line[0])
        yield _aligned([["row", "run", "state", "record", "report", "contenders"], *lines])


def _state(record: Record) -> str:
    return "failed" if record.error else "finished" if record.finished else "stopped"


def machines_text(own: list[MachineResults], references: list[MachineResults]) -> str:
    sides = sides_of(own, references)
    compared = (comparisons_of(editions, sides) for editions in comparable(own).values())
    grids = [comparison_grid(comparisons[0]) for comparisons in compared if comparisons]
    return grids_text(grids) or "The two have measured no row in common with the same program."


def comparison(contents: Contents, first: str, second: str) -> str | None:
    """None if the two have measured no row with the same contender."""
    before, after = _best_records(contents, first), _best_records(contents, second)
    labels = {
        (row.id, column.id): column.label
        for form in contents.forms.values()
        for row in form.rows
        for column in form.columns
    }
    lines = [
        [place[0], labels.get((before[place].row, name), name), *cells]
        for place in before
        if place in after and may_share_a_graph(before[place], after[place])
        for name, *cells in _compared(place[-1], before[place], after[place])
    ]
    heading = ["row", "contender", first, second, "first / second", "nodes"]
    return _aligned([heading, *lines]) if lines else None


def _best_records(contents: Contents, chosen: str) -> dict[tuple[str, str, str], Record]:
    """The records are keyed by title, graph and contender, so rows of older formats match too."""
    best = {}
    forms = [form for edition in editions_of(contents) for form in edition.forms.values()]
    titles: dict[str, dict[str, str]] = {}  # by experiment and row, as the latest form has them
    for form in forms:
        for row in form.rows:
            title = titles.setdefault(form.id, {}).setdefault(row.id, row_title(form, row))
            records = [r for r in contents.by_row[row.id] if is_from(r.runs[-1], chosen)]
            for name in dict.fromkeys(name for record in records for name in record.setups):
                if (record := best_of(records, [name])) and record.error is None:
                    # The size of a sweep's graph is certain only in its record.
                    edges = record.shape.edges if record.shape else row.edges
                    graph = f"{form.problem} {form.tree_version} {row.vertices} {edges}"
                    best[title, graph, name] = record
    return best


def _compared(contender: str, first: Record, second: Record) -> Iterator[list[str]]:
    if contender in first.outcomes:
        yield [contender, *_outcome_cells(first.outcomes[contender], second.outcomes[contender])]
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
    figures = measured_time(first), measured_time(second)
    times = [f"{'> ' * figure.is_bound}{duration(figure.value)}" for figure in figures]
    ratio = nodes = ""
    if first.nodes is not None and second.nodes is not None:
        nodes = "same" if first.nodes == second.nodes else f"{first.nodes:,} and {second.nodes:,}"
    if second.seconds and not any(figure.is_bound for figure in figures):
        ratio = f"{first.seconds / second.seconds:.2f}"
    elif second.seconds and first.nodes and second.nodes:
        ratio = f"{first.seconds / first.nodes / (second.seconds / second.nodes):.2f} per node"
    return [*times, ratio, nodes]


def _aligned(lines: list[list[str]]) -> str:
    lines = [list(map(printable, line)) for line in lines]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
