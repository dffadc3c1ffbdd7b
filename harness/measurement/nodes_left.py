"""Estimates how many nodes a stopped search has left, also if it has yet to find the optimum."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from hybridbench.harness.measurement.pacing import paced
from hybridbench.harness.measurement.race import SameTreeGroup
from hybridbench.harness.model.estimates import mean_of, sum_of
from hybridbench.harness.model.jobs import RaceJob
from hybridbench.harness.model.measurements import Estimate
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.paper.probing import Prober
from hybridbench.solvers.paper.search import PaperSearch
from hybridbench.solvers.problems import paper_search
from hybridbench.solvers.representations import FOR_PROBES

FEWEST_PROBES = 4
MOST_PROBES = 1_000
PATIENCE = 10  # how many times their allotted time the fewest probes may take
LONGEST_STRETCH = 20_000  # a probe passes from cheap nodes near the leaves to dear ones


@dataclass(frozen=True)
class NodesLeft:
    """`prober` has probed the tree under the incumbent. `nodes` adds the search for that."""

    incumbent: int
    prober: Prober
    nodes: Estimate
    extra: Estimate  # the part of `nodes` that the tree under the incumbent lacks


def prober_for(job: RaceJob, algorithm: str, start: Array, incumbent: int) -> Prober:
    create = partial(paper_search, job.problem, job.graph, job.k, algorithm, FOR_PROBES)
    return Prober(create, job.described.largest(job.graph), start, incumbent)


def nodes_left(
    job: RaceJob,
    group: SameTreeGroup,
    incumbent: int,
    seconds: float,
    keep_alive: Callable[[], None],
) -> NodesLeft | None:
    """Takes about `seconds`. None if probing is too slow, or meets a solution that fits k."""
    algorithm, stopped = group.algorithm, group.leader
    assert isinstance(stopped, PaperSearch)

    def probe(start: PaperSearch, best: int, share: float) -> Prober | None:
        prober = prober_for(job, algorithm, start.path(), best)
        _run(prober.advance, seconds * share, lambda: len(prober.nodes) >= MOST_PROBES, keep_alive)
        patience = seconds * share * (PATIENCE - 1)
        _run(prober.advance, patience, lambda: len(prober.nodes) >= FEWEST_PROBES, keep_alive)
        failed = len(prober.nodes) < FEWEST_PROBES or (job.k is not None and prober.found_solution)
        return None if failed else prober

    if stopped.best <= incumbent:
        if not (prober := probe(stopped, incumbent, 1)):
            return None
        return NodesLeft(incumbent, prober, mean_of(prober.nodes), Estimate(value=0))

    # No probe can tell where the search will meet the incumbent, so a faster copy, the scout,
    # looks ahead.
    scout = paper_search(job.problem, job.graph, job.k, algorithm, FOR_PROBES)
    scout.seek(stopped.path(), stopped.best)
    _run(scout.advance, seconds / 2, lambda: scout.finished or scout.best <= incumbent, keep_alive)
    incumbent = min(incumbent, scout.best)
    if not (prober := probe(stopped, incumbent, 1 / 3)):
        return None
    under_incumbent = mean_of(prober.nodes)
    nodes = Estimate(value=scout.nodes, low=scout.nodes, high=scout.nodes)
    if not scout.finished:
        if not (ahead := probe(scout, min(scout.best, incumbent + 1), 1 / 3)):
            return None
        rest = mean_of(ahead.nodes)
        if scout.best > incumbent:
            rest = until_found(stopped.nodes, scout.nodes, rest, under_incumbent)
        nodes = sum_of(nodes, rest)
    extra = {end: max(0, count - under_incumbent.value) for end, count in nodes}
    return NodesLeft(incumbent, prober, nodes, Estimate(**extra))


def until_found(raced: int, scouted: int, if_never: Estimate, if_at_once: Estimate) -> Estimate:
    """The nodes after the scout's, in a search that will find a better incumbent at some point.

    The interval runs from finding it at once to finding it last. The value takes the median of a
    wait whose chance to outlast t nodes falls as 1/t: as long again, if the tree has room for it.
    `if_at_once` counts from where the race stopped, and `if_never` from where the scout did.
    """
    assert if_at_once.low and if_never.high
    unscouted = if_never.value / (if_never.value + scouted)
    walked = raced + scouted
    before = walked * if_never.value / (2 * walked + if_never.value)
    value = before + (1 - before / if_never.value) * unscouted * if_at_once.value
    low = min(unscouted * if_at_once.low, value)
    return Estimate(value=value, low=low, high=max(if_never.high, value))


def _run(
    advance: Callable[[int], None],
    seconds: float,
    is_done: Callable[[], bool],
    keep_alive: Callable[[], None],
) -> None:
    for used in paced(advance, LONGEST_STRETCH):
        keep_alive()
        if is_done() or used >= seconds:
            return
