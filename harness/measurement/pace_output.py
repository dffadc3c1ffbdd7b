"""Reads and verifies what an external solver has printed.

A solution is in the format of PACE 2019 (`s vc N SIZE`, then vertices), 2025 (SIZE, then vertices)
or 2021 (pairs). Where a line gives its size, it may be followed by further solutions.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hybridbench.solvers.core.descriptions import Problem
from hybridbench.solvers.core.errors import RunError
from hybridbench.solvers.core.graph import Graph
from hybridbench.solvers.core.verify import find_fault

Line = tuple[int, str]  # with its number


@dataclass(frozen=True)
class Output:
    size: int | None  # of the smallest solution that the verifier has passed
    fault: str | None  # the first, where reading stopped
    is_blank: bool  # apart from comments
    says_no: bool
    is_unproved: bool
    nodes: int | None


def read_output(problem: Problem, graph: Graph, text: str) -> Output:
    stripped = list(enumerate(map(str.strip, text.splitlines()), start=1))
    lines = [(number, line) for number, line in stripped if line and line[0] != "c"]
    comments = "\n".join(line for _, line in stripped if line.startswith("c"))
    counts = re.findall(r"(?im)^c[ \t]+nodes[ \t:=]+([0-9]{1,18})$", comments)
    sizes, fault = [], None
    try:
        for rows in _solutions(problem, lines):
            shape = (-1, 2) if problem.answer == "pairs" else -1
            solution = np.array(rows, dtype=np.int64).reshape(shape) - 1
            if cause := find_fault(problem, graph, solution):
                raise RunError(f"its solution is wrong: {cause}")
            sizes.append(len(rows))
    except RunError as error:
        fault = str(error)
    return Output(
        size=min(sizes, default=None),
        fault=fault,
        is_blank=not lines,
        says_no=[line.lower() for _, line in lines] == ["no"],
        is_unproved=bool(re.search(r"(?im)^c[ \t]+unproved$", comments)),
        nodes=int(counts[-1]) if counts else None,
    )


def _solutions(problem: Problem, lines: list[Line]) -> Iterator[list[list[int]]]:
    style = problem.pace_size_line
    width, expected = (2, "two vertices") if problem.answer == "pairs" else (1, "one vertex")
    if not lines or style == "none" or (style == "s" and lines[0][1].split()[0] != "s"):
        yield [_numbers(line, width, expected) for line in lines]
        return
    start = 0
    while start < len(lines):
        number, heading = lines[start]
        size = re.sub(r"^s\s(.*\s)?", "", heading)
        (declared,) = _numbers((number, size), 1, "the size")
        end = start + 1 + declared
        if style == "s":
            later = (i for i in range(start + 1, len(lines)) if lines[i][1].split()[0] == "s")
            end = next(later, len(lines))
        rows = [_numbers(line, width, expected) for line in lines[start + 1 : end]]
        if len(rows) != declared:
            raise RunError(
                f"line {number} of its output announces {declared} vertices, and {len(rows)} follow"
            )
        yield rows
        start = end


def _numbers(line: Line, count: int, expected: str) -> list[int]:
    number, text = line
    words = text.split()
    if len(words) != count or not all(word.isdecimal() and len(word) < 10 for word in words):
        raise RunError(f"line {number} of its output should be {expected}, not {text[:60]!r}")
    return list(map(int, words))
