"""A worker's process. This module loads little, so a command can start one before all else."""

import multiprocessing
import os
import sys
import tempfile
from contextlib import suppress

import psutil

from hybridbench.harness.common.processes import require_posix, start_module


class WorkerProcess:
    def __init__(self) -> None:
        require_posix("run")
        self.log = tempfile.TemporaryFile()  # noqa: SIM115
        self.process, self.connection = start_module(
            f"{__package__}.worker", stdout=self.log, stderr=self.log, env=_users_environment()
        )

    @property
    def memory_bytes(self) -> int:
        with suppress(psutil.Error):
            return psutil.Process(self.process.pid).memory_info().rss
        return 0

    def pin_to(self, core: int) -> None:
        """Pins the thread that measures, and whatever it starts."""
        with suppress(OSError):
            os.sched_setaffinity(self.process.pid, {core})

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        self.connection.close()
        self.log.close()


def _users_environment() -> dict[str, str]:
    """Our environment, without the variables that a Dask nanny has added, which would slow malloc
    and OpenMP. Variables that the user set for the nanny's own process stay."""
    dask = sys.modules.get("dask")
    if not (added := dask and dask.config.get("distributed.nanny.pre-spawn-environ", None)):
        return dict(os.environ)
    nanny = multiprocessing.parent_process() or multiprocessing.current_process()
    given = psutil.Process(nanny.pid).environ()  # as that process started
    settings = {(name, str(value)) for name, value in added.items() if name not in given}
    return {name: value for name, value in os.environ.items() if (name, value) not in settings}
