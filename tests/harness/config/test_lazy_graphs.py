"""A plan holds no graph: each is built when its row runs."""

import gc
import weakref

import pytest

from hybridbench import InputError
from hybridbench.harness.config.plan import load_plans
from hybridbench.harness.instances import generators


def test_a_sweep_builds_one_graph_of_each_size_and_holds_none(write, monkeypatch):
    built, gnm = [], generators.gnm

    def watched(*arguments):
        graph = gnm(*arguments)
        built.append(weakref.ref(graph))
        return graph

    monkeypatch.setattr(generators, "gnm", watched)
    config = "problem: vc\nseeds: 1..200\ngraphs: {generate: gnm, vertices: 40, edges: [50, 60]}"
    jobs = load_plans([write("sweep.yaml", config)], "quick")[1].jobs
    gc.collect()
    assert [graph() for graph in built] == [None, None]
    assert len({job.row for (job,) in jobs}) == 400
    assert jobs[206][0].graph.checksum == gnm(40, 60, 7).checksum


def test_a_file_that_changes_before_its_row_runs_is_refused(write):
    write("g.gr", "p td 4 1\n1 2\n")
    config = write("mine.yaml", "problem: vc\ngraphs: {graph: g.gr, complement: yes}")
    plan = load_plans([config], "quick")[1]
    assert plan.experiment.rows[0].edges == 5
    write("g.gr", "p td 4 1\n1 3\n")
    with pytest.raises(InputError, match=r"g\.gr has changed"):
        _ = plan.jobs[0][0].graph
