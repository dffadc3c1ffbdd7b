"""What a run finds of its rows in a folder's files of format version 1."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from hybridbench.harness.config.plan import Plan
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.jobs import Job, RowJob, question_of, resuming_key
from hybridbench.harness.model.records import Machine
from hybridbench.harness.model.stored import FORMAT_VERSION
from hybridbench.harness.store.contents import Contents
from hybridbench.harness.store.folders import Store
from hybridbench.harness.store.format_1 import format_1_keys


class Inheritance:
    """The old keys need each graph's checksum, so only experiments of that format are searched."""

    def __init__(
        self, store: Store, contents: Contents, machine: Machine, plans: list[Plan]
    ) -> None:
        self.records: dict[str, dict[str, str]] = {}  # by question: keys, with their profiles
        self.checkpoints: dict[str, dict[Path, Machine]] = {}  # by resuming key
        self.editions: list[Plan] = []  # the plans as they were, where they had fewer contenders
        self._store, self._contents, self._machine = store, contents, machine
        machines = [*store.machines(), *(record.machine for record in contents.records.values())]
        self._old = {found.model_dump_json(): found for found in machines if found.version == 1}
        forms = {found.name: found for found in contents.experiments.values() if found.version == 1}
        for plan in plans:
            if form := forms.get(plan.experiment.name):
                editions = list(_with_contenders_of(form, plan))
                self.editions += editions
                for searched in (plan, *editions):
                    self._search(searched)

    def _search(self, plan: Plan) -> None:
        for job, limits in zip(plan.jobs, plan.limits, strict=True):
            records = self.records.setdefault(question_of(job), {})
            checkpoints = self.checkpoints.setdefault(resuming_key(job, self._machine), {})
            for old in self._old.values():
                keys = format_1_keys(job, limits, old)
                records |= {key: keys[key] for key in keys if key in self._contents.records}
                if old.hardware() == self._machine.hardware() and not self._machine.numba_settings:
                    paths = filter(Path.exists, map(self._store.checkpoint_path, keys))
                    checkpoints |= dict.fromkeys(paths, old)


def _with_contenders_of(form: Experiment, plan: Plan) -> Iterator[Plan]:
    ids, now = ({column.id for column in found.columns} for found in (form, plan.experiment))
    if ids < now and form.problem == plan.experiment.problem:
        jobs: list[Job] = [
            replace(job, contenders=tuple(c for c in job.contenders if c.id in ids))
            for job in plan.jobs
            if isinstance(job, RowJob)
        ]
        update = {"version": FORMAT_VERSION, "rows": plan.experiment.rows}
        yield replace(plan, experiment=form.model_copy(update=update), jobs=jobs)


def rows_where(plan: Plan, wanted: Callable[[Job], object]) -> Plan:
    places = [place for place, job in enumerate(plan.jobs) if wanted(job)]
    rows = [plan.experiment.rows[place] for place in places]
    return replace(
        plan,
        experiment=plan.experiment.model_copy(update={"rows": rows}),
        jobs=[plan.jobs[place] for place in places],
        limits=[plan.limits[place] for place in places],
    )
