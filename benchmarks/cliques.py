"""The figures of docs/cliques.md: `modern` beside the published times of quick-cliques."""

import csv
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Annotated

import typer
from yardsticks import Yardsticks

from hybridbench import load_graph, solve

# The C hybrid's time for p_hat500-2 on the machine that timed quick-cliques.
THEIR_YARDSTICK_SECONDS = 4.8


def main(
    graphs: Annotated[Path, typer.Argument(exists=True, help="The folder with answers.csv.")],
    yardstick: Annotated[Path, typer.Argument(exists=True, help="The folder of the yardsticks.")],
    repeats: Annotated[int, typer.Option(min=1, help="The median counts.")] = 3,
) -> None:
    """Times all of `solve`, set-up and verification included, once the kernels are loaded."""
    with tempfile.TemporaryDirectory() as folder:
        yardsticks, reference = Yardsticks(yardstick, Path(folder)), load_graph("p_hat500-2")
        here = median(yardsticks.run("hybrid", reference)[2] for _ in range(repeats))
    scale = here / THEIR_YARDSTICK_SECONDS
    print(f"The C hybrid takes {here:.2f} s here, so their times are scaled by {scale:.3f}.\n")
    print("| Graph | Maximal cliques | `modern` | quick-cliques, scaled (estimate) | Ratio |")
    print("|---|--:|--:|--:|--:|")
    for row in csv.DictReader((graphs / "answers.csv").read_text().splitlines()):
        if not row["quick_cliques_seconds"]:
            continue
        name, graph = row["file"].partition(".")[0], load_graph(graphs / row["file"])
        count = solve("mce", graph).count
        if count != int(row["maximal_cliques"]):
            raise SystemExit(f"{name}: counted {count}, not {row['maximal_cliques']}")
        times = []
        for _ in range(5 * repeats):
            start = time.process_time()
            solve("mce", graph)
            times.append(time.process_time() - start)
        ours, theirs = 1e3 * median(times), 1e3 * scale * float(row["quick_cliques_seconds"])
        print(f"| {name} | {count:,} | {ours:.1f} ms | {theirs:,.0f} ms | {ours / theirs:.3f} |")


if __name__ == "__main__":
    typer.run(main)
