"""Holds the races of one row against each other."""

from collections.abc import Iterable, Mapping
from itertools import product

from hybridbench.harness.model.measurements import Measured, Outcome, algorithm_of
from hybridbench.harness.model.records import Record
from hybridbench.solvers.core.errors import RunError


def check_agreement(races: list[Measured]) -> None:
    """No verified solution may be smaller than what one of our searches has proved. All who
    finished counting must have counted the same, and one algorithm must walk one tree."""
    outcomes = [pair for race in races for pair in race.outcomes.items()]
    counted = [(name, o) for name, o in outcomes if o.finished and o.count is not None]
    check_tallies({name: (o.count, o.checksum) for name, o in counted})
    if cause := _false_claim([pair for pair in outcomes if pair[1].nodes is not None], races):
        raise RunError(cause)
    places: dict[tuple[str, int], dict[str, tuple[int, str]]] = {}
    for race in races:
        for tree in race.trees:
            name = tree.leader
            for nodes, digest in tree.hashes.items():
                places.setdefault((algorithm_of(name), nodes), {})[name] = nodes, digest
    for standings in places.values():
        check_hashes(standings)
    for (name, ended), (other, outcome) in product(outcomes, repeat=2):
        is_longer = (outcome.nodes or 0) > (ended.nodes or 0)
        if ended.finished and is_longer and algorithm_of(name) == algorithm_of(other):
            raise RunError(
                f"the contenders walked different trees: {name} ended after {ended.nodes:,} "
                f"nodes, and {other} visited {outcome.nodes:,}"
            )


def with_false_claims_failed(records: list[Record]) -> list[Record]:
    """An external solver has failed once anyone has a solution that it said does not exist. That
    may come later than its record, which never changes, so a row's records are read through this.
    """

    def judged(record: Record) -> Record:
        claims = [pair for pair in record.outcomes.items() if pair[1].nodes is None]
        alike = (other for other in records if other.graph_checksum == record.graph_checksum)
        cause = _false_claim(claims, alike) if claims else None
        return record.model_copy(update={"error": cause, "outcomes": {}}) if cause else record

    return list(map(judged, records))


def _false_claim(claims: list[tuple[str, Outcome]], races: Iterable[Measured]) -> str | None:
    outcomes = (pair for race in races for pair in race.outcomes.items())
    for (finder, found), (prover, proved) in product(outcomes, claims):
        if found.size is not None and found.size < (proved.lower_bound or 0):
            return (
                f"the contenders disagree: {finder} found a solution of size {found.size}, but "
                f"{prover} claims that none is below {proved.lower_bound}"
            )
    return None


def check_hashes(standings: Mapping[str, tuple[int, str]]) -> None:
    """Each contender has its nodes and its hash after them."""
    if _differ(standings.values()):
        texts = (f"{name} has the hash {h} after {n:,} nodes" for name, (n, h) in standings.items())
        raise RunError(f"the contenders walked different trees: {'; '.join(texts)}")


def check_tallies(tallies: Mapping[str, tuple[int | None, str | None]]) -> None:
    if _differ(tallies.values()):
        texts = (
            f"{name} counted {count} solutions with the checksum {checksum}"
            for name, (count, checksum) in tallies.items()
        )
        raise RunError(f"the contenders disagree: {'; '.join(texts)}")


def _differ(values: Iterable[object]) -> bool:
    return len(set(values)) > 1
