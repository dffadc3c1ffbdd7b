"""Maximal clique enumeration, against networkx and published counts."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from oracles import random_edges
from shared_data import SHARED

from hybridbench import InputError, RunError, from_edges, load_graph, run, solve
from hybridbench.harness.instances.generators import gnm, moon_moser
from hybridbench.solvers.core.graph import simple_graph
from hybridbench.solvers.core.verify import find_fault, verified_solution
from hybridbench.solvers.problems import create_search, problem_named
from hybridbench.solvers.representations import representation_names

pytestmark = pytest.mark.slow

PUBLISHED = SHARED / "data" / "cliques"
BOTH = ["paper", "modern"]
SMALL = [
    simple_graph(n, random_edges(n, density, seed))
    for seed in range(2)
    for n in range(26)
    for density in (0, 0.1, 0.3, 0.5, 0.8, 1)
]
# Neighbourhoods of more than one word: dense, with a hub, and nearly complete.
WIDE = [
    gnm(170, 6_000, 1),
    simple_graph(
        300, [*random_edges(298, 0.03, 2), *((v, w) for v in range(299) for w in (298, 299))]
    ),
    gnm(140, 8, 3).complement(),
]


def expected(graph):
    other = nx.empty_graph(graph.vertices)
    other.add_edges_from(graph.pairs.tolist())
    return sorted(map(sorted, nx.find_cliques(other)))


def finished(graph, algorithm, representation="hybrid", listener=None):
    search = create_search("mce", graph, None, algorithm, representation)
    if listener:
        search.list_to(listener)
    search.advance(10**9)
    assert search.finished
    return search


def command(*words):
    program = Path(sys.executable).with_name("hybridbench")
    return subprocess.run([program, *words], capture_output=True, text=True, check=False)


def test_both_algorithms_list_the_cliques_of_networkx():
    for graph in SMALL + WIDE:
        cliques, tallies = expected(graph), set()
        for algorithm in BOTH:
            found = []
            listing, quiet = (finished(graph, algorithm, listener=f) for f in (found.append, None))
            assert sorted(found) == cliques
            assert (listing.nodes, listing.digest) == (quiet.nodes, quiet.digest)
            tallies |= {tuple(listing.tally), tuple(quiet.tally)}
            largest = verified_solution(problem_named("mce"), graph, None, quiet)
            assert (0 if largest is None else len(largest)) == max(map(len, cliques), default=0)
            assert len(quiet.samples()) == min(len(cliques), 64)
        assert [count for count, _ in tallies] == [len(cliques)]


@pytest.mark.parametrize("name", representation_names())
def test_every_representation_walks_the_same_tree(name):
    for graph in SMALL[::5] + WIDE[1:]:
        ours, other = finished(graph, "paper"), finished(graph, "paper", name)
        assert (ours.nodes, ours.digest, *ours.tally) == (other.nodes, other.digest, *other.tally)


@pytest.mark.parametrize("algorithm", BOTH)
@pytest.mark.parametrize("graph", [gnm(30, 250, 1), *WIDE])
def test_a_search_resumes_from_its_snapshots(algorithm, graph):
    whole = finished(graph, algorithm)
    search = create_search("mce", graph, None, algorithm)
    while not search.finished:
        snapshot = search.snapshot()
        search = create_search("mce", graph, None, algorithm)
        search.restore(snapshot)
        search.advance(1 + whole.nodes // 23)
    assert (search.nodes, search.digest, *search.tally) == (whole.nodes, whole.digest, *whole.tally)
    assert search.solution().tolist() == whole.solution().tolist()


def test_the_subtrees_of_the_root_add_up():
    graph = gnm(30, 250, 1)
    whole, search = finished(graph, "paper"), create_search("mce", graph, None, "paper")
    degrees = np.bincount(graph.pairs.ravel())
    for child in reversed(range(graph.vertices - degrees.max())):
        search.seek(np.array([[search.best, child]]), search.best)
        search.confine(1)
        search.advance(10**9)
    assert search.tally.tolist() == whole.tally.tolist()


def test_the_checksum_tells_apart_cliques_on_the_same_vertices():
    matchings = [simple_graph(4, pairs) for pairs in ([(0, 1), (2, 3)], [(0, 2), (1, 3)])]
    first, second = (finished(graph, "modern").tally for graph in matchings)
    assert first[0] == second[0] and first[1] != second[1]


def test_a_wrong_clique_is_caught():
    graph, problem = simple_graph(4, [(0, 1), (1, 2), (0, 2), (2, 3)]), problem_named("mce")
    assert find_fault(problem, graph, np.array([2, 3])) is None
    assert "3 could join" in find_fault(problem, graph, np.array([0, 1]))
    assert "1 is not adjacent" in find_fault(problem, graph, np.array([0, 2, 3]))
    search = finished(graph, "modern")
    search.findings.kept[1, 0] -= 1
    with pytest.raises(RunError, match="counted is wrong"):
        verified_solution(problem_named("mce"), graph, None, search)


def test_moon_moser_graphs_have_the_most_cliques():
    counts = [len(expected(moon_moser(n))) for n in range(11)]
    assert counts == [0, 1, 2, 3, 4, 6, 9, 12, 18, 27, 36]


@pytest.mark.skipif(not PUBLISHED.exists(), reason="needs ../shared")
def test_the_published_counts():
    for row in csv.DictReader((PUBLISHED / "answers.csv").read_text().splitlines()):
        graph = load_graph(PUBLISHED / row["file"])
        paper, modern = finished(graph, "paper", "shrinking"), finished(graph, "modern")
        assert paper.tally.tolist() == modern.tally.tolist()
        assert modern.tally[0] == int(row["maximal_cliques"])


def test_modern_takes_a_large_graph_with_hubs():
    n = 100_000
    graph = simple_graph(n, [(v, hub) for v in range(n - 1) for hub in (n - 2, n - 1)])
    result = solve("mce", graph)
    assert (result.status, result.count, result.size) == ("complete", n - 2, 3)


@pytest.mark.parametrize("algorithm", BOTH)
def test_a_limit_gives_the_cliques_so_far(algorithm):
    found = []
    graph = moon_moser(60)
    result = solve("mce", graph, algorithm=algorithm, node_limit=20_000, on_solution=found.append)
    assert (result.status, result.nodes, result.size) == ("limit", 20_000, 20)
    assert result.count == len(found) == len(set(map(tuple, found))) > 10_000


def test_the_command_lists_cliques_under_their_labels(tmp_path):
    graph, out = tmp_path / "friends.csv", tmp_path / "cliques.jsonl"
    graph.write_text('source,target\n"Lee, Ann",Bo B\nBo B,Zoë\nZoë,"Lee, Ann"\nZoë,Di\n', "utf-8")
    result = json.loads(command("solve", "mce", graph, "--json", "--list", out).stdout)
    assert (result["status"], result["count"], result["size"]) == ("complete", 2, 3)
    listed = out.read_text("utf-8")
    cliques = sorted(sorted(json.loads(line)) for line in listed.splitlines())
    assert cliques == [["Bo B", "Lee, Ann", "Zoë"], ["Di", "Zoë"]]
    assert "overwrite the graph" in command("solve", "mce", graph, "--list", graph).stderr
    assert "has no list" in command("solve", "vc", graph, "--list", out).stderr
    assert out.read_text("utf-8") == listed


@pytest.mark.parametrize("algorithm", BOTH)
def test_k_is_refused(algorithm):
    with pytest.raises(InputError, match="takes no k"):
        solve("mce", from_edges([(1, 2)]), 0, algorithm=algorithm)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("graphs: p_hat300-1\nk: 3", "line 3: mce counts"),
        ("graphs:\n- {graph: p_hat300-1, k: 3}", "line 3: mce counts"),
        ("graphs: p_hat300-1\ncontenders: [{command: [sh]}]", "line 3: mce takes no external"),
        ("graphs: [{generate: moon_moser, vertices: 9, edges: 3}]", "takes vertices alone"),
    ],
)
def test_a_config_is_refused(write, tmp_path, lines, cause):
    with pytest.raises(InputError, match=cause):
        run(write("mine.yaml", f"problem: mce\n{lines}"), out=tmp_path / "results")


def test_a_run_reports_the_count(write, tmp_path):
    config = write(
        "mine.yaml",
        "problem: mce\ncontenders: [al, hybrid, modern]\n"
        "graphs: [{generate: moon_moser, vertices: 15}]",
    )
    frame = run(config, profile="smoke", out=tmp_path / "results", quiet=True)
    assert set(frame["status"]) == {"complete"} and set(frame["count"]) == {3**5}
