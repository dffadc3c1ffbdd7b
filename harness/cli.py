"""The command line. Each command imports what it needs, so that `solve` starts quickly."""

import json
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from hybridbench.harness.formats import FORMATS
from hybridbench.harness.quantities import parse_count, parse_seconds
from hybridbench.harness.signals import exit_on_interrupt, raise_on_interrupt
from hybridbench.harness.text import printable
from hybridbench.solvers.errors import RunError
from hybridbench.solvers.graph import Graph
from hybridbench.solvers.search import Algorithm, Problem, RepresentationName

app = typer.Typer(
    help="Recreates the tables of 'A Hybrid Graph Representation for Exact Graph Algorithms'.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _quantity(parse: Callable[[Any], Any], metavar: str, *names: str, help: str) -> Any:
    def parser(value: Any) -> Any:
        try:
            return parse(value)
        except ValueError as error:
            raise typer.BadParameter(str(error)) from None

    return typer.Option(*names, parser=parser, metavar=metavar, help=help)


Source = Annotated[
    str,
    typer.Argument(
        metavar="GRAPH", help="A file, - for standard input, or a name such as p_hat700-2."
    ),
]
Format = Annotated[
    str | None,
    typer.Option("--format", metavar="NAME", help=f"Skip detection: {', '.join(FORMATS)}."),
]
Complement = Annotated[bool, typer.Option("--complement", help="Use the graph's complement.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


@app.command()
def run(
    configs: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[CONFIG]...", help="Paths, or names of shipped configs. Default: the paper's."
        ),
    ] = None,
    profile: Annotated[
        Literal["smoke", "quick", "full"], typer.Option(help="How long each row may take.")
    ] = "quick",
    out: Annotated[Path, typer.Option(help="The results folder.")] = Path("results"),
    machine: Annotated[str | None, typer.Option(help="The name of this machine's folder.")] = None,
    jobs: Annotated[int, typer.Option(min=1, help="Rows to run side by side.")] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    fresh: Annotated[bool, typer.Option("--fresh", help="Measure stored rows again.")] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="List the rows and the expected time.")
    ] = False,
    checkpoint_every: Annotated[
        float, _quantity(parse_seconds, "TIME", help="Seconds between checkpoints.")
    ] = 20,
) -> None:
    """Measure the rows of experiments that are not stored yet, and write the report."""
    raise_on_interrupt()
    if dry_run:
        from hybridbench.harness.forecast import forecast

        print(*forecast(configs or [], profile, machine, out, fresh), sep="\n")
        return

    from hybridbench.harness.running import Settings, run_configs

    settings = Settings(profile, out, machine, jobs, scheduler, fresh, checkpoint_every)
    done = run_configs(configs or [], settings)

    from hybridbench.harness.report.terminal import table_text, verdict_text

    for results in done.machines:
        if len(done.machines) > 1:
            print(f"\n=== {results.machine.name} ===")
        for experiment in results.experiments:
            print(f"\n{table_text(results, experiment)}")
    if verdict := verdict_text(done.machines):
        print(f"\n{verdict}")
    summary = done.summary
    print(
        f"\nRows: {summary.measured} measured, {summary.reused} reused, "
        f"{len(summary.failures)} failed."
    )
    print(f"Report: {done.page}")
    if summary.failures:
        raise RunError(
            "\n  ".join(["these rows failed, and the next run retries them:", *summary.failures])
        )


@app.command()
def report(
    folder: Annotated[Path, typer.Argument(metavar="[RESULTS_DIR]")] = Path("results"),
) -> None:
    """Rebuild the page, tables and plots from stored records."""
    from hybridbench.harness.report.build import write_report
    from hybridbench.harness.report.terminal import verdict_text
    from hybridbench.harness.store import load_results

    raise_on_interrupt()
    machines = load_results(folder)
    page = write_report(folder)
    if verdict := verdict_text(machines):
        print(f"{verdict}\n")
    print(f"Report: {page}")


