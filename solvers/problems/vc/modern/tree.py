"""Branch and bound for an independent set larger than a target.

Level d of the stack has d chosen vertices. Its candidates are split into `branches`, which are
still to be chosen in turn, and `allowed`, which may join them; a finished branch becomes allowed.
The target may rise at any time. Once the stack is empty, no independent set is larger than it.

A level with many branches sorts its candidates afresh and copies their subgraph to a new *frame*,
which its descendants share. That gives both a better order and shorter rows.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from hybridbench.solvers.compiler.jit import inline, kernel
from hybridbench.solvers.core.graph import Array
from hybridbench.solvers.modern import bitsets
from hybridbench.solvers.modern.meter import Record, count_node, counters, may_continue
from hybridbench.solvers.problems.vc.modern import orders
from hybridbench.solvers.problems.vc.modern.bound import Formula, find_branches, new_formula
from hybridbench.solvers.problems.vc.modern.orders import BY_DEGREE, Sorter

# For BY_DEGREE and for BY_CLIQUES.
BRANCHES_FOR_NEW_FRAME = (8, 5)
LARGEST_NEW_FRAME = 1024
ROOM_IN_FRAMES = 32

PROGRESS = counters("ordering", "target", "started", "depth")
FRAME = counters("first_cell", "first_name", "vertices")


class IndependentSetTree(NamedTuple):
    """The stack, the frames and scratch space. Sets hold vertices of their level's frame."""

    progress: Array
    frames: Array  # the frame of each level
    allowed: Array
    branches: Array
    chosen: Array  # as vertices of the graph
    names: Array  # the vertex of the graph behind each vertex of each frame
    cells: Array  # the matrices of the frames
    candidates: Array
    formula: Formula
    sorter: Sorter


def new_tree(matrix: Array, order: Array, ordering: int) -> IndependentSetTree:
    """An unstarted search over the vertices in `order`, whose later frames follow `ordering`."""
    vertices = len(order)
    words = bitsets.words_for(vertices)
    spare_names = ROOM_IN_FRAMES * min(vertices, LARGEST_NEW_FRAME)
    spare_cells = spare_names * min(words, bitsets.words_for(LARGEST_NEW_FRAME))
    tree = IndependentSetTree(
        progress=np.array([(ordering, 0, False, 0)], PROGRESS),
        frames=np.zeros(vertices + 1, FRAME),
        allowed=np.zeros((vertices + 1, words), np.uint64),
        branches=np.zeros((vertices + 1, words), np.uint64),
        chosen=np.zeros(vertices, np.uint16),
        names=np.zeros(vertices + spare_names, np.uint16),
        cells=np.zeros(vertices * words + spare_cells, np.uint64),
        candidates=bitsets.full(vertices),
        formula=new_formula(vertices),
        sorter=orders.new_sorter(vertices),
    )
    tree.frames["vertices"][0] = vertices
    tree.names[:vertices] = order
    _lay_out_frame(matrix, tree, 0, 0, vertices)
    return tree


def is_exhausted(tree: IndependentSetTree) -> bool:
    """Whether the search has proved that no independent set is larger than its target."""
    return bool(tree.progress["depth"][0] < 0)


def save_tree(tree: IndependentSetTree) -> dict[str, Array]:
    """Views of the stack. The frames' matrices follow from their names and are left out."""
    levels = max(tree.progress["depth"][0], 0) + 1
    top = tree.frames[levels - 1]
    return {
        "progress": tree.progress,
        "frames": tree.frames[:levels],
        "allowed": tree.allowed[:levels],
        "branches": tree.branches[:levels],
        "chosen": tree.chosen[:levels],
        "names": tree.names[: top["first_name"] + top["vertices"]],
    }


def load_tree(matrix: Array, saved: Mapping[str, Array]) -> IndependentSetTree:
    """The tree that `save_tree` described."""
    tree = new_tree(matrix, saved["names"][: len(matrix)], BY_DEGREE)
    for field, values in saved.items():
        getattr(tree, field)[: len(values)] = values
    for frame in set(saved["frames"].tolist()):
        _lay_out_frame(matrix, tree, *frame)
    return tree


