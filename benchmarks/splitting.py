"""Times two rows of about a minute with one job and with two. It needs two quiet cores.

The wall time is that of the whole command, with its start, control row, proof and report.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import typer

from hybridbench.harness.model.records import Record
from hybridbench.harness.store.folders import load_results

BASELINE, CONTENDER = "paper/al", "paper/hybrid"
ROWS = {'"no"': "{graph: p_hat700-2, k: 650}", "optimising": "p_hat700-2"}
SHORT_ROWS = {'"no"': "{graph: p_hat500-2, k: 463}", "optimising": "p_hat500-2"}
WARM_UP = "p_hat300-2"
LEAST_GAIN, MOST_CHANGE = 1.7, 0.05


def run(row: str, jobs: int, profile: str = "full") -> tuple[float, Record]:
    with tempfile.TemporaryDirectory() as folder:
        config, out = Path(folder, "row.yaml"), Path(folder, "results")
        config.write_text(f"problem: vc\ncontenders: [al, hybrid]\nprove: yes\ngraphs: [{row}]")
        command = ["run", str(config), "--profile", profile, "--out", str(out), "--jobs", str(jobs)]
        start = time.monotonic()
        subprocess.run(
            [sys.executable, "-m", "hybridbench", *command], check=True, capture_output=True
        )
        seconds = time.monotonic() - start
        (results,) = load_results(out)
    return seconds, next(found for found in results.records.values() if BASELINE in found.outcomes)


def speedup(record: Record) -> float:
    return record.outcomes[BASELINE].seconds / record.outcomes[CONTENDER].seconds


def main(short: bool = False) -> None:
    """--short tries the script on rows that are too short to meet the targets."""
    run(WARM_UP, 2, "smoke")  # compiles the kernels, those of the scout and the probes too
    for name, row in (SHORT_ROWS if short else ROWS).items():
        print(f"The {name} row, {row}:")
        (alone, whole), (together, split) = runs = [run(row, jobs) for jobs in (1, 2)]
        for jobs, (seconds, record) in enumerate(runs, 1):
            print(
                f"  --jobs {jobs}: {seconds:.1f} s, the row alone {record.wall_seconds:.1f} s; "
                f"pieces {record.trees[0].pieces}, nodes {record.outcomes[BASELINE].nodes:,}, "
                f"speed-up {speedup(record):.3f}"
            )
        same = whole.outcomes[BASELINE].nodes == split.outcomes[BASELINE].nodes
        print(
            f"  Two jobs are {alone / together:.2f} times as fast (target {LEAST_GAIN}), and "
            f"{whole.wall_seconds / split.wall_seconds:.2f} times on the row alone. The nodes "
            f"{'are equal' if same else 'DIFFER'}. The speed-up changes by "
            f"{speedup(split) / speedup(whole) - 1:+.1%} (target: within {MOST_CHANGE:.0%})."
        )


if __name__ == "__main__":
    typer.run(main)
