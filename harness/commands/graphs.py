"""The commands on one graph: `solve`, `info`, `convert` and `fetch`."""

import json
from collections.abc import Callable, Hashable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Annotated, TextIO

import typer

from hybridbench.harness.commands.options import (
    Columns,
    Complement,
    Format,
    Json,
    Source,
    load,
    name,
    print_fields,
    quantity,
)
from hybridbench.harness.common.files import writing_to
from hybridbench.harness.common.quantities import parse_count, parse_seconds
from hybridbench.harness.common.signals import exit_on_interrupt, raise_on_interrupt
from hybridbench.harness.common.text import printable
from hybridbench.harness.instances.formats import write_graph
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import degree_counts
from hybridbench.solvers.problems import algorithm_names, problem_named, problem_names
from hybridbench.solvers.representations import DEFAULT, representation_names

_PROBLEMS = ", ".join(f"{name} ({problem_named(name).title})" for name in problem_names())
_ALGORITHMS = f"{', '.join(algorithm_names())}. Default: modern, or paper with a representation."
_REPRESENTATIONS = f"{', '.join(representation_names())}, or a file. Default: {DEFAULT}."


def _name_or_file(text: str) -> str:
    return text if Path(text).suffix else name(text)


def solve(
    problem: Annotated[str, typer.Argument(metavar="PROBLEM", parser=name, help=_PROBLEMS)],
    graph: Source,
    k: Annotated[
        int | None,
        quantity(parse_count, "K", "-k", help="Ask for a solution of at most this size."),
    ] = None,
    algorithm: Annotated[
        str | None, typer.Option(metavar="NAME", parser=name, help=_ALGORITHMS)
    ] = None,
    representation: Annotated[
        str | None,
        typer.Option(metavar="NAME_OR_FILE", parser=_name_or_file, help=_REPRESENTATIONS),
    ] = None,
    time_limit: Annotated[
        float | None, quantity(parse_seconds, "TIME", help="Such as 30, 5min or 2h.")
    ] = None,
    node_limit: Annotated[int | None, quantity(parse_count, "N", help="Such as 1e6.")] = None,
    list_file: Annotated[
        Path | None,
        typer.Option(
            "--list", metavar="FILE", help="Write all that is counted: a JSON array on each line."
        ),
    ] = None,
    file_format: Format = None,
    columns: Columns = None,
    complement: Complement = False,
    as_json: Json = False,
) -> None:
    """Solve one graph, and verify the solution."""
    from hybridbench.harness.commands import solving

    exit_on_interrupt()
    loaded = load(graph, file_format, columns, complement)
    with _listing_to(list_file, graph) if list_file else nullcontext() as write:
        result = solving.solve(
            problem,
            loaded,
            k,
            algorithm=algorithm,
            representation=representation,
            time_limit=time_limit,
            node_limit=node_limit,
            on_solution=write,
        )
    fields = asdict(result)
    if result.count is None:
        del fields["count"]
    print_fields(fields, as_json)


@contextmanager
def _listing_to(path: Path, source: str) -> Iterator[Callable[[list[Hashable]], object]]:
    """Gives a function that writes a line. A command that is refused leaves the file as it was."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    with writing_to(path), ExitStack() as stack:
        if path.exists() and Path(source).exists() and path.samefile(source):
            raise InputError(f"{path}: the list would overwrite the graph; name another file")

        @cache
        def file() -> TextIO:
            return stack.enter_context(path.open("w", encoding="utf-8"))

        yield lambda labels: file().write(f"{encode(labels)}\n")
        file()


def info(
    graph: Source,
    file_format: Format = None,
    columns: Columns = None,
    complement: Complement = False,
    as_json: Json = False,
) -> None:
    """Print a graph's size and degrees, and how it was read."""
    loaded = load(graph, file_format, columns, complement)
    n = loaded.vertices
    degrees = degree_counts(loaded).tolist()
    fields = {
        "vertices": n,
        "edges": loaded.edges,
        "density": 2 * loaded.edges / (n * (n - 1)) if n > 1 else 0.0,
        "min_degree": min(degrees, default=0),
        "max_degree": max(degrees, default=0),
        "isolated": degrees.count(0),
        "checksum": loaded.checksum,
        "read_as": loaded.read_as,
    }
    print_fields(fields, as_json)


def convert(
    graph: Source,
    out: Annotated[Path, typer.Argument(help="A .clq (DIMACS) or .gr (PACE) file.")],
    problem: Annotated[
        str, typer.Option(metavar="NAME", parser=name, help="Chooses the header of a .gr file.")
    ] = "vc",
    file_format: Format = None,
    columns: Columns = None,
    complement: Complement = False,
) -> None:
    """Write a graph in another format."""
    problem_named(problem)
    write_graph(load(graph, file_format, columns, complement), out, problem)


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
