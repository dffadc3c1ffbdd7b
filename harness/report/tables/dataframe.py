"""Results as a pandas table, for the Python API."""

import pandas as pd

from hybridbench.harness.report.tables.runs import COLUMNS, run_lines
from hybridbench.harness.store.folders import MachineResults

# Int64 holds missing values without turning counts into floats.
_DTYPES = {str: "string", int: "Int64", float: "float64"}


def runs_frame(results: MachineResults) -> pd.DataFrame:
    """The content of runs.csv, with users' text exactly as they wrote it."""
    lines = run_lines(results)
    return pd.DataFrame(
        {
            name: pd.Series([line[name] for line in lines], dtype=_DTYPES[kind])
            for name, kind in COLUMNS.items()
        }
    )
