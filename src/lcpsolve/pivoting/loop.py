"""The pivot loop. It runs as it stands on any basis, and numba compiles this same text."""

from collections.abc import Sequence

from lcpsolve.pivoting.outcomes import Outcome
from lcpsolve.pivoting.protocols import Basis, LeavingRule, Method


def pivot(
    method: Method, bases: Sequence[Basis], rules: Sequence[LeavingRule], budget: int
) -> tuple[Outcome, int]:
    """Make up to `budget` pivots; return why it stopped and how many it made.

    Lemke–Howson alternates between two bases, each with its own rule. The others have one.
    """
    made = 0
    while True:
        side, entering = method.entering(bases)
        if entering < 0:
            return Outcome.FINISHED, made
        basis = bases[side]
        column = basis.column(entering)
        tied = basis.least_ratio(basis.blocking_rows(column), basis.values, column)
        if basis.in_trouble():
            return Outcome.TROUBLE, made
        if len(tied) == 0:
            return Outcome.RAY, made
        if made == budget:
            return Outcome.PAUSED, made
        row = method.goal_row(basis, tied)
        if row < 0:
            row = rules[side].choose(basis, entering, column, tied)
        method.exchanging(basis, side, entering, column, tied, row)
        basis.exchange(row, entering, column)
        made += 1
        if basis.in_trouble():
            return Outcome.TROUBLE, made
