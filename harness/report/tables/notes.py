"""The notes under a table, which say what its marks mean. A table gets only those that it needs."""

from hybridbench.harness.analysis.row_summaries import RowSummary
from hybridbench.harness.analysis.wording import counted, printable
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.report.tables.cell_text import (
    DIFFERS,
    STOPPED,
    TOO_SLOW,
    UNCHECKED,
    UNPRINTED,
)
from hybridbench.harness.report.tables.grid import GridColumn
from hybridbench.harness.report.tables.users_code import users_code_notes

_MOST_CAUSES = 10

_K = "k: the search asks whether there is a solution of at most this size."
_PER_NODE = "/node: the time for one node, which is one step of the search."
_INTERVALS = "Ranges beside speed-ups are 95% intervals."
_MEANS = "Over several seeds, times are means and speed-ups are geometric means."
_SEEDS = (
    "Over several seeds: mean ± standard deviation. Speed-ups are geometric means, and ranges run "
    "from the lowest seed to the highest."
)
_STOPPED = (
    f"{STOPPED} The search stopped at its limit. A value with >, ≥ or ≤ is a bound. Any other "
    "time or speed-up covers only the start of the search, the same steps for each contender."
)
_PROJECTED = (
    "≈ Projected, not measured: estimated for the whole search from random samples of it. Where "
    "the estimate is too vague for one figure, its range is given."
)
_PROJECTED_RANGE = (
    "The range of a projected time allows only for small changes in the machine's speed, so the "
    "true time may lie outside it."
)
_UPPER = (
    "An upper estimate rests on a solution that is not proved optimal. The search may be far "
    "shorter; a longer `proof_time` with `prove: yes` may settle it."
)
_RENUMBERED = (
    "A renumbering is the same graph with its vertices shuffled. Such a row gives the median, and "
    "the range from the lowest to the highest. A search that stopped counts with its bound."
)
_TWO_TREES = (
    "Folding changes the search itself, so its speed-up compares two different searches, and "
    "mostly reflects how many steps each takes."
)
_TIMED_APART = (
    "Where only one of two different searches is projected, they were timed at different moments. "
    "A change in the machine's speed may then exceed the range of their speed-up."
)
_UNCHECKED = (
    f"{UNCHECKED} An external solver's claim that nothing smaller exists, which nothing "
    "checked. Add `prove: yes` to check it."
)
_DIFFERS = f"{DIFFERS} Our answer is not the paper's, or is not proved."
TWO_TIMES = "Each speed-up has its two times beside it, where there is room."
_TOO_SLOW = f"{TOO_SLOW}: it runs on this row only in the full profile."
_OTHER_TREE = (
    "These rows come from an earlier version of the search, which walked another tree. They cannot "
    "be compared with today's, and count in no verdict."
)
_UNPRINTED = f"{UNPRINTED} In the paper's source, but not printed."


def brief_notes(
    experiment: Experiment, lines: list[RowSummary], columns: list[GridColumn]
) -> list[str]:
    cells = [cell for column in columns for cell in column.cells]
    marks = {cell.mark for cell in cells}
    needed = {
        _OTHER_TREE: not experiment.has_todays_tree,
        _K: any(line.row.k is not None for line in lines),
        _TWO_TREES: experiment.table.compares_folding,
        _MEANS: any(len(line.answers) > 1 for line in lines),
        _RENUMBERED: any(line.renumbered for line in lines),
        _STOPPED: STOPPED in marks,
        _PROJECTED: any(cell.kind == "projected" for cell in cells),
        _UPPER: any(time.upper_estimate for line in lines for time in line.timings.values()),
        _DIFFERS: DIFFERS in marks,
        _TOO_SLOW: any(cell.text == TOO_SLOW for cell in cells),
        _UNCHECKED: UNCHECKED in marks,
        _UNPRINTED: UNPRINTED in marks,
    }
    return [
        *filter(needed.get, needed),
        *_split(lines),
        *users_code_notes(experiment, lines),
        *experiment.table.notes,
    ]


def detail_notes(
    experiment: Experiment, lines: list[RowSummary], columns: list[GridColumn]
) -> list[str]:
    single = [time for line in lines if len(line.results) == 1 for time in line.timings.values()]
    projects = any(column.part == "projection" for column in columns)
    needed = {
        _PER_NODE: any(cell.text.endswith("/node") for column in columns for cell in column.cells),
        _INTERVALS: any(time.speedup.best and time.speedup.best.ratio.low for time in single),
        _PROJECTED_RANGE: projects,
        _TIMED_APART: projects and experiment.table.compares_folding,
    }
    shared = [_SEEDS if n == _MEANS else n for n in brief_notes(experiment, lines, columns)]
    return [*shared, *filter(needed.get, needed)]


def _split(lines: list[RowSummary]) -> list[str]:
    split = [f"{line.name} ({pieces} pieces)" for line in lines if (pieces := line.pieces) > 1]
    start = "Split into pieces that ran apart, whose times are added up"
    return [f"{start}: {'; '.join(split)}."] if split else []


def failures(lines: list[RowSummary]) -> list[str]:
    """One note for each cause."""
    names: dict[str, list[str]] = {}
    for line in lines:
        for error in line.errors:
            names.setdefault(printable(error), []).append(line.name)
    notes = []
    for cause, (first, *others) in names.items():
        more = f" and {counted(len(others), 'more row')}" if others else ""
        notes.append(f"Failed: {first}{more}: {cause}")
    if len(notes) > _MOST_CAUSES:
        notes[_MOST_CAUSES:] = ["More rows failed: runs.csv has every cause."]
    return notes
