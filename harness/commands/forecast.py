"""`run --dry-run`: the rows of a run, which of them are stored, and how long the rest may take."""

from collections.abc import Iterator
from math import inf
from pathlib import Path

from hybridbench.harness.analysis.speedups import projected_seconds, tree_of
from hybridbench.harness.analysis.wording import duration
from hybridbench.harness.common.text import printable
from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.execution.ledger import Ledger, RunSettings
from hybridbench.harness.measurement.projection import PROBING_SHARE, SAMPLING_SHARE
from hybridbench.harness.measurement.row import BOUNDING_SHARE
from hybridbench.harness.model.experiments import row_title
from hybridbench.harness.model.jobs import Job, RowJob
from hybridbench.harness.model.machine import describe_machine
from hybridbench.harness.model.records import Record


def forecast(
    configs: list[str], profile: str, name: str | None, out: Path, fresh: bool, jobs: int = 1
) -> Iterator[str]:
    """Records of the same rows under other limits or versions foretell the time."""
    machine, plans = describe_machine(name), load_plans(configs, profile)
    ledger = Ledger(machine, plans, RunSettings(out, profile, fresh))
    plans = [*ledger.unfinished_editions(), *plans]
    stored = unknown = 0
    estimated = bounded = longest_whole = 0.0
    for plan in plans:
        for row, job in zip(plan.experiment.rows, plan.jobs, strict=True):
            if ledger.is_stored(job):
                stored += 1
                state, cost = "stored", ""
            else:
                records = ledger.records_of(job)
                state = "to retry" if records and records[-1].error else "to run"
                if ledger.attempt(job, machine).starting_point:
                    state = "to resume"
                estimates = [estimate_from(job, found) for found in records if not found.error]
                estimate = next((seconds for seconds in reversed(estimates) if seconds < inf), inf)
                if estimate < inf:
                    estimated += estimate
                    cost = f"about {duration(estimate, 2)} (estimate)"
                elif _bound(job) < inf:
                    bounded += _bound(job)
                    cost = f"up to {duration(_bound(job), 2)} (its limit)"
                else:
                    unknown += 1
                    cost = "unknown"
                seconds = estimate if estimate < inf else _bound(job)
                if seconds < inf and not (isinstance(job, RowJob) and job.limits.races_to_the_end):
                    longest_whole = max(longest_whole, seconds)
            yield printable(f"{state:<10}{row_title(plan.experiment, row):<48} {cost}".rstrip())
    rows = sum(len(plan.jobs) for plan in plans)
    yield f"\n{rows} rows on {machine.name}: {stored} stored, {rows - stored} to run."
    if estimated:
        yield f"Expected time on one core, estimated from stored records: {duration(estimated, 2)}."
    if bounded:
        most = duration(bounded, 2)
        yield f"Expected time of rows with no records: up to {most}, plus compiling and proofs."
    if jobs > 1 and estimated + bounded:
        wall = duration(max((estimated + bounded) / jobs, longest_whole), 2)
        yield f"Wall time of these with {jobs} jobs, if long rows split evenly: {wall} (estimate)."
    if unknown:
        yield f"No estimate for {unknown} of the rows; a quick run gives one for most."


def estimate_from(job: Job, record: Record) -> float:
    """The time of the job, from a record of the same question under other limits."""
    if not isinstance(job, RowJob):
        return record.wall_seconds * job.batches / (record.batches or job.batches)
    totals = {}
    for name, outcome in record.outcomes.items():
        projected = projected_seconds(record, name)
        whole = outcome.seconds if outcome.finished else projected.value if projected else inf
        if job.limits.nodes and outcome.nodes:
            whole = min(whole, outcome.seconds / outcome.nodes * job.limits.nodes)
        totals[name] = whole
    seconds = record.proof.outcome.seconds if record.proof else 0
    limit = job.limits.seconds or inf
    for name, whole in totals.items():
        tree = tree_of(record, name)
        slowest = max(totals[other] for other in (tree.stretches.seconds if tree else [name]))
        seconds += whole if slowest <= limit else limit * (whole / slowest if whole < inf else 1)
    return seconds


def _bound(job: Job) -> float:
    if not (isinstance(job, RowJob) and job.limits.seconds):
        return inf
    projecting = (
        BOUNDING_SHARE + PROBING_SHARE + SAMPLING_SHARE * len(job.contenders) if job.project else 0
    )
    racing = max(job.limits.seconds, job.limits.finish_seconds or 0) * len(job.contenders)
    return racing + job.limits.seconds * projecting
