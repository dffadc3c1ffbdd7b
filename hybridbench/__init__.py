"""Exact solvers and benchmarks for Vertex Cover, Dominating Set, Cluster Editing and cliques.

The names in `__all__`, here and in `hybridbench.representation`, are the public interface.
"""

from collections.abc import Mapping, Sequence
from contextlib import closing as _closing
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from hybridbench.harness.commands.solving import Result, solve
from hybridbench.harness.instances import named as _named
from hybridbench.harness.instances.formats.parsed_graph import advice_as as _advice_as
from hybridbench.harness.instances.formats.python_graphs import (
    from_edges,
    from_networkx,
    from_numpy,
)
from hybridbench.solvers.core.errors import InputError, InputWarning, RunError
from hybridbench.solvers.core.graph import Graph

if TYPE_CHECKING:
    import pandas

__all__ = [
    "Graph",
    "InputError",
    "InputWarning",
    "Result",
    "RunError",
    "from_edges",
    "from_networkx",
    "from_numpy",
    "load_graph",
    "load_results",
    "run",
    "solve",
]


def load_graph(
    source: str | PathLike[str],
    *,
    format: str | None = None,
    columns: str | Sequence[str | int] | None = None,
) -> Graph:
    """Reads a graph file, or builds one of the paper's graphs by name.

    `columns` gives an edge list's two ends, each by its heading or its number from 1.
    """
    with _advice_as('{}="{}"'):
        return _named.load_graph(fspath(source), format, columns)


def run(
    *configs: str | PathLike[str] | Mapping[str, object],
    profile: Literal["smoke", "quick", "full"] = "quick",
    out: str | PathLike[str] = "results",
    machine: str | None = None,
    jobs: int = 1,
    fresh: bool = False,
    quiet: bool = False,
) -> "pandas.DataFrame":
    """Does what `hybridbench run` does, and returns these configs' lines of runs.csv.

    A config may be a dict with the keys of a file, whose `graphs` may hold graphs.
    A row that fails raises nothing: its lines have the status `failed` and the cause.
    """
    from hybridbench.harness.execution.worker_process import WorkerProcess

    with _closing(WorkerProcess()) as worker:
        from hybridbench.harness.commands.running import Settings, run_configs
        from hybridbench.harness.report.tables.runs import runs_frame

        settings = Settings(profile, Path(out), machine, jobs, fresh=fresh, quiet=quiet)
        return runs_frame(run_configs(configs, settings, worker).machines)


def load_results(folder: str | PathLike[str] = "results") -> "pandas.DataFrame":
    """The lines of runs.csv for every machine in a results folder. Nothing is run or written."""
    from hybridbench.harness.report.tables.runs import runs_frame
    from hybridbench.harness.store import folders

    return runs_frame(folders.load_results(Path(folder)))
