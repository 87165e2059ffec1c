"""What the core says about its own functions. Nothing here loads numba.

Compiled code may call any function of the core, and the methods of a `state` class.
"""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import TypeVar, cast

from lcpsolve.pivoting.jit import switch

Function = TypeVar("Function", bound=Callable[..., object])
Class = TypeVar("Class", bound=type)
State = TypeVar("State")

INLINED: set[Callable[..., object]] = set()
REORDERED: set[Callable[..., object]] = set()
STATE_CLASSES: dict[type, dict[str, Callable[..., object]]] = {}


def entry_point(function: Function, types_are_fixed: bool = False) -> Function:
    """The function for Python to call: interpreted or compiled, as the switch stands.

    Finding the types of a state's arrays takes longer than solving a small problem. A caller that
    promises the same types and layouts in every call is spared it.
    """
    compiled: Callable[..., object] | None = None

    @wraps(function)
    def call(*arguments: object) -> object:
        nonlocal compiled
        if switch.is_on():
            try:
                compiled = compiled or switch.compiled(
                    function, arguments if types_are_fixed else None
                )
                return compiled(*arguments)
            except switch.CannotCompile as failure:
                switch.disable(failure)
        return switch.interpret(function, arguments)

    return cast(Function, call)


def inlined(function: Function) -> Function:
    """For a small step, or one with one caller: each level of calls slows compiling."""
    INLINED.add(function)
    return function


def reordered(function: Function) -> Function:
    """Lets the compiler reorder this function's sums, so that they vectorise."""
    REORDERED.add(function)
    return function


def state(cls: Class) -> Class:
    """For a named tuple of arrays: compiled code takes it by address and calls its methods."""
    STATE_CLASSES[cls] = {
        name: member
        for name, member in vars(cls).items()
        if inspect.isfunction(member) and member.__module__ == cls.__module__ and name[0] != "_"
    }
    return cls


def by_address(instance: State) -> State:
    """For a `state` that compiled code makes itself, before it calls the methods.

    The address is on the stack, so the caller must not return it.
    """
    return instance


def state_with_entry_points(cls: Class) -> Class:
    """The same, and each method is an entry point when Python calls it."""
    for name, method in STATE_CLASSES[state(cls)].items():
        setattr(cls, name, entry_point(method))
    return cls
