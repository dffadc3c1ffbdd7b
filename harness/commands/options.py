"""What several commands share."""

import json
from collections.abc import Callable
from typing import Annotated, Any

import typer

from hybridbench.harness.common.text import printable
from hybridbench.harness.instances.formats import FORMATS
from hybridbench.harness.instances.named import load_graph
from hybridbench.solvers.core.graph import Graph

CHECKPOINT_SECONDS = 20.0


def quantity(parse: Callable[[Any], Any], metavar: str, *names: str, help: str) -> Any:
    def parser(value: Any) -> Any:
        try:
            return parse(value)
        except ValueError as error:
            raise typer.BadParameter(str(error)) from None

    return typer.Option(*names, parser=parser, metavar=metavar, help=help)


def name(text: str) -> str:
    """Names of problems, algorithms, representations and formats may be typed in any case."""
    return text.strip().lower()


Source = Annotated[
    str,
    typer.Argument(
        metavar="GRAPH", help="A file, - for standard input, or a name such as p_hat700-2."
    ),
]
Format = Annotated[
    str | None,
    typer.Option(
        "--format", metavar="NAME", parser=name, help=f"Skip detection: {', '.join(FORMATS)}."
    ),
]
Columns = Annotated[
    str | None,
    typer.Option(
        "--columns", metavar="A,B", help="An edge list's two ends: headings, or numbers from 1."
    ),
]
Complement = Annotated[bool, typer.Option("--complement", help="Use the graph's complement.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


def load(source: str, file_format: str | None, columns: str | None, complement: bool) -> Graph:
    graph = load_graph(source, file_format, columns)
    return graph.complement() if complement else graph


def print_fields(fields: dict[str, Any], as_json: bool) -> None:
    if as_json:
        print(json.dumps(fields))
        return
    for key, value in fields.items():
        if isinstance(value, list):
            value = " ".join(f"({v[0]}, {v[1]})" if isinstance(v, tuple) else str(v) for v in value)
        text = (
            "none" if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)
        )
        print(printable(f"{key.replace('_', ' '):<13}{text}"))
