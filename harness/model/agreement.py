"""Holds the races of one row against each other."""

from collections.abc import Iterable, Mapping
from itertools import product

from hybridbench.harness.model.measurements import Measured, algorithm_of
from hybridbench.solvers.core.errors import RunError


def check_agreement(races: list[Measured]) -> None:
    """No verified solution may be smaller than what another contender claims to have proved. All
    who finished counting must have counted the same, and one algorithm must walk one tree."""
    outcomes = [pair for race in races for pair in race.outcomes.items()]
    counted = [(name, o) for name, o in outcomes if o.finished and o.count is not None]
    check_tallies({name: (o.count, o.checksum) for name, o in counted})
    for (finder, found), (prover, proved) in product(outcomes, repeat=2):
        if found.size is not None and found.size < (proved.lower_bound or 0):
            raise RunError(
                f"the contenders disagree: {finder} found a solution of size {found.size}, but "
                f"{prover} claims that none is below {proved.lower_bound}"
            )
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
