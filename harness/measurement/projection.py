"""Projects the total time of a search that stopped: probes for the nodes and the work that are
left, and timed stretches at random places in that work."""

import time
from collections.abc import Callable
from statistics import fmean

from hybridbench.harness.measurement.nodes_left import NodesLeft, nodes_left
from hybridbench.harness.measurement.race import SameTreeGroup
from hybridbench.harness.model.estimates import BATCHES, mean_of, product, sum_of, widened
from hybridbench.harness.model.jobs import RaceJob
from hybridbench.harness.model.measurements import Estimate, Projection, Stretches
from hybridbench.solvers.paper.search import PaperSearch

LANDMARKS = 32
# As shares of the time that the race gave the slowest contender.
BOUNDING_SHARE = 0.25  # for `modern` to find the incumbent, on a row without a proof
PROBING_SHARE = 0.4
SAMPLING_SHARE = 0.15
# On a large dense graph, getting to a stretch can take far longer than the race did.
MOST_SEEKING_SHARE = 60
# Of the probing, the part that counts nodes. The rest marks out the stretches.
COUNTING_PART = 0.75
# Past these, a longer race buys no better projection.
SHORTEST_BASIS_SECONDS, LONGEST_BASIS_SECONDS = 0.25, 30
# The factor by which one search's time differs between runs, which no sample can show.
TIME_DRIFT = 1.25


def basis_seconds(group: SameTreeGroup) -> float:
    """The time of which the shares are taken."""
    return min(max(group.seconds, SHORTEST_BASIS_SECONDS), LONGEST_BASIS_SECONDS)


def project(
    job: RaceJob, group: SameTreeGroup, incumbent: int, proved: int, keep_alive: Callable[[], None]
) -> Projection | None:
    """Moves the group's searches away from where they stopped. `proved` is a lower bound."""
    raced, basis = group.leader.nodes, basis_seconds(group)
    counting = basis * PROBING_SHARE * COUNTING_PART
    left = nodes_left(job, group, incumbent, counting, keep_alive)
    if not left:
        return None
    stretches, weights = _sample(group, left, basis, keep_alive)
    if not any(stretches.nodes):
        return None
    work = mean_of(left.prober.work)
    work_error = product(work, Estimate(value=work.value), power=-1)
    seconds = {}
    for name, times in stretches.seconds.items():
        spent = sum(group.samples.totals[name])
        each = [len(times) * weight * took for weight, took in zip(weights, times, strict=True)]
        sampled = product(mean_of(each), work_error)
        # A worse incumbent adds nodes near the leaves, like those that the race has timed.
        extra = Estimate(**{end: (n or 0) * spent / raced for end, n in left.extra})
        seconds[name] = widened(sum_of(Estimate(value=spent), sampled, extra), TIME_DRIFT)
    return Projection(
        incumbent=left.incumbent,
        probes=len(left.prober.nodes),
        nodes=sum_of(Estimate(value=raced), left.nodes),
        seconds=seconds,
        stretches=stretches,
        weights=weights,
        upper_estimate=not job.described.is_final(job.k, left.incumbent, proved),
    )


def _sample(
    group: SameTreeGroup, left: NodesLeft, basis: float, keep_alive: Callable[[], None]
) -> tuple[Stretches, list[float]]:
    """Times a stretch from each landmark, and says how many like it each one stands for.

    Gives no stretches if the first landmarks show that reaching them all would take too long.
    """
    prober, budget, began = left.prober, basis * SAMPLING_SHARE, time.thread_time()
    landmarks = prober.landmarks(LANDMARKS)
    # Each batch of the interval gets landmarks from all over the tree.
    landmarks = [mark for batch in range(BATCHES) for mark in landmarks[batch::BATCHES]]
    part = fmean(prober.work) / LANDMARKS
    work_per_node = sum(prober.work) / sum(prober.nodes)
    # A first guess at the pace, from the race. It counts as much as one stretch.
    used = budget / LANDMARKS
    covered = used * group.leader.nodes / group.seconds * work_per_node
    nodes, weights = [], []
    seconds: dict[str, list[float]] = {name: [] for name in group.searches}
    for turn, landmark in enumerate(landmarks):
        allowed = basis * MOST_SEEKING_SHARE * turn / LANDMARKS
        if turn >= LANDMARKS // 4 and time.thread_time() - began > allowed:
            return Stretches(nodes=[], seconds={}), []
        # A stretch shorter than a node would mostly be empty, and now and then weigh a great deal.
        work = min(max(covered / used * budget / LANDMARKS, prober.dearest_node), part)
        for search in group.searches.values():
            assert isinstance(search, PaperSearch)
            search.seek(landmark.path, left.incumbent)
        visited, times = group.time_stretch(prober.nodes_within(landmark, work), turn)
        nodes.append(visited)
        weights.append(part / work)
        for name, took in times.items():
            seconds[name].append(round(took, 9))
        used, covered = used + max(times.values()), covered + work
        keep_alive()
    return Stretches(nodes=nodes, seconds=seconds), weights
