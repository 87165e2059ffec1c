"""The clock of time limits. It stands still while numba compiles, which a user cannot foresee."""

import time

_spent_compiling = 0.0


def now() -> float:
    return time.monotonic() - _spent_compiling


def leave_out(seconds: float) -> None:
    global _spent_compiling
    _spent_compiling += seconds
