"""The child process of `check`: runs random sequences, shrinks a failure, and reports."""

import random
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from multiprocessing.connection import Connection

from numba.core.errors import NumbaError

from hybridbench.harness.checking.sequences import (
    Model,
    OperationSequence,
    random_sequence,
    smaller_sequences,
)
from hybridbench.harness.model.jobs import UserFile
from hybridbench.harness.plugins.loading import build_from, check_supports, missing_from
from hybridbench.harness.plugins.python_files import describe_failure
from hybridbench.solvers.core.descriptions import TreeSearch
from hybridbench.solvers.core.errors import InputError
from hybridbench.solvers.core.graph import simple_graph
from hybridbench.solvers.operations.driver import Driver
from hybridbench.solvers.problems import problem_named, problem_names

# How many sequences, of how many vertices and steps. The last two need more than one vector a row.
ROUNDS = ((150, 3, 8), (150, 5, 16), (100, 9, 30), (4, 40, 40), (2, 70, 30))
FAILURES_TO_SHRINK = 5

Send = Callable[[tuple[str, str]], None]


def _find_fault(
    file: UserFile, search: TreeSearch, sequence: OperationSequence, send: Send
) -> tuple[OperationSequence, str] | None:
    """The sequence up to its first wrong state, and what is wrong."""
    marks = 1 + sum(name == "mark" for name, _ in sequence.steps)
    needs = search.needs(marks)
    send(("trying", str(sequence)))
    driver = Driver(
        build_from(file, simple_graph(sequence.vertices, sequence.edges), needs), sequence.vertices
    )
    model = Model(sequence.vertices, sequence.edges)
    for done in range(len(sequence.steps) + 1):
        try:
            if done:
                model.apply(*sequence.steps[done - 1])
                driver.apply(*sequence.steps[done - 1])
            fault = next(_differences(driver, model, sequence.vertices), None)
        except NumbaError as error:
            raise InputError(describe_failure(file.name, error)) from None
        except Exception as error:
            fault = f"{type(error).__name__}: {error}"
        if fault:
            return replace(sequence, steps=sequence.steps[:done]), fault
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


def _shortest_failure(
    file: UserFile, search: TreeSearch, send: Send
) -> tuple[OperationSequence, str] | None:
    generator = random.Random(0)
    failures = []
    for count, vertices, length in ROUNDS:
        for _ in range(count):
            sequence = random_sequence(search.changes, vertices, length, generator)
            failure = _find_fault(file, search, sequence, send)
            while failure:
                smaller = (
                    _find_fault(file, search, c, send) for c in smaller_sequences(failure[0])
                )
                shrunk = next(filter(None, smaller), None)
                if shrunk is None:
                    failures.append(failure)
                failure = shrunk
            if len(failures) == FAILURES_TO_SHRINK:
                break
        if failures:
            return min(failures, key=lambda f: (len(f[0].steps), f[0].vertices, len(f[0].edges)))
    return None


def run_trials(file: UserFile, send: Send) -> None:
    check_supports(file, TreeSearch("any", changes=()))
    alike: dict[tuple[str, ...], list[TreeSearch]] = {}
    for name in problem_names():
        for search in problem_named(name).searches.values():
            alike.setdefault(search.changes, []).append(search)
    for search, *others in alike.values():
        title = ", ".join(one.title for one in (search, *others))
        if missing := missing_from(file, search):
            send(("line", f"{title}: not supported, for lack of {', '.join(missing)}"))
        elif failure := _shortest_failure(file, search, send):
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
        run_trials(connection.recv(), connection.send)
    except InputError as error:
        connection.send(("bad input", str(error)))
