"""Everything in one machine's folder, in today's types and under today's ids."""

from collections import defaultdict
from datetime import UTC, datetime
from pathlib import Path

from hybridbench.harness.model.agreement import with_false_claims_failed
from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.records import Record
from hybridbench.harness.store.older_formats import linked

_LONG_AGO = datetime.min.replace(tzinfo=UTC)


class Contents:
    """The forms and the records are both in order of time."""

    def __init__(self, forms: dict[Path, Experiment], records: list[Record]) -> None:
        forms = dict(sorted(forms.items(), key=lambda item: item[1].last_run or _LONG_AGO))
        self.forms, records, self._rows = linked(forms, records)
        records = sorted(records, key=lambda record: record.measured or _LONG_AGO)
        self.by_row: dict[str, list[Record]] = defaultdict(list)
        for record in records:
            self.by_row[record.row].append(record)
        self.by_row |= {row: with_false_claims_failed(found) for row, found in self.by_row.items()}
        judged = {record.key: record for found in self.by_row.values() for record in found}
        self.records = [judged[record.key] for record in records]

    def add(self, record: Record) -> list[Record]:
        """Adds a record to its row. Returns it, and then any that it shows to have failed."""
        before = self.by_row[record.row]
        *earlier, record = self.by_row[record.row] = with_false_claims_failed([*before, record])
        return [record, *(new for new, old in zip(earlier, before, strict=True) if new is not old)]

    def row_of(self, checkpoint: Path) -> str:
        named = checkpoint.name.partition(".")[0]
        return self._rows.get(named, named)

    def controls(self) -> dict[str, Record]:
        """Each run's control record."""
        return {r.run: r for r in self.records if r.is_control and r.error is None}
