"""Block principal pivoting (Júdice and Pires), also called an active set or policy iteration.

Each variable has a side: at its lower bound, at its upper bound, or between. Solve for those
between, move every violated one at once, and repeat. Bounds need no rows, and free variables never
leave. A small residual does not make a z right, so the steps go on to the level of rounding.
"""

from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from lcpsolve.lcp.job import Job
from lcpsolve.model.numbers import EPSILON, Array, FloatArray, IntArray, floats
from lcpsolve.pivoting.outcomes import GiveUp, SingularBasis
from lcpsolve.solving.work import Working
from lcpsolve.verify.lcp import are_fading
from lcpsolve.verify.linear import ROUNDING

if TYPE_CHECKING:
    from lcpsolve.lcp.principal_blocks import Factors

LOWER, BETWEEN, UPPER = -1, 0, 1

SLIGHT = 1e-3
"""A violation of this share of the tolerance can wait until the larger ones are gone."""

IN_PLACE = 1e-3
"""A correction of at most this share of z's size leaves it in place."""

# A step that does not halve the violations counts twice if it leaves more than this.
_FEW_VIOLATIONS = 100
# Refinement goes on only while it halves the error, so few blocks need this many steps.
_MOST_REFINEMENTS = 12
# A step that rounding alone could explain by this much says that the block is singular.
_SINGULAR = 1e-4
# Shares of a row's size, on the diagonal. The larger keeps z near where a block is singular. It
# would also keep z from the solution where a block is only ill-conditioned.
_LIGHT_DAMPING, _FIRM_DAMPING = 1e-15, 1e-11


def first_sides(job: Job, guess: Array | None) -> tuple[FloatArray, IntArray]:
    """The guess, or else the point of the box that is nearest to zero; and its sides."""
    box = job.box
    z = step = box.start if guess is None else box.clipped(floats(guess))
    if guess is not None:  # What is near a bound, and pushed towards it, is taken to be there.
        step = np.where((box.lower < z) & (z < box.upper), z - box.slack(z) / box.M.sizes, z)
    return z, np.where(step <= box.lower, LOWER, step >= box.upper).astype(np.int8)


def at_their_bounds(job: Job, z: FloatArray, sides: IntArray) -> FloatArray:
    return np.where(sides == BETWEEN, z, np.where(sides == LOWER, job.box.lower, job.box.upper))


def moved_sides(
    job: Job, z: FloatArray, w: FloatArray, sides: IntArray, allowed: FloatArray | float
) -> IntArray:
    """A variable beyond a bound goes to it, and one that w pulls from its bound goes between."""
    box = job.box
    margin = allowed / box.M.sizes
    outside = (z > box.upper + margin).view(np.int8) - (z < box.lower - margin).view(np.int8)
    return np.asarray((sides + outside) * ((sides * w <= allowed) | (box.lower == box.upper)))


def slight_violation(job: Job) -> float:
    return SLIGHT * job.request.tolerance * job.box.scale


def relative_size(change: FloatArray, z: FloatArray) -> float:
    return float(abs(change).max() / abs(z).max()) if change.any() else 0.0


