"""A simulation of the full profile's wall time on 16, 64 and 256 cores.

It takes each row's time from a results folder of the quick profile, mostly as projected there. It
measures what it costs to start a piece of each long row, and into which shares real trees are cut.
Then it plays the scheduler's rules with those sizes, on like cores that never fail.
"""

import heapq
import random
import time
from dataclasses import dataclass, field, replace
from itertools import count
from math import inf
from pathlib import Path
from statistics import fmean
from typing import Annotated

import typer

from hybridbench.harness.analysis.wording import duration
from hybridbench.harness.commands.options import CHECKPOINT_SECONDS
from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.measurement.monitor import Monitor
from hybridbench.harness.measurement.pieces import rest_of, work_on
from hybridbench.harness.model.experiments import row_title
from hybridbench.harness.model.jobs import Contender, Job, RaceJob
from hybridbench.harness.model.pieces import Assignment, Piece
from hybridbench.harness.model.race_state import Bounds
from hybridbench.harness.model.records import Record
from hybridbench.harness.store.folders import Store, load_results
from hybridbench.harness.store.row_results import best_of
from hybridbench.solvers.problems import PAPER, paper_search
from hybridbench.solvers.representations import FOR_PROBES

CORES = (16, 64, 256)
LONG_SECONDS = 60  # a shorter row is played as one piece
DISPATCH_SECONDS = 0.1  # assumed, for Dask to hand out a task
MOST_PIECES_PER_CORE = 1_000  # past this, several pieces in a row are played as one
CUT_TREES, CUTS_PER_TREE, MOST_CUT_NODES = 6, 6, 3_000_000


@dataclass
class PlayedRace:
    seconds: float  # of all contenders together
    splits: bool = False
    is_settled: bool = True  # it held its final incumbent when the quick profile stopped it
    scout_share: float = 1  # of `seconds`
    overhead: float = 0  # of each piece
    pieces: list[float] = field(default_factory=list)
    frontier: float = 0
    running: int = 0


def played(job: Job, record: Record, bounds: Bounds) -> PlayedRace:
    seconds = job.expected_seconds(record)
    if not (LONG_SECONDS < seconds < inf and isinstance(job, RaceJob) and job.can_split):
        return PlayedRace(seconds)
    sizes = [outcome.size or 2**62 for outcome in record.outcomes.values()]
    best = max(sizes) if job.k is None else job.k + 1
    is_settled = job.described.is_final(job.k, best, bounds.lower)
    times = list(map(record.whole_seconds, record.outcomes))
    scout = max(
        (t for name, t in zip(record.outcomes, times, strict=True) if name.endswith(FOR_PROBES)),
        default=min(times),
    )
    return PlayedRace(
        seconds, True, is_settled, scout / seconds, start_seconds(job) + DISPATCH_SECONDS
    )


def start_seconds(job: RaceJob) -> float:
    """Building all the contenders of a tree, and seeking to a place in it."""
    algorithm = next(c.algorithm for c in job.contenders if c.representation)
    search = paper_search(job.problem, job.graph, job.k, algorithm, FOR_PROBES)
    search.advance(20_000)
    assignment = Assignment(rest_of(job, algorithm, search, 0), 0)
    work_on(job, assignment, Monitor(), lambda: False, {})  # loads the kernels
    start = time.thread_time()
    work_on(job, assignment, Monitor(), lambda: False, {})
    return time.thread_time() - start


def measure_cuts(job: RaceJob, k: int) -> list[list[float]]:
    """Cuts a "no" tree, then its largest piece and so on, and counts the nodes of each piece."""
    job = replace(job, k=k, contenders=(Contender(FOR_PROBES, PAPER, FOR_PROBES),))

    def nodes_of(piece: Piece) -> int:
        return work_on(job, Assignment(piece, k + 1), Monitor(), lambda: True, {}).nodes

    piece = rest_of(job, PAPER, paper_search(job.problem, job.graph, k, PAPER, FOR_PROBES), k + 1)
    cuts = []
    for _ in range(CUTS_PER_TREE):
        turns = iter([True] * 9 + [False])  # about 1,000 nodes
        if not (rest := work_on(job, Assignment(piece, k + 1), Monitor(), turns.__next__, {}).rest):
            break
        sizes = {part: nodes_of(part) for part in rest[0].cut()}
        cuts.append([size / sum(sizes.values()) for size in sizes.values()])
        piece = max(sizes, key=lambda part: sizes[part])
    return cuts


