"""Which kernels a job needs, so that all cores can compile them before anything is timed."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from hybridbench.harness.execution.messages import WarmUp
from hybridbench.harness.model.jobs import Job, OperationsJob, RowJob
from hybridbench.solvers.core.graph import simple_graph
from hybridbench.solvers.problems import create_search
from hybridbench.solvers.representations import FOR_PROBES

PROBES = "probes"


def kernels_for(jobs: Iterable[Job]) -> list[WarmUp]:
    """Those of `modern` and the probes come first, since they take longest."""
    wanted = []
    for job in jobs:
        if isinstance(job, OperationsJob):
            wanted += [WarmUp("operations", "", name) for name in job.representations]
            continue
        if job.runs_modern:
            wanted.append(WarmUp(job.problem, "modern", ""))
        for contender in job.contenders:
            if not (contender.source or contender.command):
                wanted.append(
                    WarmUp(
                        job.problem,
                        contender.algorithm,
                        contender.representation,
                        contender.reading,
                    )
                )
            if job.project and job.limits.seconds and contender.representation:
                wanted.append(WarmUp(job.problem, contender.algorithm, PROBES))
    # The probes' process compiles their representation's search too, from the same pieces.
    covered = [
        replace(one, representation=FOR_PROBES) for one in wanted if one.representation == PROBES
    ]
    left = [one for one in dict.fromkeys(wanted) if one not in covered]
    return sorted(left, key=lambda one: (one.algorithm != "modern", one.representation != PROBES))


def compile_kernels(wanted: WarmUp) -> None:
    """Runs in a worker: these imports would cost the parent a second and 100 MB."""
    from hybridbench.harness.measurement.operations import measure_operations
    from hybridbench.harness.measurement.projection import prober_for

    graph = simple_graph(2, [(0, 1)])
    if wanted.kind == "operations":
        job = OperationsJob((("n", 128, 8),), 1, (wanted.representation,))
        measure_operations(job, lambda _: None)
    elif wanted.representation == PROBES:
        prober_for(RowJob(wanted.kind, graph, 1, ()), wanted.algorithm, np.zeros((0, 2), int), 1)
        create_search(wanted.kind, graph, None, wanted.algorithm, FOR_PROBES)
    else:
        create_search(
            wanted.kind, graph, None, wanted.algorithm, wanted.representation, wanted.reading
        )
