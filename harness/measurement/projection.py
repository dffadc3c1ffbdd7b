"""Projects the total time of a search that stopped: probes for the nodes and the work that are
left, and timed stretches at random places in that work."""

import time
from collections.abc import Callable
from math import sqrt
from statistics import fmean

from hybridbench.harness.measurement.nodes_left import NodesLeft, nodes_left
from hybridbench.harness.measurement.race import SameTreeGroup
from hybridbench.harness.model.estimates import BATCHES, ROUNDS, sum_of, total_seconds
from hybridbench.harness.model.jobs import RaceJob
from hybridbench.harness.model.measurements import Estimate, Projection, Stretches
from hybridbench.solvers.paper.probing import Stretch
from hybridbench.solvers.paper.search import PaperSearch

# As shares of the time that the race gave the slowest contender.
BOUNDING_SHARE = 0.25  # for `modern` to find the incumbent, on a row without a proof
PROBING_SHARE = 0.3
SAMPLING_SHARE = 0.15  # for the stretches themselves
# On a large dense graph, one step or the way to it can take as long as the race did. The sampling
# then begins no further round, or gives up if not even the first fits.
SEEKING_SHARE, MOST_SEEKING_SHARE = 1.5, 12
LEAST_PATIENCE_SECONDS = 12  # before it gives up, so that a short race has its projection too
# The race's time counts as at least and at most this. More would buy no better projection.
SHORTEST_BASIS_SECONDS, LONGEST_BASIS_SECONDS = 0.1, 30


def basis_seconds(group: SameTreeGroup) -> float:
    """The time that the shares above are shares of."""
    return min(max(group.seconds, SHORTEST_BASIS_SECONDS), LONGEST_BASIS_SECONDS)


def project(
    job: RaceJob, group: SameTreeGroup, incumbent: int, proved: int, keep_alive: Callable[[], None]
) -> Projection | None:
    """Moves the group's searches away from where they stopped. `proved` is a lower bound."""
    raced, basis = group.leader.nodes, basis_seconds(group)
    left = nodes_left(job, group, incumbent, basis * PROBING_SHARE, keep_alive)
    if not left:
        return None
    stretches, weights = _sample(group, left, basis, keep_alive)
    if len(weights) < BATCHES:
        return None
    seconds = {
        name: total_seconds(sum(group.samples.totals[name]), times, weights, left.work)
        for name, times in stretches.seconds.items()
    }
    return Projection(
        incumbent=left.incumbent,
        probes=len(left.prober.nodes),
        nodes=sum_of(Estimate(value=raced), left.nodes),
        seconds=seconds,
        work=left.work,
        stretches=stretches,
        weights=weights,
        upper_estimate=not job.described.is_final(job.k, left.incumbent, proved),
    )


def _sample(
    group: SameTreeGroup, left: NodesLeft, basis: float, keep_alive: Callable[[], None]
) -> tuple[Stretches, list[float]]:
    """Times a stretch from each landmark. Its weight is one over its work."""
    prober, began = left.prober, time.thread_time()
    each = basis * SAMPLING_SHARE / (ROUNDS * BATCHES)
    # A first guess at the pace, from the race. It counts as much as one stretch.
    used = each
    covered = each * group.leader.nodes / group.seconds * sum(prober.work) / sum(prober.nodes)
    longest = fmean(prober.work) / (ROUNDS * BATCHES)
    samples, patience = [], max(basis * MOST_SEEKING_SHARE, LEAST_PATIENCE_SECONDS)
    for turn, landmark in enumerate(prober.landmarks(ROUNDS, BATCHES)):
        allowed = basis * SEEKING_SHARE if turn % BATCHES == 0 and turn else patience
        if time.thread_time() - began > allowed:
            break
        stretch = prober.stretch(landmark, min(each * covered / used, longest))
        if stretch.work:
            times = _time(group, stretch, left.incumbent, turn)
            samples.append((landmark.work, stretch, times))
            # A far faster contender needs a longer stretch, or its cold start would show.
            used += sqrt(min(times.values()) * max(times.values()))
            covered += stretch.work
        keep_alive()
    samples.sort(key=lambda sample: sample[0])
    nodes = [sum(steps for steps, _ in stretch.runs) for _, stretch, _ in samples]
    seconds = {name: [_rounded(times[name]) for *_, times in samples] for name in group.searches}
    weights = [_rounded(1 / stretch.work) for _, stretch, _ in samples]
    return Stretches(nodes=nodes, seconds=seconds), weights


def _rounded(value: float) -> float:
    """More digits would only fill the record with noise."""
    return float(f"{value:.4g}")


def _time(group: SameTreeGroup, stretch: Stretch, incumbent: int, turn: int) -> dict[str, float]:
    for search in group.searches.values():
        assert isinstance(search, PaperSearch)
        search.seek(stretch.path, incumbent)
    runs = [(share, group.time_stretch(steps, turn)[1]) for steps, share in stretch.runs]
    return {name: sum(share * times[name] for share, times in runs) for name in group.searches}