def simulate(rows: list[PlayedRace], cuts: list[list[float]], cores: int, late: bool) -> float:
    """With `late`, a row that is not settled yet meets its optimum only at its very end."""
    generator, order = random.Random(0), count()
    rows = [
        replace(row, pieces=[], frontier=row.seconds)
        if late and not row.is_settled
        else replace(row, pieces=[row.seconds])
        for row in rows
    ]
    total = sum(row.seconds for row in rows)
    longest = max(CHECKPOINT_SECONDS, total / cores / MOST_PIECES_PER_CORE)
    waiting, begun, now = rows[::-1], list[PlayedRace](), 0.0
    events: list[tuple[float, int, PlayedRace, list[float], float]] = []
    while waiting or begun:
        while idle := cores - len(events):
            row = min(
                (r for r in begun if r.pieces or r.frontier), key=lambda r: r.running, default=None
            )
            if waiting and (row is None or row.running):
                begun.append(row := waiting.pop())
            if row is None:
                break
            workers = 1 if waiting else cores - len(begun) + 1
            frontier = 0.0
            if row.frontier and workers > 1 and len(row.pieces) < workers:
                ahead = min(row.frontier, longest * min(max(2, workers // 4), 1 / row.scout_share))
                counted = round(ahead / longest) or 1
                took, left = ahead * row.scout_share, [ahead / counted] * counted
                frontier, row.frontier = row.frontier - ahead, 0
            elif row.pieces:
                if (
                    row.splits
                    and not waiting
                    and len(row.pieces) < idle
                    and max(row.pieces) > longest
                ):
                    row.pieces = [p * share for p in row.pieces for share in generator.choice(cuts)]
                size = row.pieces.pop(0)
                took = min(size, longest) if row.splits else size
                left = [size - took] * (size > took)
            else:
                took, left = min(row.frontier, longest), []
                frontier, row.frontier = row.frontier - took, 0
            took += row.overhead * max(1, took / CHECKPOINT_SECONDS)
            row.running += 1
            heapq.heappush(events, (now + took, next(order), row, left, frontier))
        now, _, row, left, frontier = heapq.heappop(events)
        row.running, row.pieces, row.frontier = (
            row.running - 1,
            row.pieces + left,
            row.frontier + frontier,
        )
        begun = [r for r in begun if r.running or r.pieces or r.frontier]
    return now


def main(results: Path, configs: Annotated[list[str] | None, typer.Argument()] = None) -> None:
    """RESULTS holds a run of the quick profile. CONFIGS are by default those of `run`."""
    contents = Store(load_results(results)[0].folder).contents()
    rows, left_out, trees = [], [], []
    for plan in load_plans(configs or [], "full"):
        listed_jobs = zip(plan.experiment.rows, plan.jobs, strict=True)
        for listed, job in ((row, job) for row, jobs in listed_jobs for job in jobs):
            records = [found for found in contents.by_row[job.row] if not found.error]
            bounds = Bounds().with_outcomes(o for r in records for o in r.outcomes.values())
            record = best_of(records, job.modules())
            if not record or (row := played(job, record, bounds)).seconds == inf:
                left_out.append(row_title(plan.experiment, listed))
                continue
            rows.append(row)
            found = next((o for n, o in record.outcomes.items() if n.startswith(PAPER)), None)
            if isinstance(job, RaceJob) and found and found.status == "optimal" and found.size:
                trees.append((found.nodes or 0, job, found.size - 1))
    trees = sorted((tree for tree in trees if tree[0] <= MOST_CUT_NODES), key=lambda t: -t[0])
    cuts = [cut for _, job, k in trees[:CUT_TREES] for cut in measure_cuts(job, k)]
    if not cuts:
        raise SystemExit(f"{results} has no finished row whose tree is large enough to cut")

    long = [row for row in rows if row.splits]
    print("A simulation, not a measurement.")
    print(f"{len(rows)} races take {duration(sum(row.seconds for row in rows), 2)} on one core.")
    print(f"{len(long)} are split; {sum(not r.is_settled for r in long)} of them lack the optimum.")
    print(f"A piece takes up to {max((r.overhead for r in long), default=0):.2f} s to start.")
    print(f"In {len(cuts)} cuts, the largest share was {fmean(map(max, cuts)):.0%} on average.")
    print("\n| Cores | If they meet it at once | If they meet it last |\n|--:|--:|--:|")
    for cores in CORES:
        times = (duration(simulate(rows, cuts, cores, late), 2) for late in (False, True))
        print(f"| {cores} | {' | '.join(times)} |")
    if left_out:
        print(
            f"\nLeft out, since nothing foretells their time: {'; '.join(dict.fromkeys(left_out))}."
        )


if __name__ == "__main__":
    typer.run(main)
