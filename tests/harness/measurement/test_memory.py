"""The bytes of a search, against what its structure must hold."""

import racing

from hybridbench import load_graph
from hybridbench.harness.model.jobs import Contender, RaceJob


def test_the_hybrid_has_its_matrix_and_a_stack_beside_the_lists():
    graph, names = load_graph("p_hat300-2"), ("al-plain", "hybrid-plain", "modern")
    contenders = [Contender(name, "paper", name) for name in names[:2]] + [
        Contender("modern", "modern")
    ]
    outcomes = racing.measure(RaceJob("vc", graph, None, tuple(contenders))).outcomes
    lists, hybrid, modern = (outcomes[name] for name in names)
    cells, matrix = 2 * 2 * graph.edges, 2 * graph.vertices**2  # at two bytes each
    assert cells < lists.memory_bytes < 2 * matrix and lists.undo_bytes < 8 * graph.edges
    extra = (hybrid.memory_bytes - hybrid.undo_bytes) - (lists.memory_bytes - lists.undo_bytes)
    assert matrix <= extra <= 1.25 * matrix
    assert 2 * 2 * graph.vertices < hybrid.undo_bytes <= 1.25 * matrix
    assert modern.memory_bytes > graph.vertices**2 / 8
