"""Table 1: for each operation and representation, the paper's bound, our time and its growth."""

from hybridbench.harness.analysis import growth
from hybridbench.harness.analysis.wording import number, printable
from hybridbench.harness.report.tables.grid import Cell, GridColumn


def operation_columns(curves: list[growth.Curve]) -> list[GridColumn]:
    operations = growth.by_operation(curves)
    names = [Cell(printable(operation)) for operation in operations]
    columns = [GridColumn("operation", names, part="name", left=True)]
    for name, label in growth.representations_of(curves).items():
        column = [found.get(name) for found in operations.values()]
        group = printable(label)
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
    return Cell(number(curve.typical.nanoseconds)) if curve.typical else Cell("not run", "absent")


def _slopes_cell(curve: growth.Curve | None) -> Cell:
    exponents = [curve.exponent(sweep) for sweep in growth.SWEEPS] if curve else []
    if curve is None or all(exponent is None for exponent in exponents):
        return Cell()
    text = ", ".join("none" if exponent is None else f"{exponent:z.1f}" for exponent in exponents)
    if curve.within_bound is False:
        return Cell(text, "alert", mark="!")
    return Cell(text, mark="?" if curve.too_close_to_call else "")


def operation_notes(curves: list[growth.Curve]) -> list[str]:
    point = next((curve.typical for curve in curves if curve.typical), None)
    if point is None:
        return []
    notes = [
        f"ns: time for one operation at n = {point.vertices:,} and d = {point.degree:,}. Slopes: "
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
