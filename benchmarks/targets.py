"""`shrinking` beside tuned `hybrid` on Table 2's printed rows, compiled for other processors."""

import os
import subprocess
import sys
from statistics import geometric_mean

from kernels import race

_AVX2 = "+avx,+avx2,+bmi,+fma,+lzcnt,+popcnt"
# Numba takes this processor's features, whatever the name, unless they are given too.
TARGETS = {
    "this processor": {},
    "Skylake-AVX512": {
        "NUMBA_CPU_NAME": "skylake-avx512",
        "NUMBA_CPU_FEATURES": f"{_AVX2},+bmi2,+avx512f,+avx512bw,+avx512dq,+avx512vl",
    },
    "Haswell": {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": f"{_AVX2},+bmi2"},
    "Haswell without pext": {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": f"{_AVX2},-bmi2"},
}
COVERS = {
    "p_hat500-1": 450,
    "p_hat700-1": 635,
    "p_hat700-2": 651,
    "p_hat1000-2": 946,
    "p_hat1500-3": 1488,
}
NODES = 2_000_000


def speedups() -> list[float]:
    """Over the start of the proof that no cover is smaller, which is most of each row's tree."""
    races = (
        race("vc", "paper", name, cover - 1, NODES, ["hybrid", "shrinking"])
        for name, cover in COVERS.items()
    )
    return [hybrid / shrinking for _, (hybrid, shrinking) in races]


if __name__ == "__main__":
    if sys.argv[1:]:
        found = speedups()
        print(
            f"| {sys.argv[1]}",
            *(f"{x:.1f}" for x in [*found, geometric_mean(found)]),
            sep=" | ",
            end=" |\n",
        )
    else:
        print("| Compiled for", *COVERS, "Geometric mean |", sep=" | ", flush=True)
        for title, settings in TARGETS.items():
            subprocess.run([sys.executable, __file__, title], env=os.environ | settings, check=True)
