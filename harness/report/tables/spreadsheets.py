"""The CSV files: plain numbers, with units in the column names."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import fmean

from hybridbench.harness.analysis import growth
from hybridbench.harness.analysis.row_summaries import RowSummary, Timing, summaries_of
from hybridbench.harness.analysis.wording import printable
from hybridbench.harness.model.experiments import Experiment, PaperFigures
from hybridbench.harness.report.tables.cell_text import decisions_text
from hybridbench.harness.report.tables.runs import (
    COLUMNS,
    YES_OR_NO,
    Field,
    Fields,
    estimate_fields,
    run_lines,
)
from hybridbench.harness.store.folders import MachineResults

# Pairs, not a mapping: a user's label may give a column the name of another.
NamedFields = list[tuple[str, Field]]

_FORMULA_STARTS = ("=", "+", "-", "@")


def runs_csv(results: MachineResults) -> str:
    return _csv([list(COLUMNS), *(list(line.values()) for line in run_lines(results))])


def races_csv(results: MachineResults, experiment: Experiment) -> str:
    return named_csv([_race_line(experiment, line) for line in summaries_of(results, experiment)])


def sweeps_csv(results: MachineResults, experiment: Experiment) -> str:
    """Every point behind Table 1."""
    return named_csv(
        [
            [
                *point.model_dump(exclude={"nanoseconds", "quartiles"}).items(),
                ("ns", point.nanoseconds),
                *zip(("ns_lower_quartile", "ns_upper_quartile"), point.quartiles, strict=True),
            ]
            for curve in growth.curves_of(results, experiment)
            for point in curve.points
        ]
    )


def _race_line(experiment: Experiment, line: RowSummary) -> NamedFields:
    """The paper's columns come first, and the projections after all that was measured."""
    timings = [(column.label, line.timings.get(column.id)) for column in experiment.columns]
    compared = [(column.label, line.timings.get(column.id)) for _, column in experiment.comparisons]
    timed = [*timings, ("proof", line.proof)]
    seeded = any(row.seed is not None for row in experiment.rows)
    renumbered = any(row.renumbering is not None for row in experiment.rows)
    parts: list[Fields] = [
        _instance(line),
        *(_whole_time(label, timing, seeded) for label, timing in timings),
        *(_speedup(label, timing) for label, timing in compared),
        _whole_time("proof", line.proof, seeded),
        _progress(experiment, line),
        *(_stopped_time(label, timing) for label, timing in timed),
        *(_time_per_node(label, timing) for label, timing in timings),
        *(_projected_time(label, timing) for label, timing in timings),
        *(_projected_speedup(label, timing) for label, timing in compared),
        _paper(line) if any(row.paper for row in experiment.rows) else {},
        {"error": "; ".join(dict.fromkeys(line.errors))},
        _caveats(line),
        *(_extremes(label, timing) for label, timing in timings if renumbered),
        {} if experiment.described.minimises else _tally(line),
    ]
    return [field for part in parts for field in part.items()]


def _instance(line: RowSummary) -> Fields:
    return {
        "graph": line.row.graph,
        "vertices": line.row.vertices,
        "edges": line.edges,
        "clusters": line.row.clusters,
        "k": line.row.k,
        "answer": answer_field(line),
    }


def answer_field(line: RowSummary) -> Field:
    if line.tallies:
        return _mean([tally.count if tally.complete else None for tally in line.tallies])
    if line.row.k is None:
        return _mean([answer.optimum for answer in line.answers])
    values = {answer.value for answer in line.answers}
    return decisions_text(line.answers, "open") if len(values) > 1 else next(iter(values), None)


def _tally(line: RowSummary) -> Fields:
    return {
        "count": _mean([tally.count for tally in line.tallies]),
        "largest": _mean([tally.largest for tally in line.tallies]),
    }


def _progress(experiment: Experiment, line: RowSummary) -> Fields:
    return {
        "status": _status(experiment, line),
        "seeds": len(line.answers),
        "lower_bound": None if line.tallies else _mean([answer.lower for answer in line.answers]),
        "upper_bound": _mean([answer.upper for answer in line.answers]),
    }


def _caveats(line: RowSummary) -> Fields:
    trusted = replace(line, answers=[answer.on_trust or answer for answer in line.answers])
    projected = [timing for timing in line.timings.values() if timing.projected]
    kind = "upper estimate" if any(timing.upper_estimate for timing in projected) else "estimate"
    return {
        "unchecked_answer": answer_field(trusted) if trusted.answers != line.answers else None,
        "projection": kind if projected else None,
        "renumberings": len(line.results) if line.renumbered else None,
    }


