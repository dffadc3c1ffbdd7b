"""`make bench`: the time per node of every kernel, and Vertex Cover's against the C yardstick."""

import json
import os
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Annotated

import numpy as np
import typer

from hybridbench import solve
from hybridbench.harness.instances.named import named_graph
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import Graph
from hybridbench.solvers.core.paper_search import PaperSearch
from hybridbench.solvers.problems import paper_search
from hybridbench.solvers.representations import representation_names

# Problem, whether to fold, graph, k, and the most nodes to time.
CASES: list[tuple[str, bool, str, int | None, int]] = [
    ("vc", False, "p_hat500-2", None, 1_000_000),
    ("vc", False, "p_hat700-3", None, 500_000),
    ("vc", False, "brock800_1", None, 500_000),
    ("vc", False, "p_hat700-2", None, 1_000_000),
    ("vc", False, "120-cell-300", 160, 1_000_000),
    ("vc", True, "120-cell-300", 160, 1_000_000),
    ("ds", False, "ds-rgraph1", None, 500_000),
    ("ds", False, "ds-rgraph10", None, 200_000),
    ("ds", False, "ds-rgraph17", None, 100_000),
    ("ce", False, "ce-rgraph1", 15, 3_000_000),
    ("ce", False, "ce-rgraph3", 15, 1_000_000),
    ("ce", False, "ce-rgraph4", 15, 1_000_000),
]
MODERN_CASES: list[tuple[str, str]] = [
    ("vc", "p_hat500-1"),
    ("ds", "ds-rgraph12"),
    ("ce", "ce-rgraph3"),
]
YARDSTICK_FLAGS = {"al": [], "hybrid": ["-DHYBRID"]}
WHOLE_TREE = 2**60


def build_yardstick(source: Path, folder: Path) -> None:
    source = source / "vertex_cover.c" if source.is_dir() else source
    for name, flags in YARDSTICK_FLAGS.items():
        compiler = [os.environ.get("CC", "cc"), "-O3", "-march=native"]
        subprocess.run([*compiler, *flags, source, "-o", folder / name], check=True)


def write_binary_dimacs(graph: Graph, path: Path) -> None:
    matrix = np.zeros((graph.vertices, graph.vertices), dtype=bool)
    matrix[graph.pairs[:, 1], graph.pairs[:, 0]] = True
    preamble = f"c\np edge {graph.vertices} {graph.edges}\n".encode()
    rows = [np.packbits(matrix[v, : v + 1]).tobytes() for v in range(graph.vertices)]
    path.write_bytes(b"%d\n" % len(preamble) + preamble + b"".join(rows))


def time_search(search: PaperSearch, nodes: int) -> float:
    start = time.process_time()
    search.advance(nodes)
    return time.process_time() - start


def time_yardstick(program: Path, graph_file: Path, limit: int, search: PaperSearch) -> float:
    output = subprocess.run([program, graph_file, str(limit)], check=True, capture_output=True)
    result = json.loads(output.stdout)
    if (result["nodes"], result["size"]) != (search.nodes, search.best):
        raise SystemExit(f"the yardstick walked another tree: {result}, {search.nodes} nodes here")
    return float(result["seconds"])


def main(
    yardstick: Annotated[
        Path | None, typer.Option(exists=True, help="vertex_cover.c, or its folder.")
    ] = None,
    only: Annotated[str, typer.Option(help="Time the graphs whose names contain this.")] = "",
    whole: Annotated[bool, typer.Option(help="Time whole trees on the DIMACS graphs.")] = False,
    repeats: int = 3,
) -> None:
    """Prints ns per node, the median of the repeats; in brackets, against the yardstick's."""
    print(
        f"{'ns per node':<27}{'nodes':>11}"
        + "".join(f"{name:>22}" for name in representation_names())
    )
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        if yardstick:
            build_yardstick(yardstick, folder)
        for problem, fold, name, k, limit in (case for case in CASES if only in case[2]):
            title = f"{'vcf' if fold else problem} {name}" + (f" k={k}" if k else "")
            try:
                graph = named_graph(name)
            except InputError as error:
                print(f"{title:<27}skipped: {error}")
                continue
            dimacs = problem == "vc" and k is None
            limit = WHOLE_TREE if whole and dimacs else limit
            write_binary_dimacs(graph, folder / "graph")
            cells = []
            for representation in representation_names():
                program = folder / representation
                ours, theirs = [], []
                for _ in range(repeats):
                    search = paper_search(
                        problem, graph, k, "fold" if fold else "paper", representation
                    )
                    ours.append(time_search(search, limit))
                    if dimacs and program.exists():
                        theirs.append(time_yardstick(program, folder / "graph", limit, search))
                cell = f"{median(ours) / search.nodes * 1e9:.0f}"
                if theirs:
                    ratio = median(a / b for a, b in zip(ours, theirs, strict=True))
                    cell += f" ({ratio:.2f} of {median(theirs) / search.nodes * 1e9:.0f})"
                cells.append(f"{cell:>22}")
            print(f"{title:<27}{search.nodes:>11,}{''.join(cells)}", flush=True)
    time_modern(only)


def time_modern(only: str) -> None:
    print(f"\n{'modern':<27}{'nodes':>11}{'seconds':>22}")
    for problem, name in (case for case in MODERN_CASES if only in case[1]):
        result = solve(problem, named_graph(name))
        print(f"{f'{problem} {name}':<27}{result.nodes:>11,}{result.seconds:>22.3f}", flush=True)


if __name__ == "__main__":
    typer.run(main)
