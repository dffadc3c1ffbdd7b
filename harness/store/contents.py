"""Everything in one machine's folder, with what format version 1 lacks filled in."""

from collections import defaultdict
from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path

from hybridbench.harness.model.experiments import Experiment, Row
from hybridbench.harness.model.records import Record
from hybridbench.harness.model.tables import CONTROL
from hybridbench.harness.store.format_1 import BATCHES
from hybridbench.harness.store.strength import best_of

LONG_AGO = datetime.min.replace(tzinfo=UTC)


class Contents:
    """The experiments and the records are both in order of time."""

    def __init__(self, experiments: dict[Path, Experiment], records: list[Record]) -> None:
        rows = [row for experiment in experiments.values() for row in experiment.rows]
        questions = {key: row.question for row in rows for key in row.format_1_keys}
        profiles = {key: profile for row in rows for key, profile in row.format_1_keys.items()}
        last_shown = {
            row.key: found.profile for found in experiments.values() for row in found.rows
        }
        profiles |= last_shown

        def asked(row: Row) -> Row:
            question = row.question or questions.get(row.key, row.key)
            return row.model_copy(update={"question": question})

        def completed(record: Record) -> Record:
            if record.question:
                return record
            question, profile = questions.get(record.key, record.key), profiles.get(record.key, "")
            batches = BATCHES.get(profile, 0) if record.operations else 0
            return record.model_copy(
                update={"question": question, "profile": profile, "batches": batches}
            )

        self.experiments = {
            path: found.model_copy(update={"rows": list(map(asked, found.rows))})
            for path, found in sorted(experiments.items(), key=lambda e: e[1].last_run or LONG_AGO)
        }
        records = sorted(records, key=lambda r: (r.measured or LONG_AGO, r.key in last_shown))
        self.records = {record.key: completed(record) for record in records}
        self._by_question: dict[str, list[Record]] = defaultdict(list)
        for record in self.records.values():
            self._by_question[record.question].append(record)

    def records_of(self, question: str) -> list[Record]:
        return self._by_question.get(question, [])

    def is_measured(self, row: Row) -> bool:
        return any(record.error is None for record in self.records_of(row.question))

    def shown(self, row: Row) -> Row:
        """The row under the key of its best record. Of equals, that of the row's setup wins."""
        records = sorted(self.records_of(row.question), key=lambda found: found.setup == row.key)
        if not records:
            return row
        best = best_of(records)
        return row.model_copy(
            update={"key": best.key, **(asdict(best.shape) if best.shape else {})}
        )

    def controls(self) -> dict[str, Record]:
        """Each run's control record."""
        experiments = [found for found in self.experiments.values() if found.name == CONTROL]
        questions = {row.question for experiment in experiments for row in experiment.rows}
        return {
            record.run: record
            for record in self.records.values()
            if record.question in questions and record.error is None
        }