def _extremes(label: str, timing: Timing | None) -> Fields:
    low, high = timing.extremes if timing and timing.extremes else (None, None)
    return {
        f"{label}_min_seconds": low,
        f"{label}_max_seconds": high,
        f"{label}_stopped_renumberings": timing.stopped if timing and timing.extremes else None,
    }


def _status(experiment: Experiment, line: RowSummary) -> str:
    if line.errors:
        return "failed"
    if not line.timings:
        return "not run"
    finished = sum(timing.finished for timing in line.timings.values())
    return "finished" if finished == len(experiment.columns) else "stopped"


def _mean(counts: list[int | None]) -> int | float | None:
    known = [count for count in counts if count is not None]
    if not known or len(known) < len(counts):
        return None
    return known[0] if len(set(known)) == 1 else fmean(known)


def _whole_time(label: str, timing: Timing | None, seeded: bool) -> Fields:
    """The time of a search that stopped never shares a column with that of a whole one."""
    finished = timing if timing and timing.finished else None
    fields: Fields = {f"{label}_seconds": finished.seconds if finished else None}
    if seeded:
        fields[f"{label}_sd_seconds"] = finished.deviation if finished else None
    return fields


def _stopped_time(label: str, timing: Timing | None) -> Fields:
    seconds = timing.seconds if timing and not timing.finished else None
    return {f"{label}_stopped_at_seconds": seconds}


def _time_per_node(label: str, timing: Timing | None) -> Fields:
    seconds = timing.seconds_per_node if timing else None
    return {f"{label}_ns_per_node": None if seconds is None else 1e9 * seconds}


def _speedup(label: str, timing: Timing | None) -> Fields:
    speedup = timing.speedup.measured if timing else None
    fields = estimate_fields(f"{label}_speedup", speedup.ratio if speedup else None)
    return fields | {f"{label}_speedup_basis": speedup.basis if speedup else None}


def _projected_time(label: str, timing: Timing | None) -> Fields:
    return estimate_fields(f"projected_{label}_seconds", timing.projected if timing else None)


def _projected_speedup(label: str, timing: Timing | None) -> Fields:
    speedup = timing.speedup.projected if timing else None
    return estimate_fields(f"projected_{label}_speedup", speedup.ratio if speedup else None)


def _paper(line: RowSummary) -> Fields:
    paper = line.row.paper or PaperFigures()
    fields: Fields = {
        "paper_printed": ("yes" if paper.printed else "no") if line.row.paper else None,
        "paper_answer": paper.answer,
    }
    relations = {"=": "exact", "<": "below", ">": "above"}
    for name, time in (("baseline", paper.baseline), ("contender", paper.contender)):
        fields[f"paper_{name}_seconds"] = time.seconds if time else None
        fields[f"paper_{name}_relation"] = relations[time.relation] if time else None
    speedup = line.paper_speedup
    fields["paper_speedup"] = speedup.ratio.value if speedup else None
    fields["paper_speedup_basis"] = speedup.basis if speedup else None
    return fields


def operations_csv(results: MachineResults, experiment: Experiment) -> str:
    curves, lines = growth.curves_of(results, experiment), []
    for operation, found in growth.by_operation(curves).items():
        sample = next((curve.typical for curve in found.values() if curve.typical), None)
        fields: Fields = {
            "operation": operation,
            "vertices": sample.vertices if sample else None,
            "degree": sample.degree if sample else None,
        }
        for name in growth.representations_of(curves):
            curve = found.get(name, growth.Curve(operation, name, None, []))
            fields |= {
                f"{name}_ns": curve.typical.nanoseconds if curve.typical else None,
                f"{name}_exponent_n": curve.exponent("n"),
                f"{name}_exponent_d": curve.exponent("d"),
                f"{name}_paper_bound": f"O({curve.bound})" if curve.bound else None,
                f"{name}_within_bound": YES_OR_NO[curve.within_bound],
            }
        lines.append(list(fields.items()))
    return named_csv(lines)


def named_csv(lines: list[NamedFields]) -> str:
    header = [[name for name, _ in line] for line in lines[:1]]
    return _csv([*header, *([value for _, value in line] for line in lines)])


def _csv(lines: Iterable[Sequence[Field]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_written, line) for line in lines)
    return text.getvalue()


def _written(field: Field) -> Field:
    """A spreadsheet takes text that starts like a formula as one, unless an apostrophe leads."""
    if isinstance(field, float):
        return f"{field:.9g}"
    if isinstance(field, str):
        text = printable(field)
        return f"'{text}" if text.startswith(_FORMULA_STARTS) else text
    return field
