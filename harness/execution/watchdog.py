"""Notices a user's representation that loops for ever, which its own process cannot."""

from contextlib import suppress

import psutil

from hybridbench.harness.model.jobs import Job

SPARE_SECONDS = 10  # beyond the race's time limit
LONGEST_SILENCE_SECONDS = 600  # of an excused worker, and of a race with no time limit


class Watchdog:
    """A worker reports between stretches of some 20 ms. Its silence is counted in processor time,
    so a busy or suspended machine fails no race."""

    def __init__(self, job: Job, pid: int) -> None:
        self._pid, self._files = pid, sorted(set(job.user_files))
        self._patience = min(job.limits.most_seconds + SPARE_SECONDS, LONGEST_SILENCE_SECONDS)
        self.hear(excused=True)

    def hear(self, excused: bool) -> None:
        self._allowed = LONGEST_SILENCE_SECONDS if excused else self._patience
        self._heard = self._seconds()

    def complaint(self) -> str | None:
        if self._seconds() - self._heard <= self._allowed:
            return None
        return (
            f"one step of the search did not end within {self._allowed:g} s. Look for an endless "
            f"loop in {' or '.join(self._files)}; `hybridbench check` may find it"
        )

    def _seconds(self) -> float:
        if self._files:
            with suppress(psutil.Error):
                times = psutil.Process(self._pid).cpu_times()
                return times.user + times.system
        return 0
