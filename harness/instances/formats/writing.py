"""Writes DIMACS text and PACE files, whose vertices are 1 .. n."""

import json
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from hybridbench.harness.common.files import replacing
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import Graph
from hybridbench.solvers.problems import problem_named

EDGES_IN_A_BLOCK = 1 << 16


def pace_text(graph: Graph, problem: str) -> str:
    """The graph as PACE input for a problem, without comments. Vertex v is v + 1."""
    return "".join(_blocks(graph, problem_named(problem).pace_word, edge_mark=""))


def write_graph(graph: Graph, path: Path, problem: str = "vc") -> None:
    """Writes a whole .clq or .gr file, or nothing. `problem` chooses the header of a .gr file.

    Labels other than 1 .. n are kept in comments `c label NUMBER LABEL`, with the label in JSON.
    """
    suffix = path.suffix.lower()
    if suffix not in (".clq", ".gr"):
        raise InputError(f"{path}: the name must end in .clq (DIMACS) or .gr (PACE)")
    word, edge_mark = ("edge", "e ") if suffix == ".clq" else (problem_named(problem).pace_word, "")
    try:
        with replacing(path) as file:
            for text in chain(_label_comments(graph), _blocks(graph, word, edge_mark)):
                file.write(text.encode("ascii"))
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error


def _label_comments(graph: Graph) -> Iterator[str]:
    if any(label != number for number, label in enumerate(graph.labels, 1)):
        for number, label in enumerate(graph.labels, 1):
            yield f"c label {number} {json.dumps(label, default=str)}\n"


def _blocks(graph: Graph, word: str, edge_mark: str) -> Iterator[str]:
    yield f"p {word} {graph.vertices} {graph.edges}\n"
    for start in range(0, graph.edges, EDGES_IN_A_BLOCK):
        pairs = graph.pairs[start : start + EDGES_IN_A_BLOCK]
        yield (f"{edge_mark}%d %d\n" * len(pairs)) % tuple((pairs + 1).ravel().tolist())
