"""Cycle detection in O(m) memory."""

from collections.abc import Hashable, Sequence
from typing import TypeVar

Item = TypeVar("Item")


class CycleDetector:
    """Brent's method: compare each state with one saved state, which moves at powers of two."""

    def __init__(self) -> None:
        self._saved: Hashable = None
        self._seen = 0

    def repeats(self, state: Hashable) -> bool:
        if state == self._saved:
            self._seen = 1 << self._seen.bit_length()  # Keep this state for one more lap.
            return True
        self._seen += 1
        if self._seen.bit_count() == 1:
            self._saved = state
        return False


def shortest_period(lap: Sequence[Item]) -> tuple[Item, ...]:
    """A state can take several rounds of the same pivots to return, as rows change places."""
    period = next(
        length
        for length in range(1, len(lap) + 1)
        if len(lap) % length == 0 and lap[length:] == lap[:-length]
    )
    return tuple(lap[:period])
