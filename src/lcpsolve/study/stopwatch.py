"""The processor's seconds in one run."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import process_time

from lcpsolve.model import clock


class Stopwatch:
    def __init__(self) -> None:
        self._origin = process_time()

    def seconds(self) -> float:
        return process_time() - self._origin

    @contextmanager
    def running(self) -> Iterator[None]:
        """From 0. Like the clock of time limits, it stands still for loading and compiling."""
        self._origin = process_time()
        clock.other_timers.append(self.paused)
        try:
            yield
        finally:
            clock.other_timers.remove(self.paused)

    @contextmanager
    def paused(self) -> Iterator[None]:
        before = self.seconds()
        try:
            yield
        finally:
            self._origin = process_time() - before
