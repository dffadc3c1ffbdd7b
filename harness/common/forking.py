"""Shares calls among forked copies of this process, which need to load nothing again."""

import os
import pickle
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from tempfile import TemporaryFile
from typing import TypeVar

Value = TypeVar("Value")


def side_by_side(calls: Sequence[Callable[[], Value]], cores: int) -> list[Value]:
    """The results in order. Only Linux forks, since the libraries of macOS may not survive it."""
    count = max(min(cores, len(calls)), 1) if sys.platform == "linux" else 1
    own, *others = (calls[first::count] for first in range(count))
    with ExitStack() as stack:
        awaited = [stack.enter_context(_forked(share)) for share in others]
        shares = [[call() for call in own], *(results() for results in awaited)]
    return [shares[place % count][place // count] for place in range(len(calls))]


@contextmanager
def _forked(calls: Sequence[Callable[[], Value]]) -> Iterator[Callable[[], list[Value]]]:
    """Gives a function that waits for the results. If the copy fails, it makes the calls itself, so
    that an error is raised where it can be reported."""
    with TemporaryFile() as file:
        if not (pid := os.fork()):
            try:
                pickle.dump([call() for call in calls], file)
                file.flush()
                os._exit(0)
            finally:
                os._exit(1)
        is_running = True

        def results() -> list[Value]:
            nonlocal is_running
            _, status = os.waitpid(pid, 0)
            is_running = False
            file.seek(0)
            return [call() for call in calls] if status else pickle.load(file)

        try:
            yield results
        finally:
            if is_running:
                os.kill(pid, signal.SIGKILL)
                os.waitpid(pid, 0)
