"""External solvers, as small mocks. Each knows that {2} is a least cover of the path 1 - 2 - 3."""

import sys

import pretend
import pytest

from hybridbench.harness.measurement.external import measure
from hybridbench.harness.measurement.monitor import Monitor
from hybridbench.harness.model.jobs import Contender, ExternalJob
from hybridbench.harness.model.limits import Limits
from hybridbench.harness.model.measurements import Measured
from hybridbench.harness.model.race_state import RaceState
from hybridbench.solvers.core.errors import RunError
from hybridbench.solvers.core.graph import simple_graph

PATH = simple_graph(3, [(0, 1), (1, 2)])
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs a subreaper, and /proc")
_CLOCK = """
import os, time
real, began = time.monotonic, []
def clock():
    if not began and os.path.exists(os.environ["READY"]):
        began.append(real())
    return {seconds} + {pace} * (real() - began[0]) if began else 0
time.monotonic = clock
"""


def outcome_of(command, problem="vc", k=None, seconds=None, memory=None, monitor=None):
    contender = Contender("mine", "external", command=tuple(map(str, command)))
    job = ExternalJob(problem, PATH, k, (contender,), limits=Limits(seconds, memory_bytes=memory))
    return measure(job, RaceState(), monitor or Monitor()).outcomes["mine"]


def python(script, *arguments):
    return ["{python}", "-S", "-c", script, *arguments]


def change_guard(folder, monkeypatch, code):
    """The guard runs this code first. Its solver does not."""
    (folder / "site").mkdir()
    text = f"import sys\nif 'guard.py' in ' '.join(sys.orig_argv[:3]):\n    exec({code!r})\n"
    (folder / "site/sitecustomize.py").write_text(text)
    monkeypatch.setenv("PYTHONPATH", str(folder / "site"))


def reach_limit_when_ready(folder, monkeypatch, seconds, pace=1):
    """The guard's clock stands still until the solver makes the file $READY, however long that
    takes. Then it jumps to `seconds`, and goes on at that pace."""
    monkeypatch.setenv("READY", str(folder / "ready"))
    change_guard(folder, monkeypatch, _CLOCK.format(seconds=seconds, pace=pace))


class Worker(pretend.Worker):
    """It really runs the external solvers, and makes up the other races."""

    def start(self, request):
        self._monitor = Monitor()
        self._monitor.jobs = request.jobs
        super().start(request)

    def _of(self, job):
        if not isinstance(job, ExternalJob):
            return super()._of(job)
        self.measured.append(job.contenders[0].id)
        try:
            return measure(job, RaceState(), self._monitor)
        except RunError as error:
            return Measured(error=str(error))
