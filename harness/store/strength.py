"""Which record of a question to show, and whether one makes a job needless."""

from hybridbench.harness.model.estimates import FEWEST_REPEATS
from hybridbench.harness.model.jobs import Job, OperationsJob
from hybridbench.harness.model.measurements import Outcome
from hybridbench.harness.model.records import Record

# Two searches under one time limit stop at slightly different moments.
_ABOUT_AS_LONG = 0.8


def about_as_long(seconds: float, other: float) -> bool:
    return seconds >= _ABOUT_AS_LONG * other


def best_of(records: list[Record]) -> Record:
    """Each record takes the place of those before it, unless it says less."""
    best = records[0]
    for record in records[1:]:
        if _says_as_much(record, best):
            best = record
    return best


def _says_as_much(new: Record, old: Record) -> bool:
    if _standing(new) != _standing(old):
        return _standing(new) > _standing(old)
    pairs = [
        (new.outcomes[name], old.outcomes[name]) for name in new.outcomes.keys() & old.outcomes
    ]
    if new.proof and old.proof:
        pairs.append((new.proof.outcome, old.proof.outcome))
    return all(_went_as_far(*pair) for pair in pairs)


def _standing(record: Record) -> tuple[bool, int, bool, int]:
    finished = sum(outcome.finished for outcome in record.outcomes.values())
    proved = record.proof is not None and record.proof.outcome.finished
    return record.error is None, finished, proved, record.batches


def _went_as_far(new: Outcome, old: Outcome) -> bool:
    if about_as_long(sum(new.totals), sum(old.totals)):
        return True
    if new.finished:
        return len(new.totals) >= min(len(old.totals), FEWEST_REPEATS)
    return new.nodes is not None and new.nodes >= (old.nodes or 0)


def went_far_enough(record: Record, job: Job) -> bool:
    """Whether the job's limits would add nothing to this record of its question."""
    if record.error is not None or record.limits is None:
        return False
    if isinstance(job, OperationsJob):
        return record.batches >= job.batches
    # Smoke may leave no time for the repeats that give a finished row its interval.
    repeats = max(len(outcome.totals) for outcome in record.outcomes.values())
    hurried = record.profile == "smoke" and repeats < FEWEST_REPEATS
    raced = (record.race_finished and not hurried) or record.limits.races_as_far_as(job.limits)
    return raced and (not record.proof_stopped or record.limits.proves_as_far_as(job.limits))
