"""The notes under a table that say when, and under which versions and control, it was measured."""

from hybridbench.harness.analysis.control import control_under, is_steady
from hybridbench.harness.analysis.provenance import versions_text
from hybridbench.harness.analysis.row_summaries import RowSummary
from hybridbench.harness.analysis.wording import printable
from hybridbench.harness.model.records import Record
from hybridbench.harness.store.folders import MachineResults

_MOST_NAMES = 12


def provenance_notes(results: MachineResults, lines: list[RowSummary]) -> list[str]:
    groups: dict[str, dict[str, None]] = {}
    for line in lines:
        for record in line.records:
            groups.setdefault(_circumstances(results, record), {})[line.name] = None
    if len(groups) < 2:
        return [f"Measured {text}." for text in groups]
    *fewer, most = sorted(groups, key=lambda text: len(groups[text]))
    notes = [f"{_listed([*groups[text]])}: measured {text}." for text in fewer]
    return [*notes, f"All else was measured {most}."]


def _circumstances(results: MachineResults, record: Record) -> str:
    when = f"on {record.measured:%Y-%m-%d}" if record.measured else "on an unrecorded date"
    profile = f" under {record.profile}" if record.profile else ""
    text = printable(f"{when}{profile} ({versions_text(record)})")
    ratio = control_under(results, [record])
    if ratio is None:
        return f"{text}, with no control"
    whose = "the control" if record.measured else "the last control of that version"
    return f"{text}; {whose} gave {ratio.value:.3f}{'' if is_steady(ratio) else ', which is noisy'}"


def _listed(names: list[str]) -> str:
    if len(names) > _MOST_NAMES:
        names[_MOST_NAMES - 1 :] = [f"{len(names) - _MOST_NAMES + 1} more (see runs.csv)"]
    return "; ".join(names)
