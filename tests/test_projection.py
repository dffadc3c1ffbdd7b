import numpy as np
import pytest

from hybridbench import load_graph
from hybridbench.harness.measurement.projection import prober_for
from hybridbench.harness.measurement.row import measure_row
from hybridbench.harness.model.jobs import Contender, Limits, RowJob
from hybridbench.solvers.problems import create_search


@pytest.mark.parametrize(
    ("problem", "algorithm", "name", "k"),
    [
        ("vc", "paper", "p_hat300-2", 272),
        ("vc", "fold", "120-cell-300", 152),
        ("ds", "paper", "ds-rgraph3", 5),
        ("ce", "paper", "ce-rgraph1", 11),
    ],
)
def test_probes_estimate_the_nodes_that_are_left(problem, algorithm, name, k):
    graph = load_graph(name)
    search = create_search(problem, graph, k, algorithm)
    search.advance(1_000)
    prober = prober_for(RowJob(problem, graph, k, ()), algorithm, search.path(), k + 1)
    while len(prober.estimates) < 200:
        prober.advance(10**6)
    search.advance(10**9)
    assert np.mean(prober.estimates) == pytest.approx(search.nodes - 1_000, rel=0.15)
    assert len(set(prober.estimates)) > 1, "the probes must cut the tree, not walk all of it"
    for landmark in prober.landmarks:
        search.seek(landmark, k + 1)
        assert search.path().tolist() == landmark.tolist()


def stopped_row(problem, name, k, nodes):
    contenders = tuple(Contender(f"paper/{r}", "paper", r) for r in ("al", "hybrid"))
    job = RowJob(problem, load_graph(name), k, contenders, Limits(nodes=nodes), "answer", True)
    return measure_row(job, lambda *_: None)


def test_a_stopped_row_is_projected_with_the_proved_optimum():
    row = stopped_row("vc", "p_hat300-2", None, 20_000)
    projection = row["trees"][0].projection
    assert {outcome.nodes for outcome in row["outcomes"].values()} == {20_000}
    assert projection.incumbent == 273
    assert 211_835 / 2 < projection.nodes.value < 211_835 * 2
    assert set(projection.seconds) == {"paper/al", "paper/hybrid"}


def test_a_yes_row_is_not_projected():
    row = stopped_row("vc", "120-cell-300", 190, 1_000)
    assert row["proof"].outcome.status == "yes" and row["trees"][0].projection is None
