"""What the core says about its own functions. Nothing here loads numba.

Compiled code may call any function of the core, and the methods of a `state` class.
"""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import TypeVar

import numpy as np

from lcpsolve.model.numbers import FloatArray, IntArray
from lcpsolve.pivoting.jit.units import Unit

Function = TypeVar("Function", bound=Callable[..., object])
Class = TypeVar("Class", bound=type)
State = TypeVar("State")

_ENTRY_TYPES: dict[object, type] = {FloatArray: np.float64, IntArray: np.int64}

INLINED: set[Callable[..., object]] = set()
REORDERED: set[Callable[..., object]] = set()
STATE_CLASSES: dict[type, dict[str, Callable[..., object]]] = {}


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


def state_with_entry_points(unit: Unit) -> Callable[[Class], Class]:
    """The same, and Python calls each method through the unit."""

    def mark(cls: Class) -> Class:
        for name, method in STATE_CLASSES[state(cls)].items():
            setattr(cls, name, _converting(method, unit.entry_point(method)))
        return cls

    return mark


def parameter_types(method: Callable[..., object]) -> list[type | None]:
    """For each parameter after `self`, the type of its entries, or `None` if it is no array."""
    annotations = (each.annotation for each in inspect.signature(method).parameters.values())
    return [_ENTRY_TYPES.get(each) for each in annotations][1:]


def _converting(method: Callable[..., object], call: Callable[..., object]) -> object:
    """A caller's own rule may hand a basis any array, and compiled code takes one layout."""
    if not any(types := parameter_types(method)):
        return call

    @wraps(method)
    def converted(self: object, *arguments: object) -> object:
        pairs = zip(arguments, types, strict=True)
        return call(self, *(np.ascontiguousarray(a, dtype) if dtype else a for a, dtype in pairs))

    return converted
