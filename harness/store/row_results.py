"""The best that is stored of a row: one record for each of its races."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

from hybridbench.harness.model.estimates import FEWEST_REPEATS, with_known_nodes
from hybridbench.harness.model.experiments import Experiment, Row
from hybridbench.harness.model.measurements import Outcome, Projection, TreeTimes, algorithm_of
from hybridbench.harness.model.records import Record

# Two searches under one time limit stop at slightly different moments.
_ABOUT_AS_LONG = 0.8


@dataclass(frozen=True, eq=False)
class RowResult:
    """A race that was not run on this machine has no record."""

    record_of: dict[str, Record]  # by contender, the failed ones too
    proof_id: str | None = None
    proof_k: int | None = None

    @cached_property
    def records(self) -> list[Record]:
        """Those that did not fail."""
        good = (record for record in self.record_of.values() if record.error is None)
        return list({record.key: record for record in good}.values())

    @property
    def errors(self) -> list[str]:
        return list(dict.fromkeys(r.error for r in self.record_of.values() if r.error is not None))

    @cached_property
    def outcomes(self) -> dict[str, Outcome]:
        """Of the contenders, without the proof."""
        found = self.record_of.items()
        return {n: r.outcomes[n] for n, r in found if n in r.outcomes and n != self.proof_id}

    @property
    def proof(self) -> Outcome | None:
        record = self.record_of.get(self.proof_id or "")
        return record.outcomes.get(self.proof_id or "") if record else None

    def tree_of(self, contender: str) -> TreeTimes | None:
        return self.record_of[contender].tree_of(contender)

    def shared_tree(self, first: str, second: str) -> TreeTimes | None:
        """The tree on which two contenders took turns, if they did."""
        tree = self.tree_of(first)
        return tree if tree is self.tree_of(second) else None

    def projection_of(self, contender: str) -> Projection | None:
        """Once any race on the contender's tree has ended, its nodes replace the estimate."""
        tree = self.tree_of(contender)
        if not (tree and tree.projection):
            return None
        for name, outcome in self.outcomes.items():
            if outcome.finished and outcome.nodes and algorithm_of(name) == algorithm_of(contender):
                raced = self.record_of[contender].outcomes
                return with_known_nodes(tree.projection, raced, outcome.nodes)
        return tree.projection


def result_of(experiment: Experiment, row: Row, records: list[Record]) -> RowResult:
    """`records` are all of the row's, in order of time. Of equals, the later one is shown, but
    first of all one that has the setup of the experiment's last run."""
    records = sorted(
        records, key=lambda record: not {*record.setups.values()}.isdisjoint(row.setups)
    )
    records = _on_the_last_graph(records)
    proof = experiment.proof_id(row)
    chosen: dict[str, Record] = {}
    for race in [*experiment.races, *([(proof,)] if proof else [])]:
        for names in (race, [name for name in race if name not in row.left_out]):
            if names and (best := best_of(records, names, row.setups)):
                chosen |= dict.fromkeys(names, best)
                break
    return RowResult(chosen, proof, experiment.proof_k(row))


def _on_the_last_graph(records: list[Record]) -> list[Record]:
    """An edited generator gives a row another graph. A record that does not name its graph is
    older than all that do."""
    named = [record for record in records if record.graph_checksum]
    if not named:
        return records
    first = min(named, key=lambda record: str(record.measured)).graph_checksum
    return [r for r in records if (r.graph_checksum or first) == named[-1].graph_checksum]


def best_of(
    records: Iterable[Record], race: Collection[str], setups: Collection[str] = ()
) -> Record | None:
    """A record of more contenders serves too. Each takes the place of those before it, unless it
    says less."""

    def preference(record: Record) -> tuple[bool, bool]:
        return all(record.setups[name] in setups for name in race), len(record.setups) == len(race)

    best = None
    for record in sorted((r for r in records if r.setups.keys() >= {*race}), key=preference):
        if best is None or _says_as_much(record, best, race):
            best = record
    return best


def about_as_long(seconds: float, other: float) -> bool:
    return seconds >= _ABOUT_AS_LONG * other


def _says_as_much(new: Record, old: Record, race: Collection[str]) -> bool:
    def standing(record: Record) -> tuple[bool, int, int, int]:
        finished = sum(found.finished for name, found in record.outcomes.items() if name in race)
        projected = sum(bool((tree := record.tree_of(name)) and tree.projection) for name in race)
        return record.error is None, finished, projected, record.batches

    if standing(new) != standing(old):
        return standing(new) > standing(old)
    names = [name for name in race if name in new.outcomes]
    return all(_went_as_far(new.outcomes[name], old.outcomes[name]) for name in names)


def _went_as_far(new: Outcome, old: Outcome) -> bool:
    if about_as_long(sum(new.totals), sum(old.totals)):
        return True
    if new.finished:
        return len(new.totals) >= min(len(old.totals), FEWEST_REPEATS)
    return new.nodes is not None and new.nodes >= (old.nodes or 0)
