"""Format version 1 stored no questions, only one key that covered the limits and the machine."""

from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.model.jobs import Job, RowJob
from hybridbench.harness.model.limits import Limits
from hybridbench.harness.model.records import Machine

BATCHES = {"smoke": 40, "quick": 400, "full": 4_000}
_LIMITS = ("seconds", "nodes", "memory_bytes", "proof_seconds")
_MACHINE = {"cpu", "cores", "caches", "memory_gib", "system", "versions", "source_hash"}
_REPRESENTATIONS = {"am", "al", "hybrid"}


def format_1_keys(job: Job, limits: dict[str, Limits], machine: Machine) -> dict[str, str]:
    """The keys that the job had under each profile's limits, with that profile."""
    hardware, keys = machine.model_dump(include=_MACHINE), {}
    content: list[object]
    for profile, chosen in limits.items():
        named = {name: getattr(chosen, name) for name in _LIMITS}
        if isinstance(job, RowJob):
            ids = sorted(contender.id for contender in job.contenders)
            content = [job.problem, job.graph.checksum, job.k, ids, [named, job.prove, job.project]]
        elif set(job.representations) == _REPRESENTATIONS:
            content = [sorted(job.points), BATCHES[profile], named]
        else:
            continue
        keys[content_hash([1, content, hardware])] = profile
    return keys
