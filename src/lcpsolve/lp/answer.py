"""Reads an LP's answer from the last basis, and has it checked."""

from dataclasses import replace

import numpy as np

from lcpsolve.lp.phases import Ending
from lcpsolve.lp.standard_form import StandardForm
from lcpsolve.model.matrices import product
from lcpsolve.model.numbers import (
    Array,
    floats,
    is_exact,
    numbers_like,
    published,
    published_number,
    rationals,
)
from lcpsolve.model.problems import LinearProgram
from lcpsolve.model.results import LPResult, Status
from lcpsolve.pivoting.bases.inverse_free import InverseFreeBasis
from lcpsolve.pivoting.run import Run
from lcpsolve.pivoting.tolerances import without_noise
from lcpsolve.verify import lp as verify
from lcpsolve.verify.linear import TOLERANCE, term_sizes


def in_exact_arithmetic(form: StandardForm, ending: Ending) -> Ending:
    """The basis at which floats ended, to be solved exactly in the LP's own units."""
    units, scaled = ending.system.units, ending.system
    assert units is not None
    lift = scaled.stored_column(form.auxiliary) * units[scaled.n :] / units[form.auxiliary]
    system = form.system.with_column(form.auxiliary, rationals(lift))
    costs = rationals(ending.costs / units) if ending.status == Status.INFEASIBLE else form.costs
    basis = InverseFreeBasis(system, ending.basis.basic)
    return replace(ending, system=system, basis=basis, costs=costs, cost_unit=1)


def checked_answer(form: StandardForm, ending: Ending, run: Run) -> LPResult | None:
    """`None` if the answer fails its check."""
    lp, system, basis = form.lp, ending.system, ending.basis
    result = LPResult(status=ending.status, pivots=run.pivots)
    if ending.status == Status.INFEASIBLE:
        weights = -_duals(form, ending)
        if not verify.is_infeasibility_certificate(lp, weights):
            return None
        return replace(result, certificate=published(weights, run.exact))

    x = form.substitution.point(system.point(basis.basic, without_noise(basis.values)))
    residual = None if run.exact else float(verify.violations(lp, floats(x)).max(initial=0.0))
    result = replace(result, x=published(x, run.exact), residual=residual)
    if ending.status == Status.UNBOUNDED:
        direction = _ray(form, ending)
        if not verify.is_unbounded_ray(lp, x, direction):
            return None
        return replace(result, certificate=published(direction, run.exact))

    duals = _duals(form, ending) * (-1 if lp.maximize else 1)
    if not verify.is_optimal(lp, x, duals):
        return None
    reduced = numbers_like(lp.c, is_exact(x)) - product(verify.constraints(lp)[0].T, duals)
    return replace(
        result,
        objective=published_number(verify.objective(lp, x), run.exact),
        duals_ub=published(duals[: len(lp.b_ub)], run.exact),
        duals_eq=published(duals[len(lp.b_ub) :], run.exact),
        reduced_costs=published(reduced, run.exact),
    )


def holds(lp: LinearProgram, result: LPResult) -> bool:
    """Whether a finished result is an answer to this LP, in the numbers that it has."""
    if result.x is None:
        return verify.is_infeasibility_certificate(lp, _numbers(result.certificate))
    if result.certificate is not None:
        return verify.is_unbounded_ray(lp, _numbers(result.x), _numbers(result.certificate))
    return verify.is_optimal(lp, _numbers(result.x), _numbers(result.duals_ub, result.duals_eq))


def hangs_on_rounding(lp: LinearProgram, result: LPResult) -> bool:
    """Whether a change in the last digits of the data could overturn this float result."""
    if result.certificate is not None:
        return not holds(lp, result)
    matrix, rhs = verify.constraints(lp)
    x, duals = _numbers(result.x), _numbers(result.duals_ub, result.duals_eq)
    sensitivity = abs(duals) @ term_sizes(matrix, x, rhs)
    return bool(TOLERANCE * sensitivity > abs(floats(lp.c)) @ abs(x) > 0)


def _numbers(*published_parts: Array | None) -> Array:
    joined = np.concatenate([part for part in published_parts if part is not None])
    return numbers_like(joined, is_exact(joined))


def _duals(form: StandardForm, ending: Ending) -> Array:
    system, basis = ending.system, ending.basis
    y = basis.multipliers(ending.costs[basis.basic])
    if system.units is not None:
        signs = np.where(form.artificial[system.n :], np.sign(y), -1)
        y = signs * without_noise(signs * y) * ending.cost_unit / system.units[system.n :]
    return form.by_constraint(y)


def _ray(form: StandardForm, ending: Ending) -> Array:
    system, basis = ending.system, ending.basis
    parts = system.point(basis.basic, without_noise(-basis.column(ending.entering)))
    parts[ending.entering] += 1 if system.units is None else system.units[ending.entering]
    if not is_exact(parts):
        parts[form.substitution.boxed] = 0
    return form.substitution.direction(parts)
