"""The clock of time limits. It stands still while code is loaded or compiled."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

_left_out = 0.0


def now() -> float:
    return time.monotonic() - _left_out


@contextmanager
def stopped() -> Iterator[None]:
    """Stops may nest or overlap; no second is left out twice."""
    global _left_out
    started = now()
    try:
        yield
    finally:
        _left_out += max(now() - started, 0.0)
