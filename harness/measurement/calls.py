"""Estimates what a user's library pays for being called, where our own code is inlined."""

from hybridbench.harness.common.pacing import paced
from hybridbench.harness.measurement.race import search_of
from hybridbench.harness.model.jobs import Contender, RaceJob
from hybridbench.harness.model.measurements import Calls
from hybridbench.solvers.paper.search import PaperSearch
from hybridbench.solvers.representations._library import Foreign, seconds_per_call

COUNTING_SECONDS = 0.05


def calls_of(job: RaceJob, contender: Contender, nodes: int) -> Calls:
    """Counts the calls in a new search, over the start of the `nodes` that the race visited."""
    search = search_of(job, contender)
    assert isinstance(search, PaperSearch) and isinstance(search.representation, Foreign)
    built = search.representation
    before = int(built.calls[0])
    for seconds in paced(search.advance, search.longest_stretch, lambda: nodes - search.nodes):
        if search.finished or search.nodes >= nodes or seconds > COUNTING_SECONDS:
            break
    per_node = (int(built.calls[0]) - before) / max(search.nodes, 1)
    return Calls(per_node=per_node, seconds_each=seconds_per_call(built))
