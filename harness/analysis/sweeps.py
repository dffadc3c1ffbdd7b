"""The parameters that an experiment sweeps, read from labels such as `gnm n=100 p=0.2`."""

import re

from hybridbench.harness.analysis.row_summaries import RowSummary

# Each parameter's key in a config, and its name in a generated graph's label.
PARAMETERS = {
    "vertices": "n", "edges": "m", "density": "p", "degree": "d", "clusters": "c",
    "edits": "edits", "added": "added", "deleted": "deleted", "k": "k",
}  # fmt: skip
Series = dict[str, list[tuple[float, RowSummary]]]


def setting_of(line: RowSummary, parameter: str) -> tuple[float, str] | None:
    """The parameter's value on this line, and the line's name without it."""
    if parameter == "k":
        return None if line.row.k is None else (line.row.k, line.name.rpartition(", k = ")[0])
    found = re.search(rf" {PARAMETERS[parameter]}=(\d+(\.\d+)?(e-?\d+)?)(?=[ ,]|$)", line.name)
    if found is None or line.row.seed is None:  # only generated graphs have seeds
        return None
    return float(found[1]), line.name[: found.start()] + line.name[found.end() :]


def series_of(lines: list[RowSummary], parameter: str) -> Series:
    """A series is the measured lines that differ in this parameter alone, in its order."""
    series: Series = {}
    for line in lines:
        if line.timings and (setting := setting_of(line, parameter)):
            series.setdefault(setting[1], []).append((setting[0], line))
    return {
        name: sorted(points, key=lambda point: point[0])
        for name, points in series.items()
        if len({value for value, _ in points}) > 1
    }
