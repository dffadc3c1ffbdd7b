"""Table 1: for each operation and representation, the paper's bound, our time and its growth."""

from hybridbench.harness.analysis import growth
from hybridbench.harness.analysis.row_summaries import summaries_of
from hybridbench.harness.analysis.wording import number, printable
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.report.tables.experiments import title_of
from hybridbench.harness.report.tables.grid import Cell, Grid, GridColumn
from hybridbench.harness.report.tables.provenance import provenance_notes
from hybridbench.harness.store.folders import MachineResults

_BUILDS = ("plain", "tuned", "other")
_STRUCTURES: dict[str | None, str] = {"am": "AM", "al": "AL", "hybrid": "hybrid"}
_OURS = (
    "The paper leaves these open, so they are not in its table and count in no verdict. The "
    "non-permanent addition is timed together with the deletion of the new edge."
)


def grids_of(results: MachineResults, experiment: Experiment) -> list[Grid]:
    curves, lines = growth.curves_of(results, experiment), summaries_of(results, experiment)
    failures = [f"Failed: {printable(error)}" for line in lines for error in line.errors]
    theirs = [curve for curve in curves if not curve.is_ours]
    notes = _notes(theirs) + provenance_notes(results, lines) + failures
    grids = [Grid(title_of(experiment), _columns(theirs), notes)]
    if ours := [curve for curve in curves if curve.is_ours]:
        columns = [column for column in _columns(ours) if not column.empty]
        grids.append(Grid(f"{grids[0].title}: two operations of ours", columns, lead=_OURS))
    return grids


def _columns(curves: list[growth.Curve]) -> list[GridColumn]:
    """A group of columns for each structure, and a block of lines for each build."""
    lines: dict[tuple[str, str], dict[str, growth.Curve]] = {}
    for curve in sorted(curves, key=lambda curve: _BUILDS.index(curve.kind.style)):
        group = _STRUCTURES.get(curve.kind.structure, curve.kind.label)
        lines.setdefault((curve.kind.style, curve.operation), {})[group] = curve
    columns = [
        GridColumn(
            "operation", [Cell(printable(name)) for _, name in lines], "", "name", left=True
        ),
        GridColumn("build", [Cell(build) for build, _ in lines], "", "name", left=True),
    ]
    for group in dict.fromkeys(group for found in lines.values() for group in found):
        column = [found.get(group) for found in lines.values()]
        columns += [
            GridColumn("paper", [_bound_cell(curve) for curve in column], group),
            GridColumn("ns", [_nanoseconds_cell(curve) for curve in column], group),
            GridColumn("n, d slopes", [_slopes_cell(curve) for curve in column], group),
        ]
    return columns


def _bound_cell(curve: growth.Curve | None) -> Cell:
    if curve is None or curve.bound is None:
        return Cell()
    return Cell(f"O({curve.bound.replace('^2', '²')})", "paper")


def _nanoseconds_cell(curve: growth.Curve | None) -> Cell:
    if curve is None:
        return Cell()
    if curve.typical is None:
        return Cell("not run", "absent")
    least = f"< {growth.RESOLVED_NANOSECONDS}"
    return Cell(number(curve.typical.nanoseconds) if curve.is_resolved else least)


def _slopes_cell(curve: growth.Curve | None) -> Cell:
    exponents = [curve.exponent(sweep) for sweep in growth.SWEEPS] if curve else []
    if curve is None or all(exponent is None for exponent in exponents):
        return Cell()
    text = ", ".join("none" if exponent is None else f"{exponent:z.1f}" for exponent in exponents)
    if curve.within_bound is False:
        return Cell(text, "alert", mark="!")
    return Cell(text, mark="?" if curve.too_close_to_call else "")


def _notes(curves: list[growth.Curve]) -> list[str]:
    point = next((curve.typical for curve in curves if curve.typical), None)
    if point is None:
        return []
    notes = [
        f"ns: time for one operation at n = {point.vertices:,} and d = {point.degree:,}; the "
        f"clock cannot resolve less than {growth.RESOLVED_NANOSECONDS}. Slopes: "
        "the exponents of its growth in the number of vertices n and in the degree d, each fitted "
        f"to the {growth.FITTED_POINTS} largest points of its sweep."
    ]
    if any(curve.within_bound is False for curve in curves):
        notes.append(f"! More than {growth.TOLERANCE} above the bound, over the whole sweep too.")
    if any(curve.too_close_to_call for curve in curves):
        notes.append(
            f"? More than {growth.TOLERANCE} above the bound, but not over the whole sweep."
        )
    return notes
