"""Block principal pivoting (Júdice and Pires), also called an active set or policy iteration.

Each variable is at its lower bound, at its upper bound, or between. Solve for those between, move
every violated one at once, and repeat. Bounds need no rows, and free variables never leave.
"""

import numpy as np

from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.model.matrices import product, take_columns, take_rows
from lcpsolve.model.numbers import EPSILON, Array, FloatArray, IntArray, floats, rationals, zeros
from lcpsolve.model.results import Status
from lcpsolve.model.sparse import SparseMatrix, converted
from lcpsolve.pivoting.bases.elimination import ExactFactors
from lcpsolve.pivoting.outcomes import GiveUp, SingularBasis
from lcpsolve.solving.runner import warn_of_long_finish

LOWER, BETWEEN, UPPER = -1, 0, 1

# So many steps may fail to halve the violations. A free boundary that creeps never halves them.
_MOST_STALLS = 5
# Such a step counts twice if it leaves more violations than this.
_FEW_VIOLATIONS = 100
# A violation of this share of the tolerance is left alone.
HARMLESS = 1e-3
# Refinement goes on only while it halves the error, so few blocks need this many steps.
_MOST_REFINEMENTS = 12
# Up to this size Lemke's method beats LAPACK on a mostly zero array, as judged from a few rows.
_LARGEST_FOR_LEMKE, _SAMPLED_ROWS = 800, 16
# A step that rounding alone could explain by this much says that the block is singular.
_SINGULAR = 1e-4


def suits_block_pivots(job: Job) -> bool:
    """The dense basis skips zeros, and LAPACK does not. So on an array that is mostly zeros, as
    in contact problems, Lemke's method is quicker up to some size."""
    M = job.lcp.M
    if not job.is_large:
        return False
    if isinstance(M, SparseMatrix) or len(M) > _LARGEST_FOR_LEMKE or job.lcp.bounded:
        return job.box.scale > 0  # Else the problem is at rest.
    some_rows = M[:: len(M) // _SAMPLED_ROWS + 1]
    return bool(2 * np.count_nonzero(some_rows) > some_rows.size)


def block_pivots(job: Job, guess: Array | None) -> LCPCandidate:
    return candidate(job, *iterate_active_set(job, *first_point(job, guess), _MOST_STALLS))


def first_point(job: Job, guess: Array | None) -> tuple[FloatArray, IntArray]:
    """The guess, or else the point of the box that is nearest to zero; and its sides."""
    box = job.box
    z = step = box.start if guess is None else box.clipped(floats(guess))
    if guess is not None:  # What is near a bound, and pushed towards it, is taken to be there.
        step = np.where((box.lower < z) & (z < box.upper), z - box.slack(z) / box.M.sizes, z)
    return z, np.where(step <= box.lower, LOWER, step >= box.upper).astype(np.int8)


def at_their_bounds(job: Job, z: FloatArray, sides: IntArray) -> FloatArray:
    return np.where(sides == BETWEEN, z, np.where(sides == LOWER, job.box.lower, job.box.upper))


def moved_sides(job: Job, z: FloatArray, w: FloatArray, sides: IntArray) -> IntArray:
    """A variable beyond a bound goes to it, and one that w pulls from its bound goes between."""
    box, harmless = job.box, _harmless(job)
    margin = harmless / box.M.sizes
    outside = (z > box.upper + margin).view(np.int8) - (z < box.lower - margin).view(np.int8)
    return np.asarray((sides + outside) * ((sides * w <= harmless) | (box.lower == box.upper)))


def _harmless(job: Job) -> float:
    return HARMLESS * job.request.tolerance * job.box.scale


def iterate_active_set(
    job: Job, z: FloatArray, sides: IntArray, stalls_left: int, damping: float = 0.0
) -> tuple[FloatArray, IntArray]:
    """A z and its sides, with no violation. `damping` keeps z near where blocks are singular."""
    box, fewest = job.box, len(z) + 1
    while True:
        job.budget.check_time()
        z, w = _solve_between(job, z, sides, damping)
        moved = moved_sides(job, z, w, sides)
        violations = int(np.count_nonzero(moved != sides))
        if violations == 0:
            return box.clipped(z), sides
        if 2 * violations <= fewest:
            fewest = violations
        elif not job.request.exact and job.is_solved_by(box.clipped(z)):
            return box.clipped(z), sides
        elif (stalls_left := stalls_left - (1 if violations <= _FEW_VIOLATIONS else 2)) < 0:
            raise GiveUp("the violations stopped falling")
        if job.budget.limited:
            job.record(box.clipped(z))
        job.budget.spend(violations)
        sides = moved


def candidate(job: Job, z: FloatArray, sides: IntArray) -> LCPCandidate:
    """For an exact answer, the last block is solved again."""
    if not job.request.exact:
        return LCPCandidate(Status.SOLVED, z)
    lcp, between, z = job.lcp, np.flatnonzero(sides == BETWEEN), zeros(len(z), exact=True)
    warn_of_long_finish(job.request, job.budget, len(between))
    for side, bound in (LOWER, lcp.lower), (UPPER, lcp.upper):
        z[sides == side] = rationals(bound[sides == side])
    rows = take_rows(lcp.M, between)
    factors = ExactFactors(converted(take_columns(rows, between), rationals))
    z[between] = factors.solve(-rationals(lcp.q[between]) - product(rows, z))
    return LCPCandidate(Status.SOLVED, z)


def _solve_between(
    job: Job, z: FloatArray, sides: IntArray, damping: float
) -> tuple[FloatArray, FloatArray]:
    """Newton steps on one factorisation, for as long as they are needed and help."""
    box, between = job.box, sides == BETWEEN
    z = at_their_bounds(job, z, sides)
    w, error = box.slack(z), np.inf
    solve = box.M.factorise(between, damping * box.M.sizes) if between.any() else None
    for _ in range(_MOST_REFINEMENTS if solve else 0):
        assert solve is not None
        z = z - solve(w)
        w = box.slack(z)
        before, error = error, abs(w * between).max()
        if not HARMLESS * _harmless(job) < error < before / 2:
            break
    if not EPSILON * abs(z * box.M.sizes * between).max() <= _SINGULAR * box.scale:
        raise SingularBasis("a block is singular")
    return z, w
