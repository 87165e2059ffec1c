"""Solves an LP: floats search where they may, and no answer leaves unchecked."""

from functools import cache

import numpy as np

from lcpsolve.lp.answer import checked_answer, hangs_on_rounding, holds, in_exact_arithmetic
from lcpsolve.lp.distant_bounds import without_distant_bounds
from lcpsolve.lp.phases import TwoPhases
from lcpsolve.lp.standard_form import StandardForm
from lcpsolve.model.errors import InputError
from lcpsolve.model.intake import first_crossed
from lcpsolve.model.numbers import Array, published
from lcpsolve.model.problems import LinearProgram
from lcpsolve.model.results import LPResult, Status
from lcpsolve.model.sparse import bulk
from lcpsolve.pivoting.arithmetic import Arithmetic
from lcpsolve.pivoting.methods.simplex import DANTZIG, PRICINGS, STEEPEST_EDGE
from lcpsolve.pivoting.outcomes import NumericalTrouble, SingularBasis, Stopped, unverified
from lcpsolve.pivoting.run import Run
from lcpsolve.verify.lp import constraints


def solve_lp(lp: LinearProgram, run: Run, pricing: str | None = None) -> LPResult:
    if pricing is not None:
        if not isinstance(pricing, str) or pricing not in PRICINGS:
            raise InputError(f"there is no pricing {pricing!r}; choose from {', '.join(PRICINGS)}")
        run.textbook = True
    try:
        with np.errstate(all="ignore"):
            relaxed = run.may_relax(_bulk(lp)) and without_distant_bounds(lp, *constraints(lp))
            if relaxed and holds(lp, result := _despite_rounding(relaxed, run, pricing)):
                return result
            return _despite_rounding(lp, run, pricing)
    except Stopped as stop:
        return LPResult(status=stop.status, pivots=run.pivots, cycle=stop.cycle)


def _despite_rounding(lp: LinearProgram, run: Run, pricing: str | None) -> LPResult:
    return run.despite_rounding(
        _bulk(lp), lambda: settle(lp, run, pricing), lambda found: hangs_on_rounding(lp, found)
    )


def settle(lp: LinearProgram, run: Run, pricing: str | None = None) -> LPResult:
    """An optimum or a certificate. Raises `Stopped` at a limit or on a cycle."""
    rows = len(lp.b_ub) + len(lp.b_eq)
    if first_crossed(lp.lower, lp.upper) is not None:
        # No x is within the bounds, so 0 ≤ 0 will do as the inequality that none of them meets.
        nothing = published(np.zeros(rows), run.exact)
        return LPResult(status=Status.INFEASIBLE, pivots=run.pivots, certificate=nothing)
    form_in = cache(lambda exact: StandardForm(lp, exact))
    start: Array | None = None
    for arithmetic in run.attempts(_bulk(lp), guardable=False):
        with np.errstate(all="ignore"):
            form = form_in(run.exact or arithmetic.exact)
            try:
                ending = _phases(run, arithmetic, form, pricing, start).solve()
                # A basis that fails its check is still close, so the next attempt starts there.
                start = None if form.auxiliary in ending.basis.basic else ending.basis.basic
                if run.exact and not arithmetic.exact:
                    ending = in_exact_arithmetic(form, ending)
                if (result := checked_answer(form, ending, run)) is not None:
                    return result
            except NumericalTrouble:
                start = None
    raise unverified()


def _phases(
    run: Run, arithmetic: Arithmetic, form: StandardForm, pricing: str | None, start: Array | None
) -> TwoPhases:
    if run.rule.pricing and pricing not in (None, run.rule.pricing):
        raise InputError(f"the rule {run.rule.name} prices by {run.rule.pricing}, not {pricing}")
    named = run.rule.pricing or pricing
    default = DANTZIG if arithmetic.seed is None else STEEPEST_EDGE
    chosen = PRICINGS[named] if named else default
    try:
        return TwoPhases(run, arithmetic, form, chosen, start)
    except SingularBasis:
        return TwoPhases(run, arithmetic, form, chosen, None)


def _bulk(lp: LinearProgram) -> int:
    return max(bulk(lp.A_ub) + bulk(lp.A_eq), len(lp.c))
