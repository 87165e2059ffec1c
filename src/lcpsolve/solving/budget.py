"""What a solver may still spend."""

import math
import numbers
import warnings

from lcpsolve.model import clock, progress
from lcpsolve.model.errors import InputError, SpeedWarning, require_count
from lcpsolve.model.numbers import nearest_float
from lcpsolve.model.results import Status
from lcpsolve.pivoting.outcomes import Stopped

UNLIMITED = 2**62


class Budget:
    """Counts pivots against `max_pivots`, and time against a deadline.

    `share_done` is a search's estimate of its progress, if it has one, and `best_so_far` words
    how close it has come. `restarts` counts the routes that rounding made give up.
    """

    def __init__(self, max_pivots: int | None = None, time_limit: float | None = None) -> None:
        if max_pivots is not None:
            require_count("max_pivots", max_pivots)
        if time_limit is not None and not (
            isinstance(time_limit, numbers.Real) and time_limit >= 0
        ):
            raise InputError(f"time_limit must be a number of seconds, not {time_limit!r}")
        seconds = nearest_float(time_limit or 0)
        self.pivots = self.restarts = 0
        self.max_pivots = UNLIMITED if max_pivots is None else min(int(max_pivots), UNLIMITED)
        self.share_done: float | None = None
        self.best_so_far = ""
        self._deadline = math.inf if time_limit is None else clock.now() + seconds
        self._warning, self._warning_due, self._has_warned = "", math.inf, False

    @property
    def limited(self) -> bool:
        return self.max_pivots < UNLIMITED or self._deadline < math.inf

    @property
    def pivots_left(self) -> int:
        return self.max_pivots - self.pivots

    @property
    def seconds_left(self) -> float:
        return max(self._deadline - clock.now(), 0.0)

    def check_time(self, doing: str = "") -> None:
        """Raises `Stopped` once the time is up, and else reports progress."""
        now = clock.now()
        if now >= self._deadline:
            raise Stopped(Status.TIME_LIMIT)
        if now >= self._warning_due and not self._has_warned:
            self._has_warned = True
            warnings.warn(self._warning, SpeedWarning, stacklevel=2)
        share = "" if self.share_done is None else f", about {self.share_done:.0%} done"
        progress.report(doing or f"{self.pivots:,} pivots{share}{self.best_so_far}")

    def require_pivots(self, count: int = 1) -> None:
        if count > self.pivots_left:
            raise Stopped(Status.PIVOT_LIMIT)

    def spend(self, pivots: int) -> None:
        """For pivots that are about to be made."""
        self.require_pivots(pivots)
        self.check_time()
        self.pivots += pivots

    def set_aside(self, seconds: float) -> None:
        """For work that must follow the search, however that ends."""
        self._deadline -= seconds

    def warn_after(self, seconds: float, warning: str) -> None:
        """Replaces any warning that is waiting. A budget gives one warning at most."""
        self._warning, self._warning_due = warning, clock.now() + seconds
