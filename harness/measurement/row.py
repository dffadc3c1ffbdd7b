"""Measures one row: the proof by `modern`, the race, external solvers, and projections."""

from collections.abc import Callable, Mapping
from itertools import product
from typing import Any, Protocol

from hybridbench.harness.measurement.external import run_external
from hybridbench.harness.measurement.projection import project
from hybridbench.harness.measurement.race import Race, SameTreeGroup
from hybridbench.harness.measurement.stepping import status_of, verified_solution
from hybridbench.harness.model.jobs import MODERN, Contender, Limits, RowJob
from hybridbench.harness.model.measurements import Outcome, Projection, Proof, Tree
from hybridbench.harness.model.plugins import load_plugin
from hybridbench.solvers.core.errors import RunError
from hybridbench.solvers.core.search import Search
from hybridbench.solvers.problems import create_search, problem_named


class Monitor(Protocol):
    def __call__(self, activity: str, snapshot: Callable[[], Any] | None = None) -> None:
        """Called often. It may take the snapshot for a checkpoint, and may raise to stop."""


def measure_row(
    job: RowJob, monitor: Monitor, saved: Any = None, keep: Callable[[Any], None] | None = None
) -> dict[str, Any]:
    """Returns the measured fields of the row's record.

    `saved` is a snapshot to continue from, which may have been taken under smaller limits. If a
    search stops at its limit, `keep` gets the snapshot of where the row stands.
    """
    proof_k = job.k if job.prove == "answer" else None
    provers = [] if job.prove == "no" else [MODERN]
    runners = [contender for contender in job.contenders if not contender.command]
    proof = Race(provers, _creator(job, proof_k), Limits(job.limits.proof_seconds), repeat=False)
    race = Race(runners, _creator(job, job.k), job.limits)
    if saved:
        proof.restore(saved["proof"])
        race.restore(saved["race"])

    def snapshot() -> dict[str, Any]:
        return {"proof": proof.snapshot(), "race": race.snapshot()}

    for name, stage in (("proving", proof), ("racing", race)):
        while stage.step():
            monitor(
                f"{name}, {max(group.leader.nodes for group in stage.groups):,} nodes", snapshot
            )
    if keep and not all(group.leader.finished for group in (*proof.groups, *race.groups)):
        keep(snapshot())
    outcomes, proved = _outcomes(job, job.k, race), _outcomes(job, proof_k, proof)
    for contender in job.contenders:
        if contender.command:
            outcomes[contender.id] = run_external(
                job, contender, lambda: monitor("external solver", snapshot)
            )
    known = outcomes | {f"the proof by {name}": outcome for name, outcome in proved.items()}
    cross_check(known)
    return {
        "outcomes": outcomes,
        "proof": Proof(k=proof_k, outcome=proved[MODERN.id]) if proved else None,
        "trees": [
            Tree(
                stretches=group.samples.stretches(),
                projection=_projection(job, group, known, monitor),
            )
            for group in race.groups
        ],
    }


def cross_check(outcomes: Mapping[str, Outcome]) -> None:
    """No verified solution may be smaller than what another contender claims to have proved."""
    for (finder, found), (prover, proved) in product(outcomes.items(), repeat=2):
        if found.size is not None and found.size < (proved.lower_bound or 0):
            raise RunError(
                f"the contenders disagree: {finder} found a solution of size {found.size}, but "
                f"{prover} claims that none is below {proved.lower_bound}"
            )


def _creator(job: RowJob, k: int | None) -> Callable[[Contender], Search]:
    def create(contender: Contender) -> Search:
        name = contender.representation
        representation = load_plugin(name, contender.source).build if contender.source else name
        return create_search(
            job.problem, job.graph, k, contender.algorithm, representation, contender.reading
        )

    return create


def _outcomes(job: RowJob, k: int | None, race: Race) -> dict[str, Outcome]:
    outcomes = {}
    for group in race.groups:
        for name, search in group.searches.items():
            try:
                solution = verified_solution(job.problem, job.graph, k, search)
            except RunError as error:
                raise RunError(f"{name}: {error}") from None
            outcomes[name] = Outcome(
                status=status_of(search.finished, k, solution),
                size=None if solution is None else len(solution),
                lower_bound=search.lower_bound,
                nodes=search.nodes,
                digest=f"{search.digest:016x}",
                totals=[round(total, 9) for total in group.samples.totals[name]],
            )
    return outcomes


def _projection(
    job: RowJob, group: SameTreeGroup, known: Mapping[str, Outcome], monitor: Monitor
) -> Projection | None:
    """Probes cannot foresee when a search will meet the solution that ends it: neither for a
    "yes", nor for Cluster Editing's optimum, which is a series of searches up to a "yes"."""
    if not job.project or group.leader.finished or group.algorithm == "modern":
        return None
    sizes = [outcome.size for outcome in known.values() if outcome.size is not None]
    problem = problem_named(job.problem)
    if job.k is None:
        incumbent = None if problem.deepens else min(sizes, default=None)
    else:
        incumbent = None if min([problem.largest(job.graph), *sizes]) <= job.k else job.k + 1
    if incumbent is None:
        return None
    return project(job, group, incumbent, lambda: monitor("projecting"))
