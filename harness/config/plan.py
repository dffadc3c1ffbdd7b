"""Expands configs into experiments and their jobs. All checks happen here, before anything runs."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any, Literal

from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.config.contenders import resolve, with_baseline
from hybridbench.harness.config.document import Document, read_document
from hybridbench.harness.config.graphs import Instance, instances
from hybridbench.harness.config.schema import Config, GraphEntry, LimitsSection, validate
from hybridbench.harness.config.values import MOST_ROWS, PROFILES
from hybridbench.harness.model.experiments import Column, Experiment, PaperFigures, Row
from hybridbench.harness.model.jobs import (
    Contender,
    Job,
    Limits,
    OperationsJob,
    RowJob,
    question_of,
    setup_of,
)
from hybridbench.harness.model.recipes import Recipe
from hybridbench.harness.model.records import Machine
from hybridbench.harness.model.tables import CONTROL, DEFAULT_CONFIGS
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import MAX_SEARCH_VERTICES
from hybridbench.solvers.problems import check_k

SHIPPED = Path(__file__).parents[2] / "configs"
DEFAULT_LIMITS: dict[str, dict[str, float]] = {
    "smoke": {"time": 0.25, "proof_time": 5, "finish": 0.25},
    "quick": {"time": 4, "proof_time": 180, "finish": 10},
    "full": {},
}
OPERATION_BATCHES = {"smoke": 40, "quick": 400, "full": 4_000}
_RESERVED_NAMES = ("runs", "machine")
_UNKEYED = "0" * 20


@dataclass(frozen=True)
class Plan:
    """An experiment whose rows have no keys yet, since keys depend on the machine."""

    experiment: Experiment
    jobs: list[Job]
    path: Path
    limits: list[dict[str, Limits]]  # of each job under every profile

    def origin(self, out: Path) -> str:
        """Stays the same if the config moves with its results, and gives away no path."""
        path = self.path.resolve()
        if path.is_relative_to(SHIPPED.resolve()):
            return "shipped"
        return content_hash(os.path.relpath(path, out.resolve()))

    def on(self, machine: Machine) -> Experiment:
        rows = [
            row.model_copy(update={"key": setup_of(job, machine), "question": question_of(job)})
            for row, job in zip(self.experiment.rows, self.jobs, strict=True)
        ]
        return self.experiment.model_copy(update={"rows": rows})


def load_plans(configs: Sequence[str | Path], profile: str) -> list[Plan]:
    """The plans of these configs, or of the paper's if there are none, after the control's."""
    if profile not in PROFILES:
        raise InputError(f"unknown profile {profile!r}: choose from {', '.join(PROFILES)}")
    paths = [
        _shipped(CONTROL),
        *(map(_locate, configs) if configs else map(_shipped, DEFAULT_CONFIGS)),
    ]
    documents: dict[tuple[str, Path], Document] = {}
    for path in paths:
        name = re.sub(r"[^A-Za-z0-9_.+-]+", "-", path.stem).strip("_.+-")[:70] or "experiment"
        documents[name, path.resolve()] = read_document(path)
        if name.lower() in _RESERVED_NAMES or (name == CONTROL and not path.samefile(paths[0])):
            raise InputError(
                f"{path}: the name `{name}` is taken in the results folder; rename the file"
            )
    checked = [(name, document, validate(document)) for (name, _), document in documents.items()]
    named: dict[str, Recipe] = {}
    return [_plan(name, document, config, profile, named) for name, document, config in checked]


def _shipped(name: str) -> Path:
    return SHIPPED / f"{name}.yaml"


def _locate(config: str | Path) -> Path:
    if Path(config).exists() and not Path(config).is_dir():
        return Path(config)
    shipped = {path.stem: path for path in sorted(SHIPPED.rglob("*.yaml"))}
    name = str(config).removeprefix("examples/").removesuffix(".yaml")
    if name in shipped:
        return shipped[name]
    hint = "".join(f" Did you mean {near}?" for near in get_close_matches(name, shipped, n=1))
    raise InputError(
        f"{config}: there is no such file and no shipped config of this name.{hint} "
        f"The shipped ones are {', '.join(shipped)}."
    )


@contextmanager
def _at(document: Document, *place: str | int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise document.error(place, str(error)) from None


def _plan(
    name: str, document: Document, config: Config, profile: str, named: dict[str, Recipe]
) -> Plan:
    heading: dict[str, Any] = {
        "name": name,
        "title": config.title or name,
        "profile": profile,
        "role": config.reproduces,
    }
    if config.problem is None:
        with _at(document, "operations"):
            job = _operations_job(config, profile)
        growth = config.operations.paper if config.operations else {}
        experiment = Experiment(**heading, rows=[Row(key=_UNKEYED)], growth=growth)
        return Plan(experiment, [job], document.path, [_by_profile([config.limits])])

    folder = document.path.parent
    contenders: list[Contender] = []
    columns: list[Column] = []
    for i, listed in enumerate(config.contenders):
        with _at(document, "contenders", i):
            contender, column = resolve(listed, config.problem, folder, columns)
        contenders.append(contender)
        columns.append(column)
    for i, listed in enumerate(config.contenders):
        with _at(document, "contenders", i, "over"):
            columns[i] = with_baseline(columns[i], listed.over, columns)

    rows: list[Row] = []
    jobs: list[Job] = []
    all_limits = []
    only_marked = profile == "smoke" and any(entry.smoke for entry in config.graphs)
    for i, entry in enumerate(config.graphs):
        if only_marked and not entry.smoke:
            continue
        limits = _by_profile([entry.limits, config.limits])
        sizes: Sequence[int | None] = entry.k or config.k or [None]
        with _at(document, *(("graphs", i, "k") if entry.k else ("k",))):
            check_k(config.problem, sizes[0])
        with _at(document, "graphs", i):
            for instance in instances(entry, folder, config, named):
                if len(rows) + len(sizes) > MOST_ROWS:
                    raise InputError(f"an experiment may have at most {MOST_ROWS:,} rows")
                for k in sizes:
                    rows.append(_row(entry, instance, k))
                    all_limits.append(limits)
                    jobs.append(
                        RowJob(
                            config.problem,
                            instance.recipe,
                            k,
                            tuple(contenders),
                            limits[profile],
                            config.prove,
                            config.project,
                        )
                    )
    experiment = Experiment(**heading, problem=config.problem, columns=columns, rows=rows)
    return Plan(experiment, jobs, document.path, all_limits)


def _row(entry: GraphEntry, instance: Instance, k: int | None) -> Row:
    return Row(
        key=_UNKEYED,
        graph=instance.label,
        seed=instance.seed,
        renumbering=instance.renumbering,
        k=k,
        **asdict(instance.recipe.shape),
        clusters=instance.clusters,
        paper=PaperFigures(**dict(entry.paper)) if entry.paper else None,
    )


def _by_profile(sections: list[LimitsSection]) -> dict[str, Limits]:
    return {profile: _limits(sections, profile) for profile in PROFILES}


def _limits(sections: list[LimitsSection], profile: str) -> Limits:
    """The first section that sets a limit decides. A limit for all profiles never slows smoke."""

    def sets(name: str) -> bool:
        return any({profile, "all"} & getattr(section, name).keys() for section in sections)

    def choose(name: str) -> Any:
        default = DEFAULT_LIMITS[profile].get(name)
        for section in sections:
            given = getattr(section, name)
            if profile in given:
                return given[profile]
            if "all" in given:
                return (
                    min(given["all"] or default, default)
                    if profile == "smoke" and default
                    else given["all"]
                )
        return default

    seconds, proof_seconds, finish_seconds = (
        choose(name) and float(choose(name)) for name in ("time", "proof_time", "finish")
    )
    if sets("time") and not sets("finish"):
        finish_seconds = None  # a user's own time limit is never passed unasked
    return Limits(seconds, choose("nodes"), choose("memory"), proof_seconds, finish_seconds)


def _operations_job(config: Config, profile: str) -> OperationsJob:
    assert config.operations
    sweeps = config.operations
    points: list[tuple[Literal["n", "d"], int, int]] = [
        ("n", n, sweeps.at_degree) for n in sweeps.vertices
    ]
    points += [("d", sweeps.at_vertices, degree) for degree in sweeps.degree]
    for _, n, degree in points:
        if not (
            128 <= n <= MAX_SEARCH_VERTICES
            and 2 <= degree <= min(n // 2, 2_000)
            and degree % 2 == 0
        ):
            raise InputError(
                f"cannot time n = {n} with degree {degree}: "
                f"n must be 128 to {MAX_SEARCH_VERTICES:,}, "
                "and the degree even, at least 2, and at most n/2 and 2,000"
            )
    memory = _limits([config.limits], profile).memory_bytes
    return OperationsJob(
        tuple(points),
        OPERATION_BATCHES[profile],
        tuple(dict.fromkeys(sweeps.representations)),
        Limits(memory_bytes=memory),
    )
