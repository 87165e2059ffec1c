"""A time limit that holds inside a long call, because the system ends the whole process."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager

from lcpsolve.model import clock

# Time for the solver to stop by itself, which keeps the process and tells the pivots made.
_GRACE_SECONDS = 2.0
_LONGEST_TIMER_SECONDS = 1e8


@contextmanager
def alarm(time_limit: float) -> Iterator[None]:
    """It waits while the clock stands still.

    Were compiling counted, a short limit would end every process before it had filled the cache,
    and no problem that needs compiled code would ever be solved.
    """
    # The default action ends the process. A handler would wait for the long call to return.
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_REAL, min(time_limit + _GRACE_SECONDS, _LONGEST_TIMER_SECONDS))
    clock.other_timers.append(_paused)
    try:
        yield
    finally:
        clock.other_timers.remove(_paused)
        signal.setitimer(signal.ITIMER_REAL, 0)


@contextmanager
def _paused() -> Iterator[None]:
    left, _ = signal.setitimer(signal.ITIMER_REAL, 0)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, left)
