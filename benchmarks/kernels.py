"""`make bench`: the time per node of the kernels, and Vertex Cover's against the yardsticks."""

import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Annotated

import typer
from yardsticks import PROGRAMS, Yardsticks

from hybridbench import load_graph, solve
from hybridbench.solvers.problems import create_search
from hybridbench.solvers.representations import representation_names

# Problem, algorithm, graph, k, and the most nodes to time.
CASES: list[tuple[str, str, str, int | None, int]] = [
    ("vc", "paper", "p_hat500-2", None, 1_000_000),
    ("vc", "paper", "p_hat700-3", None, 200_000),
    ("vc", "paper", "p_hat700-2", None, 1_000_000),
    ("vc", "paper", "120-cell-300", 160, 1_000_000),
    ("vc", "fold", "120-cell-300", 160, 500_000),
    ("ds", "paper", "ds-rgraph1", None, 500_000),
    ("ds", "paper", "ds-rgraph10", None, 100_000),
    ("ds", "paper", "ds-rgraph17", None, 50_000),
    ("ce", "paper", "ce-rgraph1", 15, 1_000_000),
    ("ce", "paper", "ce-rgraph3", 15, 500_000),
    ("ce", "paper", "ce-rgraph4", 15, 500_000),
]
WHOLE_TREES = ["p_hat300-2", "p_hat700-3", "p_hat500-2"]
MODERN_CASES = [("vc", "p_hat500-1"), ("ds", "ds-rgraph12"), ("ce", "ce-rgraph3")]
TURNS = 20


def time_kernels(names: list[str], only: str) -> None:
    _print_line("ns per node", "nodes", *names)
    for problem, algorithm, name, k, nodes in CASES:
        title = f"{problem} {algorithm} {name}" + (f" k={k}" if k else "")
        if only not in title:
            continue
        done, paces = race(problem, algorithm, name, k, nodes, names)
        _print_line(title, f"{done:,}", *(f"{pace:.0f}" for pace in paces))


def race(
    problem: str, algorithm: str, name: str, k: int | None, nodes: int, names: list[str]
) -> tuple[int, list[float]]:
    """The nodes visited, and the nanoseconds per node of each representation. They take turns, so
    that drift in the machine's speed hits them alike."""
    graph = load_graph(name)
    searches = [create_search(problem, graph, k, algorithm, chosen) for chosen in names]
    seconds = [0.0] * len(names)
    for _ in range(TURNS):
        for place, search in enumerate(searches):
            start = time.process_time()
            search.advance(nodes // TURNS)
            seconds[place] += time.process_time() - start
    if len({(search.nodes, search.digest) for search in searches}) > 1:
        raise SystemExit(f"{name}: the representations walked different trees")
    return searches[0].nodes, [total / searches[0].nodes * 1e9 for total in seconds]


def time_against(yardsticks: Yardsticks, names: list[str], only: str, repeats: int) -> None:
    _print_line("our time over the yardstick's", "nodes", *names)
    for name in (name for name in WHOLE_TREES if only in name):
        graph, cells = load_graph(name), []
        for chosen in names:
            pairs = []
            for _ in range(repeats):
                ours = solve("vc", graph, representation=chosen)
                nodes, size, seconds = yardsticks.run(chosen, graph)
                if (nodes, size) != (ours.nodes, ours.size):
                    raise SystemExit(f"{name}: the yardstick walked another tree than {chosen}")
                pairs.append((ours.seconds / seconds, seconds / nodes * 1e9))
            ratio, pace = map(median, zip(*pairs, strict=True))
            cells.append(f"{ratio:.2f} of {pace:.0f} ns")
        _print_line(name, f"{nodes:,}", *cells)


def time_modern(only: str) -> None:
    for problem, name in MODERN_CASES:
        if only in (title := f"{problem} modern {name}"):
            result = solve(problem, load_graph(name))
            _print_line(title, f"{result.nodes:,}", f"{result.seconds:.3f} s")


def _print_line(title: str, nodes: str, *cells: str) -> None:
    print(f"{title:<30}{nodes:>11}" + "".join(f"{cell:>17}" for cell in cells), flush=True)


def main(
    yardstick: Annotated[
        Path | None, typer.Option(exists=True, help="The folder of the yardsticks.")
    ] = None,
    only: Annotated[str, typer.Option(help="Time the lines whose titles contain this.")] = "",
    representations: Annotated[str, typer.Option(help="Separated by commas. Default: all.")] = "",
    repeats: Annotated[int, typer.Option(help="Against the yardsticks; the median counts.")] = 3,
) -> None:
    """With --yardstick, times whole trees against it. Otherwise, the start of every search."""
    names = representations.split(",") if representations else representation_names()
    if yardstick is None:
        time_kernels(names, only)
        time_modern(only)
        return
    with tempfile.TemporaryDirectory() as folder:
        held = [name for name in PROGRAMS if name in names]
        time_against(Yardsticks(yardstick, Path(folder)), held, only, repeats)


if __name__ == "__main__":
    typer.run(main)
