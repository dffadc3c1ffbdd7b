"""The child process of `check`: runs random cases, shrinks a failure, and reports as it goes."""

import random
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path

from numba.core.errors import NumbaError

from hybridbench.harness.checking.driver import Driver
from hybridbench.harness.checking.model import Case, Model, random_case, smaller_cases
from hybridbench.harness.plugins import Plugin, describe_failure, load_plugin, read_source
from hybridbench.solvers.errors import InputError
from hybridbench.solvers.graph import simple_graph
from hybridbench.solvers.representations.operations import Needs

SEARCHES = {"vc": "Vertex Cover and Dominating Set", "fold": "folding", "ce": "Cluster Editing"}
# How many cases, of how many vertices and steps. The last cross the length of a vector.
ROUNDS = ((150, 3, 8), (150, 5, 16), (100, 9, 30), (4, 40, 40), (2, 70, 30))
FAILURES_TO_SHRINK = 5

Send = Callable[[tuple[str, str]], None]


def _find_fault(plugin: Plugin, search: str, case: Case, send: Send) -> tuple[Case, str] | None:
    """The case up to its first wrong state, and what is wrong."""
    marks = 1 + sum(name == "mark" for name, _ in case.steps)
    needs = Needs(marks, contraction=search == "fold", addition=search == "ce")
    send(("trying", str(case)))
    driver = Driver(plugin.build(simple_graph(case.vertices, case.edges), needs), case.vertices)
    model = Model(case.vertices, case.edges)
    for done in range(len(case.steps) + 1):
        try:
            if done:
                model.apply(*case.steps[done - 1])
                driver.apply(*case.steps[done - 1])
            fault = next(_differences(driver, model, case.vertices), None)
        except NumbaError as error:
            raise InputError(describe_failure(plugin.name, error)) from None
        except Exception as error:
            fault = f"{type(error).__name__}: {error}"
        if fault:
            return replace(case, steps=case.steps[:done]), fault
    return None


def _differences(driver: Driver, model: Model, vertices: int) -> Iterator[str]:
    seen = driver.observe()
    if seen["active"] != sorted(model.around):
        yield f"active gives {seen['active']}, but should give {sorted(model.around)}"
    for v in range(vertices):
        if seen["degrees"][v] != (degree := len(model.around.get(v, ()))):
            yield f"degrees has {seen['degrees'][v]} for vertex {v}, but should have {degree}"
    for v, around in model.around.items():
        if seen["neighbors"][v] != sorted(around):
            yield f"neighbors({v}) gives {seen['neighbors'][v]}, but should give {sorted(around)}"
        for u in sorted(around.symmetric_difference(seen["adjacent"][v])):
            yield f"adjacent({v}, {u}) gives {u not in around}, but should give {u in around}"


def _shortest_failure(plugin: Plugin, search: str, send: Send) -> tuple[Case, str] | None:
    generator = random.Random(0)
    failures = []
    for count, vertices, length in ROUNDS:
        for _ in range(count):
            case = random_case(search, vertices, length, generator)
            failure = _find_fault(plugin, search, case, send)
            while failure:
                smaller = (_find_fault(plugin, search, c, send) for c in smaller_cases(failure[0]))
                shrunk = next(filter(None, smaller), None)
                if shrunk is None:
                    failures.append(failure)
                failure = shrunk
            if len(failures) == FAILURES_TO_SHRINK:
                break
        if failures:
            return min(failures, key=lambda f: (len(f[0].steps), f[0].vertices, len(f[0].edges)))
    return None


def run_trials(path: Path, send: Send) -> None:
    plugin = load_plugin(path.stem, read_source(path))
    if all(plugin.missing(search) for search in SEARCHES):
        raise InputError(f"{path}: every search needs {', '.join(plugin.missing('vc'))}")
    for search, title in SEARCHES.items():
        if missing := plugin.missing(search):
            send(("line", f"{title}: not supported, for lack of {', '.join(missing)}"))
        elif failure := _shortest_failure(plugin, search, send):
            send(
                (
                    "failed",
                    f"{title}: the shortest failing sequence found is\n{failure[0]}\n"
                    f"after which {failure[1]}",
                )
            )
            return
        else:
            send(
                ("line", f"{title}: passed {sum(count for count, _, _ in ROUNDS)} random sequences")
            )
    send(("done", ""))


if __name__ == "__main__":
    connection = Connection(int(sys.argv[1]))
    try:
        run_trials(Path(sys.argv[2]), connection.send)
    except InputError as error:
        connection.send(("bad input", str(error)))
