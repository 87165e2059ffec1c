"""What the loop asks of its three parts."""

from collections.abc import Sequence
from typing import Protocol

from lcpsolve.model.numbers import Array, IntArray, Number


class Solver(Protocol):
    """A fixed basis B of a `System`: enough to read an answer. Rows are tableau positions."""

    @property
    def basic(self) -> Array:
        """The variable that is basic in each row."""

    @property
    def values(self) -> Array:
        """B⁻¹b."""

    def column(self, variable: int) -> Array:
        """B⁻¹ times the variable's column, as a new array."""

    def multipliers(self, weights: Array) -> Array:
        """weightsᵀB⁻¹."""


class Basis(Solver, Protocol):
    """A basis that can move. All comparisons that need a tolerance are made here."""

    @property
    def row_of(self) -> Array:
        """Each variable's row, or -1 if it is not basic."""

    @property
    def noise(self) -> Number:
        """Numbers no larger than this are zero."""

    def combine_rows(self, weights: Array) -> Array:
        """The weighted sum of the tableau's rows, with an entry for every variable."""

    def blocking_rows(self, column: Array) -> IntArray:
        """The rows in which the column is positive, in order."""

    def least_ratio(self, rows: IntArray, entries: Array, column: Array) -> IntArray:
        """Those of the rows, in order, in which entries / column is least."""

    def exchange(self, row: int, entering: int, column: Array) -> None:
        """Make `entering`, whose column is given, basic in `row`."""

    def move_to(self, basic: IntArray) -> None:
        """Factorise afresh with these variables basic, and recompute the values."""

    def refresh(self) -> None:
        """Recompute the values as accurately as can be, before an answer is read from them."""

    def in_trouble(self) -> bool:
        """Whether rounding has made any result since the last `move_to` unreliable."""


class LeavingRule(Protocol):
    def choose(self, basis: Basis, entering: int, column: Array, tied: IntArray) -> int:
        """Pick the pivot row among `tied`, the rows of least ratio, and prepare for that pivot."""


class Method(Protocol):
    def entering(self, bases: Sequence[Basis]) -> tuple[int, int]:
        """Which basis pivots next and on which variable; the variable is -1 at the end."""

    def goal_row(self, basis: Basis, tied: IntArray) -> int:
        """A tied row that must leave whatever the rule, or -1."""

    def exchanging(
        self, basis: Basis, side: int, entering: int, column: Array, tied: IntArray, row: int
    ) -> None:
        """Take note of the pivot that is about to be made."""