@app.command()
def solve(
    problem: Annotated[
        Problem, typer.Argument(help="Vertex Cover, Dominating Set or Cluster Editing.")
    ],
    graph: Source,
    k: Annotated[
        int | None,
        _quantity(parse_count, "K", "-k", help="Ask for a solution of at most this size."),
    ] = None,
    algorithm: Annotated[
        Algorithm | None,
        typer.Option(help="Default: modern, or paper once a representation is named."),
    ] = None,
    representation: Annotated[
        RepresentationName | None, typer.Option(help="For paper and fold. Default: hybrid.")
    ] = None,
    time_limit: Annotated[
        float | None, _quantity(parse_seconds, "TIME", help="Such as 30, 5min or 2h.")
    ] = None,
    node_limit: Annotated[int | None, _quantity(parse_count, "N", help="Such as 1e6.")] = None,
    file_format: Format = None,
    complement: Complement = False,
    as_json: Json = False,
) -> None:
    """Solve one graph, and verify the solution."""
    from hybridbench.harness import solving

    exit_on_interrupt()
    result = solving.solve(
        problem,
        _load(graph, file_format, complement),
        k,
        algorithm=algorithm,
        representation=representation,
        time_limit=time_limit,
        node_limit=node_limit,
    )
    _print_fields(asdict(result), as_json)


@app.command()
def info(
    graph: Source, file_format: Format = None, complement: Complement = False, as_json: Json = False
) -> None:
    """Print a graph's size and degrees."""
    import numpy as np

    loaded = _load(graph, file_format, complement)
    n = loaded.vertices
    degrees = np.bincount(loaded.pairs.ravel(), minlength=n).tolist()
    fields = {
        "vertices": n,
        "edges": loaded.edges,
        "density": 2 * loaded.edges / (n * (n - 1)) if n > 1 else 0.0,
        "min_degree": min(degrees, default=0),
        "max_degree": max(degrees, default=0),
        "isolated": degrees.count(0),
        "checksum": loaded.checksum,
    }
    _print_fields(fields, as_json)


@app.command()
def convert(
    graph: Source,
    out: Annotated[Path, typer.Argument(help="A .clq (DIMACS) or .gr (PACE) file.")],
    problem: Annotated[Problem, typer.Option(help="Chooses the header of a .gr file.")] = "vc",
    file_format: Format = None,
    complement: Complement = False,
) -> None:
    """Write a graph in another format."""
    from hybridbench.harness.formats import write_graph

    write_graph(_load(graph, file_format, complement), out, problem)


@app.command()
def fetch(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME]...", help="Default: all.")
    ] = None,
    mirror: Annotated[
        str | None, typer.Option(metavar="URL_OR_FOLDER", help="In place of the known mirrors.")
    ] = None,
) -> None:
    """Download the original p_hat and brock files."""
    from hybridbench.harness.instances.fetch import fetch as fetch_graphs

    raise_on_interrupt()
    paths = fetch_graphs(names or [], mirror, lambda line: typer.echo(printable(line), err=True))
    print(*paths, sep="\n")


@app.command()
def check(
    file: Annotated[Path, typer.Argument(help="A Python file with a representation.")],
) -> None:
    """Test a representation of your own against a plain model."""
    from hybridbench.harness.checking.command import check_file

    raise_on_interrupt()
    for line in check_file(file):
        print(line, flush=True)


def _load(source: str, file_format: str | None, complement: bool) -> Graph:
    from hybridbench.harness.instances.named import load_graph

    graph = load_graph(source, file_format)
    return graph.complement() if complement else graph


def _print_fields(fields: dict[str, Any], as_json: bool) -> None:
    if as_json:
        print(json.dumps(fields))
        return
    for name, value in fields.items():
        if isinstance(value, list):
            value = " ".join(f"({v[0]}, {v[1]})" if isinstance(v, tuple) else str(v) for v in value)
        text = (
            "none" if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)
        )
        print(printable(f"{name.replace('_', ' '):<13}{text}"))
