"""Measures one row: the proof by `modern`, the race, external solvers, and projections."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import product
from math import inf
from typing import Any, Protocol

from hybridbench.harness.measurement.external import run_external
from hybridbench.harness.measurement.nodes_left import nodes_left
from hybridbench.harness.measurement.outlook import Outlook, share_done
from hybridbench.harness.measurement.pieces import rest_of
from hybridbench.harness.measurement.projection import basis_seconds, project
from hybridbench.harness.measurement.race import Race, SameTreeGroup, check_tallies, creator
from hybridbench.harness.measurement.stepping import status_of, tally_of, verified_solution
from hybridbench.harness.model.jobs import MODERN, Limits, RowJob
from hybridbench.harness.model.measurements import Outcome, Projection, Proof, Tree
from hybridbench.solvers.core.errors import RunError
from hybridbench.solvers.paper.search import PaperSearch
from hybridbench.solvers.problems import problem_named

BOUNDING_SHARE = 0.25  # of the race's time, for `modern` to find the incumbent of a projection
GLANCE_SECONDS = 0.2
# Only these activities go on from a snapshot with nothing lost.
PAUSABLE = ("proving", "racing")
_BOUNDS = "the short run of modern"


class Monitor(Protocol):
    def __call__(self, activity: str, snapshot: Callable[[], Any] | None = None) -> None:
        """Called often. It may take the snapshot for a checkpoint, and may raise to stop."""


class Split(Exception):
    """The row goes on in pieces. The argument is its snapshot, which lists them."""


def measure_row(
    job: RowJob,
    monitor: Monitor,
    saved: Any = None,
    keep: Callable[[Any], None] | None = None,
    may_split: bool = False,
) -> dict[str, Any]:
    """Returns the measured fields of the row's record.

    `saved` is a snapshot to continue from, which may have been taken under smaller limits. If a
    search stops at its limit, `keep` gets the snapshot of where the row stands. With
    `may_split`, a long race that has no limit ends in `Split`.
    """
    proof_k = job.k if job.prove == "answer" else None
    provers = [] if job.prove == "no" else [MODERN]
    runners = [contender for contender in job.contenders if not contender.command]
    proof = Race(provers, creator(job, proof_k), Limits(job.limits.proof_seconds), repeat=False)
    race = Race(runners, creator(job, job.k), job.limits)
    notes = {name: saved[name] for name in ("expected", "split") if saved and name in saved}
    if saved:
        proof.restore(saved["proof"])
        race.restore(saved["race"])

    def snapshot() -> dict[str, Any]:
        return {"proof": proof.snapshot(), "race": race.snapshot(), **notes}

    _run(proof, "proving", monitor, snapshot)
    proved = _outcomes(job, proof_k, proof)
    outlook = Outlook()
    while race.step():
        share = None
        going = [group for group in race.groups if not group.leader.finished]
        if going and job.limits.races_to_the_end and race.is_long:
            if "expected" not in notes:
                notes["expected"] = _expected(
                    job, race, proved, partial(monitor, "probing", snapshot)
                )
            if may_split and all(isinstance(group.leader, PaperSearch) for group in going):
                raise Split(snapshot() | {"split": _in_pieces(job, race, proved)})
            standings = zip(race.groups, notes["expected"], strict=True)
            share = share_done((g.leader.nodes, g.seconds, nodes) for g, nodes in standings)
        monitor(_activity("racing", race) + outlook.words(share), snapshot)
    external = {
        contender.id: run_external(job, contender, lambda: monitor("external solver", snapshot))
        for contender in job.contenders
        if contender.command
    }
    known = external | {f"the proof by {name}": outcome for name, outcome in proved.items()}

    projections: dict[str, Projection] = {}

    def settle(groups: list[SameTreeGroup]) -> tuple[dict[str, Outcome], dict[str, Any]]:
        """Checks the race and takes its snapshot. Then projects these groups, which moves them."""
        outcomes, standing = _outcomes(job, job.k, race), snapshot()
        known.update(outcomes)
        known.update(_bounds_by_modern(job, groups, known, monitor, lambda: standing))
        cross_check(known)
        keep_alive = partial(monitor, "projecting", lambda: standing)
        projections.update(_projections(job, groups, known, keep_alive))
        return outcomes, standing

    outcomes, standing = settle(race.groups)
    finish = job.limits.finish_seconds or 0
    if ending := [group for group in race.groups if _longest(projections, group) <= finish]:
        race.restore(standing["race"])
        if going_on := [group for group in ending if race.extend(group, finish)]:
            for group in going_on:
                del projections[group.algorithm]
            _run(race, "finishing", monitor, snapshot)
            outcomes, standing = settle(going_on)
    if keep and not all(outcome.finished for outcome in (*outcomes.values(), *proved.values())):
        keep(standing)
    pieces = notes["split"]["raced"] if "split" in notes else [1] * len(race.groups)
    for group in (group for group, count in zip(race.groups, pieces, strict=True) if count > 1):
        # A running hash cannot be put together from pieces. Each piece has compared its own.
        outcomes |= {
            name: outcomes[name].model_copy(update={"digest": None}) for name in group.searches
        }
    return {
        "outcomes": outcomes | external,
        "proof": Proof(k=proof_k, outcome=proved[MODERN.id]) if proved else None,
        "trees": [
            Tree(
                stretches=group.samples.stretches(),
                projection=projections.get(group.algorithm),
                pieces=count,
            )
            for group, count in zip(race.groups, pieces, strict=True)
        ],
    }


def cross_check(outcomes: Mapping[str, Outcome]) -> None:
    """No verified solution may be smaller than what another contender claims to have proved,
    and all who finished counting must have counted the same."""
    counted = {name: o for name, o in outcomes.items() if o.finished and o.count is not None}
    check_tallies({name: (o.count, o.checksum) for name, o in counted.items()})
    for (finder, found), (prover, proved) in product(outcomes.items(), repeat=2):
        if found.size is not None and found.size < (proved.lower_bound or 0):
            raise RunError(
                f"the contenders disagree: {finder} found a solution of size {found.size}, but "
                f"{prover} claims that none is below {proved.lower_bound}"
            )


def _outcomes(job: RowJob, k: int | None, race: Race) -> dict[str, Outcome]:
    outcomes, counts = {}, problem_named(job.problem).counts
    for group in race.groups:
        for name, search in group.searches.items():
            try:
                solution = verified_solution(job.problem, job.graph, k, search)
            except RunError as error:
                raise RunError(f"{name}: {error}") from None
            count, checksum = tally_of(search)
            outcomes[name] = Outcome(
                status=status_of(search.finished, k, solution, counts),
                size=None if solution is None else len(solution),
                lower_bound=None if counts else search.lower_bound,
                nodes=search.nodes,
                digest=f"{search.digest:016x}",
                totals=[round(total, 9) for total in group.samples.totals[name]],
                count=count,
                checksum=checksum,
            )
    return outcomes


def _run(race: Race, activity: str, monitor: Monitor, snapshot: Callable[[], Any]) -> None:
    while race.step():
        monitor(_activity(activity, race), snapshot)


def _activity(activity: str, race: Race) -> str:
    return f"{activity}, {max(group.leader.nodes for group in race.groups):,} nodes"


def _in_pieces(job: RowJob, race: Race, proof: Mapping[str, Outcome]) -> dict[str, Any]:
    """What a snapshot needs besides, for the row to go on in pieces. Lists are by tree."""
    outcomes = _outcomes(job, job.k, race)
    proved = max(outcome.lower_bound or 0 for outcome in (*proof.values(), *outcomes.values()))
    return {
        "pieces": [
            vars(rest_of(job, tree, group.leader, proved))
            for tree, group in enumerate(race.groups)
            if isinstance(group.leader, PaperSearch) and not group.leader.finished
        ],
        "proved": proved,
        "algorithms": [group.algorithm for group in race.groups],
        "sizes": [outcomes[group.contenders[0].id].size for group in race.groups],
        "raced": [1] * len(race.groups),
    }


def _expected(
    job: RowJob, race: Race, proof: Mapping[str, Outcome], keep_alive: Callable[[], None]
) -> list[float | None]:
    """A hasty estimate of each tree's nodes, to show progress by."""
    known = {**_outcomes(job, job.k, race), **proof}
    expected: list[float | None] = []
    for group in race.groups:
        leader, left = group.leader, None
        if isinstance(leader, PaperSearch) and _to_project(job, [group], known):
            incumbent = _incumbent(job, known)
            left = nodes_left(job, group.algorithm, leader, incumbent, GLANCE_SECONDS, keep_alive)
        ended = leader.nodes if leader.finished else None
        expected.append(leader.nodes + left.nodes.value if left else ended)
    return expected


