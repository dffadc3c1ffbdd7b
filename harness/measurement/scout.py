"""The scout: an untimed search on a fast representation, which walks ahead of a race.

Until a search holds its final incumbent, the tree ahead depends on what it finds, so it can be
neither probed nor cut into subtrees. It has to be walked.
"""

from collections.abc import Callable, Iterator

from hybridbench.harness.common.pacing import paced
from hybridbench.harness.model.jobs import RaceJob
from hybridbench.solvers.paper.search import PaperSearch
from hybridbench.solvers.paper.walk import Observer
from hybridbench.solvers.problems import paper_search

LONGEST_STRETCH = 20_000  # a walk passes from cheap nodes near the leaves to dear ones


def scout_for(job: RaceJob, algorithm: str, observer: Observer | None = None) -> PaperSearch:
    return paper_search(job.problem, job.graph, job.k, algorithm, job.scout, observer)


def scouting(
    scout: PaperSearch, is_final: Callable[[int], bool], room: Callable[[], int] = lambda: 2**62
) -> Iterator[float]:
    """Walks on until the tree ends or the incumbent is final. It yields the processor time so far
    before each stretch, which has at most `room()` nodes."""
    for seconds in paced(scout.advance, LONGEST_STRETCH, room):
        if scout.finished or is_final(scout.best):
            return
        yield seconds
