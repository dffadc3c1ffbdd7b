"""Turns an entry under `graphs` into the graphs that it stands for, holding none of them."""

import glob
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from hybridbench.harness.common.hashing import content_hash
from hybridbench.harness.config.schema import SIZE_KEYS, Config, GraphEntry
from hybridbench.harness.config.values import MOST_ROWS
from hybridbench.harness.instances import generators
from hybridbench.harness.instances.catalogue import catalogue
from hybridbench.harness.instances.formats import read_graph
from hybridbench.harness.instances.named import graph_names, named_graph
from hybridbench.harness.model.recipes import Recipe, Shape, shape_of
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import Graph, check_size

_SHORT_NAMES = {"vertices": "n", "edges": "m", "density": "p", "degree": "d", "clusters": "c"}
# What lies beside the graphs in a folder of benchmarks.
_NOT_GRAPHS = ("readme*", "licen[cs]e*", "answers.csv", "*.md", "*.yaml", "*.yml", "*.py", "*.sol")


@dataclass(frozen=True)
class Instance:
    label: str
    recipe: Recipe
    seed: int | None = None
    clusters: int | None = None
    renumbering: int | None = None


def instances(
    entry: GraphEntry, folder: Path, config: Config, named: dict[str, Recipe]
) -> Iterator[Instance]:
    """`folder` is the config's. `named` keeps the paper's graphs, which many rows share."""
    found = list(
        _generated(entry, entry.seeds or config.seeds)
        if entry.generate
        else _read(entry, folder, named)
    )
    alike = len({instance.label for instance in found}) == 1
    for instance in found:
        label = f"{instance.label} complement" if entry.complement else instance.label
        if entry.label:
            label = entry.label if alike else f"{entry.label} {label}"
        recipe = _complement(instance.recipe) if entry.complement else instance.recipe
        renumberings: Sequence[int | None] = entry.renumberings or config.renumberings or [None]
        for seed in renumberings:
            shuffled = recipe if seed is None else _renumbered(recipe, seed)
            yield replace(instance, label=label, recipe=shuffled, renumbering=seed)


def _complement(recipe: Recipe) -> Recipe:
    n = recipe.shape.vertices
    shape = Shape(n, n * (n - 1) // 2 - recipe.shape.edges, recipe.shape.regular)
    check_size(n, shape.edges)
    identity = content_hash([recipe.identity, "complement"])
    return Recipe(identity, shape, lambda: recipe.build().complement())


def _renumbered(recipe: Recipe, seed: int) -> Recipe:
    identity = content_hash([recipe.identity, "renumbered", seed])
    return Recipe(identity, recipe.shape, lambda: generators.renumbered(recipe.build(), seed))


def _checked(name: object, read: Callable[[], Graph]) -> Recipe:
    """Reads a graph now, to check it and to know its content, and again when its row runs."""
    first = read()
    checksum = first.checksum

    def read_again() -> Graph:
        graph = read()
        if graph.checksum != checksum:
            raise InputError(f"{name} has changed since the run began")
        return graph

    return Recipe(checksum, shape_of(first), read_again)


def _read(entry: GraphEntry, folder: Path, named: dict[str, Recipe]) -> Iterator[Instance]:
    source = os.path.expanduser(entry.graph or "")  # noqa: PTH111
    if "\0" in source:
        raise InputError("a file's name cannot hold a NUL character")
    if source in graph_names() and not (folder / source).is_file():
        if source not in named:
            named[source] = _checked(source, partial(named_graph, source))
        yield Instance(
            source, named[source], clusters=catalogue().entry(source).arguments.get("clusters")
        )
        return
    paths = _matching_files(source, folder)
    names = [path.name for path in paths]
    common = os.path.commonpath(paths)
    for path in paths:
        label = path.name if names.count(path.name) == 1 else str(path.relative_to(common))
        printable = os.fsencode(label).decode(errors="replace")
        yield Instance(printable, _checked(path, partial(read_graph, path, entry.format)))


def _matching_files(source: str, folder: Path) -> list[Path]:
    if os.path.isfile(folder / source):  # noqa: PTH113
        return [folder / source]
    is_folder = os.path.isdir(folder / source)  # noqa: PTH112
    pattern = f"{glob.escape(source)}/*" if is_folder else source
    matches = glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207
    paths = [folder / match for match in sorted(matches) if (folder / match).is_file()]
    if pattern.endswith("*"):
        paths = [path for path in paths if not any(map(Path(path.name.lower()).match, _NOT_GRAPHS))]
    if not paths:
        raise InputError(
            f"`{source}` matches no file in {folder}{os.sep} and names none of the paper's graphs"
            + catalogue().suggestion(source)
        )
    return paths


def _generated(entry: GraphEntry, seeds: list[int]) -> Iterator[Instance]:
    sweeps = {key: getattr(entry, key) for key in SIZE_KEYS if getattr(entry, key)}
    if prod(map(len, [seeds, *sweeps.values()])) > MOST_ROWS:
        raise InputError(f"this sweep has more than {MOST_ROWS:,} graphs")
    for values in product(*sweeps.values()):
        sizes = dict(zip(sweeps, values, strict=True))
        settings = (f"{_SHORT_NAMES.get(key, key)}={value}" for key, value in sizes.items())
        label = " ".join([str(entry.generate), *settings])
        shape = shape_of(_generate(entry.generate, sizes, seeds[0]))  # which checks the sizes
        for seed in seeds:
            identity = content_hash([entry.generate, sizes, seed])
            recipe = Recipe(identity, shape, partial(_generate, entry.generate, sizes, seed))
            yield Instance(label, recipe, seed, sizes.get("clusters"))


def _generate(generator: str | None, sizes: dict[str, Any], seed: int) -> Graph:
    n, density = sizes["vertices"], sizes.get("density", 0)
    if generator == "gnm":
        return generators.gnm(n, sizes.get("edges", round(density * n * (n - 1) / 2)), seed)
    if generator == "p_hat":
        return generators.p_hat(n, max(0, 2 * density - 1), min(1, 2 * density), seed)
    if generator == "regular":
        return generators.random_regular(n, sizes["degree"], seed)
    deleted = sizes.get("deleted", sizes.get("edits", 0) // 2)
    added = sizes.get("added", sizes.get("edits", 0) - deleted)
    return generators.planted_clusters(n, sizes["clusters"], added, deleted, seed)
