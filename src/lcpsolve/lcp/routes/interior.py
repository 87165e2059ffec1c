"""The interior guess: Mehrotra's steps find where each variable lies, and block pivots finish.

It is for free boundaries, which block pivots move by one cell a step, and for singular blocks.
It only ever proposes sides.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple, Self

import numpy as np

from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.lcp.routes.block_pivots import LOWER, UPPER, candidate, iterate_active_set
from lcpsolve.model.numbers import Array
from lcpsolve.pivoting.outcomes import GiveUp

_MOST_STEPS = 80
_STALLED, _MOST_STALLS = 1e-3, 4
_TO_THE_BOUNDARY = 0.995
# Shares of a row's size on the diagonal, which keep singular blocks solvable.
_REGULARISATION, _DAMPING, _SLIGHT_SHIFT, _FIRM_SHIFT = 1e-14, 1e-11, 1e-6, 1e-4
# Block pivots get a try once the gap has shrunk by this factor and few sides still change, or
# else once it has shrunk by a further one.
_CLOSE, _FEW, _OVERDUE, _NOTHING = 1e-8, 1e-3, 1e-6, 1e-11


class _Point(NamedTuple):
    """z, and for each bound its distance from z and its force: w = forces below - forces above."""

    z: Array
    distances: Array
    forces: Array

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

    def distances(self, z: Array) -> Array:
        return np.asarray(self.signs * (z[self.owners] - self.values))

    def summed(self, by_bound: Array) -> Array:
        return np.bincount(self.owners, by_bound, len(self.movable))

    def sides(self, is_active: Array) -> Array:
        sides = np.where(self.movable, 0, LOWER).astype(np.int8)
        sides[self.owners[is_active]] = np.where(self.signs[is_active] > 0, LOWER, UPPER)
        return sides


def interior_guess(job: Job) -> LCPCandidate:
    box, bounds = job.box, _Bounds(job)
    if len(bounds.owners) == 0:
        sides = bounds.sides(np.zeros(0, bool))
        return candidate(job, *iterate_active_set(job, box.start, sides, 0, _DAMPING))
    point = _start(bounds)
    close, stalls, was_active = _CLOSE * point.gap(), 0, point.forces < 0
    tiny = _NOTHING * box.scale
    tiny_distances = tiny / box.M.sizes[bounds.owners]
    for _ in range(_MOST_STEPS):
        job.budget.check_time()
        before, (point, length) = point, _step(bounds, point)
        if (stalls := stalls + (not length > _STALLED)) > _MOST_STALLS:
            break
        if job.budget.limited:
            job.note(box.clipped(point.z))
        # Of a distance and its force, the one that is bound for zero shrinks faster (Tapia).
        is_active = point.distances * before.forces < point.forces * before.distances
        # Where both are next to nothing, either side will do.
        matters = (point.forces > tiny) | (point.distances > tiny_distances)
        changes, was_active = np.count_nonzero((is_active != was_active) & matters), is_active
        if point.gap() < close * (1 if changes <= _FEW * len(is_active) + 2 else _OVERDUE):
            close = point.gap() / 100
            with suppress(GiveUp):
                z, sides = iterate_active_set(job, point.z, bounds.sides(is_active), 2, _DAMPING)
                if job.request.exact or job.is_solved_by(z):
                    return candidate(job, z, sides)
    raise GiveUp("its steps do not converge")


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
    w: Array,
    shortfalls: Array,
    targets: Array | float,
) -> _Point:
    """The step after which each distance times its force would be its target."""
    pushes = (targets - point.forces * shortfalls) / point.distances
    dz = solve(bounds.summed(bounds.signs * pushes) - w)
    moves = bounds.signs * dz[bounds.owners]
    changes = pushes - point.forces * (1 + moves / point.distances)
    return _Point(dz, moves + shortfalls, changes)
