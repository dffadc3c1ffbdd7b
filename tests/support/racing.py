"""Races that are measured in the test's own process."""

from copy import deepcopy

import made_up

from hybridbench.harness.measurement import phases
from hybridbench.harness.measurement.monitor import Monitor
from hybridbench.harness.model.race_state import RaceState
from hybridbench.harness.model.records import Record, RunOnMachine
from hybridbench.harness.store.checkpoints import Checkpoint, read_checkpoint, write_checkpoint
from hybridbench.harness.store.row_results import RowResult


class Keeper(Monitor):
    """Lets a race run, and keeps a copy of each state that it would store."""

    def __init__(self, may_split=False):
        self.may_split, self.kept = may_split, []

    def keep(self, state):
        self.kept.append(deepcopy(state))


def measure(job, state=None, monitor=None):
    return phases.measure(job, state or RaceState(), monitor or Monitor())


def as_result(*races):
    """A row that has these races."""
    stamps = {"row": "0" * 20, "machine": made_up.machine(), "run": "test", "setups": {}}
    records = [Record(key=f"{i:020x}", **stamps, **dict(race)) for i, race in enumerate(races)]
    return RowResult({name: record for record in records for name in record.outcomes})


def through_a_checkpoint(state, path):
    write_checkpoint(
        path, Checkpoint(state, [RunOnMachine(run="a", machine=made_up.machine())], {})
    )
    return read_checkpoint(path, []).state
