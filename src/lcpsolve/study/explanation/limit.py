"""One time limit, and one count of pivots, over all the LPs of an explanation."""

import math
import numbers
from time import monotonic

from lcpsolve.model import progress
from lcpsolve.model.errors import InputError


class OutOfTime(Exception):
    pass


class Limit:
    def __init__(self, seconds: float | None) -> None:
        if seconds is not None and not (isinstance(seconds, numbers.Real) and seconds >= 0):
            raise InputError(f"time_limit must be a number of seconds, not {seconds!r}")
        self._deadline = math.inf if seconds is None else monotonic() + seconds
        self.pivots = 0

    def check(self, doing: str) -> None:
        if monotonic() >= self._deadline:
            raise OutOfTime
        progress.report(doing)

    def seconds_left(self) -> float | None:
        return None if self._deadline == math.inf else max(self._deadline - monotonic(), 0.0)
