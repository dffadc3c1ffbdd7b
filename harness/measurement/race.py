"""The race: contenders take turns, in alternating order, over the same stretches of a tree."""

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from contextvars import ContextVar
from dataclasses import asdict
from math import inf
from typing import Any

from hybridbench.harness.measurement.samples import Samples
from hybridbench.harness.measurement.stepping import next_stretch, tally_of
from hybridbench.harness.model.estimates import FEWEST_REPEATS
from hybridbench.harness.model.jobs import Contender, Limits, RowJob
from hybridbench.harness.model.plugins import load_plugin
from hybridbench.solvers.core.errors import RunError
from hybridbench.solvers.core.search import Search, has_given_up
from hybridbench.solvers.problems import create_search

Clock = Callable[[], float]

# A short search is repeated, for a closer interval. Different trees have none without repeats.
ENOUGH_SECONDS = 0.5
MOST_REPEATS = 16
LONGEST_REPEATED_SECONDS = 1
LONGEST_REPEATED_SECONDS_OF_DIFFERENT_TREES = 30

# A worker sets this, so that a slow node of a shipped search is not blamed on a user's file.
AROUND_SHIPPED_TURN: ContextVar[Callable[[], AbstractContextManager[None]]] = ContextVar(
    "around a shipped turn", default=nullcontext
)


def creator(job: RowJob, k: int | None) -> Callable[[Contender], Search]:
    def create(contender: Contender) -> Search:
        name = contender.representation
        representation = load_plugin(name, contender.source).build if contender.source else name
        return create_search(
            job.problem, job.graph, k, contender.algorithm, representation, contender.reading
        )

    return create


class SameTreeGroup:
    """The contenders that walk one tree."""

    def __init__(
        self,
        contenders: Sequence[Contender],
        create: Callable[[Contender], Search],
        clock: Clock = time.thread_time,
    ) -> None:
        self.contenders = contenders
        self.algorithm = contenders[0].algorithm
        self.samples = Samples({c.id: [] for c in contenders}, {c.id: [] for c in contenders})
        self.stretch = 1
        self._create, self._clock = create, clock
        self._from_users = {c.id for c in contenders if c.source}
        self.begin_repeat()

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
        return len(self.samples.totals[self.contenders[0].id])

    def begin_repeat(self) -> None:
        self.searches = {contender.id: self._create(contender) for contender in self.contenders}
        for totals in self.samples.totals.values():
            totals.append(0.0)

    def take_turn(self, most_nodes: int) -> None:
        nodes, seconds = self.time_stretch(min(self.stretch, most_nodes), self.samples.turns)
        self.samples.add(nodes, seconds, self.leader.finished)
        self.stretch = next_stretch(
            self.stretch, max(seconds.values()), self.leader.longest_stretch
        )
        if self.leader.finished:
            self.stretch = 1 if self.algorithm == "modern" else min(self.stretch, self.leader.nodes)

    def time_stretch(self, nodes: int, turn: int) -> tuple[int, dict[str, float]]:
        """Advances every search, forwards through the group on even turns and backwards on odd."""
        before = self.leader.nodes
        seconds = {}
        for name, search in list(self.searches.items())[:: -1 if turn % 2 else 1]:
            with nullcontext() if name in self._from_users else AROUND_SHIPPED_TURN.get()():
                start = self._clock()
                search.advance(nodes)
                seconds[name] = self._clock() - start
        self._check_agreement()
        return self.leader.nodes - before, seconds

    def _check_agreement(self) -> None:
        states = {name: (s.nodes, s.digest, s.finished) for name, s in self.searches.items()}
        if len(set(states.values())) > 1:
            raise RunError(
                "the contenders walked different trees: "
                + "; ".join(
                    f"{name} has the hash {digest:016x} after {nodes:,} nodes"
                    for name, (nodes, digest, _) in states.items()
                )
            )
        check_tallies({name: tally_of(search) for name, search in self.searches.items()})


def check_tallies(tallies: Mapping[str, tuple[int | None, str | None]]) -> None:
    if len(set(tallies.values())) > 1:
        raise RunError(
            "the contenders disagree: "
            + "; ".join(
                f"{name} counted {count} solutions with the checksum {checksum}"
                for name, (count, checksum) in tallies.items()
            )
        )


class Race:
    """Groups take turns too, the one that has had least time going next."""

    def __init__(
        self,
        contenders: Sequence[Contender],
        create: Callable[[Contender], Search],
        limits: Limits,
        repeat: bool = True,
        clock: Clock = time.thread_time,
    ) -> None:
        contenders = sorted(contenders, key=lambda contender: contender.id)
        self.groups = [
            SameTreeGroup([c for c in contenders if c.algorithm == algorithm], create, clock)
            for algorithm in dict.fromkeys(contender.algorithm for contender in contenders)
        ]
        self._most_seconds = limits.seconds or inf
        self._extended: dict[str, float] = {}
        self._most_nodes = limits.nodes or 2**62
        self._repeat = repeat

    def step(self) -> bool:
        """Gives one group a turn. Returns False once the race is over."""
        running = [group for group in self.groups if self._may_run(group)]
        if running:
            group = min(running, key=lambda group: group.seconds)
            group.take_turn(self._most_nodes - group.leader.nodes)
        elif self._wants_repeat():
            for group in self.groups:
                group.begin_repeat()
        else:
            return False
        return True

    @property
    def is_long(self) -> bool:
        """Whether the race is on its first pass, and has gone on for too long to be repeated."""
        several = len(self.groups) > 1
        longest = (
            LONGEST_REPEATED_SECONDS_OF_DIFFERENT_TREES if several else LONGEST_REPEATED_SECONDS
        )
        return any(group.repeats == 1 and group.seconds > longest for group in self.groups)

    def extend(self, group: SameTreeGroup, seconds: float) -> bool:
        """Raises one group's time limit to that, and says whether it may now go on."""
        self._extended[group.algorithm] = max(self._most_seconds, seconds)
        return self._may_run(group)

    def snapshot(self) -> list[dict[str, Any]]:
        return [
            {"samples": asdict(group.samples), "search": group.leader.snapshot()}
            for group in self.groups
        ]

    def restore(self, snapshot: Sequence[Mapping[str, Any]]) -> None:
        for group, saved in zip(self.groups, snapshot, strict=True):
            group.samples = Samples(**saved["samples"])
            for search in group.searches.values():
                search.restore(saved["search"])

    def _may_run(self, group: SameTreeGroup) -> bool:
        """A repeat runs to its end. It begins only if the earlier ones show that it will fit."""
        most_seconds = self._extended.get(group.algorithm, self._most_seconds)
        within_limits = group.seconds < most_seconds and group.leader.nodes < self._most_nodes
        over = group.leader.finished or has_given_up(group.leader)
        return not over and (within_limits or group.repeats > 1)

    def _wants_repeat(self) -> bool:
        if not (
            self._repeat and self.groups and all(group.leader.finished for group in self.groups)
        ):
            return False
        repeats = self.groups[0].repeats
        seconds = max(group.seconds for group in self.groups)
        if seconds + seconds / repeats > self._most_seconds:
            return False
        if repeats >= FEWEST_REPEATS:
            return repeats < MOST_REPEATS and seconds < ENOUGH_SECONDS
        if len(self.groups) > 1:
            longest: float = LONGEST_REPEATED_SECONDS_OF_DIFFERENT_TREES
        else:
            longest = min(LONGEST_REPEATED_SECONDS, self._most_seconds / FEWEST_REPEATS)
        return repeats > 1 or seconds <= longest
