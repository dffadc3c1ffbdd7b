"""Holds the quick profile's projections against full runs of the same rows, as a Markdown table."""

from pathlib import Path

import typer

import hybridbench

CONFIGS = sorted(Path(__file__).parent.glob("projection-*.yaml"))
ROW = ["problem", "graph", "k"]


def main(out: Path = Path("results/projection")) -> None:
    """Takes about 20 minutes."""
    quick = hybridbench.run(*CONFIGS, profile="quick", out=out)
    full = hybridbench.run(*CONFIGS, profile="full", out=out)
    rows = quick[quick["contender"] == "hybrid"].merge(
        full[full["contender"] == "hybrid"], on=ROW, suffixes=("", "_true")
    )
    print(
        "| Row | True time (s) | Projected (s) | Projected ÷ true "
        "| True speed-up | Projected | From the start alone |"
    )
    print("|---" + "|--:" * 6 + "|")
    for row in rows.astype({"k": float}).itertuples():
        name = row.graph + (f", k = {row.k:.0f}" if row.k >= 0 else "")
        interval = f"{row.projected_seconds_low:.1f}–{row.projected_seconds_high:.1f}"
        print(
            f"| {name} | {row.seconds_true:.1f} | {row.projected_seconds:.1f} ({interval}) "
            f"| {row.projected_seconds / row.seconds_true:.2f} | {row.speedup_true:.2f} "
            f"| {row.projected_speedup:.2f} | {row.speedup:.2f} |"
        )
    times = (rows["projected_seconds"] / rows["seconds_true"]).between(1 / 3, 3)
    speedups = (rows["projected_speedup"] / rows["speedup_true"]).between(0.8, 1.2)
    covered = rows["seconds_true"].between(
        rows["projected_seconds_low"], rows["projected_seconds_high"]
    )
    print(f"\nOf {len(rows)} rows: time within a factor of 3 on {times.sum()}, ", end="")
    print(f"inside its interval on {covered.sum()}; speed-up within 20% on {speedups.sum()}.")


if __name__ == "__main__":
    typer.run(main)
