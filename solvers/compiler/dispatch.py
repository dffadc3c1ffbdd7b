"""Operations whose body is chosen, while compiling, by the class of their first argument."""

from collections.abc import Callable
from typing import Any

from numba import types
from numba.extending import overload

from hybridbench.solvers.compiler.jit import STEP_OPTIONS, Compiled


class Operation:
    """A function that kernels call and classes implement. It is merged into its callers."""

    def __init__(self, stub: Compiled, has_default: bool) -> None:
        self.__name__ = stub.__name__
        self.__doc__ = stub.__doc__
        self.module = stub.__module__
        self.bodies: dict[type, Compiled] = {}
        self._default = stub if has_default else None

        @overload(self, strict=False, jit_options=STEP_OPTIONS)
        def select(subject: types.BaseNamedTuple, *_arguments: object) -> Compiled | None:
            return self._body(subject.instance_class)

    def register(self, *classes: type) -> Callable[[Compiled], Compiled]:
        """Decorates the body for these classes and their subclasses."""

        def remember(body: Compiled) -> Compiled:
            self.bodies.update(dict.fromkeys(classes, body))
            return body

        return remember

    def supports(self, cls: type) -> bool:
        return self._body(cls) is not None

    def _body(self, cls: type) -> Compiled | None:
        bodies = (self.bodies[base] for base in cls.__mro__ if base in self.bodies)
        return next(bodies, self._default)

    def __call__(self, *_arguments: object) -> Any:
        raise TypeError(f"{self.__name__} can only be called from compiled code")


def operation(stub: Compiled) -> Operation:
    """An operation that each class implements for itself."""
    return Operation(stub, has_default=False)


def operation_with_default(body: Compiled) -> Operation:
    """An operation that a class may implement better than `body` does."""
    return Operation(body, has_default=True)
