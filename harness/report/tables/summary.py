"""NAME-summary.csv: the best figure that we know in every cell, and what kind of figure it is."""

from collections.abc import Sequence

from hybridbench.harness.analysis import growth
from hybridbench.harness.analysis.row_summaries import RowSummary, summaries_of
from hybridbench.harness.analysis.wording import ESTIMATE_DIGITS
from hybridbench.harness.model.experiments import Column, Experiment, PaperFigures
from hybridbench.harness.model.tables import LEAN, TUNED
from hybridbench.harness.report.tables.beside import is_the_papers
from hybridbench.harness.report.tables.runs import YES_OR_NO, Field
from hybridbench.harness.report.tables.spreadsheets import NamedFields, answer_field, named_csv
from hybridbench.harness.store.folders import MachineResults

# From the strongest to the weakest. Several figures together count as the weakest of them.
_BASES = ("measured", "projected", "upper estimate", "bound", "too slow", "not measured")


def races_summary(results: MachineResults, experiment: Experiment) -> str:
    line_of = _papers_line if is_the_papers(experiment) else _own_line
    return named_csv([line_of(experiment, line) for line in summaries_of(results, experiment)])


def operations_summary(results: MachineResults, experiment: Experiment) -> str:
    """Table 1 has a line for each of its cells."""
    return named_csv(
        [
            [
                ("operation", curve.operation),
                ("representation", curve.representation),
                ("paper_bound", curve.bound and f"O({curve.bound})"),
                ("within_bound", YES_OR_NO[curve.within_bound]),
                ("ns", max(curve.typical.nanoseconds, growth.RESOLVED_NANOSECONDS)),
                ("basis", "measured" if curve.is_resolved else "bound"),
            ]
            for curve in growth.curves_of(results, experiment)
            if curve.typical
        ]
    )


def _own_line(experiment: Experiment, line: RowSummary) -> NamedFields:
    fields: NamedFields = [("graph", line.row.graph), ("vertices", line.row.vertices)]
    fields += [("edges", line.edges), *[("k", line.row.k)] * _has_k(experiment)]
    fields.append(("answer", answer_field(line)))
    for column in experiment.columns:
        baseline = experiment.baseline_of(column)
        fields.append((f"{column.label}_seconds", _seconds(line, column)))
        if baseline:
            fields.append((f"{column.label}_speedup", _speedup(line, column)))
        fields.append((f"{column.label}_basis", _basis(line, [column, baseline or column])))
    return fields


def _papers_line(experiment: Experiment, line: RowSummary) -> NamedFields:
    paper, pair = line.row.paper or PaperFigures(printed=False), experiment.columns[:2]
    times = paper.baseline, paper.contender
    is_bound = any(time and time.relation != "=" for time in times)
    fields: NamedFields = [
        ("graph", line.row.graph),
        ("k", line.row.k) if _has_k(experiment) else ("vertices", line.row.vertices),
        ("printed", YES_OR_NO[paper.printed]),
        ("paper_answer", paper.answer),
        ("answer", answer_field(line)),
        *(
            (f"paper_{c.label}_seconds", t.seconds if t else None)
            for c, t in zip(pair, times, strict=True)
        ),
        (
            "paper_speedup",
            _rounded(line.paper_speedup.ratio.value, False) if line.paper_speedup else None,
        ),
        ("paper_basis", ("bound" if is_bound else "measured") if line.row.paper else None),
        *((f"{column.label}_seconds", _seconds(line, column)) for column in pair),
        ("speedup", _speedup(line, pair[1])),
        ("basis", _basis(line, pair)),
    ]
    columns = {column.id: column for column in experiment.columns}
    for program in (p for p in (LEAN, TUNED) if p in experiment.table.programs):
        ids = experiment.table.pair(program)
        race = next((race for race in experiment.races if {*race} >= {*ids}), ())
        names = {ids[1]: program.title.lower()} | {n: "shrinking" for n in race if "shrinking" in n}
        if race:
            fields += [(f"{name}_speedup", _speedup(line, columns[n])) for n, name in names.items()]
            fields.append((f"{names[ids[1]]}_basis", _basis(line, [columns[n] for n in race])))
    return [field for field in fields if field[0] != "paper_answer" or _has_answers(experiment)]


def _has_k(experiment: Experiment) -> bool:
    return any(row.k is not None for row in experiment.rows)


def _has_answers(experiment: Experiment) -> bool:
    return any(row.paper and row.paper.answer is not None for row in experiment.rows)


def _seconds(line: RowSummary, column: Column) -> Field:
    timing = line.timings.get(column.id)
    return _rounded(timing.whole or timing.seconds, bool(timing.projected)) if timing else None


def _speedup(line: RowSummary, column: Column) -> Field:
    best = line.timings[column.id].speedup.best if column.id in line.timings else None
    return _rounded(best.ratio.value, best.basis == "projected") if best else None


def _rounded(value: float, is_projected: bool) -> float:
    return float(f"{value:.{ESTIMATE_DIGITS if is_projected else 4}g}")


def _basis(line: RowSummary, columns: Sequence[Column]) -> str:
    def basis(column: Column) -> str:
        if not (timing := line.timings.get(column.id)):
            return "too slow" if column.id in line.row.left_out else "not measured"
        if timing.projected:
            return "upper estimate" if timing.upper_estimate else "projected"
        return "measured" if timing.finished else "bound"

    return max(map(basis, columns), key=_BASES.index)