def _lay_out_frame(
    matrix: Array, tree: IndependentSetTree, first_cell: int, first_name: int, size: int
) -> None:
    cells = tree.cells[first_cell:][: size * bitsets.words_for(size)]
    names = tree.names[first_name:][:size]
    orders.lay_out(matrix, names, tree.sorter, cells.reshape(size, -1))


@inline
def _words(frame: Record) -> int:
    return (frame.vertices + 63) >> 6


@inline
def _matrix(tree: IndependentSetTree, frame: Record) -> Array:
    cells = tree.cells[frame.first_cell : frame.first_cell + frame.vertices * _words(frame)]
    return cells.reshape((frame.vertices, _words(frame)))


@inline
def _open_frame(tree: IndependentSetTree, frame: Record, meter: Record) -> bool:
    """Moves a level to a new frame of its sorted candidates, if there is room."""
    matrix, sorter = _matrix(tree, frame), tree.sorter
    candidates = tree.candidates[: _words(frame)]
    count = bitsets.count_common(candidates, candidates)
    first_cell = frame.first_cell + matrix.size
    first_name = frame.first_name + frame.vertices
    if (
        count > LARGEST_NEW_FRAME
        or first_name + count > len(tree.names)
        or first_cell + count * ((count + 63) >> 6) > len(tree.cells)
    ):
        return False
    if tree.progress[0].ordering == BY_DEGREE:
        orders.order_by_degree(matrix, candidates, sorter)
    else:
        orders.rank_cliques(matrix, candidates, sorter)
        orders.order_by_rank(candidates, sorter)
    meter.work += 80 * count
    for slot in range(count):
        tree.names[first_name + slot] = tree.names[frame.first_name + sorter.order[slot]]
    frame.first_cell = first_cell
    frame.first_name = first_name
    frame.vertices = count
    order = sorter.order[:count]
    meter.work += orders.lay_out(matrix, order, sorter, _matrix(tree, frame))
    bitsets.fill(tree.candidates, count)
    return True


@inline
def _split_candidates(tree: IndependentSetTree, meter: Record) -> int:
    """Splits the candidates of the top level and returns the number of branches."""
    progress = tree.progress[0]
    frame = tree.frames[progress.depth]
    candidates = tree.candidates[: _words(frame)]
    branches = tree.branches[progress.depth][: _words(frame)]
    size = progress.target - progress.depth
    count = find_branches(_matrix(tree, frame), candidates, size, branches, tree.formula, meter)
    for index in range(len(candidates)):
        tree.allowed[progress.depth, index] = candidates[index] & ~branches[index]
    return count


@inline
def _next_branch(tree: IndependentSetTree, depth: int) -> int:
    branches = tree.branches[depth][: _words(tree.frames[depth])]
    return bitsets.first_common(branches, branches)


@inline
def _descend(tree: IndependentSetTree) -> None:
    """Chooses the next branch of the top level, and opens a level with its candidates."""
    depth = tree.progress[0].depth
    frame = tree.frames[depth]
    vertex = _next_branch(tree, depth)
    row = frame.first_cell + vertex * _words(frame)
    for index in range(_words(frame)):
        tree.candidates[index] = tree.allowed[depth, index] & ~tree.cells[row + index]
    bitsets.discard(tree.branches[depth], vertex)
    bitsets.insert(tree.allowed[depth], vertex)
    tree.chosen[depth] = tree.names[frame.first_name + vertex]
    tree.frames[depth + 1] = frame
    tree.progress[0].depth = depth + 1


@kernel
def explore(tree: IndependentSetTree, meters: Array) -> bool:
    """Visits nodes until it finds a set above the target (True), ends, or the meter stops it.

    That set is chosen[:target], with the target raised to its size.
    """
    meter = meters[0]
    progress = tree.progress[0]
    while progress.depth >= 0 and may_continue(meter):
        if progress.started:
            _descend(tree)
        progress.started = True
        found = progress.depth > progress.target
        progress.target = max(progress.target, progress.depth)
        count = 0
        for is_first_try in (True, False):
            count = _split_candidates(tree, meter)
            is_wide = is_first_try and count >= BRANCHES_FOR_NEW_FRAME[progress.ordering]
            if not (is_wide and _open_frame(tree, tree.frames[progress.depth], meter)):
                break
        count_node(meter, count)
        while progress.depth >= 0 and _next_branch(tree, progress.depth) < 0:
            progress.depth -= 1
        if found:
            return True
    return False
