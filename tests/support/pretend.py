"""Runs with the real scheduler and store, on a worker that makes its times up."""

import signal
from functools import cache
from math import inf
from unittest.mock import patch

import made_up

from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.execution import scheduling
from hybridbench.harness.execution.budget import Budget
from hybridbench.harness.execution.ledger import RunSettings
from hybridbench.harness.execution.scheduling import Scheduler
from hybridbench.harness.instances import generators
from hybridbench.harness.model.jobs import OperationsJob
from hybridbench.harness.model.measurements import Measured
from hybridbench.harness.report.tables.runs import run_lines
from hybridbench.harness.store.folders import load_results

_p_hat = cache(generators.p_hat)  # the graph of every control
DESK = made_up.machine()
UPGRADED = DESK.model_copy(update={"versions": {"python": "3.11.7", "numba": "0.69.0"}})


class Worker:
    """A race takes a tenth of a second for each edge. It is its own pool."""

    def __init__(self, machine=DESK, control=1, error=None, interrupted=False, nodes=1600):
        """`interrupted` is the number of races after which Ctrl-C comes, or True for at once.
        `error` is a message, or a function that gives one for the ids of a race."""
        self.machine, self.measured, self.raced, self._messages = machine, [], [], []
        self._control, self._error, self._interrupted = control, error, interrupted
        self._nodes, self.seconds, self.jobs = nodes, 0, []

    def slots(self):
        return [self]

    def prepare(self, jobs, quiet):
        if self._interrupted is True:
            signal.raise_signal(signal.SIGINT)
        yield

    def start(self, request):
        self.jobs.append(request.job)
        self._messages = [self._of(request.job)]
        if self._interrupted and len(self.measured) == self._interrupted:
            signal.raise_signal(signal.SIGINT)

    def poll(self):
        messages, self._messages = self._messages, []
        return messages

    def interrupt(self):
        return True

    def _of(self, job):
        if isinstance(job, OperationsJob):
            self.measured.append(job.batches)
            growth = {"edge deletion": dict.fromkeys(job.timed, "1")}
            _, (record,) = made_up.operations(lambda *_: 10, growth, ours=job.timed_of_ours)
            return Measured(operations=record.operations)
        names = [contender.id for contender in job.contenders]
        if made_up.TWIN in names:
            outcomes, tree = made_up.race({made_up.HYBRID: self._control, made_up.TWIN: 1})
            return Measured(outcomes=outcomes, trees=[tree])
        self.measured.append(job.graph.edges)
        self.raced.append([name.removeprefix("paper/") for name in names])
        if error := self._error(names) if callable(self._error) else self._error:
            return Measured(error=error)
        whole = job.graph.edges / 10
        seconds = min(
            whole, job.limits.most_seconds if job.finishing else job.limits.seconds or inf
        )
        status = "optimal" if seconds == whole else "limit"
        times = dict.fromkeys(names, seconds)
        self.seconds += seconds * len(names)
        is_projected = status == "limit" and job.project and job.k is None
        projected = dict.fromkeys(names, whole) if is_projected else None
        outcomes, tree = made_up.race(
            times, projected, nodes=round(self._nodes * seconds), status=status
        )
        return Measured(outcomes=outcomes, trees=[tree])


class _NothingGoesOn(Budget):
    """So that each race has one record, whatever the limit `finish`."""

    def consider(self, tasks, ledger):
        pass


def run_on(worker, out, *configs, profile="quick", fresh=False, budget=None):
    with (
        patch.object(scheduling, "POLL_SECONDS", 0),  # the worker answers at once
        patch.object(generators, "p_hat", _p_hat),
    ):
        plans, settings = load_plans(configs, profile), RunSettings(out, profile, fresh)
        worker.summary = Scheduler(plans, settings, True, budget or _NothingGoesOn()).run(worker)
    return worker


def run(out, *configs, profile="quick", fresh=False, **worker):
    """Returns the numbers of edges of the races that were measured, in order."""
    return run_on(Worker(**worker), out, *configs, profile=profile, fresh=fresh).measured


def shown(out, *columns):
    """These columns of runs.csv for each race's first contender."""
    (results,) = load_results(out)
    rows = {}
    for line in run_lines(results):
        if line["experiment"] != "control":
            rows.setdefault((line["experiment"], line["record"]), line)
    return [tuple(line[column] for column in columns) for line in rows.values()]


def config(*edges, more=""):
    graphs = ", ".join(f"{{generate: gnm, vertices: 30, edges: {count}}}" for count in edges)
    return f"problem: vc\ngraphs: [{graphs}]\n{more}"
