"""A representation in a shared library, behind the functions of configs/examples/hybridbench.h.

The kernels call it through addresses that they are given, so they serve every library.
"""

import ctypes
import time
import weakref
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.base import BaseContext
from numba.core.typing.templates import Signature
from numba.extending import intrinsic
from numba.np.arrayobj import populate_array

from hybridbench.solvers.compiler.intrinsics import AS_GIVEN, instruction
from hybridbench.solvers.compiler.jit import Compiled, step, step_kernel
from hybridbench.solvers.compiler.vectors import padded
from hybridbench.solvers.core.descriptions import Needs
from hybridbench.solvers.core.graph import Array, Graph, neighbor_lists
from hybridbench.solvers.operations import basic as ops

_CELLS, _WORD = types.CPointer(types.uint16), types.uint64
_CALLS_TO_TIME = 200_000


class Foreign(NamedTuple):
    graph: np.uint64  # the library's hb_graph
    padded_vertices: int
    calls: Array  # one cell, which counts them
    # The address of each operation's function, or zero.
    active: np.uint64
    degrees: np.uint64
    neighbors: np.uint64
    adjacent: np.uint64
    mark: np.uint64
    undo: np.uint64
    delete_vertex: np.uint64
    contract: np.uint64
    delete_edge: np.uint64
    add_edge: np.uint64
    delete_component: np.uint64


OPERATIONS = Foreign._fields[3:]


class _Input(ctypes.Structure):
    _fields_ = (
        ("vertices", ctypes.c_size_t),
        ("padded_vertices", ctypes.c_size_t),
        ("starts", ctypes.c_void_p),
        ("targets", ctypes.c_void_p),
        ("marks", ctypes.c_size_t),
        ("contraction", ctypes.c_bool),
        ("addition", ctypes.c_bool),
    )


def build(library: ctypes.CDLL, graph: Graph, needs: Needs) -> Foreign:
    starts, targets = neighbor_lists(graph)
    starts, width = starts.astype(np.uint64), len(padded(graph.vertices))
    lists = starts.ctypes.data, targets.ctypes.data
    given = _Input(graph.vertices, width, *lists, needs.marks, needs.contraction, needs.addition)
    library.hb_build.restype = ctypes.c_void_p
    if not (built := library.hb_build(ctypes.byref(given))):
        raise MemoryError
    calls = np.zeros(1, dtype=np.int64)
    weakref.finalize(calls, library.hb_free, ctypes.c_void_p(built))
    addresses = (_address(getattr(library, f"hb_{name}", None)) for name in OPERATIONS)
    return Foreign(np.uint64(built), width, calls, *addresses)


def seconds_per_call(graph: Foreign) -> float:
    """Times calls to a function that does next to nothing, the C library's `labs`."""
    idle, times = graph._replace(mark=_address(ctypes.CDLL(None).labs), calls=graph.calls * 0), []
    for _ in range(5):
        start = time.thread_time()
        _mark_often(idle, _CALLS_TO_TIME)
        times.append(time.thread_time() - start)
    return min(times) / _CALLS_TO_TIME


def _address(function: Any) -> np.uint64:
    return np.uint64(ctypes.cast(function or 0, ctypes.c_void_p).value or 0)


def _caller(result: types.Type, returned: ir.Type) -> Compiled:
    """An instruction that calls a function of the header.

    All their arguments travel in registers, where a function ignores any that it does not take.
    """

    @instruction(result, _WORD, _WORD, _WORD, _WORD, _WORD)
    def call(builder: ir.IRBuilder, address: ir.Value, *arguments: ir.Value) -> ir.Value:
        signature = ir.FunctionType(returned, [argument.type for argument in arguments])
        return builder.call(builder.inttoptr(address, signature.as_pointer()), arguments)

    @step
    def counted(graph: Foreign, address: int, first: int, second: int, third: int) -> object:
        graph.calls[0] += 1
        return call(address, graph.graph, first, second, third)

    return counted


_CELLS_IR = ir.IntType(16).as_pointer()
_call = _caller(types.uint8, ir.IntType(8))  # for a bool, or for no result
_call_for_cells = _caller(_CELLS, _CELLS_IR)
_call_for_list = _caller(
    types.Tuple([_CELLS, types.int64]), ir.LiteralStructType([_CELLS_IR, ir.IntType(64)])
)


@instruction(_WORD, AS_GIVEN)
def _start_of(builder: ir.IRBuilder, array: ir.Value) -> ir.Value:
    return builder.ptrtoint(array, ir.IntType(64))


@intrinsic
def _view(_typing: object, cells: types.Type, length: types.Type) -> tuple[Signature, Compiled]:
    """Numba's `carray`, which refuses to compile without its runtime."""
    kind = types.Array(types.uint16, 1, "C")

    def emit(
        context: BaseContext, builder: ir.IRBuilder, _typed: Signature, values: list[ir.Value]
    ) -> ir.Value:
        array, two = context.make_array(kind)(context, builder), ir.IntType(64)(2)
        populate_array(array, values[0], [values[1]], [two], two, meminfo=None)
        return array._getvalue()

    return kind(_CELLS, types.int64), emit


@ops.active.register(Foreign)
def _active(graph: Foreign) -> Array:
    cells, length = _call_for_list(graph, graph.active, 0, 0, 0)
    return _view(cells, length)


@ops.degrees.register(Foreign)
def _degrees(graph: Foreign) -> Array:
    return _view(_call_for_cells(graph, graph.degrees, 0, 0, 0), graph.padded_vertices)


@ops.neighbors.register(Foreign)
def _neighbors(graph: Foreign, v: int, buffer: Array) -> Array:
    cells, length = _call_for_list(graph, graph.neighbors, v, _start_of(buffer), 0)
    return _view(cells, length)


@ops.adjacent.register(Foreign)
def _adjacent(graph: Foreign, u: int, v: int) -> bool:
    return _call(graph, graph.adjacent, u, v, 0) != 0


@ops.mark.register(Foreign)
def _mark(graph: Foreign) -> None:
    _call(graph, graph.mark, 0, 0, 0)


@ops.undo.register(Foreign)
def _undo(graph: Foreign) -> None:
    _call(graph, graph.undo, 0, 0, 0)


@ops.delete_vertex.register(Foreign)
def _delete_vertex(graph: Foreign, v: int) -> None:
    _call(graph, graph.delete_vertex, v, 0, 0)


@ops.contract.register(Foreign)
def _contract(graph: Foreign, u: int, v: int, buffer: Array) -> None:
    _call(graph, graph.contract, u, v, _start_of(buffer))


@ops.delete_edge.register(Foreign)
def _delete_edge(graph: Foreign, u: int, v: int) -> None:
    _call(graph, graph.delete_edge, u, v, 0)


@ops.add_edge.register(Foreign)
def _add_edge(graph: Foreign, u: int, v: int) -> None:
    _call(graph, graph.add_edge, u, v, 0)


@ops.delete_component.register(Foreign)
def _delete_component(graph: Foreign, vertices: Array) -> None:
    if graph.delete_component:
        _call(graph, graph.delete_component, _start_of(vertices), len(vertices), 0)
    else:
        ops.delete_vertices(graph, vertices)


@step_kernel
def _mark_often(graph: Foreign, count: int) -> None:
    for _ in range(count):
        ops.mark(graph)
