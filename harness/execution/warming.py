"""Which kernels a job needs, so that all cores can compile them before anything is timed."""

from collections.abc import Iterable
from typing import Any

from hybridbench.harness.execution.messages import WarmUp
from hybridbench.harness.jobs import Job, OperationsJob
from hybridbench.solvers.graph import simple_graph

PROBES = "probes"


def kernels_for(jobs: Iterable[Job]) -> list[WarmUp]:
    """Those of `modern` come first, since they take longest."""
    wanted = []
    for job in jobs:
        if isinstance(job, OperationsJob):
            wanted.append(WarmUp("operations", "", ""))
            continue
        if job.prove != "no":
            wanted.append(WarmUp(job.problem, "modern", ""))
        for contender in job.contenders:
            if not (contender.source or contender.command):
                wanted.append(WarmUp(job.problem, contender.algorithm, contender.representation))
            if job.project and job.limits.seconds and contender.algorithm in ("paper", "fold"):
                wanted.append(WarmUp(job.problem, contender.algorithm, PROBES))
    return sorted(
        dict.fromkeys(wanted), key=lambda kernels: kernels.algorithm not in ("modern", "")
    )


def compile_kernels(wanted: WarmUp) -> None:
    """Runs in a worker: these imports would cost the parent a second and 100 MB."""
    import numpy as np

    from hybridbench.harness.measurement.operations import measure_operations
    from hybridbench.solvers.factory import create_search
    from hybridbench.solvers.paper.probing import Prober

    problem: Any = wanted.kind
    algorithm: Any = wanted.algorithm
    graph = simple_graph(2, [(0, 1)])
    if wanted.kind == "operations":
        measure_operations(OperationsJob((("n", 128, 8),), batches=1), lambda _: None)
    elif wanted.representation == PROBES:
        Prober(problem, graph, 1, algorithm == "fold", np.zeros((0, 2), dtype=int), 1, landmarks=1)
    else:
        create_search(problem, graph, None, algorithm, wanted.representation)
