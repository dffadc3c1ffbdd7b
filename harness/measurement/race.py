"""The race: contenders take turns, in alternating order, over the same stretches of a tree."""

import time
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import partial
from math import inf

from hybridbench.harness.common.pacing import next_stretch
from hybridbench.harness.measurement.monitor import Monitor
from hybridbench.harness.model.agreement import check_hashes, check_tallies
from hybridbench.harness.model.estimates import FEWEST_REPEATS
from hybridbench.harness.model.jobs import Contender, RaceJob
from hybridbench.harness.model.measurements import Outcome
from hybridbench.harness.model.race_state import TreeState
from hybridbench.harness.model.samples import Samples
from hybridbench.harness.plugins.loading import build_from
from hybridbench.solvers.core.errors import RunError
from hybridbench.solvers.core.search import Search, has_given_up, use_all_the_time
from hybridbench.solvers.core.verify import verified_solution
from hybridbench.solvers.problems import create_search

# A short search is repeated, for a closer interval. A ratio across two trees has none otherwise.
ENOUGH_SECONDS = 0.25
MOST_REPEATS = 16
LONGEST_REPEATED_SECONDS = 1
LONGEST_REPEATED_SECONDS_OF_DIFFERENT_TREES = 30
HASH_SPACING = 4  # a tree's hash is kept at each power of this many nodes

clock = time.thread_time


def search_of(job: RaceJob, contender: Contender) -> Search:
    file = contender.file
    representation = partial(build_from, file) if file else contender.representation
    search = create_search(
        job.problem, job.graph, job.k, contender.algorithm, representation, contender.reading
    )
    if job.limits.seconds:
        use_all_the_time(search)
    return search


class SameTreeGroup:
    """The contenders of a race that have one algorithm, and so walk one tree."""

    def __init__(
        self,
        job: RaceJob,
        algorithm: str,
        monitor: Monitor,
        state: TreeState | None = None,
        create: Callable[[RaceJob, Contender], Search] = search_of,
    ) -> None:
        self.algorithm, self._job, self._monitor, self._create = algorithm, job, monitor, create
        self._contenders = {c.id: c for c in job.contenders if c.algorithm == algorithm}
        names = sorted(self._contenders)
        self.state = state or TreeState(Samples({n: [] for n in names}, {n: [0.0] for n in names}))
        self.samples = self.state.samples
        self._stretch = 1
        self._build()
        if state:
            for search in self.searches.values():
                search.restore(state.search)

    @property
    def leader(self) -> Search:
        """One of the searches, which all stand at the same node between turns."""
        return next(iter(self.searches.values()))

    @property
    def seconds(self) -> float:
        """What the slowest contender has used, over all repeats."""
        return max(map(sum, self.samples.totals.values()))

    @property
    def repeats(self) -> int:
        return max(map(len, self.samples.totals.values()))

    def note_place(self) -> None:
        self.state.search = self.leader.snapshot()

    def begin_repeat(self) -> None:
        self._build()
        for totals in self.samples.totals.values():
            totals.append(0.0)

    def take_turn(self, most_nodes: int) -> None:
        leader, next_hash = self.leader, 1
        while next_hash <= leader.nodes:
            next_hash *= HASH_SPACING
        asked = min(self._stretch, most_nodes, next_hash - leader.nodes)
        nodes, seconds = self.time_stretch(asked, self.samples.turns)
        self.samples.add(nodes, seconds, leader.finished)
        if leader.nodes == next_hash:
            self.state.hashes[next_hash] = f"{leader.digest:016x}"
        if asked == self._stretch:
            self._stretch = next_stretch(asked, max(seconds.values()), leader.longest_stretch)
        if leader.finished:
            self.note_place()
            self._stretch = 1 if self.algorithm == "modern" else min(self._stretch, leader.nodes)

    def time_stretch(self, nodes: int, turn: int) -> tuple[int, dict[str, float]]:
        """Advances every search, forwards through the group on even turns and backwards on odd."""
        before, seconds, searches = self.leader.nodes, {}, self.searches.items()
        for name, search in list(searches)[:: -1 if turn % 2 else 1]:
            is_users = self._contenders[name].file
            with nullcontext() if is_users else self._monitor.in_shipped_code():
                start = clock()
                search.advance(nodes)
                seconds[name] = clock() - start
        check_hashes({name: (s.nodes, f"{s.digest:016x}") for name, s in searches})
        check_tallies({name: self._job.described.tally(search) for name, search in searches})
        return self.leader.nodes - before, seconds

    def outcomes(self) -> dict[str, Outcome]:
        """Verifies what each search has reached."""
        job, problem, outcomes = self._job, self._job.described, {}
        for name, search in self.searches.items():
            try:
                solution = verified_solution(problem, job.graph, job.k, search)
            except RunError as error:
                raise RunError(f"{name}: {error}") from None
            count, checksum = problem.tally(search)
            outcomes[name] = Outcome(
                status=problem.status(search.finished, job.k, solution is not None),
                size=None if solution is None else len(solution),
                lower_bound=problem.lower_bound(search),
                nodes=search.nodes,
                # A running hash cannot be put together from pieces. Each has compared its own.
                digest=f"{search.digest:016x}" if self.state.pieces == 1 else None,
                totals=[round(total, 9) for total in self.samples.totals[name]],
                count=count,
                checksum=checksum,
            )
        return outcomes

    def _build(self) -> None:
        contenders = sorted(self._contenders.items())
        self.searches = {name: self._create(self._job, found) for name, found in contenders}


