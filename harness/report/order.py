"""The order in which every output shows the experiments."""

from hybridbench.harness.records import Experiment
from hybridbench.harness.store import MachineResults

_ROLES = (
    "table1", "table2", "table3", "folding", "table4", "table5", "representations", None, "control"
)  # fmt: skip
_PROBLEMS = (None, "vc", "ds", "ce")


def experiments_of(results: MachineResults) -> list[Experiment]:
    """The paper's tables in its order, then users' own by name, then the control."""

    def place(experiment: Experiment) -> tuple[int, bool, int, str]:
        role = experiment.role
        problem = _PROBLEMS.index(experiment.problem) if role else 0
        return _ROLES.index(role), experiment.name != role, problem, experiment.name

    return sorted(results.experiments, key=place)
