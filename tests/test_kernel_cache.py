import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from hybridbench.solvers import cache

SOLVE = """
from hybridbench.solvers.factory import create_search
from hybridbench.solvers.graph import simple_graph
search = create_search("vc", simple_graph(5, [(v, (v + 1) % 5) for v in range(5)]), None, "paper")
search.advance(100)
print("result", len(search.solution()), search.digest)
"""


@pytest.fixture
def copy(tmp_path):
    shutil.copytree(Path(cache.__file__).parent, tmp_path / "hybridbench" / "solvers")
    (tmp_path / "hybridbench" / "__init__.py").touch()
    return tmp_path


def solve_in(folder, **environment):
    environment = {
        "HYBRIDBENCH_CACHE": str(folder / "cache"),
        "NUMBA_DEBUG_CACHE": "1",
        **environment,
    }
    output = subprocess.check_output(
        [sys.executable, "-c", SOLVE], cwd=folder, env=os.environ | environment, text=True
    )
    return (
        "data saved" in output,
        "data loaded" in output,
        output[output.index("result") :].split()[1:3],
    )


def test_kernels_load_in_a_second_process_and_follow_an_edit(copy):
    saved, loaded, first = solve_in(copy)
    assert saved and not loaded and first[0] == "3"
    assert solve_in(copy) == (False, True, first)

    # This file does not hold the cached entry point, so Numba alone would miss the edit.
    rules = copy / "hybridbench/solvers/paper/vertex_cover.py"
    rules.write_text(rules.read_text().replace("note(cursor, v)", "note(cursor, v + 1)"))
    saved, loaded, edited = solve_in(copy)
    assert saved and not loaded and edited[1] != first[1]


def test_an_unusable_cache_folder_only_costs_time(copy):
    (copy / "cache").write_text("a file, where the folder should be")
    saved, loaded, result = solve_in(copy)
    assert (saved, loaded, result[0]) == (False, False, "3")


def test_every_kernel_file_counts_in_the_hash(copy, monkeypatch):
    solvers = copy / "hybridbench" / "solvers"
    monkeypatch.setattr(cache, "__file__", str(solvers / "cache.py"))
    hashes = [cache.source_hash.__wrapped__()]
    for path in solvers.rglob("*.py"):
        path.write_text(path.read_text() + "\n")
        hashes.append(cache.source_hash.__wrapped__())
    assert len(set(hashes)) == len(hashes) > 20


def test_solvers_never_import_the_harness():
    sources = Path(cache.__file__).parent.rglob("*.py")
    assert not [path for path in sources if "hybridbench.harness" in path.read_text()]