def _incumbent(job: RowJob, known: Mapping[str, Outcome]) -> int:
    problem = problem_named(job.problem)
    if problem.counts:  # no incumbent shapes its tree
        return problem.largest(job.graph) + 1
    return _smallest(job, known) if job.k is None else job.k + 1


def _to_project(
    job: RowJob, groups: list[SameTreeGroup], known: Mapping[str, Outcome]
) -> list[SameTreeGroup]:
    """Probes cannot foresee when a search will meet the solution that ends it: neither for a
    "yes", nor for Cluster Editing's optimum, which is a series of searches up to a "yes"."""
    problem, smallest = problem_named(job.problem), _smallest(job, known)
    ends_at_a_solution = problem.deepens if job.k is None else smallest <= job.k
    if ends_at_a_solution or not job.project:
        return []
    return [g for g in groups if not g.leader.finished and g.algorithm != MODERN.algorithm]


def _smallest(job: RowJob, known: Mapping[str, Outcome]) -> int:
    sizes = [outcome.size for outcome in known.values() if outcome.size is not None]
    return min([problem_named(job.problem).largest(job.graph), *sizes])


def _bounds_by_modern(
    job: RowJob,
    groups: list[SameTreeGroup],
    known: Mapping[str, Outcome],
    monitor: Monitor,
    snapshot: Callable[[], Any],
) -> dict[str, Outcome]:
    """A short run of `modern`, for a row that is to be projected and has had none."""
    groups = _to_project(job, groups, known)
    has_run = job.prove != "no" or MODERN.id in known or _BOUNDS in known
    if has_run or not groups or not job.runs_modern:
        return {}
    seconds = min(BOUNDING_SHARE * max(map(basis_seconds, groups)), job.limits.proof_seconds or inf)
    short = Race([MODERN], creator(job, job.k), Limits(seconds), repeat=False)
    _run(short, "bounding", monitor, snapshot)
    return {_BOUNDS: _outcomes(job, job.k, short)[MODERN.id]}


def _projections(
    job: RowJob,
    groups: list[SameTreeGroup],
    known: Mapping[str, Outcome],
    keep_alive: Callable[[], None],
) -> dict[str, Projection]:
    incumbent = _incumbent(job, known)
    # An external solver has no nodes, and nothing checks its bound.
    proved = max((o.lower_bound or 0 for o in known.values() if o.nodes is not None), default=0)
    if problem_named(job.problem).counts:
        proved = incumbent
    return {
        group.algorithm: projection
        for group in _to_project(job, groups, known)
        if (projection := project(job, group, incumbent, proved, keep_alive))
    }


def _longest(projections: Mapping[str, Projection], group: SameTreeGroup) -> float:
    """The projected time of the group's slowest contender."""
    projection = projections.get(group.algorithm)
    return max(total.value for total in projection.seconds.values()) if projection else inf
