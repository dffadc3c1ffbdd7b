"""The Vertex Cover search in C and C++, to hold the kernels against. The sources lie elsewhere."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np

from hybridbench import Graph

_TARGET = os.environ.get("NUMBA_CPU_NAME", "native")
_PLAIN, _NATIVE = ["-O2", "-fno-tree-vectorize"], ["-O3", f"-march={_TARGET}"]
# For each representation: the source and the flags of the program that it is held against.
PROGRAMS = {
    "al-plain": ("vertex_cover.c", _PLAIN),
    "hybrid-plain": ("vertex_cover.c", [*_PLAIN, "-DHYBRID"]),
    "al": ("vertex_cover.c", _NATIVE),
    "hybrid": ("vertex_cover.c", [*_NATIVE, "-DHYBRID"]),
    "shrinking": ("shrinking.cpp", [*_NATIVE, "-std=c++17", "-fno-strict-aliasing"]),
}


class Yardsticks:
    def __init__(self, sources: Path, folder: Path) -> None:
        self._sources = sources if sources.is_dir() else sources.parent
        self._folder = folder

    def run(self, representation: str, graph: Graph) -> tuple[int, int, float]:
        """The nodes, the size of the cover and the seconds, over the whole tree."""
        program, file = self._folder / representation, self._folder / f"{graph.checksum}.clq.b"
        if not program.exists():
            source, flags = PROGRAMS[representation]
            compiler = (
                os.environ.get("CC", "cc")
                if source.endswith(".c")
                else os.environ.get("CXX", "c++")
            )
            subprocess.run([compiler, *flags, self._sources / source, "-o", program], check=True)
        if not file.exists():
            file.write_bytes(_binary_dimacs(graph))
        result = json.loads(subprocess.check_output([program, file]))
        return result["nodes"], result["size"], result["seconds"]


def _binary_dimacs(graph: Graph) -> bytes:
    matrix = np.zeros((graph.vertices, graph.vertices), dtype=bool)
    matrix[graph.pairs[:, 1], graph.pairs[:, 0]] = True
    preamble = f"c\np edge {graph.vertices} {graph.edges}\n".encode()
    rows = [np.packbits(matrix[v, : v + 1]).tobytes() for v in range(graph.vertices)]
    return b"%d\n" % len(preamble) + preamble + b"".join(rows)
