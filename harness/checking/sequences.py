"""Sequences of operations, and the plain sets that say what each must lead to."""

import random
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass
from itertools import combinations

Step = tuple[str, tuple[int, ...]]
Edges = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class OperationSequence:
    vertices: int
    edges: Edges
    steps: tuple[Step, ...]

    def __str__(self) -> str:
        calls = [f"  {name}({', '.join(map(str, arguments))})" for name, arguments in self.steps]
        return "\n".join([f"  build: {self.vertices} vertices, edges {list(self.edges)}", *calls])


class Model:
    def __init__(self, vertices: int, edges: Edges) -> None:
        self.around: dict[int, set[int]] = {v: set() for v in range(vertices)}
        for u, v in edges:
            self.around[u].add(v)
            self.around[v].add(u)
        self._input = {frozenset(edge) for edge in edges}
        self._marks: list[dict[int, set[int]]] = []

    def choices(self, name: str) -> list[tuple[int, ...]]:
        """The arguments that the contract allows an operation now."""
        if name in ("mark", "undo"):
            return [()] if name == "mark" or self._marks else []
        if name == "delete_vertex":
            return [(v,) for v in self.around]
        if name == "delete_component":
            return sorted({self._component(v) for v in self.around})
        wanted = {
            "contract": lambda joined, given: joined,
            "delete_edge": lambda joined, given: joined and given,
            "add_edge": lambda joined, given: not joined and not given,
        }[name]
        return [
            (u, v)
            for u in self.around
            for v in self.around
            if u != v and wanted(v in self.around[u], frozenset((u, v)) in self._input)
        ]

    def apply(self, name: str, arguments: tuple[int, ...]) -> None:
        if name == "mark":
            self._marks.append(deepcopy(self.around))
        elif name == "undo":
            self.around = self._marks.pop()
        elif name in ("delete_edge", "add_edge"):
            u, v = arguments
            self.around[u] ^= {v}
            self.around[v] ^= {u}
        elif name == "contract":
            u, v = arguments
            for w in self.around[v] - {u}:
                self.around[u].add(w)
                self.around[w].add(u)
            self._delete(v)
        else:
            for v in arguments:
                self._delete(v)

    def _delete(self, v: int) -> None:
        for u in self.around.pop(v):
            self.around[u].remove(v)

    def _component(self, v: int) -> tuple[int, ...]:
        reached = {v}
        while more := set().union(*(self.around[u] for u in reached)) - reached:
            reached |= more
        return tuple(sorted(reached))


def random_sequence(
    changes: tuple[str, ...], vertices: int, length: int, generator: random.Random
) -> OperationSequence:
    density = generator.random()
    edges = tuple(pair for pair in combinations(range(vertices), 2) if generator.random() < density)
    model = Model(vertices, edges)
    steps = []
    for _ in range(length):
        name = generator.choice(["mark", "undo", *changes, *changes[:2]])
        if choices := model.choices(name):
            steps.append((name, generator.choice(choices)))
            model.apply(*steps[-1])
    return OperationSequence(vertices, edges, tuple(steps))


def is_legal(sequence: OperationSequence) -> bool:
    model = Model(sequence.vertices, sequence.edges)
    for name, arguments in sequence.steps:
        if arguments not in model.choices(name):
            return False
        model.apply(name, arguments)
    return True


def smaller_sequences(sequence: OperationSequence) -> Iterator[OperationSequence]:
    """The legal sequences with one or two steps, an edge or a vertex fewer."""
    places = range(len(sequence.steps))
    dropped = [*combinations(places, 1), *combinations(places, 2)]
    candidates = [
        *(
            OperationSequence(
                sequence.vertices,
                sequence.edges,
                tuple(s for i, s in enumerate(sequence.steps) if i not in gone),
            )
            for gone in dropped
        ),
        *(_without_vertex(sequence, v) for v in range(sequence.vertices) if sequence.vertices > 1),
        *(
            OperationSequence(
                sequence.vertices, tuple(e for e in sequence.edges if e != gone), sequence.steps
            )
            for gone in sequence.edges
        ),
    ]
    return filter(is_legal, candidates)


def _without_vertex(sequence: OperationSequence, gone: int) -> OperationSequence:
    edges = tuple((u - (u > gone), v - (v > gone)) for u, v in sequence.edges if gone not in (u, v))
    steps = tuple(
        (name, tuple(v - (v > gone) for v in arguments))
        for name, arguments in sequence.steps
        if gone not in arguments
    )
    return OperationSequence(sequence.vertices - 1, edges, steps)
