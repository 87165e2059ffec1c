"""The tolerances that the float bases and their callers share.

All are relative to a system scaled to entries near 1.
"""

from typing import NamedTuple

from lcpsolve.model.numbers import Array, is_exact


class Tolerances(NamedTuple):
    tie: float = 1e-11
    """Ratios tie if a step to the larger leaves no variable further below zero than this."""

    pivot: float = 1e-10
    """An entry below this share of its column's largest counts as zero."""

    stable: float = 1e-7
    """A tied row is passed over if its pivot is below this share of the largest tied pivot."""

    cost: float = 1e-10
    """A reduced cost must be below minus this for its variable to enter."""

    infeasible: float = 1e-9
    """A value further below zero than this, or a Phase I objective above it, is infeasible."""

    redundant: float = 1e-7
    """An equation with no larger entry left in its tableau row follows from the others."""

    drift: float = 1e-12
    """A solve whose residual is above this is refined, and counts toward a refactorisation."""

    growth: float = 1e14
    """A column with an entry above this is beyond floats, and ends the attempt."""


TEXTBOOK_TOLERANCES = Tolerances(growth=1e9)
"""For a run whose path is the result: give up while ties can still be told from noise."""

USUAL_TOLERANCES = Tolerances(tie=1e-12, stable=1e-3, drift=1e-11)
"""For a run that only wants an answer, and so may pass over a small pivot."""

COARSE_TOLERANCES = Tolerances(tie=1e-10, pivot=1e-8, stable=1e-2)
"""For data with rounding noise where zeros were."""

FINE_TOLERANCES = Tolerances(tie=1e-13, pivot=1e-12, stable=1e-2, cost=1e-12, infeasible=1e-12)
"""For data whose tiny entries matter."""

GROWTH_TOLERANCES = {
    "": Tolerances(tie=1e-12, stable=0.0, drift=1e-11, growth=1e300),
    "fine tolerances": Tolerances(tie=1e-15, pivot=1e-16, stable=0.0, drift=1e-13, growth=1e300),
    "coarse tolerances": Tolerances(tie=1e-10, pivot=1e-13, stable=0.0, drift=1e-9, growth=1e300),
}
"""For paths through bases of enormous growth, which may well end at a harmless one."""

NEGLIGIBLE_IN_SOLVE = 1e-16
"""A sparse solve drops smaller entries, which would otherwise fill it with dust."""

UPDATE_MISMATCH, UPDATE_GROWTH = 1e-10, 1e5
"""Sparse factors are renewed when two ways to an update's pivot differ by more than the first, or
it adds an entry above the second."""

BORDER_GROWTH = 1e4
"""A dense column goes into the sparse factors once keeping it out cancels this much of a solve."""

NOISE_IN_DICTIONARY = 1e-11
"""What a branching search takes for zero. A wrong guess costs time, never an equilibrium."""

AT_BOUND = 1e-13
"""A value this close to its upper bound, relative to the width of its box, is at that bound."""

DISTANT_IN_LP, DISTANT_IN_LCP = 1e5, 1e2
"""A bound this many times a typical right-hand side is first tried as absent.

An LCP's are so sooner: its w is held to the size of q, where an LP's rows are held to their terms.
"""

NOISE_IN_ANSWER = 1e-14
"""A scaled value that is no larger is zero in an answer."""


def without_noise(values: Array) -> Array:
    """Scaled values that cannot be negative, with what rounding left around zero set to zero."""
    return values if is_exact(values) else values * (values > NOISE_IN_ANSWER)
