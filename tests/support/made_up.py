"""Made-up records, for testing what is built from records without measuring anything."""

import itertools
import random
from pathlib import Path

from hybridbench.harness.model.experiments import Column, Experiment, PaperFigures, PaperTime, Row
from hybridbench.harness.model.measurements import (
    Estimate,
    OperationTiming,
    Outcome,
    Projection,
    Stretches,
    TreeTimes,
)
from hybridbench.harness.model.records import Machine, Record
from hybridbench.harness.store.folders import MachineResults, Store
from hybridbench.harness.store.row_results import result_of
from hybridbench.solvers.problems import problem_named

AL, AM, HYBRID, BITSET = "paper/al", "paper/am", "paper/hybrid", "paper/bitset"
PLAIN_AL, PLAIN_HYBRID = "paper/al-plain", "paper/hybrid-plain"
FOLD, TWIN = "fold/hybrid", "paper/hybrid#2"
SAMPLES = 16
GROWTH = {
    "adjacency query": {"am": "1", "al": "d", "hybrid": "1"},
    "vertex deletion": {"am": "n", "al": "d^2", "hybrid": "d"},
}

_keys = (f"{number:020x}" for number in itertools.count())


def machine(name="desk"):
    return Machine(
        name=name,
        cpu="Made-up CPU at 3.0 GHz",
        cores=2,
        caches={"L1d": "48 KiB", "L2": "2 MiB"},
        memory_gib=8,
        system="Linux x86_64",
        versions={"python": "3.11.7", "numba": "0.68.0"},
        source_hash="0123456789abcdef",
    )


def column(name, label=None, over=None):
    algorithm, _, rest = name.removesuffix("#2").partition("/")
    representation, _, reading = rest.partition("+")
    label = label or rest or algorithm
    return Column(
        id=name,
        label=label,
        algorithm=algorithm,
        representation=representation,
        reading=reading,
        over=over,
    )


def paper(baseline, contender, answer=None, printed=True, relations="=="):
    return PaperFigures(
        printed=printed,
        answer=answer,
        baseline=PaperTime(relation=relations[0], seconds=baseline),
        contender=PaperTime(relation=relations[1], seconds=contender),
    )


def outcome(seconds, status="optimal", size=10, lower_bound=None, nodes=1600, **tally):
    return Outcome(
        status=status,
        size=size,
        lower_bound=lower_bound,
        nodes=nodes,
        digest="00c0ffee00c0ffee",
        totals=[seconds],
        **tally,
    )


def stretches(seconds, nodes, noise):
    """Samples that add up to each contender's seconds."""
    generator = random.Random(repr(seconds))
    samples = {}
    for name, total in seconds.items():
        shares = [generator.lognormvariate(0, noise) for _ in range(SAMPLES)]
        samples[name] = [total * share / sum(shares) for share in shares]
    return Stretches(nodes=[nodes // SAMPLES] * SAMPLES, seconds=samples)


def race(seconds, projected=None, noise=0.02, nodes=1600, **reached):
    """Contenders on one tree, as (outcomes, tree). With `projected` seconds, they stopped."""
    projection = None
    if projected:
        reached["status"] = "limit"
        name = next(iter(seconds))
        scale = projected[name] / seconds[name]
        sampled = {name: total / scale for name, total in projected.items()}
        projection = Projection(
            incumbent=10,
            probes=100,
            nodes=_around(nodes * scale),
            seconds={name: _around(total) for name, total in projected.items()},
            stretches=stretches(sampled, nodes, 2 * noise),
        )
    outcomes = {name: outcome(total, nodes=nodes, **reached) for name, total in seconds.items()}
    return outcomes, TreeTimes(stretches=stretches(seconds, nodes, noise), projection=projection)


def _around(value):
    return Estimate(value=value, low=value / 1.6, high=value * 1.6)


def row(graph, *races, proof=None, error=None, operations=(), **shape):
    """A row with what was measured on it, as a pair. With nothing measured, it was not run."""
    fields = {
        "error": error,
        "outcomes": {name: found for outcomes, _ in races for name, found in outcomes.items()},
        "trees": [tree for _, tree in races if tree],
        "operations": list(operations),
    }
    listed = Row(id=next(_keys), graph=graph, **{"vertices": 100, "edges": 400} | shape)
    return listed, (fields, proof) if races or error or operations else None


def experiment(name, rows, columns=(AL, HYBRID), role=None, **shape):
    """An experiment with its records, as a pair."""
    shape = {"id": name, "title": f"The {name} experiment", "problem": "vc"} | shape
    columns = [column(name) if isinstance(name, str) else name for name in columns]
    if shape["problem"]:
        shape.setdefault("tree_version", problem_named(shape["problem"]).tree_version)
    rows = list(rows)
    proofs = [found[1] for _, found in rows if found and found[1]]
    table = Experiment(
        name=name,
        role=role,
        profile="quick",
        prove="no" if not proofs else "optimum" if proofs[0][0] is None else "answer",
        columns=columns,
        rows=[listed for listed, _ in rows],
        **shape,
    )

    def record(listed, names, **fields):
        stamps = {"machine": machine(), "run": "made-up", "is_control": role == "control"}
        setups = dict.fromkeys(names, "0" * 20)
        return Record(key=next(_keys), row=listed.id, setups=setups, **stamps, **fields)

    records = []
    for listed, (fields, proof) in (pair for pair in rows if pair[1]):
        names = fields["outcomes"] or [name for race in table.races for name in race]
        records.append(record(listed, names, profile="quick", **fields))
        if proof:
            proved = {table.proof_id(listed): proof[1]}
            records.append(record(listed, proved, profile="quick", outcomes=proved))
    return table, records


def operations(cost, growth=GROWTH, sizes=(1, 2, 4, 8, 16), ours=()):
    """Table 1, where `cost(operation, representation, n, d)` gives the nanoseconds."""
    cells = [(operation, name) for operation, bounds in growth.items() for name in bounds]
    cells += [("vertex addition (ours)", name) for name in ours]
    places = [("n", 256 * size, 16) for size in sizes] + [("d", 2048, 16 * size) for size in sizes]
    points = [
        OperationTiming(
            operation=operation,
            representation=name,
            sweep=sweep,
            vertices=n,
            degree=d,
            nanoseconds=(time := cost(operation, name, n, d)),
            quartiles=(0.95 * time, 1.1 * time),
        )
        for operation, name in [*cells, ("degree vector copy", "hybrid")]
        for sweep, n, d in places
    ]
    rows = [row("", operations=points, vertices=0, edges=0)]
    return experiment("table1", rows, (), "table1", problem=None, growth=growth)


def cost_as_claimed(operation, representation, n, d, growth=GROWTH):
    bound = growth.get(operation, {}).get(representation, "n")
    return 2.0 * {"1": 1, "n": n, "d": d, "d^2": d * d}[bound]


def results(*experiments, name="desk", folder=Path()):
    rows = {
        table.name: {
            row.id: result_of(table, row, [record for record in found if record.row == row.id])
            for row in table.rows
        }
        for table, found in experiments
    }
    tables = [table for table, _ in experiments]
    controls = {r.run: r for table, found in experiments if table.role == "control" for r in found}
    return MachineResults(folder / name, machine(name), tables, rows, controls)


def store(folder, *experiments, name="desk"):
    """Writes a machine's folder, as a run would."""
    target = Store(folder / name)
    target.save_machine(machine(name))
    for table, records in experiments:
        target.save_form(table)
        for record in records:
            target.save_record(record)
