"""Runs with the real scheduler and store, on a worker that makes its times up."""

import made_up

from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.execution.ledger import RunSettings
from hybridbench.harness.execution.scheduling import Scheduler
from hybridbench.harness.model.jobs import OperationsJob
from hybridbench.harness.model.records import Record
from hybridbench.harness.report.tables.runs import run_lines
from hybridbench.harness.store.folders import load_results

DESK = made_up.machine()
UPGRADED = DESK.model_copy(update={"versions": {"python": "3.11.7", "numba": "0.69.0"}})


class Worker:
    """A row takes a tenth of a second for each edge. It is its own pool."""

    def __init__(self, machine, control, error, interrupted):
        self.machine, self.measured, self._messages = machine, [], []
        self._control, self._error, self._interrupted = control, error, interrupted

    def slots(self):
        return [self]

    def prepare(self, jobs, quiet):
        if self._interrupted:
            raise KeyboardInterrupt

    def start(self, request):
        self._messages = [Record(key=request.key, machine=self.machine, **self._of(request.job))]

    def poll(self):
        messages, self._messages = self._messages, []
        return messages

    def _of(self, job):
        if isinstance(job, OperationsJob):
            self.measured.append(job.batches)
            return {"operations": made_up.operations(made_up.cost_as_claimed)[1][0].operations}
        names = [contender.id for contender in job.contenders]
        if made_up.TWIN in names:
            outcomes, tree = made_up.race({made_up.HYBRID: self._control, made_up.TWIN: 1})
            return {"outcomes": outcomes, "trees": [tree]}
        self.measured.append(job.graph.edges)
        if self._error:
            return {"error": self._error}
        whole = job.graph.edges / 10
        seconds = min(whole, job.limits.seconds or whole)
        status = "optimal" if seconds == whole else "limit"
        times = dict.fromkeys(names, seconds)
        outcomes, tree = made_up.race(times, nodes=round(1600 * seconds), status=status)
        return {"outcomes": outcomes, "trees": [tree]}


def run(out, *configs, profile="quick", fresh=False, machine=DESK, **trouble):
    """Returns the numbers of edges of the rows that were measured, in order."""
    worker = Worker(machine, **{"control": 1, "error": None, "interrupted": False} | trouble)
    Scheduler(load_plans(configs, profile), RunSettings(out, profile, fresh), True).run(worker)
    return worker.measured


def shown(out, *columns):
    """These columns of runs.csv for each row's first contender."""
    (results,) = load_results(out)
    rows = {}
    for line in run_lines(results):
        if line["experiment"] != "control":
            rows.setdefault((line["experiment"], line["record"]), line)
    return [tuple(line[column] for column in columns) for line in rows.values()]


def config(*edges, more=""):
    graphs = ", ".join(f"{{generate: gnm, vertices: 30, edges: {count}}}" for count in edges)
    return f"problem: vc\ngraphs: [{graphs}]\n{more}"