class ActiveSet:
    """A z and its sides. If it `is_damped`, it copes with blocks that are singular."""

    def __init__(self, job: Job, z: FloatArray, sides: IntArray, is_damped: bool = False) -> None:
        self._job, self._box, self.z, self.sides = job, job.box, z, sides
        self._damping: FloatArray | float = 0.0
        if is_damped:
            self._damping = np.where(job.box.M.diagonal > 0, _LIGHT_DAMPING, _FIRM_DAMPING)
        self._may_damp_more = is_damped
        self._factors: Factors | None = None
        self._correction, self._is_singular = 0.0, False

    @property
    def point(self) -> FloatArray:
        return self._box.clipped(self.z)

    @property
    def is_singular(self) -> bool:
        """Then z is not the only solution on its sides, and no correction says how good it is."""
        factors = self._factors
        return self._is_singular or (factors is not None and self._box.M.is_singular(factors))

    @property
    def uncertainty(self) -> float:
        """The last correction relative to z, once no violation is left."""
        return 0.0 if self._correction > IN_PLACE and self.is_singular else self._correction

    def iterate(self, stalls_left: int, counts_pivots: bool = True) -> Working[None]:
        """Until no violation is left. So many steps may fail to halve them; then it gives up.

        Rows that fade may stay violated, but only once their number has stopped falling: a row
        in very small units looks the same, and a few steps mend that.
        """
        job = self._job
        fewest = fewest_fine = len(self.z) + 1
        while True:
            self._factors = None  # Two at once may not fit in memory.
            M, between = self._box.M, self.sides == BETWEEN
            if between.any() and not M.has_factors(between, self._damping * M.sizes):
                yield from M.announce(between, 1)
            w = self.solve()
            moved, is_fine = self._violated(w)
            if not len(rows := np.flatnonzero(moved != self.sides)):
                return
            if 2 * len(rows) <= fewest:
                fewest = len(rows)
            else:
                stalls_left -= 1 if len(rows) <= _FEW_VIOLATIONS else 2
            if is_fine:
                is_stuck = stalls_left < 0 or len(rows) >= fewest_fine
                if is_stuck and are_fading(job.lcp, self.z, w, rows, job.request.tolerance):
                    return
                fewest_fine = min(fewest_fine, len(rows))
            if stalls_left < 0:
                raise GiveUp("the violations stopped falling")
            if job.budget.limited:
                job.record(self.point)
            job.budget.spend(len(rows) * counts_pivots)
            self.sides = moved

    def solve(self) -> FloatArray:
        """Newton steps on one factorisation, for as long as they are needed and help. Gives w."""
        box, between = self._box, self.sides == BETWEEN
        self.z = at_their_bounds(self._job, self.z, self.sides)
        w, error = box.slack(self.z), np.inf
        self._factors = self._factorised() if between.any() else None
        for _ in range(_MOST_REFINEMENTS if self._factors else 0):
            assert self._factors is not None
            self.z = self.z - self._factors.solve(w)
            w = box.slack(self.z)
            before, error = error, abs(w * between).max()
            if not SLIGHT * slight_violation(self._job) < error < before / 2:
                break
        if not EPSILON * abs(self.z * box.M.sizes * between).max() <= _SINGULAR * box.scale:
            raise SingularBasis("a block is singular")
        return w

    def _factorised(self) -> "Factors":
        M, between = self._box.M, self.sides == BETWEEN
        if self._may_damp_more:
            with suppress(SingularBasis):
                if not M.is_singular(factors := M.factorise(between, self._damping * M.sizes)):
                    return factors
            self._damping, self._may_damp_more, self._is_singular = _FIRM_DAMPING, False, True
        return M.factorise(between, self._damping * M.sizes)

    def _violated(self, w: FloatArray) -> tuple[IntArray, bool]:
        """The sides with the violated ones moved, and whether only slight violations were left."""
        job, box = self._job, self._box
        moved = moved_sides(job, self.z, w, self.sides, slight_violation(job))
        if (moved != self.sides).any():
            return moved, False
        self._correct(w)
        rounding = ROUNDING * (box.M.term_sizes(self.z) + abs(box.q))
        return moved_sides(job, self.z, w, self.sides, rounding), True

    def _correct(self, w: FloatArray) -> None:
        """Refines z and w in place, until the corrections are noise."""
        last = np.inf
        for _ in range(_MOST_REFINEMENTS if self._factors else 0):
            assert self._factors is not None
            self._correction = relative_size(change := self._factors.solve(w), self.z)
            if not ROUNDING < self._correction < last / 2 or self._is_singular:
                return
            self.z, last = self.z - change, self._correction
            w[:] = self._box.slack(self.z)
