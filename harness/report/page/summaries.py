"""What the page says beyond the paper: the readings, the proofs and the machine."""

from dataclasses import replace

from hybridbench.harness.analysis.control import control_ratio, is_steady
from hybridbench.harness.analysis.provenance import versions_of
from hybridbench.harness.analysis.replies import wins_text
from hybridbench.harness.analysis.rivals import rankings_with_role
from hybridbench.harness.analysis.row_summaries import experiments_of
from hybridbench.harness.analysis.speedups import CONTROL_TOLERANCE
from hybridbench.harness.analysis.studies import lines_by_problem, readings_of
from hybridbench.harness.analysis.wording import counted, duration, printable
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.measurements import Outcome
from hybridbench.harness.report.tables.cell_text import paper_speedup_cell, speedup_cell
from hybridbench.harness.report.tables.experiments import title_of
from hybridbench.harness.report.tables.grid import Cell, Grid, GridColumn
from hybridbench.harness.store.folders import MachineResults


def wins_of(results: MachineResults) -> list[str]:
    """Who is fastest in each experiment that races the rivals."""
    wins = []
    for experiment in experiments_of(results):
        if experiment.table.section == "representations" and experiment.role:
            alone = replace(results, experiments=[experiment])
            if rankings := rankings_with_role([alone], experiment.role):
                wins.append(f"{title_of(experiment)}: {wins_text(rankings)}")
    return wins


def readings_grid(results: MachineResults) -> Grid | None:
    lines = [pair for found in lines_by_problem(results, "readings").values() for pair in found]
    readings = [readings_of(*pair) for pair in lines]
    speedups = [
        GridColumn(
            printable(name),
            [speedup_cell(found[name].best if name in found else None) for found in readings],
            "Plain hybrid's speed-up, by reading",
        )
        for name in dict.fromkeys(name for found in readings for name in found)
    ]
    names = GridColumn("row", [Cell(line.name) for _, line in lines], part="name", left=True)
    theirs = GridColumn("speed-up", [paper_speedup_cell(line) for _, line in lines], "Paper")
    return Grid("Speed-ups under each reading", [names, *speedups, theirs]) if lines else None


def proofs_grid(results: MachineResults) -> Grid | None:
    """The `modern` times of each experiment, summed."""
    names, proved, totals, longest, longest_names = [], [], [], [], []
    for experiment in experiments_of(results):
        if proofs := _proofs(results, experiment):
            names.append(Cell(experiment.name))
            finished = sum(outcome.finished for outcome in proofs.values())
            proved.append(Cell(f"{finished} of {len(proofs)}"))
            totals.append(_time_cell(list(proofs.values())))
            name = max(proofs, key=lambda name: proofs[name].seconds)
            longest.append(_time_cell([proofs[name]]))
            longest_names.append(Cell(name))
    columns = [
        GridColumn("experiment", names, part="name", left=True),
        GridColumn("searches finished", proved),
        GridColumn("time in all", totals),
        GridColumn("longest", longest),
        GridColumn("on", longest_names, left=True),
    ]
    return Grid("The modern algorithms", columns) if names else None


def _proofs(results: MachineResults, experiment: Experiment) -> dict[str, Outcome]:
    """By the graph and the k of the proof. Rows that ask for the same optimum count once."""
    proofs = {}
    for row in experiment.rows:
        result = results.of(experiment, row)
        if result.proof:
            details = {"seed": row.seed, "k =": result.proof_k}
            named = [f"{word} {value}" for word, value in details.items() if value is not None]
            proofs[", ".join([printable(row.graph), *named])] = result.proof
    return proofs


def _time_cell(outcomes: list[Outcome]) -> Cell:
    time = duration(sum(outcome.seconds for outcome in outcomes))
    if all(outcome.finished for outcome in outcomes):
        return Cell(time)
    return Cell(f"> {time}", "stopped", note="stopped")


def machine_facts(results: MachineResults) -> dict[str, str]:
    machine = results.machine
    used = [part.machine for record in results.records.values() for part in record.runs]
    facts = {
        "Processor": f"{machine.cpu}, {counted(machine.cores, 'core')}",
        "Caches": ", ".join(f"{level} {size}" for level, size in machine.caches.items()),
        "Memory": f"{machine.memory_gib} GiB",
        "System": machine.system,
        "Instruction set": " ".join(machine.instruction_set),
        "Software": "; ".join(dict.fromkeys(" ".join(versions_of(found)) for found in used)),
        "Control": _control(results),
    }
    return {name: printable(text) for name, text in facts.items() if text}


def _control(results: MachineResults) -> str:
    ratio = control_ratio(results)
    if ratio is None:
        return "Not measured."
    interval = f" (95% interval {ratio.low:.3f}–{ratio.high:.3f})" if ratio.low else ""
    side = "within" if is_steady(ratio) else "outside"
    return (
        f"In the noisiest run behind these rows, hybrid raced against itself gave a ratio of "
        f"{ratio.value:.3f}{interval}, {side} the {CONTROL_TOLERANCE:.0%} allowed."
    )
