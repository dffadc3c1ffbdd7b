"""Estimates how many nodes a stopped search has left, also if it has yet to find the optimum."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from hybridbench.harness.common.pacing import paced
from hybridbench.harness.measurement.race import SameTreeGroup
from hybridbench.harness.measurement.scout import LONGEST_STRETCH, scout_for, scouting
from hybridbench.harness.model.estimates import mean_of, sum_of
from hybridbench.harness.model.jobs import RaceJob
from hybridbench.harness.model.measurements import Estimate
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.paper.probing import Prober
from hybridbench.solvers.paper.search import PaperSearch

FEWEST_PROBES = 4
MOST_PROBES = 1_000
# Probing goes on past its time while the interval's upper end is this far above the estimate.
WIDEST_MARGIN = 1.5
# Multiples of its time that probing may take: to narrow the interval, and for the fewest probes.
PATIENCE, MOST_PATIENCE = 4, 12
LEAST_PATIENCE_SECONDS = 3  # for the fewest probes, however short the race was
SCOUTING_SHARE = 1.5  # of the time for probing, to look for the incumbent


@dataclass(frozen=True)
class NodesLeft:
    """`prober` has probed the tree as the final incumbent prunes it. The estimates also include the
    search that it takes to find that incumbent."""

    incumbent: int
    prober: Prober
    nodes: Estimate
    work: Estimate


def prober_for(job: RaceJob, algorithm: str) -> Prober:
    return Prober(partial(scout_for, job, algorithm), job.described.largest(job.graph))


def nodes_left(
    job: RaceJob,
    group: SameTreeGroup,
    incumbent: int,
    seconds: float,
    keep_alive: Callable[[], None],
) -> NodesLeft | None:
    """Probes for about `seconds`. None if that is too slow, or meets a solution that fits k."""
    stopped, prober = group.leader, prober_for(job, group.algorithm)
    assert isinstance(stopped, PaperSearch)

    def is_close() -> bool:
        found = mean_of(prober.nodes) if len(prober.nodes) >= FEWEST_PROBES else None
        return bool(found and found.high and found.high < WIDEST_MARGIN * found.value)

    def probe(start: Array, best: int, share: float) -> NodesLeft | None:
        prober.aim(start, best)
        last = max(seconds * (MOST_PATIENCE - PATIENCE), LEAST_PATIENCE_SECONDS)
        for allowed, is_done in (
            (seconds, lambda: len(prober.nodes) >= MOST_PROBES),
            (seconds * (PATIENCE - 1), is_close),
            (last, lambda: len(prober.nodes) >= FEWEST_PROBES),
        ):
            _run(prober.advance, allowed * share, is_done, keep_alive)
        fits_k = job.k is not None and prober.search.solution() is not None
        if fits_k or len(prober.nodes) < FEWEST_PROBES:
            return None
        return NodesLeft(best, prober, mean_of(prober.nodes), mean_of(prober.work))

    if stopped.best <= incumbent:
        return probe(stopped.path(), incumbent, 1)

    scout = prober.search
    prober.walk_from(stopped.path(), stopped.best)
    for used in scouting(scout, lambda best: best <= incumbent):
        keep_alive()
        if used >= seconds * SCOUTING_SHARE:
            break
    nodes, work = Estimate(value=scout.nodes), Estimate(value=prober.walked_work)
    best, incumbent = scout.best, min(incumbent, scout.best)
    if scout.finished:
        left = probe(stopped.path(), incumbent, 1 / 2)
        return left and replace(left, nodes=sum_of(nodes), work=sum_of(work))
    ahead = probe(scout.path(), min(best, incumbent + 1), 1 / 2)
    if not (ahead and (left := probe(stopped.path(), incumbent, 1 / 2))):
        return None
    more_nodes, more_work = ahead.nodes, ahead.work
    if best > incumbent:
        raced_work = stopped.nodes * left.work.value / left.nodes.value
        more_nodes = until_found(stopped.nodes, nodes.value, ahead.nodes, left.nodes)
        more_work = until_found(raced_work, work.value, ahead.work, left.work)
    return replace(left, nodes=sum_of(nodes, more_nodes), work=sum_of(work, more_work))


def until_found(raced: float, scouted: float, if_never: Estimate, if_at_once: Estimate) -> Estimate:
    """The nodes or the work left after the scout, if a better incumbent is still to be found.

    The interval runs from finding it at once to finding it last. The value assumes that the search
    for it takes as long again as it has so far, if the tree has room for that. This is the median
    of a wait whose chance to outlast t nodes falls as 1/t. `if_at_once` counts from where the race
    stopped, and `if_never` from where the scout did.
    """
    assert if_at_once.low and if_at_once.high and if_never.high
    unscouted = if_never.value / (if_never.value + scouted)
    walked = raced + scouted
    before = walked * if_never.value / (2 * walked + if_never.value)
    value = before + (1 - before / if_never.value) * unscouted * if_at_once.value
    low = min(unscouted * if_at_once.low, value)
    high = max(if_never.high, unscouted * if_at_once.high, value)
    return Estimate(value=value, low=low, high=high)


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
