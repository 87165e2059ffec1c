"""A time limit that holds inside a long call, because the system ends the whole process."""

import signal
from collections.abc import Callable
from typing import TypeVar

from numba.core import event

Outcome = TypeVar("Outcome")

# Time for the solver to stop by itself, which keeps the process and tells the pivots made.
_GRACE_SECONDS = 2.0
_LONGEST_TIMER_SECONDS = 1e8


class Alarm(event.Listener):  # type: ignore[misc]
    """Starts anew after numba has compiled something.

    Were compiling counted, a short limit would end every process before it had filled numba's
    cache, and no problem that needs compiled code would ever be solved.
    """

    def __init__(self, time_limit: float) -> None:
        self._seconds = min(time_limit + _GRACE_SECONDS, _LONGEST_TIMER_SECONDS)
        self._open_compilations = 0
        self.compiled = False

    def watch(self, work: Callable[[], Outcome]) -> Outcome:
        # The default action ends the process. A handler would wait for the long call to return.
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_REAL, self._seconds)
        try:
            with event.install_listener("numba:compile", self):
                return work()
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)

    def on_start(self, _: object) -> None:
        self._open_compilations += 1
        self.compiled = True
        signal.setitimer(signal.ITIMER_REAL, 0)

    def on_end(self, _: object) -> None:
        self._open_compilations -= 1
        if not self._open_compilations:
            signal.setitimer(signal.ITIMER_REAL, self._seconds)
