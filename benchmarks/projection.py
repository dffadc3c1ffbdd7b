"""Holds the quick profile's projections against full runs of the same rows, as a Markdown table."""

from pathlib import Path

import typer

import hybridbench

CONFIGS = sorted(Path(__file__).parent.glob("projection-*.yaml"))
ROW = ["problem", "graph", "k"]


def main(out: Path = Path("results/projection")) -> None:
    """Takes about 15 minutes."""
    quick = hybridbench.run(*CONFIGS, profile="quick", out=out)
    full = hybridbench.run(*CONFIGS, profile="full", out=out)
    rows = quick[quick["contender"] == "hybrid"].merge(
        full[full["contender"] == "hybrid"], on=ROW, suffixes=("", "_true")
    )
    print(
        "| Row | Projected ÷ true nodes | True time (s) | Projected (s) | Projected ÷ true time "
        "| True speed-up | Projected | From the start alone |"
    )
    print("|---" + "|--:" * 7 + "|")
    for row in rows.astype({"k": float}).itertuples():
        name = row.graph + (f", k = {row.k:.0f}" if row.k >= 0 else "")
        print(
            f"| {name} | {row.projected_nodes / row.nodes_true:.2f} | {row.seconds_true:.1f} "
            f"| {row.projected_seconds:.1f} | {row.projected_seconds / row.seconds_true:.2f} "
            f"| {row.speedup_true:.2f} | {row.projected_speedup:.2f} | {row.speedup:.2f} |"
        )
    times = (rows["projected_seconds"] / rows["seconds_true"]).between(1 / 3, 3)
    speedups = (rows["projected_speedup"] / rows["speedup_true"]).between(0.8, 1.2)
    print(f"\nOf {len(rows)} rows, the time is within a factor of 3 on {times.sum()}.")
    print(f"The speed-up is within 20% on {speedups.sum()}.")
    for quantity in ("nodes", "seconds", "speedup"):
        low, high = (rows[f"projected_{quantity}_{end}"] for end in ("low", "high"))
        covered = rows[f"{quantity}_true"].between(low, high).sum()
        print(f"The interval of projected_{quantity} holds the true value on {covered}.")


if __name__ == "__main__":
    typer.run(main)
