"""What the machine and its libraries must offer, and what a record says of them."""

import platform
from pathlib import Path

import numba
import pytest
from numba.core.typed_passes import NopythonTypeInference
from package_copy import python_in

import hybridbench
from hybridbench.harness.checking.supervision import check_file
from hybridbench.solvers.compiler.pipeline import PieceCompiler

DESCRIBE = """
from hybridbench.harness.model.machine import describe_machine
machine = describe_machine()
print(machine.instruction_set, machine.numba_settings)
"""


def test_the_description_names_the_instruction_set_and_numbas_settings():
    root = Path(hybridbench.__file__).parents[1]
    text = python_in(root, DESCRIBE, NUMBA_CPU_NAME="generic", NUMBA_BOUNDSCHECK="1")
    assert text.strip() == "['generic'] {'BOUNDSCHECK': 1}"


def test_a_pass_that_numba_has_renamed_is_a_clear_error(monkeypatch):
    class RenamedPass:
        pass

    ours = PieceCompiler.replacements[NopythonTypeInference]
    monkeypatch.setattr(PieceCompiler, "replacements", {RenamedPass: ours})
    with pytest.raises(hybridbench.RunError, match="lacks the compiler pass RenamedPass"):
        numba.njit(pipeline_class=PieceCompiler)(lambda: 1)()


def test_windows_users_are_pointed_to_wsl(monkeypatch, tmp_path):
    monkeypatch.setattr(platform, "system", lambda: "Windows")
    with pytest.raises(hybridbench.RunError, match=r"`run` needs .* WSL"):
        hybridbench.run(out=tmp_path / "results")
    with pytest.raises(hybridbench.RunError, match=r"`check` needs .* WSL"):
        list(check_file(tmp_path / "mine.py", None))
    assert not list(tmp_path.iterdir())
