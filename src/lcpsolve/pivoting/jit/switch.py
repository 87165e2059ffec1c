"""When to stop interpreting the core and compile it.

Loading numba takes most of a second and compiling ten, but a small problem is interpreted in less.
So the process interprets until that has cost what loading would. Both ways run the same text.
"""

import os
import sys
import threading
import time
import warnings
from collections.abc import Callable

import numpy as np

from lcpsolve.model import clock
from lcpsolve.model.errors import SpeedWarning

_PATIENCE_SECONDS = 0.8
# Beyond so many matrix entries, a few interpreted pivots would use up all patience.
_MOST_INTERPRETED_ENTRIES = 12_000

_patience = _PATIENCE_SECONDS
_usable = os.environ.get("NUMBA_DISABLE_JIT", "0") in ("", "0")
_thread = threading.local()


class CannotCompile(Exception):
    """numba is missing or broken, or its internals are not as we know them."""


def is_on() -> bool:
    return _usable and (_patience <= 0 or "numba" in sys.modules)


def wait_at_most(seconds: float) -> None:
    global _patience
    _patience = min(_patience, seconds)


def expect(entries: int) -> None:
    """Note that a matrix of this size is about to be pivoted on."""
    if entries > _MOST_INTERPRETED_ENTRIES:
        wait_at_most(0)


def disable(failure: CannotCompile) -> None:
    global _usable
    if _usable:
        _usable = False
        advice = "pivoting goes on uncompiled, and large problems are slow; try another numba"
        warnings.warn(f"numba failed ({failure}); {advice}", SpeedWarning, stacklevel=2)


def interpret(function: Callable[..., object], arguments: tuple[object, ...]) -> object:
    global _patience
    if getattr(_thread, "is_timed", False):
        return function(*arguments)
    _thread.is_timed, started = True, time.thread_time()
    try:
        with np.errstate(all="ignore"):
            return function(*arguments)
    finally:
        _thread.is_timed = False
        _patience -= time.thread_time() - started


def compiled(
    function: Callable[..., object], example: tuple[object, ...] | None
) -> Callable[..., object]:
    with clock.stopped():
        try:
            from lcpsolve.pivoting.jit.compiler import dispatcher_for

            return dispatcher_for(function, example)
        except CannotCompile:
            raise
        except Exception as error:
            raise described(error) from error


def described(error: Exception) -> CannotCompile:
    return CannotCompile(f"{type(error).__name__}: {str(error).strip()}".splitlines()[0])
