"""`run --dry-run`: the rows of a run, which of them are stored, and how long the rest may take."""

from collections.abc import Iterator
from math import inf
from pathlib import Path

from hybridbench.harness.analysis.wording import duration
from hybridbench.harness.common.text import printable
from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.execution.agenda import Agenda, ListedRow, Task
from hybridbench.harness.execution.ledger import Ledger, RunSettings
from hybridbench.harness.model.machine import describe_machine


def forecast(
    configs: list[str], profile: str, name: str | None, out: Path, fresh: bool, jobs: int = 1
) -> Iterator[str]:
    """Records of the same races under other limits or versions foretell the time."""
    machine, plans = describe_machine(name), load_plans(configs, profile)
    ledger, agenda = Ledger(machine, plans, RunSettings(out, profile, fresh)), Agenda(plans)
    agenda.add_unfinished_races(ledger)
    rows = [ListedRow(agenda.control.title, [agenda.control]), *agenda.rows]
    to_run = [task for task in (agenda.control, *agenda.waiting) if not ledger.is_stored(task.job)]
    expected = {task: ledger.expected_seconds(task.job) for task in to_run}
    proofs = {task.proof for task in agenda.waiting}  # most stay far below their limit
    costs = {
        task: seconds if seconds < inf else 0 if task in proofs else task.job.most_seconds
        for task, seconds in expected.items()
    }
    stored = unknown = 0
    for row in rows:
        tasks = [task for task in row.tasks if task in costs]
        seconds = sum(costs[task] for task in tasks)
        stored, unknown = stored + (not tasks), unknown + (seconds == inf)
        if not tasks or seconds == inf:
            cost = "unknown" if tasks else ""
        elif all(expected[task] < inf for task in tasks):
            cost = f"about {duration(seconds, 2)} (estimate)"
        else:
            cost = f"up to {duration(seconds, 2)} (its limit)"
        yield printable(f"{_state(tasks, ledger):<10}{row.title:<48} {cost}".rstrip())

    yield f"\n{len(rows)} rows on {machine.name}: {stored} stored, {len(rows) - stored} to run."
    known = {task: seconds for task, seconds in costs.items() if seconds < inf}
    if estimated := sum(seconds for seconds in expected.values() if seconds < inf):
        yield f"Expected time on one core, estimated from stored records: {duration(estimated, 2)}."
    if bounded := sum(seconds for task, seconds in known.items() if expected[task] == inf):
        most = duration(bounded, 2)
        yield f"Races with no records: up to {most}, plus compiling, proofs and projections."
    if jobs > 1 and known:
        unsplit = [seconds for task, seconds in known.items() if not task.job.can_split]
        wall = duration(max([sum(known.values()) / jobs, *unsplit]), 2)
        yield f"Wall time of these with {jobs} jobs, if long races split evenly: {wall} (estimate)."
    if unknown:
        yield f"No estimate for {unknown} of the rows; a quick run gives one for most."


def _state(tasks: list[Task], ledger: Ledger) -> str:
    if any(ledger.starting_point(task.job) for task in tasks):
        return "to resume"
    if any(record.error for task in tasks for record in ledger.records_of(task.job)[-1:]):
        return "to retry"
    return "to run" if tasks else "stored"
