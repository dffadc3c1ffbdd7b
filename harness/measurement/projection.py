"""Projects the total time of a search that stopped: probes for the number of nodes left, and
stretches at random places among them for the time per node."""

import time
from collections.abc import Callable
from functools import partial

from hybridbench.harness.measurement.race import SameTreeGroup
from hybridbench.harness.measurement.stepping import next_stretch
from hybridbench.harness.model.estimates import product, ratio_of_sums
from hybridbench.harness.model.jobs import RowJob
from hybridbench.harness.model.measurements import Estimate, Projection, Stretches
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.core.paper_search import PaperSearch
from hybridbench.solvers.core.probing import Prober
from hybridbench.solvers.problems import paper_search, problem_named
from hybridbench.solvers.representations import FOR_PROBES

LANDMARKS = 32
FEWEST_PROBES = 4
LONGEST_STRETCH = 20_000  # a probe passes from cheap nodes near the leaves to dear ones
# As shares of the time that the race gave the slowest contender.
PROBING_SHARE = 0.4
MOST_PROBING_SHARE = 3
SAMPLING_SHARE = 0.15
# Past these, a longer race buys no better projection.
SHORTEST_BASIS_SECONDS, LONGEST_BASIS_SECONDS = 0.25, 30


def project(
    job: RowJob, group: SameTreeGroup, incumbent: int, keep_alive: Callable[[], None]
) -> Projection | None:
    """Moves the group's searches away from where they stopped. None if probing is too slow."""
    searches = [search for search in group.searches.values() if isinstance(search, PaperSearch)]
    basis = min(max(group.seconds, SHORTEST_BASIS_SECONDS), LONGEST_BASIS_SECONDS)
    nodes_done = group.leader.nodes
    prober = prober_for(job, group.algorithm, searches[0].path(), incumbent)
    _probe(prober, basis, keep_alive)
    if len(prober.estimates) < FEWEST_PROBES or (job.k is not None and prober.found_solution):
        return None
    nodes_left = ratio_of_sums(prober.estimates, [1] * len(prober.estimates))

    length = max(1, round(nodes_done / group.seconds * basis * SAMPLING_SHARE / LANDMARKS))
    stretches = _sample(group, searches, prober.landmarks, incumbent, length, keep_alive)
    seconds = {
        name: _plus(
            sum(group.samples.totals[name]),
            product(nodes_left, ratio_of_sums(times, stretches.nodes)),
        )
        for name, times in stretches.seconds.items()
    }
    return Projection(
        incumbent=incumbent,
        probes=len(prober.estimates),
        nodes=_plus(nodes_done, nodes_left),
        seconds=seconds,
        stretches=stretches,
    )


def prober_for(job: RowJob, algorithm: str, start: Array, incumbent: int) -> Prober:
    create = partial(paper_search, job.problem, job.graph, job.k, algorithm, FOR_PROBES)
    deepest = problem_named(job.problem).largest(job.graph)
    return Prober(create, deepest, start, incumbent, LANDMARKS)


def _probe(prober: Prober, basis: float, keep_alive: Callable[[], None]) -> None:
    start, stretch = time.thread_time(), 1
    while True:
        before = time.thread_time()
        enough = len(prober.estimates) >= FEWEST_PROBES
        if before - start > basis * (PROBING_SHARE if enough else MOST_PROBING_SHARE):
            return
        prober.advance(stretch)
        stretch = next_stretch(stretch, time.thread_time() - before, LONGEST_STRETCH)
        keep_alive()


def _sample(
    group: SameTreeGroup,
    searches: list[PaperSearch],
    landmarks: list[Array],
    incumbent: int,
    length: int,
    keep_alive: Callable[[], None],
) -> Stretches:
    nodes: list[int] = []
    seconds: dict[str, list[float]] = {name: [] for name in group.searches}
    for turn, landmark in enumerate(landmarks):
        for search in searches:
            search.seek(landmark, incumbent)
        visited, times = group.time_stretch(length, turn)
        nodes.append(visited)
        for name, took in times.items():
            seconds[name].append(round(took, 9))
        keep_alive()
    return Stretches(nodes=nodes, seconds=seconds)


def _plus(known: float, estimate: Estimate) -> Estimate:
    return Estimate(**{name: known + value for name, value in estimate if value is not None})
