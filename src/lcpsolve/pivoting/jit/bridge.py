"""Lets numba compile the core's ordinary Python: named tuples of arrays, and their methods."""

import inspect
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import overload_method

from lcpsolve.model import progress
from lcpsolve.pivoting import clock
from lcpsolve.pivoting.jit.linking import LinkOnlyCompiler
from lcpsolve.pivoting.jit.references import BY_ADDRESS, Reference, borrow

Function = TypeVar("Function", bound=Callable[..., Any])
Class = TypeVar("Class", bound=type)

# Sums may be reordered so that they vectorise, but NaN and infinity keep their meaning.
_OPTIONS = {"error_model": "numpy", "fastmath": {"reassoc", "contract", "nsz"}}
_INNER = _OPTIONS | {
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
    "pipeline_class": LinkOnlyCompiler,
}

# numba notices a change only in the file of the function it caches, not in what that calls.
_CORE = Path(__file__).parent.parent
_SOURCES = "* */*"
_FINGERPRINT = zlib.crc32(
    b"".join(
        path.read_bytes() for each in _SOURCES.split() for path in sorted(_CORE.glob(f"{each}.py"))
    )
)

_methods: dict[str, dict[type, Callable[..., Any]]] = {}


def entry_point(function: Function) -> Function:
    """A compiled version that Python can call: built on first use, cached, and free of the GIL."""
    function = getattr(function, "py_func", function)
    # Spelt out, so that numba can inline the target; and the target is a global, since numba
    # would pickle a closure's cell into the cache key.
    parameters = list(inspect.signature(function).parameters)
    borrowed = ", ".join(f"borrow({name})" for name in parameters)
    names = {"__name__": __name__, "borrow": borrow, "target": inlined(function)}
    entry = eval(
        compile(f"lambda {', '.join(parameters)}: target({borrowed})", __file__, "eval"), names
    )
    entry.__qualname__ = f"{function.__qualname__}_{_FINGERPRINT:08x}"
    compile_with = partial(numba.njit, entry, nogil=True, no_cfunc_wrapper=True, **_OPTIONS)
    try:
        return cast(Function, compile_with(cache=True))
    except RuntimeError:  # No folder is writable, so compile in every process.
        return cast(Function, compile_with())


def compiled(function: Function) -> Function:
    """For a function that only compiled code calls."""
    return cast(Function, numba.njit(**_INNER)(function))


def inlined(function: Function) -> Function:
    """The same for a small step, or one with one caller: each level of calls slows compiling."""
    return cast(Function, numba.njit(inline="always")(function))


def methods_callable_when_compiled(cls: Class) -> Class:
    """Let compiled code call a named tuple's methods; Python still calls them as they are."""
    BY_ADDRESS.add(cls)
    for name, method in _own_methods(cls):
        if name not in _methods:
            _methods[name] = {}
            _overload(name, inspect.signature(method))
        _methods[name][cls] = method
    return cls


def compiled_methods(cls: Class) -> Class:
    """Run a named tuple's methods compiled, whoever calls them."""
    methods_callable_when_compiled(cls)
    for name, method in _own_methods(cls):
        setattr(cls, name, entry_point(method))
    return cls


def _own_methods(cls: type) -> list[tuple[str, Callable[..., Any]]]:
    return [
        (name, member)
        for name, member in vars(cls).items()
        if inspect.isfunction(member) and member.__module__ == cls.__module__ and name[0] != "_"
    ]


def _overload(name: str, signature: inspect.Signature) -> None:
    """One overload serves every class with a method of this name, all with one signature."""

    def implementation(self: Any, *arguments: Any) -> Callable[..., Any] | None:
        return _methods[name].get(self.instance_class)

    implementation.__signature__ = signature  # type: ignore[attr-defined]
    overload_method(Reference, name, strict=False, jit_options=_INNER)(implementation)


class _Compilations(event.Listener):  # type: ignore[misc]
    """Announces compiling, and keeps it off the clock. Compilations nest, but never overlap."""

    def __init__(self) -> None:
        self._starts: list[float] = []

    def on_start(self, _: Any) -> None:
        self._starts.append(clock.now())
        progress.report("compiling the pivot loop; this happens once")

    def on_end(self, _: Any) -> None:
        if self._starts:
            clock.leave_out(clock.now() - self._starts.pop())


event.register("numba:compile", _Compilations())
