"""The interior guess: Mehrotra's steps find where each variable lies, and block pivots finish.

It is for free boundaries, which block pivots move by one cell a step, and for singular blocks.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple, Self

import numpy as np

from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.lcp.routes.block_pivots import (
    LOWER,
    UPPER,
    at_their_bounds,
    candidate,
    iterate_active_set,
)
from lcpsolve.model.numbers import Array, FloatArray, IntArray, Mask
from lcpsolve.model.results import Status
from lcpsolve.pivoting.outcomes import GiveUp

# Steps that converge need well under this many.
_MOST_STEPS = 80
# A step shorter than this has stalled, and so many may.
_STALLED, _MOST_STALLS = 1e-3, 4
# A step goes this share of the way to the boundary, as is usual.
_TO_THE_BOUNDARY = 0.995
# Shares of a row's size on the diagonal, which keep singular blocks solvable: in a step, in the
# block pivots that follow, and at the first point for a row with a diagonal and for one without.
_REGULARISATION, _DAMPING, _SLIGHT_SHIFT, _FIRM_SHIFT = 1e-14, 1e-11, 1e-6, 1e-4
# Block pivots get a try once the gap has shrunk by this factor and at most this share of the sides
# still changes,
_CLOSE_GAP, _FEW_CHANGES = 1e-8, 1e-3
# or else once it has shrunk by this further factor. After a try it must shrink by the last one.
_OVERDUE_GAP, _NEXT_GAP = 1e-6, 1e-2
# A force of this share of the LCP's scale is zero.
_NEGLIGIBLE = 1e-11


class _Point(NamedTuple):
    """z, and for each bound its distance from z and its force: w = forces below - forces above."""

    z: FloatArray
    distances: FloatArray
    forces: FloatArray

    def moved(self, step: Self, length: float) -> "_Point":
        return _Point(*(own + length * change for own, change in zip(self, step, strict=True)))

    def gap(self) -> float:
        return np.float64(self.distances @ self.forces) / len(self.forces)  # It may underflow to 0.

    def longest(self, step: Self) -> float:
        """The step length, up to 1, that keeps distances and forces positive."""
        steepest = min((step.distances / self.distances).min(), (step.forces / self.forces).min())
        return float(1 / max(-steepest / _TO_THE_BOUNDARY, 1))


class _Bounds:
    """The finite bounds of the variables that can move: lower ones, then upper ones."""

    def __init__(self, job: Job) -> None:
        box = job.box
        self.box, self.movable = box, box.lower < box.upper
        below, above = (
            np.flatnonzero(np.isfinite(b) & self.movable) for b in (box.lower, box.upper)
        )
        self.owners = np.concatenate([below, above])
        self.signs = np.concatenate([np.ones(len(below)), -np.ones(len(above))])
        self.values = np.concatenate([box.lower[below], box.upper[above]])

    def distances(self, z: FloatArray) -> FloatArray:
        return np.asarray(self.signs * (z[self.owners] - self.values))

    def summed(self, by_bound: FloatArray) -> FloatArray:
        return np.asarray(np.bincount(self.owners, by_bound, len(self.movable)), float)

    def sides(self, is_active: Mask) -> IntArray:
        sides = np.where(self.movable, 0, LOWER).astype(np.int8)
        sides[self.owners[is_active]] = np.where(self.signs[is_active] > 0, LOWER, UPPER)
        return sides


def interior_guess(job: Job) -> LCPCandidate:
    """On a singular M, an iterate may solve the LCP though block pivots from it do not."""
    bounds = _Bounds(job)
    if len(bounds.owners) == 0:
        sides = bounds.sides(np.zeros(0, bool))
        return candidate(job, *iterate_active_set(job, job.box.start, sides, 0, _DAMPING))
    for z, sides in _proposals(job, bounds):
        with suppress(GiveUp):
            finished, sides = iterate_active_set(job, z, sides, 2, _DAMPING)
            if job.request.exact or job.is_solved_by(finished):
                return candidate(job, finished, sides)
        if not job.request.exact and (solution := _solution_at(job, z, sides)) is not None:
            return LCPCandidate(Status.SOLVED, solution)
    raise GiveUp("its steps do not converge")


def _solution_at(job: Job, z: FloatArray, sides: IntArray) -> FloatArray | None:
    """The iterate with its active variables at their bounds, or else as it is, if it holds."""
    points = map(job.box.clipped, [at_their_bounds(job, z, sides), z])
    return next(filter(job.is_solved_by, points), None)


def _proposals(job: Job, bounds: _Bounds) -> Iterator[tuple[FloatArray, IntArray]]:
    """The iterates that are close enough to be worth finishing, each with its sides."""
    box, point = job.box, _start(bounds)
    close, stalls, was_active = _CLOSE_GAP * point.gap(), 0, point.forces < 0
    tiny = _NEGLIGIBLE * box.scale
    tiny_distances = tiny / box.M.sizes[bounds.owners]
    for _ in range(_MOST_STEPS):
        job.budget.check_time()
        before, (point, length) = point, _step(bounds, point)
        if (stalls := stalls + (not length > _STALLED)) > _MOST_STALLS:
            return
        if job.budget.limited:
            job.record(box.clipped(point.z))
        # Of a distance and its force, the one that is bound for zero shrinks faster (Tapia).
        is_active = point.distances * before.forces < point.forces * before.distances
        # Where both are next to nothing, either side will do.
        matters = (point.forces > tiny) | (point.distances > tiny_distances)
        changes, was_active = np.count_nonzero((is_active != was_active) & matters), is_active
        is_steady = changes <= _FEW_CHANGES * len(is_active) + 2
        if point.gap() < close * (1 if is_steady else _OVERDUE_GAP):
            close = point.gap() * _NEXT_GAP
            yield point.z, bounds.sides(is_active)


def _start(bounds: _Bounds) -> _Point:
    """As far from the boundary as a solve that ignores the bounds suggests that z has to go."""
    box = bounds.box
    # Without a diagonal, as for a multiplier, that solve would be singular and suggest infinity.
    shift = np.where(box.M.diagonal > 0, _SLIGHT_SHIFT, _FIRM_SHIFT) * box.M.sizes
    solve = box.M.factorise(bounds.movable, shift)
    z = box.start - solve(box.slack(box.start))
    inside = box.clipped(z)
    reach = max(abs(z - box.start).max(), abs(z - inside).max())
    distances = np.maximum(bounds.distances(inside), reach)
    return _Point(inside, distances, box.scale * reach / distances)


def _step(bounds: _Bounds, point: _Point) -> tuple[_Point, float]:
    """A prediction that aims at zero products, and a correction that aims at a share of the gap."""
    box, (z, distances, forces) = bounds.box, point
    added = bounds.summed(forces / distances) + _REGULARISATION * box.M.sizes
    solve = box.M.factorise(bounds.movable, added)
    w, shortfalls = box.slack(z), bounds.distances(z) - distances
    predicted = _newton(bounds, point, solve, w, shortfalls, 0.0)
    share = (point.moved(predicted, point.longest(predicted)).gap() / point.gap()) ** 3
    targets = share * point.gap() - predicted.distances * predicted.forces
    corrected = _newton(bounds, point, solve, w, shortfalls, targets)
    length = point.longest(corrected)
    return point.moved(corrected, length), length


def _newton(
    bounds: _Bounds,
    point: _Point,
    solve: Callable[[Array], Array],
    w: FloatArray,
    shortfalls: FloatArray,
    targets: Array | float,
) -> _Point:
    """The step after which each distance times its force would be its target."""
    pushes = (targets - point.forces * shortfalls) / point.distances
    dz = solve(bounds.summed(bounds.signs * pushes) - w)
    moves = bounds.signs * dz[bounds.owners]
    changes = pushes - point.forces * (1 + moves / point.distances)
    return _Point(dz, moves + shortfalls, changes)
