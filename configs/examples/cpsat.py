"""An external solver: OR-Tools CP-SAT on one worker, reading and writing the PACE formats.

python cpsat.py < graph.gr

The header (`p td`, `p ds` or `p cep`) says which problem to solve.
"""

import sys
from itertools import combinations
from typing import Any

try:
    from ortools.sat.python import cp_model
except ImportError:
    sys.exit("OR-Tools is missing: pip install '.[cpsat]' in a clone")

# On a Dominating Set graph this sparse, cores prove much more than the LP. On a denser one, less.
MOST_EDGES_PER_VERTEX_FOR_CORES = 2.5

Edges = list[tuple[int, int]]


def vertex_cover(model: Any, n: int, edges: Edges) -> dict[str, Any]:
    """Like the two below, returns the literal behind each line that a solution may have."""
    taken = {v: model.new_bool_var("") for v in range(1, n + 1)}
    for u, v in edges:
        model.add_bool_or(taken[u], taken[v])
    return {str(v): literal for v, literal in taken.items()}


def dominating_set(model: Any, n: int, edges: Edges) -> dict[str, Any]:
    taken = {v: model.new_bool_var("") for v in range(1, n + 1)}
    around = {v: [literal] for v, literal in taken.items()}
    for u, v in edges:
        around[u].append(taken[v])
        around[v].append(taken[u])
    for literals in around.values():
        model.add_bool_or(literals)
    return {str(v): literal for v, literal in taken.items()}


def cluster_editing(model: Any, n: int, edges: Edges) -> dict[str, Any]:
    together = {pair: model.new_bool_var("") for pair in combinations(range(1, n + 1), 2)}
    for x, y, z in combinations(range(1, n + 1), 3):
        a, b, c = together[x, y], together[y, z], together[x, z]
        for clause in ((~a, ~b, c), (~a, b, ~c), (a, ~b, ~c)):
            model.add_bool_or(clause)
    present = {tuple(sorted(edge)) for edge in edges}
    return {f"{u} {v}": ~x if (u, v) in present else x for (u, v), x in together.items()}


def main() -> None:
    header, *lines = (line.split() for line in sys.stdin if line.strip() and line[0] != "c")
    kind, n = header[1], int(header[2])
    model = cp_model.CpModel()
    formulate = {"td": vertex_cover, "ds": dominating_set, "cep": cluster_editing}[kind]
    literals = formulate(model, n, [(int(u), int(v)) for u, v in lines])
    model.minimize(sum(literals.values()))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    if kind == "ds" and len(lines) <= MOST_EDGES_PER_VERTEX_FOR_CORES * n:
        solver.parameters.optimize_with_core = True  # raises the bound by unsatisfiable cores
        solver.parameters.linearization_level = 0
        solver.parameters.use_sat_inprocessing = False  # it costs more than it saves here
    else:
        solver.parameters.linearization_level = 2  # lets the one worker use the LP bound
    if solver.solve(model) != cp_model.OPTIMAL:
        sys.exit("CP-SAT proved no optimum")
    solution = [line for line, literal in literals.items() if solver.boolean_value(literal)]
    first = {"td": [f"s vc {n} {len(solution)}"], "ds": [str(len(solution))], "cep": []}[kind]
    print(*first, *solution, sep="\n")


if __name__ == "__main__":
    main()
