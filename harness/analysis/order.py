"""The order in which every output shows the experiments."""

from hybridbench.harness.model.experiments import Experiment
from hybridbench.harness.model.tables import TABLES
from hybridbench.harness.store.folders import MachineResults
from hybridbench.solvers.problems import problem_named


def experiments_of(results: MachineResults, only: str = "") -> list[Experiment]:
    """The paper's tables in its order, then users' own by name, then the control.

    `only` names a role.
    """

    def place(experiment: Experiment) -> tuple[int, bool, int, str]:
        role = experiment.role
        problem = problem_named(experiment.problem).order if role and experiment.problem else 0
        return list(TABLES).index(role), experiment.name != role, problem, experiment.name

    return sorted((found for found in results.experiments if only in ("", found.role)), key=place)