class Race:
    """Groups take turns too, the one that has had least time going next."""

    def __init__(self, job: RaceJob, groups: Sequence[SameTreeGroup]) -> None:
        self.groups, self._limits, self._may_repeat = groups, job.limits, not job.is_proof
        self._finishing = job.finishing

    def step(self) -> bool:
        """Gives one group a turn. Returns False once the race is over."""
        if running := [group for group in self.groups if self.may_run(group)]:
            group = min(running, key=lambda group: group.seconds)
            group.take_turn((self._limits.nodes or 2**62) - group.leader.nodes)
        elif self._wants_repeat():
            for group in self.groups:
                group.begin_repeat()
        else:
            return False
        return True

    @property
    def is_long(self) -> bool:
        """Whether the race is on its first pass, and has gone on for too long to be repeated."""
        return any(g.repeats == 1 and g.seconds > self._longest_repeated for g in self.groups)

    @property
    def _longest_repeated(self) -> float:
        if len(self.groups) > 1:
            return LONGEST_REPEATED_SECONDS_OF_DIFFERENT_TREES
        return min(LONGEST_REPEATED_SECONDS, (self._limits.seconds or inf) / FEWEST_REPEATS)

    def may_run(self, group: SameTreeGroup) -> bool:
        """A repeat runs to its end. It begins only if the earlier ones show that it will fit."""
        limits, leader = self._limits, group.leader
        is_finishing = group.algorithm in self._finishing
        most_seconds = limits.most_seconds if is_finishing else limits.seconds or inf
        within_limits = group.seconds < most_seconds and leader.nodes < (limits.nodes or inf)
        is_over = leader.finished or has_given_up(leader)
        return not is_over and (within_limits or group.repeats > 1)

    def _wants_repeat(self) -> bool:
        if not (self._may_repeat and all(group.leader.finished for group in self.groups)):
            return False
        repeats = self.groups[0].repeats
        seconds = max(group.seconds for group in self.groups)
        if seconds + seconds / repeats > (self._limits.seconds or inf):
            return False
        if repeats >= FEWEST_REPEATS:
            return repeats < MOST_REPEATS and seconds < ENOUGH_SECONDS
        return repeats > 1 or seconds <= self._longest_repeated
