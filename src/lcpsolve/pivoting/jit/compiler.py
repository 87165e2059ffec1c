"""Hands the core's ordinary Python to numba: a function, all that it calls, and state classes."""

import inspect
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from functools import cache, partial
from types import FunctionType
from typing import Any, cast

import numba
from numba.extending import overload, overload_method

from lcpsolve.model import clock, progress
from lcpsolve.pivoting.jit import intrinsics, loops, marks, storage, switch
from lcpsolve.pivoting.jit.references import Reference, borrow

# A division by zero gives infinity, as in NumPy, and the bases look out for that.
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
_INNER = _OPTIONS | {"no_cpython_wrapper": True}

_one_at_a_time = threading.Lock()
_overloaded: set[str] = set()


def dispatcher_for(
    function: Callable[..., object], example: tuple[object, ...] | None = None
) -> Callable[..., object]:
    """A version that is built or loaded on first use, and runs free of the GIL.

    Given `example` arguments, it is the version for their types alone, and checks no others.
    """
    # Spelt out, so that numba can inline the target.
    parameters = list(inspect.signature(function).parameters)
    borrowed = ", ".join(f"borrow({name})" for name in parameters)
    target = numba.njit(inline="always")(_with_compiled_callees(function))
    names = {"__name__": __name__, "borrow": borrow, "target": target}
    entry = eval(
        compile(f"lambda {', '.join(parameters)}: target({borrowed})", __file__, "eval"), names
    )
    entry.__qualname__ = function.__qualname__
    dispatcher = numba.njit(entry, nogil=True, fastmath=_fastmath(function), **_OPTIONS)
    dispatcher.compile = partial(_provide, function, dispatcher, dispatcher.compile)
    chosen = (
        dispatcher if example is None else dispatcher.compile(tuple(map(numba.typeof, example)))
    )
    return cast(Callable[..., object], chosen)


def _provide(
    function: Callable[..., object], dispatcher: Any, build: Callable[[Any], object], types: Any
) -> object:
    """numba asks for this when it meets new types.

    It works in a thread of its own, since Ctrl-C inside LLVM's callbacks would be lost.
    """
    done: Future[object] = Future()

    def work() -> None:
        try:
            with _one_at_a_time:
                _overload_methods()
                if types not in dispatcher.overloads and not storage.load(
                    function, dispatcher, types
                ):
                    build(types)
                    storage.save(function, dispatcher, types)
            done.set_result(dispatcher.overloads[types].entry_point)
        except Exception as error:
            done.set_exception(switch.described(error))

    with clock.stopped():
        threading.Thread(target=work, daemon=True).start()
        while True:
            with suppress(TimeoutError):
                return done.result(timeout=0.5)
            progress.report("compiling the pivot loop; this happens once")


def _with_compiled_callees(function: Any) -> Callable[..., object]:
    """A copy of the function, to which each function of ours is its compiled twin."""
    names = dict(function.__globals__)
    for name in function.__code__.co_names:
        callee = names.get(name)
        if inspect.isfunction(callee) and callee.__module__.startswith("lcpsolve."):
            storage.require_covered(function, callee)
            names[name] = _twin(inspect.unwrap(callee))
    copy = FunctionType(function.__code__, names, function.__name__, function.__defaults__)
    copy.__qualname__ = function.__qualname__
    return copy


@cache
def _twin(function: Callable[..., object]) -> object:
    source = (intrinsics.REPLACEMENTS | loops.REPLACEMENTS).get(function, function)
    if not inspect.isfunction(source):
        return source
    if function in marks.INLINED:
        return numba.njit(inline="always")(_with_compiled_callees(source))
    # As an overload it is compiled once, and not again for each constant that it is called with.
    copy, options = _with_compiled_callees(source), _INNER | {"fastmath": _fastmath(source)}
    overload(copy, jit_options=options, strict=False)(_like(copy, lambda *_: copy))
    return copy


def _like(model: Callable[..., object], chooser: Any) -> Any:
    chooser.__signature__ = inspect.signature(model)
    return chooser


def _fastmath(function: Callable[..., object]) -> set[str] | bool:
    return {"reassoc", "contract", "nsz"} if function in marks.REORDERED else False


def _overload_methods() -> None:
    for methods in list(marks.STATE_CLASSES.values()):
        for name in methods.keys() - _overloaded:
            _overload(name, methods[name])
            _overloaded.add(name)


def _overload(name: str, model: Callable[..., object]) -> None:
    """One overload serves every class with a method of this name, all with one signature."""

    def implementation(self: Reference, *arguments: object) -> Callable[..., object] | None:
        method = marks.STATE_CLASSES[self.instance_class].get(name)
        return method and _with_compiled_callees(method)

    options = _INNER | {"fastmath": False}
    overload_method(Reference, name, strict=False, jit_options=options)(
        _like(model, implementation)
    )
