from dataclasses import replace

import pytest
import yaml

from hybridbench import RunError
from hybridbench.harness.config.plan import SHIPPED
from hybridbench.harness.measurement import operations
from hybridbench.harness.model.jobs import OperationsJob

pytestmark = pytest.mark.slow

PLAIN = ("am-plain", "al-plain", "hybrid-plain")
JOB = OperationsJob((("n", 128, 8), ("d", 130, 40)), batches=8)


@pytest.mark.parametrize("build", ["", "-plain"])
def test_every_cell_of_the_papers_table_is_timed_at_every_point(build):
    paper = yaml.safe_load((SHIPPED / "table1.yaml").read_text())["operations"]["paper"]
    cells = [(operation, name + build) for operation, row in paper.items() for name in row]
    timings = operations.measure_operations(
        replace(JOB, representations=PLAIN) if build else JOB, lambda _: None
    )
    assert len(cells) == 30
    assert sorted((t.operation, t.representation) for t in timings) == sorted(
        [*cells, ("degree vector copy", f"hybrid{build}")] * 2
    )


def test_a_batch_that_skips_its_work_is_caught(monkeypatch):
    monkeypatch.setitem(
        operations.OPERATIONS, "edge deletion", operations.OPERATIONS["adjacency query"]
    )
    with pytest.raises(RunError, match=r"edge deletion on .* did not do its work"):
        operations.measure_operations(JOB, lambda _: None)


def test_our_two_operations_and_their_undos_are_timed_on_lists_and_on_growing():
    job = replace(JOB, representations=(), ours=("al-plain", "growing"))
    timings = operations.measure_operations(job, lambda _: None)
    assert sorted((t.operation, t.representation) for t in timings) == sorted(
        (f"{undo}{added} addition (ours)", name)
        for undo in ("", "undo ")
        for added in ("vertex", "non-permanent edge")
        for name in job.ours * len(job.points)
    )
