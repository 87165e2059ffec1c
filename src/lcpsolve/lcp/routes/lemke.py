"""Routes that follow one path of Lemke's method."""

from contextlib import suppress

import numpy as np

from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.lcp.lemke import Lemke, PathEnd, is_true_ray
from lcpsolve.lcp.routes.block_pivots import block_pivots
from lcpsolve.lcp.small import PIVOTS_PER_ROW
from lcpsolve.lcp.standard_form import StandardForm
from lcpsolve.model import progress
from lcpsolve.model.matrices import in_floats, product, row_maxima
from lcpsolve.model.numbers import Array, floats
from lcpsolve.model.results import Status
from lcpsolve.model.sparse import converted
from lcpsolve.pivoting.bases.exact import ExactBasis
from lcpsolve.pivoting.outcomes import GiveUp, NumericalTrouble, Stopped
from lcpsolve.solving.arithmetic import Arithmetic
from lcpsolve.solving.budget import UNLIMITED
from lcpsolve.solving.runner import warn_of_long_finish


def lemke(job: Job, arithmetic: Arithmetic, cap: int = UNLIMITED) -> LCPCandidate:
    """From nothing, or from the basis of a route that only just failed."""
    hints = job.hints
    start, hints.last_basis = hints.last_basis, None
    is_textbook = arithmetic.certain and arithmetic.seed is None and start is None
    if is_textbook and hints.textbook_ray:
        raise GiveUp("it is known to end on a ray")
    ending = _follow(job, arithmetic, start, cap)
    hints.saw_ray |= ending.on_ray
    hints.textbook_ray |= is_textbook and ending.on_ray
    if not (ending.on_ray or job.request.path_wanted):
        hints.last_basis = ending.basis.basic
    return _solution(job, arithmetic, ending)


def short_lemke(job: Job, arithmetic: Arithmetic) -> LCPCandidate:
    """A long path gives way to other routes."""
    return lemke(job, arithmetic, PIVOTS_PER_ROW * job.form.n)


def lemke_with_ones(job: Job, arithmetic: Arithmetic) -> LCPCandidate:
    """With the caller's units and a covering vector of ones, which some kinds of LCP depend on.

    Wherever the path ends or breaks off, block pivots go on from there, with fresh solves.
    """
    path = Lemke(job.request, job.budget, arithmetic, job.form)
    with suppress(GiveUp):
        if not (ending := path.follow(PIVOTS_PER_ROW * job.form.n)).on_ray:
            found = _solution(job, arithmetic, ending)
            if job.request.exact or job.is_solved_by(found.vector):
                return found
    return block_pivots(job, job.form.nearest_point(path.ending().parts()))


def warm_lemke(job: Job, arithmetic: Arithmetic) -> LCPCandidate:
    """From the basis that the start points to."""
    assert job.start is not None
    ending = _follow(job, arithmetic, basis_of_guess(job.form, job.start), UNLIMITED)
    return _solution(job, arithmetic, ending)


def bare_lemke(job: Job, arithmetic: Arithmetic) -> LCPCandidate:
    """The textbook's path, for which a ray is an end."""
    ending = _follow(job, arithmetic, None, UNLIMITED)
    try:
        return _solution(job, arithmetic, ending)
    except GiveUp:
        if ending.on_ray and (arithmetic.certain or is_true_ray(job.exact_form, ending)):
            _record_nearest(job, job.form, ending)
            return LCPCandidate(Status.RAY)
        raise NumericalTrouble("rounding led it astray") from None


def basis_of_guess(form: StandardForm, guess: Array) -> Array:
    """Of each pair zᵢ and wᵢ, the one that is further from zero is basic."""
    parts = form.substitution
    count = len(parts.origins)
    z = np.zeros(form.n)
    z[:count] = np.maximum(parts.signed(floats(guess) - floats(parts.offset)), 0)
    z[parts.boxed] = np.minimum(z[parts.boxed], floats(parts.widths))
    z[count:] = np.maximum(-(product(form.M, z) + floats(form.q))[parts.boxed], 0)
    w = product(form.M, z) + floats(form.q)
    # zᵢ and wᵢ have different units; the size of row i converts the one to the other.
    is_basic = (z > 0) & (z * row_maxima(converted(in_floats(form.M), np.abs)) > w)
    return np.where(is_basic, np.arange(form.n), form.system.slacks())


def _follow(job: Job, arithmetic: Arithmetic, start: Array | None, cap: int) -> PathEnd:
    form = job.exact_form if arithmetic.exact else job.form
    path = Lemke(job.request, job.budget, arithmetic, form, start)
    try:
        return path.follow(cap)
    except (Stopped, GiveUp):
        _record_nearest(job, form, path.ending())
        raise


def _record_nearest(job: Job, form: StandardForm, ending: PathEnd) -> None:
    with progress.checked_by(None):  # The time may be up already.
        job.record(form.nearest_point(floats(ending.parts())))


def _solution(job: Job, arithmetic: Arithmetic, ending: PathEnd) -> LCPCandidate:
    form, basic = job.exact_form if arithmetic.exact else job.form, ending.basis.basic
    if form.exact and not arithmetic.exact and not ending.on_ray:
        warn_of_long_finish(job.request, job.budget, int((basic < form.n).sum()))
        parts = form.system.point(basic, ExactBasis(form.system, basic).values)
        return LCPCandidate(Status.SOLVED, form.substitution.point(parts))
    # Even on a ray, floats may have missed by a hair the tie in which z₀ was to leave.
    if ending.on_ray and (
        form.exact or not job.is_solved_by(form.substitution.point(ending.parts()))
    ):
        raise GiveUp("it ended on a ray")
    return LCPCandidate(Status.SOLVED, form.substitution.point(ending.parts()))
