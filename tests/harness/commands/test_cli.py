import json
import signal

import networkx as nx
import psutil
import pytest
from running import start, wait_until

import hybridbench
from hybridbench import InputError, load_graph

pytestmark = pytest.mark.slow

TRIANGLE_WITH_TAIL = "ana ben\nben cleo\ncleo ana\ncleo dev\n"


@pytest.mark.parametrize("how", [[], ["--representation", "al"]])
@pytest.mark.parametrize(("problem", "solution"), [("ds", ["cleo"]), ("ce", [["cleo", "dev"]])])
def test_solve_answers_in_the_files_own_labels(cli, problem, solution, how):
    result = json.loads(cli("solve", problem, "-", "--json", *how, stdin=TRIANGLE_WITH_TAIL).stdout)
    assert (result["status"], result["size"], result["solution"]) == ("optimal", 1, solution)
    assert (result["vertices"], result["edges"]) == (4, 4)


def test_names_may_be_in_any_case_and_solve_says_how_it_read(cli):
    options = ["--representation", "Hybrid", "--algorithm", "Paper", "--format", "EdgeList"]
    lines = cli("solve", "VC", "-", *options, stdin=TRIANGLE_WITH_TAIL).stdout.splitlines()
    assert {"size         2", "read as      edgelist, columns 1 and 2"} <= set(lines)


def test_solve_ends_when_the_search_gives_up(monkeypatch):
    from hybridbench.harness.commands import solving

    def giving_up(*arguments):
        search = create_search(*arguments)
        advance = search.advance
        search.advance = lambda nodes: (advance(nodes), setattr(search, "gave_up", True))
        return search

    create_search = solving.create_search
    monkeypatch.setattr(solving, "create_search", giving_up)
    result = hybridbench.solve("vc", hybridbench.load_graph("p_hat300-1"), algorithm="paper")
    assert (result.status, result.nodes) == ("limit", 1)


def test_solve_decides_and_stops_at_limits(cli):
    def solve(*options):
        result = json.loads(cli("solve", "vc", "p_hat300-2", "--json", *options).stdout)
        return result["status"], result["size"], result["nodes"]

    assert solve("-k", "272")[:2] == ("no", None)
    assert solve("-k", "273", "--algorithm", "fold")[:2] == ("yes", 273)
    assert solve("--algorithm", "paper") == ("optimal", 273, 211_835)
    assert solve("--algorithm", "paper", "--node-limit", "1e1") == ("limit", None, 10)


def test_names_that_the_terminal_cannot_show_are_spelled_out(cli, tmp_path):
    (tmp_path / "g.edges").write_text("zoë ana\nzoë ben\n", encoding="utf-8")
    assert "zo\\xeb" in cli("solve", "vc", "g.edges", PYTHONIOENCODING="ascii").stdout


def test_a_processor_without_wide_vectors_walks_the_same_tree(cli, tmp_path):
    plain = {"NUMBA_CPU_NAME": "generic", "HYBRIDBENCH_CACHE": str(tmp_path)}
    done = cli("solve", "vc", "p_hat300-2", "--representation", "am", "--json", **plain)
    assert json.loads(done.stdout)["nodes"] == 211_835


def test_info_and_convert_with_the_complement(cli, write):
    write("g.txt", TRIANGLE_WITH_TAIL)
    cli("convert", "g.txt", "other.clq", "--complement")
    info = json.loads(cli("info", "other.clq", "--json").stdout)
    assert (info["vertices"], info["edges"], info["isolated"]) == (4, 2, 1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "vc", "absent.gr"], "absent.gr: there is no such file"),
        (["solve", "ds", "p_hat300-1", "--algorithm", "fold"], "solves only vc"),
        (["solve", "vc", "p_hat300-1", "--time-limit", "soon"], "expected a time"),
        (["run", "tabel2"], "Did you mean table2?"),
        (["run", "table3", "--machine", "../up"], "cannot name a machine's folder"),
        (["report", "nowhere"], "nowhere: no results here"),
    ],
)
def test_bad_input_has_status_2_and_leaves_nothing(cli, tmp_path, arguments, message):
    assert message in cli(*arguments, status=2).stderr
    assert not list(tmp_path.iterdir())


def test_ctrl_c_ends_a_solve(tmp_path):
    process = start(tmp_path, "solve", "vc", "p_hat700-1", "--algorithm", "paper")
    wait_until(lambda: psutil.Process(process.pid).cpu_times().user > 2)
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=60) == ("", "interrupted\n")
    assert process.returncode == 130


@pytest.mark.parametrize("problem", ["vc", "ds", "ce"])
@pytest.mark.parametrize("algorithm", ["paper", "modern"])
def test_the_library_solves_empty_graphs_and_takes_any_k(write, problem, algorithm):
    empty = hybridbench.solve(
        problem, hybridbench.load_graph(write("e.gr", "p ds 0 0\n")), algorithm=algorithm
    )
    assert (empty.status, empty.size, empty.solution) == ("optimal", 0, [])
    path = hybridbench.from_networkx(nx.path_graph("abc"))
    statuses = [
        hybridbench.solve(problem, path, k, algorithm=algorithm).status for k in (0, 1, 10**30)
    ]
    assert statuses == ["no", "yes", "yes"]


def test_the_library_stops_at_a_time_limit_with_both_bounds():
    result = hybridbench.solve("vc", hybridbench.load_graph("p_hat1500-1"), time_limit=0.3)
    assert result.status == "limit" and 0 <= result.lower_bound < result.size == len(
        result.solution
    )


@pytest.mark.parametrize(
    "arguments", [{"k": -1}, {"k": 1.5}, {"algorithm": "best"}, {"time_limit": "3s"}]
)
def test_the_library_refuses_bad_arguments(arguments):
    with pytest.raises(hybridbench.InputError):
        hybridbench.solve("vc", hybridbench.from_edges([(1, 2)]), **arguments)


def test_identical_columns_are_not_advised_as_the_ends(write):
    path = write("likes.csv", "tea,ann,ann\njam,bob,bob\ntea,cy,cy\njam,ann,ann\nbob,cy,cy\n")
    with pytest.raises(InputError, match=r'such as columns="1,2" or columns="1,3"$'):
        load_graph(path)
