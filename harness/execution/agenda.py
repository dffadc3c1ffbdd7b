"""The jobs that a run has yet to begin, in their order, and what became of the others."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal

from hybridbench.harness.config.plan import Plan
from hybridbench.harness.execution.ledger import Ledger
from hybridbench.harness.model.experiments import row_title
from hybridbench.harness.model.jobs import Job
from hybridbench.harness.model.tables import CONTROL

Fate = Literal["failed", "measured", "reused"]


def are_plain(contenders: Iterable[str]) -> bool:
    """Whether all are the plain builds of the paper's structures, in any reading."""
    return all(name.partition("+")[0].endswith("-plain") for name in contenders)


@dataclass(eq=False)
class Task:
    job: Job
    title: str  # names its contenders, if its row has others
    labels: dict[str, str] = field(default_factory=dict)  # of its experiment's contenders, by id
    is_control: bool = False
    is_printed: bool = False
    is_plain: bool = False
    proof: "Task | None" = None  # which has to end first
    rows: list["ListedRow"] = field(default_factory=list)  # that it serves
    fate: Fate | None = None
    seconds: float = 0
    pieces: int = 0  # if it was split

    @property
    def is_step(self) -> bool:
        """Whether a budget made it, for a race that had stopped."""
        return not (self.rows or self.is_control)

    @property
    def is_ready(self) -> bool:
        return self.proof is None or self.proof.fate is not None


@dataclass(eq=False)
class ListedRow:
    title: str
    tasks: list[Task]

    @property
    def fate(self) -> Fate | None:
        fates = [task.fate for task in self.tasks if task.fate]
        return min(fates) if len(fates) == len(self.tasks) else None


class Agenda:
    """The rows that the paper prints come first. A job that several rows share runs once."""

    def __init__(self, plans: list[Plan]) -> None:
        self._tasks: dict[object, Task] = {}
        rows: dict[object, ListedRow] = {}
        for plan in plans:
            experiment = plan.experiment
            labels = experiment.labels
            for row, jobs in zip(experiment.rows, plan.jobs, strict=True):
                title, tasks = row_title(experiment, row), []
                for job in jobs:
                    names = ", ".join(labels.get(name, name) for name in job.modules())
                    is_alone = len(experiment.races) == 1 and job is jobs[-1]
                    tasks.append(self._task(job, title if is_alone else f"{title} ({names})"))
                    tasks[-1].labels |= labels
                    tasks[-1].is_printed |= row.paper.printed if row.paper else not labels
                for task in tasks[1:] if experiment.proof_id(row) else ():
                    task.proof = tasks[0]
                if experiment.name == CONTROL:
                    (self.control,) = tasks
                    self.control.is_control = True
                else:
                    rows.setdefault(tuple(tasks), ListedRow(title, tasks))
        self.rows: list[ListedRow] = []
        self.waiting: dict[Task, None] = {}
        for listed in sorted(rows.values(), key=lambda listed: not listed.tasks[-1].is_printed):
            self._add(listed)

    def add_unfinished_races(self, ledger: Ledger) -> None:
        """Those of an earlier edition, which the ledger has checkpoints of."""
        for row in list(self.rows):
            for job in ledger.unfinished_races([task.job for task in row.tasks]):
                if self._key(job) not in self._tasks:
                    task = self._task(job, f"{row.title} (earlier edition)")
                    self._add(ListedRow(task.title, [task]))
                    self.put_first(task)

    def neighbours_of(self, task: Task) -> Iterator[Task]:
        """The tasks on the same row."""
        return (other for other in self._tasks.values() if other.job.row == task.job.row)

    def put_first(self, task: Task) -> None:
        self.waiting = {task: None} | self.waiting

    def end(self, task: Task, fate: Fate) -> list[ListedRow]:
        """Returns the rows that this completes."""
        self.waiting.pop(task, None)
        task.fate = fate
        return [row for row in task.rows if row.fate]

    def _task(self, job: Job, title: str) -> Task:
        task = Task(job, title, is_plain=are_plain(job.modules()))
        return self._tasks.setdefault(self._key(job), task)

    def _key(self, job: Job) -> object:
        modules = [(name, *found) for name, found in sorted(job.modules().items())]
        return job.row, *modules, job.limits

    def _add(self, row: ListedRow) -> None:
        self.rows.append(row)
        for task in row.tasks:
            task.rows.append(row)
            self.waiting[task] = None
