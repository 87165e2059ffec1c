"""One call of a solver: its options, the pivots and time used, and the attempts to make."""

import math
import numbers
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from lcpsolve.model import progress
from lcpsolve.model.errors import InputError
from lcpsolve.model.results import Pivot, Status
from lcpsolve.pivoting import clock
from lcpsolve.pivoting.arithmetic import EXACT, GUARDED, Arithmetic
from lcpsolve.pivoting.outcomes import Stopped
from lcpsolve.pivoting.rules.catalog import LEX, find_rule
from lcpsolve.pivoting.tolerances import FAITHFUL, SEARCHING

Found = TypeVar("Found")

UNLIMITED = 2**62

# Up to this many matrix entries, exact pivoting is over long before numba would have loaded.
_SMALL_EXACT = 400
_SMALL_FLOAT = 100

_SEARCHING = [Arithmetic(each, seed=seed) for seed, each in enumerate(SEARCHING)]


class Run:
    """`textbook` says that the path is part of the result, as it is for a named rule or a trace.

    With `always_floats`, even a small problem is pivoted in floats.
    """

    def __init__(
        self,
        *,
        exact: bool,
        rule: Any = None,
        max_pivots: int | None = None,
        time_limit: float | None = None,
        on_pivot: Callable[[Pivot], object] | None = None,
        always_floats: bool = False,
    ) -> None:
        if max_pivots is not None:
            require_count("max_pivots", max_pivots)
        if time_limit is not None and not (
            isinstance(time_limit, numbers.Real) and time_limit >= 0
        ):
            raise InputError(f"time_limit must be a number of seconds, not {time_limit!r}")
        if on_pivot is not None and not callable(on_pivot):
            raise InputError("on_pivot must be a function that takes a Pivot")
        self.exact = exact
        self.rule = LEX if rule is None else find_rule(rule)
        self.textbook = rule is not None or on_pivot is not None
        self.max_pivots = UNLIMITED if max_pivots is None else min(int(max_pivots), UNLIMITED)
        self.deadline = math.inf if time_limit is None else clock.now() + time_limit
        self.on_pivot = on_pivot
        self.always_floats = always_floats
        self.pivots = 0
        self.attempts_made = 0

    @property
    def limited(self) -> bool:
        return self.max_pivots < UNLIMITED or self.deadline < math.inf

    @property
    def may_compile(self) -> bool:
        return self.rule.compiled and self.on_pivot is None

    def require_rule_for_paths(self, method: str) -> None:
        if not self.rule.defined_on_paths:
            raise InputError(
                f"the rule {self.rule.name} is not defined for {method}: it needs an objective, "
                "so use it on an LP, or choose lex or wolfe"
            )

    def attempts(self, entries: int, guardable: bool) -> Iterator[Arithmetic]:
        """Ever stronger arithmetic for a matrix with so many entries; the last is always exact.

        Where the path is the result, so is its length, and a new attempt starts the count again.
        """
        start = self.pivots
        for arithmetic in [*self._float_attempts(entries, guardable), EXACT]:
            if self.textbook and self.on_pivot is None:
                self.pivots = start
            self.attempts_made += 1
            yield arithmetic

    def _float_attempts(self, entries: int, guardable: bool) -> list[Arithmetic]:
        if entries <= (_SMALL_EXACT if self.exact else _SMALL_FLOAT) and not self.always_floats:
            return []
        if not self.textbook:
            return _SEARCHING
        if self.exact:
            return [GUARDED] if guardable and self.may_compile else []
        return [Arithmetic(FAITHFUL), *_SEARCHING]

    def may_relax(self, entries: int) -> bool:
        """Whether floats will pivot, and may first try a problem that is easier for them."""
        return not self.exact or not (self.textbook or entries <= _SMALL_EXACT)

    def despite_rounding(
        self, entries: int, solve: Callable[[], Found], hangs_on_rounding: Callable[[Found], bool]
    ) -> Found:
        """Solve, and solve again in floats if exact work on float data was led astray.

        A small problem is pivoted exactly, which takes the rounding in its data at its word:
        equations that were meant to be dependent are then inconsistent, or pin down a point by
        accident.
        """
        found = solve()
        was_exact = not self.exact and not self.always_floats and entries <= _SMALL_FLOAT
        if was_exact and hangs_on_rounding(found):
            self.always_floats = True
            return solve()
        return found

    @contextmanager
    def subtask(self, exact: bool) -> Iterator[None]:
        """Solve helper problems, whose paths are of no interest, under the same limits."""
        saved = self.exact, self.textbook
        self.exact, self.textbook = exact, self.on_pivot is not None
        try:
            yield
        finally:
            self.exact, self.textbook = saved

    def checkpoint(self) -> None:
        if clock.now() >= self.deadline:
            raise Stopped(Status.TIME_LIMIT)
        progress.report(f"{self.pivots:,} pivots")

    def require_pivots(self, count: int = 1) -> None:
        if self.pivots + count > self.max_pivots:
            raise Stopped(Status.PIVOT_LIMIT)


def require_count(argument: str, value: Any, least: int = 0) -> None:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise InputError(f"{argument} must be a whole number from {least} up, not {value!r}")
