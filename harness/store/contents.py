"""Everything in one machine's folder, in today's types and under today's ids."""

from collections import defaultdict
from datetime import UTC, datetime
from pathlib import Path

from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.records import Record
from hybridbench.harness.store.older_formats import linked

_LONG_AGO = datetime.min.replace(tzinfo=UTC)


class Contents:
    """The forms and the records are both in order of time."""

    def __init__(self, forms: dict[Path, Experiment], records: list[Record]) -> None:
        forms = dict(sorted(forms.items(), key=lambda item: item[1].last_run or _LONG_AGO))
        self.forms, records, self._rows = linked(forms, records)
        self.records = sorted(records, key=lambda record: record.measured or _LONG_AGO)
        self.by_row: dict[str, list[Record]] = defaultdict(list)
        for record in self.records:
            self.by_row[record.row].append(record)

    def row_of(self, checkpoint: Path) -> str:
        named = checkpoint.name.partition(".")[0]
        return self._rows.get(named, named)

    def controls(self) -> dict[str, Record]:
        """Each run's control record."""
        return {r.run: r for r in self.records if r.is_control and r.error is None}
