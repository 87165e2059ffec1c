"""Routes that follow one path of Lemke's method."""

from collections.abc import Callable
from contextlib import suppress
from itertools import count

import numpy as np

from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.lcp.lemke import Lemke, PathEnd, is_true_ray
from lcpsolve.lcp.routes.block_pivots import BETWEEN, block_pivots, first_point, moved_sides
from lcpsolve.lcp.small import PIVOTS_PER_ROW
from lcpsolve.lcp.standard_form import StandardForm
from lcpsolve.model import progress
from lcpsolve.model.matrices import in_floats, product, row_maxima, take_columns, take_rows
from lcpsolve.model.numbers import Array, IntArray, floats
from lcpsolve.model.results import Status
from lcpsolve.model.sparse import converted, dense
from lcpsolve.pivoting.bases.exact import ExactBasis
from lcpsolve.pivoting.bases.repair import independent_members
from lcpsolve.pivoting.jit.units import DENSE
from lcpsolve.pivoting.outcomes import GiveUp, NumericalTrouble, PathTooLong, Paused, Stopped
from lcpsolve.solving.arithmetic import Arithmetic
from lcpsolve.solving.budget import UNLIMITED
from lcpsolve.solving.runner import warn_of_long_finish

# So many pivots take about half as long as a batch of reflections.
_FIRST_TURN_PER_ROW = 100
# A sparse pivot costs about so many entries of a product for each row. In markets, a path has up to
# so many pivots for each violation at its start, and for each of some 2√n goods and buyers.
_UNITS_PER_ROW, _PIVOTS_PER_VIOLATION = 20, 30
# A start is no help if its path is longer than this. A larger kernel takes too long to repair.
_WARM_PIVOTS_PER_ROW, _MOST_REPAIRED = 2, 1000
# A start whose equations miss by more than this share of q is not worth a check.
_CLOSE = 1e-6
# What interpreting a repair takes, for each entry of the kernel.
_SECONDS_PER_REPAIRED_ENTRY = 2e-6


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


def suits_brief_lemke(job: Job) -> bool:
    """Whether a path that is not much longer than it must be would beat a factorisation."""
    if not (job.is_large and job.is_sparse) or job.box.M.suits_krylov:
        return False
    return 0 < _brief_cap(job) * _UNITS_PER_ROW * len(job.lcp.q) < job.box.M.factor_units


def brief_lemke(job: Job, arithmetic: Arithmetic) -> LCPCandidate:
    return lemke(job, arithmetic, _brief_cap(job))


def _brief_cap(job: Job) -> int:
    """A path needs about a pivot for each variable that starts between its bounds, or should."""
    z, sides = first_point(job, None)
    between = moved_sides(job, z, job.box.slack(z), sides) == BETWEEN
    return _PIVOTS_PER_VIOLATION * int(between.sum() + 2 * len(z) ** 0.5)


def lemke_in_turns(job: Job, arithmetic: Arithmetic) -> Callable[[], LCPCandidate]:
    """Each call follows the path twice as far as the last, and then pauses."""
    caps = (_FIRST_TURN_PER_ROW * job.form.n << turn for turn in count())

    def turn() -> LCPCandidate:
        try:
            return lemke(job, arithmetic, next(caps))
        except PathTooLong:
            raise Paused from None

    return turn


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
    """From the basis that the start points to. In a large LCP, a long path gives way."""
    assert job.start is not None
    form, basic = job.form, job.form.scaled_system.slacks()
    members, miss = _members_at(form, job.start)
    if 0 < len(members) <= _MOST_REPAIRED:
        DENSE.expect(_SECONDS_PER_REPAIRED_ENTRY * len(members) ** 2)
        block = dense(take_rows(take_columns(form.scaled_system.matrix, members), members))
        members = members[independent_members(np.array(block, order="C"), np.arange(len(block)))]
        is_close = miss <= _CLOSE * abs(floats(form.q)).max()
        if len(members) < len(block) and is_close and job.is_solved_by(floats(job.start)):
            raise GiveUp("a repair would move a start that is a solution")
    basic[members] = members
    cap = _WARM_PIVOTS_PER_ROW * form.n if job.is_large else UNLIMITED
    return _solution(job, arithmetic, _follow(job, arithmetic, basic, cap))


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


def _members_at(form: StandardForm, guess: Array) -> tuple[IntArray, float]:
    """The zᵢ that are further from zero than their wᵢ, and the largest |wᵢ| among them."""
    parts = form.substitution
    count = len(parts.origins)
    z = np.zeros(form.n)
    z[:count] = np.maximum(parts.signed(floats(guess) - floats(parts.offset)), 0)
    z[parts.boxed] = np.minimum(z[parts.boxed], floats(parts.widths))
    if len(z) > count:
        z[count:] = np.maximum(-(product(form.M, z) + floats(form.q))[parts.boxed], 0)
    rows = in_floats(take_rows(form.M, used := np.flatnonzero(z > 0)))
    # zᵢ and wᵢ have different units; the size of row i converts the one to the other.
    w = rows @ z + floats(form.q[used])
    is_basic = z[used] * row_maxima(converted(rows, np.abs)) > w
    return used[is_basic], float(abs(w[is_basic]).max(initial=0))


def _follow(job: Job, arithmetic: Arithmetic, start: IntArray | None, cap: int) -> PathEnd:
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
