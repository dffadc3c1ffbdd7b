"""The layout's promises: imports run one way, and one new folder or file is enough."""

import ast
import json
import subprocess
import sys

import pytest
from package_copy import copy_of_package
from running import runs
from shared_data import ROOT

from hybridbench import InputError, from_edges, solve

# What each folder may import, beside itself. All of the harness may import solvers/.
BASE = {"common", "model", "plugins"}
KERNELS = {"core", "compiler"}
MAY_IMPORT = {
    "solvers.core": set(),
    "solvers.compiler": {"core"},
    "solvers.operations": KERNELS,
    "solvers.counting": KERNELS,
    "solvers.modern": KERNELS,
    "solvers.paper": KERNELS | {"operations", "counting"},
    "solvers.representations": KERNELS | {"operations", "paper"},
    "solvers.problems": KERNELS | {"operations", "counting", "modern", "paper", "representations"},
    "harness.common": set(),
    "harness.model": {"common"},
    "harness.plugins": BASE,
    "harness.instances": BASE,
    "harness.config": BASE | {"instances"},
    "harness.measurement": BASE | {"instances"},
    "harness.checking": BASE,
    "harness.store": BASE,
    "harness.execution": BASE | {"config", "measurement", "store"},
    "harness.analysis": BASE | {"store"},
    "harness.report": BASE | {"store", "analysis"},
    "harness.commands": BASE
    | {
        "instances",
        "config",
        "measurement",
        "checking",
        "store",
        "execution",
        "analysis",
        "report",
    },
}

TOY_PROBLEM = """
from hybridbench.solvers.core.descriptions import Problem, TreeSearch

PROBLEM = Problem(
    title="Busy Vertices",
    size_label="busy ones",
    answer="vertices",
    largest=lambda graph: graph.vertices,
    find_fault=lambda graph, chosen: None if set(graph.pairs.flat) <= set(chosen) else "a gap",
    searches={"paper": TreeSearch("Busy Vertices", ("delete_vertex",))},
    pace_word="busy",
    pace_size_line="bare",
)
"""
TOY_SEARCH = """
from typing import NamedTuple

import numpy as np

from hybridbench.solvers.operations import basic as ops
from hybridbench.solvers.paper import walk


class Busy(NamedTuple):
    witness: np.ndarray


def prepare(graph, k, algorithm, reading):
    witness = np.zeros(graph.vertices, dtype=np.uint16)
    return walk.Start(Busy(witness), witness, graph, 1)


@walk.visit.register(Busy)
def visit(rules, graph, frame, cursor):
    size = 0
    for v in range(len(rules.witness)):
        rules.witness[size] = v
        size += ops.degree(graph, v) > 0
    if size < cursor.best:
        walk.record(cursor, size)
    return 0


walk.allows.register(Busy)(lambda rules, frame, best: False)
walk.enter.register(Busy)(lambda rules, graph, frame, below: None)
"""
TOY_REPRESENTATION = """
from hybridbench.solvers.core.descriptions import RepresentationKind

REPRESENTATION = RepresentationKind("toy lists", build)
"""


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names = [(prefix + alias.name).split(".") for alias in node.names]
            yield from (name[1:] for name in names if name[0] == "hybridbench")


def test_imports_run_one_way():
    wrong, seen = [], set()
    for path in [*ROOT.glob("solvers/**/*.py"), *ROOT.glob("harness/**/*.py")]:
        top, folder, *inner = path.relative_to(ROOT).parts
        if folder == "__init__.py":
            continue
        seen.add(f"{top}.{folder}")
        for name in imports_of(path):
            allowed = name[0] == top and name[1] in {folder, *MAY_IMPORT[f"{top}.{folder}"]}
            if folder == "problems" and name[1] == "problems" and len(inner) > 1:
                allowed = name[2] == inner[0]
            if not (allowed or (top, name[0]) == ("harness", "solvers")):
                wrong.append(f"{path.relative_to(ROOT)} imports {'.'.join(name)}")
    assert not wrong and seen == set(MAY_IMPORT)


def test_the_harness_has_no_kernel():
    """The cache keeps only those under solvers/, so every process would compile it anew."""
    entries = [["solvers", "compiler", "jit", name] for name in ("kernel", "step_kernel")]

    def has_kernel(path):
        return any(name in entries for name in imports_of(path))

    assert has_kernel(ROOT / "solvers/operations/driver.py")
    assert not list(filter(has_kernel, ROOT.glob("harness/**/*.py")))


@pytest.mark.slow
def test_a_problem_is_one_folder_and_a_representation_one_file(tmp_path, cli, write):
    solvers = copy_of_package(tmp_path) / "hybridbench/solvers"
    write(solvers / "problems/busy/__init__.py", TOY_PROBLEM)
    write(solvers / "problems/busy/paper.py", TOY_SEARCH)
    example = (ROOT / "configs/examples/twin_lists.py").read_text()
    write(solvers / "representations/toy_lists.py", example + TOY_REPRESENTATION)
    write("g.gr", "p td 5 2\n1 2\n2 4\n")
    write("toy.yaml", "{problem: busy, contenders: [al, toy-lists], graphs: [g.gr]}")
    copied = {"PYTHONPATH": str(tmp_path)}

    assert json.loads(cli("solve", "busy", "g.gr", "--json", **copied).stdout)["solution"] == [
        1,
        2,
        4,
    ]
    cover = cli("solve", "vc", "g.gr", "--representation", "toy-lists", "--json", **copied)
    assert json.loads(cover.stdout)["solution"] == [2]
    cli("convert", "g.gr", "h.gr", "--problem", "busy", **copied)
    assert (tmp_path / "h.gr").read_text().startswith("p busy 5 2")
    cli("run", "toy.yaml", "--profile", "smoke", **copied)
    found = [
        (line["problem"], line["representation"], line["size"])
        for line in runs(tmp_path / "results")
    ]
    assert found == [("busy", "al", "3"), ("busy", "toy-lists", "3")]
    assert "g.gr" in (tmp_path / "results/index.html").read_text()
    assert (
        ", Busy Vertices: passed"
        in cli("check", ROOT / "configs/examples/twin_lists.py", **copied).stdout
    )


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        ("tsp", {}, "unknown problem 'tsp'"),
        ("vc", {"algorithm": "magic"}, "unknown algorithm 'magic'"),
        ("vc", {"representation": "_parts"}, "unknown representation '_parts'"),
        ("ds", {"algorithm": "fold"}, "`fold` solves only vc"),
    ],
)
def test_an_unknown_name_is_an_error(problem, options, message):
    with pytest.raises(InputError, match=message):
        solve(problem, from_edges([(1, 2)]), **options)


HANDING_OUT = """
import sys
from pathlib import Path
import pretend
from hybridbench.harness.commands import running
from hybridbench.harness.execution import splitting
pretend.run(Path(sys.argv[1]), "table1", "sweep", "table4", profile="smoke")
print(*sys.modules)
"""


def test_planning_and_handing_out_races_needs_no_numba(tmp_path):
    """Only describing the machine and drawing the report load it, before and after."""
    command = [sys.executable, "-c", HANDING_OUT, tmp_path]
    loaded = subprocess.check_output(command, cwd=ROOT / "tests/support", text=True).split()
    assert len(list(tmp_path.glob("desk/records/*"))) > 10 and "numba" not in loaded
