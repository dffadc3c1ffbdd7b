"""The content of runs.csv: a line for each row and contender."""

from collections.abc import Iterator

from hybridbench.harness.analysis.answers import is_unchecked
from hybridbench.harness.analysis.control import control_under
from hybridbench.harness.analysis.order import experiments_of
from hybridbench.harness.analysis.provenance import versions_text
from hybridbench.harness.analysis.speedups import measured_speedup, projected_speedup, tree_of
from hybridbench.harness.model.experiments import Column, Experiment
from hybridbench.harness.model.measurements import Estimate, Outcome
from hybridbench.harness.model.records import Record
from hybridbench.harness.store.folders import MachineResults

Field = str | int | float | None
Fields = dict[str, Field]

COLUMNS: dict[str, type] = {
    **dict.fromkeys(["experiment", "graph"], str),
    **dict.fromkeys(["seed", "vertices", "edges", "k"], int),
    **dict.fromkeys(["problem", "contender", "algorithm", "representation", "status"], str),
    **dict.fromkeys(["size", "lower_bound", "nodes"], int),
    **dict.fromkeys(["seconds", "ns_per_node", "speedup", "speedup_low", "speedup_high"], float),
    "speedup_basis": str,
    **{
        f"projected_{quantity}{end}": float
        for quantity in ("nodes", "seconds", "speedup")
        for end in ("", "_low", "_high")
    },
    "repeats": int,
    **dict.fromkeys(["hash", "error", "machine", "profile", "record"], str),
    "format_version": int,
    **dict.fromkeys(["speedup_over", "reading", "projection"], str),
    "renumbering": int,
    **dict.fromkeys(["run", "measured", "versions"], str),
    "control": float,
    "count": int,
    "checksum": str,
    "pieces": int,
    "unchecked": str,
}
YES_OR_NO = {True: "yes", False: "no", None: None}
_PROOF = Column(id="proof", label="proof", algorithm="modern", representation="")


def run_lines(results: MachineResults) -> list[Fields]:
    """Every line has every column. Rows without a record have no line."""
    lines = []
    for experiment in experiments_of(results):
        for row in experiment.rows:
            if (record := results.records.get(row.key)) is None:
                continue
            shared: Fields = {
                **dict.fromkeys(COLUMNS),
                **row.model_dump(
                    include={"graph", "seed", "vertices", "edges", "k", "renumbering"}
                ),
                "experiment": experiment.name,
                "problem": experiment.problem,
                "machine": results.folder.name,
                "profile": record.profile or experiment.profile,
                "record": row.key,
                "format_version": record.version,
                "run": record.run,
                "measured": record.measured.isoformat(timespec="seconds")
                if record.measured
                else None,
                "versions": versions_text(record),
                "control": control.value if (control := control_under(results, [record])) else None,
            }
            lines += [shared | fields for fields in _contenders(experiment, record, row.k)]
    return lines


def estimate_fields(name: str, estimate: Estimate | None) -> Fields:
    values = (estimate.value, estimate.low, estimate.high) if estimate else (None, None, None)
    return dict(zip((name, f"{name}_low", f"{name}_high"), values, strict=True))


def _contenders(experiment: Experiment, record: Record, k: int | None) -> Iterator[Fields]:
    if record.error is not None:
        for identity in [*map(_identity, experiment.columns)] or [{}]:
            yield identity | {"status": "failed", "error": record.error}
        return
    for column in experiment.columns:
        tree = tree_of(record, column.id)
        yield {
            "pieces": tree.pieces if tree else None,
            "unchecked": YES_OR_NO[is_unchecked(record, k, column.id)],
            **_identity(column),
            **_outcome(record.outcomes[column.id]),
            **_projection(record, column.id),
            **_speedups(record, experiment.baseline_of(column), column.id),
        }
    if record.proof:
        yield _identity(_PROOF) | _outcome(record.proof.outcome) | {"k": record.proof.k}


def _identity(column: Column) -> Fields:
    return {
        "contender": column.label,
        "algorithm": column.algorithm,
        "representation": column.representation or None,
        "reading": column.reading or None,
    }


def _outcome(outcome: Outcome) -> Fields:
    return {
        **outcome.model_dump(
            include={"status", "size", "lower_bound", "nodes", "count", "checksum"}
        ),
        "seconds": outcome.seconds,
        "ns_per_node": 1e9 * outcome.seconds / outcome.nodes if outcome.nodes else None,
        "repeats": len(outcome.totals),
        "hash": outcome.digest,
    }


def _projection(record: Record, contender: str) -> Fields:
    tree = tree_of(record, contender)
    if tree is None or tree.projection is None:
        return {}
    nodes = estimate_fields("projected_nodes", tree.projection.nodes)
    nodes["projection"] = "upper estimate" if tree.projection.upper_estimate else "estimate"
    return nodes | estimate_fields("projected_seconds", tree.projection.seconds[contender])


def _speedups(record: Record, baseline: Column | None, contender: str) -> Fields:
    if baseline is None:
        return {}
    measured = measured_speedup(record, baseline.id, contender)
    projected = projected_speedup(record, baseline.id, contender)
    return {
        "speedup_over": baseline.label,
        **estimate_fields("speedup", measured.ratio if measured else None),
        "speedup_basis": measured.basis if measured else None,
        **estimate_fields("projected_speedup", projected.ratio if projected else None),
    }
