import os
import signal
import sys
from functools import partial

import psutil
import pytest

from hybridbench.harness.common.forking import side_by_side

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")


@pytest.mark.parametrize(("calls", "cores"), [(0, 2), (1, 4), (7, 1), (7, 3)])
def test_the_results_come_in_order_from_that_many_processes(calls, cores):
    found = side_by_side([partial(lambda n: (n, os.getpid()), n) for n in range(calls)], cores)
    assert [number for number, _ in found] == list(range(calls))
    assert len({pid for _, pid in found}) == min(calls, cores)


def test_the_share_of_a_killed_copy_is_made_up_for():
    def fragile(parent=os.getpid()):  # noqa: B008
        return os.getpid() == parent or os.kill(os.getpid(), signal.SIGKILL)

    assert side_by_side([fragile] * 4, 2) == [True] * 4


@pytest.mark.parametrize("calls", [[int, lambda: 1 / 0], [lambda: 1 / 0, signal.pause]])
def test_an_error_is_raised_once_and_leaves_no_process(calls, capfd):
    before = psutil.Process().children()
    with pytest.raises(ZeroDivisionError):
        side_by_side(calls, 2)
    assert psutil.Process().children() == before and capfd.readouterr().err == ""
