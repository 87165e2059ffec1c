"""An LCP's candidate answer, and its check.

In floats, meeting the tolerance is not enough. Each row must hold against its own terms, and one
more correction on z's sides must leave z in place. An answer that falls short has a doubt.
"""

from contextlib import suppress

import numpy as np

from lcpsolve.lcp.active_set import IN_PLACE, ActiveSet, first_sides, moved_sides, relative_size
from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import (
    BEYOND_FLOATS,
    Array,
    FloatArray,
    fractions,
    is_exact,
    to_result_array,
    underflows,
)
from lcpsolve.model.results import (
    ROUGH_CERTIFICATE,
    ROUNDED,
    SMALL_ROWS,
    Branching,
    Doubt,
    LCPResult,
    Status,
)
from lcpsolve.model.scaling import without_tiny_entries
from lcpsolve.pivoting.outcomes import GiveUp
from lcpsolve.solving.work import finished
from lcpsolve.verify import lcp as verify
from lcpsolve.verify.linear import ROUNDING, TOLERANCE, nearest_to_zero

# Block pivots from a z that meets the tolerance may fail so often to halve the violations.
_MOST_STALLS = 2


def checked_result(job: Job, found: LCPCandidate) -> LCPResult | None:
    """`None` if the candidate fails its check."""
    if found.status == Status.SOLVED:
        if is_exact(found.vector):
            return _exact_solution(job, found.vector)
        return _float_solution(job, found.vector, found.correction)
    if found.status == Status.RAY:
        return unanswered(job, found.status)
    if found.status == Status.INFEASIBLE:
        return _infeasibility(job, found.vector)
    if not verify.proves_no_solution(job.lcp, found.proof):
        return None
    steps = (each if isinstance(each, Branching) else fractions(each) for each in found.proof)
    return LCPResult(status=found.status, pivots=0, proof=tuple(steps))


def unanswered(job: Job, status: Status, cycle: tuple[tuple[str, str], ...] = ()) -> LCPResult:
    with np.errstate(all="ignore"):
        job.record(nearest_to_zero(job.lcp.lower, job.lcp.upper))
    nearest = job.findings.nearest
    residual = None if nearest is None else job.findings.nearest_residual
    return LCPResult(
        status=status, pivots=job.budget.pivots, cycle=cycle, nearest=nearest, residual=residual
    )


def _exact_solution(job: Job, z: Array) -> LCPResult | None:
    lcp, exact, w = job.lcp, job.request.exact, verify.slack(job.lcp, z)
    if not verify.is_solution(lcp, z, w):
        return None
    shown, residual, doubt = to_result_array(z, exact), None, None
    if not exact:  # An exact answer that is rounded has the residual of its rounded self.
        residual = job.record(shown, rounded := verify.slack(lcp, shown))
        tolerance = max(job.request.tolerance, TOLERANCE)
        if not (
            verify.is_solution(lcp, shown, rounded, tolerance)
            and verify.holds_strictly(lcp, shown, rounded, tolerance)
        ):
            if underflows(z):
                raise InputError(BEYOND_FLOATS)
            doubt = ROUNDED
    w = to_result_array(w, exact)
    return LCPResult(status=Status.SOLVED, pivots=0, z=shown, w=w, residual=residual, _doubt=doubt)


def _float_solution(job: Job, z: FloatArray, correction: float | None) -> LCPResult | None:
    lcp, tolerance = job.lcp, job.request.tolerance
    residual = job.record(z, w := verify.slack(lcp, z))
    if not verify.is_solution(lcp, z, w, tolerance):
        return None
    is_tight = correction is None and is_at_rounding(job, z, w)
    if correction is None and (job.findings.is_ill_conditioned or not is_tight):
        return _float_solution(job, *_corrected(job, z, w))
    doubt = None
    if not ((is_tight and tolerance >= ROUNDING) or verify.holds_strictly(lcp, z, w, tolerance)):
        if (cleaned := _without_noise(job, z)) is not None:
            return _float_solution(job, cleaned, correction or 0.0)
        doubt = SMALL_ROWS
    if correction is not None and not correction <= max(IN_PLACE, tolerance**0.5):
        job.findings.is_ill_conditioned = True
        cause = f"M is ill-conditioned, and z may be off by {correction:.1g} of its size or more"
        doubt = Doubt(correction, cause)
    z, w = z + 0.0, w + 0.0
    return LCPResult(status=Status.SOLVED, pivots=0, z=z, w=w, residual=residual, _doubt=doubt)


def is_at_rounding(job: Job, z: FloatArray, w: FloatArray) -> bool:
    """Then z solves an LCP that differs from this one only in the last digits of its data."""
    return len(verify.loose_rows(job.lcp, z, w, ROUNDING)) == 0


def _without_noise(job: Job, z: FloatArray) -> FloatArray | None:
    lcp, tolerance = job.lcp, job.request.tolerance
    for cleaned in without_tiny_entries(z, lcp.M):
        w = verify.slack(lcp, cleaned)
        if verify.holds_strictly(lcp, cleaned, w, tolerance) and verify.is_solution(
            lcp, cleaned, w, tolerance
        ):
            return cleaned
    return None


def _corrected(job: Job, z: FloatArray, w: FloatArray) -> tuple[FloatArray, float]:
    """z, or a better point that block pivots reach from it; and its correction."""
    rounding = ROUNDING * (job.box.M.term_sizes(z) + abs(job.box.q))
    sides = moved_sides(job, z, w, first_sides(job, z)[1], rounding)
    active, correction = ActiveSet(job, z, sides, is_damped=True), 0.0
    tolerance = job.request.tolerance
    with suppress(GiveUp):
        active.solve()
        correction = 0.0 if active.is_singular else relative_size(active.z - z, z)
        if correction <= tolerance and len(verify.loose_rows(job.lcp, z, w, tolerance)) == 0:
            return z, correction
        finished(active.iterate(_MOST_STALLS, counts_pivots=False))
        if job.is_solved_by(active.point):
            return active.point, active.uncertainty
    return z, correction


def _infeasibility(job: Job, y: Array) -> LCPResult | None:
    lcp, doubt = job.lcp, None
    if is_exact(y):
        if not verify.is_infeasibility_certificate(lcp, y):
            return None
        y = to_result_array(y, job.request.exact)
        if not (job.request.exact or verify.is_infeasibility_certificate(lcp, y)):
            doubt = ROUNDED
    else:
        versions = without_tiny_entries(y, lcp.M.T)
        sound = (each for each in versions if verify.is_infeasibility_certificate(lcp, each, True))
        if (cleaned := next(sound, None)) is None:
            if not verify.is_infeasibility_certificate(lcp, y):
                return None
            cleaned, doubt = y, ROUGH_CERTIFICATE
        if job.findings.is_ill_conditioned:  # Some z has met the tolerance.
            doubt = ROUGH_CERTIFICATE
        y = cleaned + 0.0
    return LCPResult(status=Status.INFEASIBLE, pivots=0, certificate=y, _doubt=doubt)
