from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from hypothesis import given, settings
from ties import floats_first, general_lps, in_floats, scales, seeds
from truth import exact

import lcpsolve


def by_highs(lp, c=None):
    data = (np.asarray(each, dtype=float) for each in (lp.A_ub, lp.b_ub, lp.A_eq, lp.b_eq))
    bounds = np.column_stack([lp.lower, lp.upper]).astype(float)
    return scipy.optimize.linprog(lp.c if c is None else c, *data, bounds)


def highs_status(lp):
    if by_highs(lp, 0 * lp.c).status == 2:
        return "infeasible"
    return "optimal" if by_highs(lp).status == 0 else "unbounded"


def least_over_box(slopes, lp):
    corners = np.where(slopes > 0, lp.lower, lp.upper)
    return sum(slope * corner for slope, corner in zip(slopes, corners, strict=True) if slope)


@settings(max_examples=200)
@given(general_lps())
def test_exact_answers_agree_with_highs_and_hold_by_substitution(lp):
    result, m = lcpsolve.solve(lp), len(lp.b_ub)
    A, b = np.vstack([lp.A_ub, lp.A_eq]), np.concatenate([lp.b_ub, lp.b_eq])
    assert result.status == highs_status(lp)
    if result.status == "infeasible":
        y = result.certificate
        assert all(y[:m] >= 0) and least_over_box(y @ A, lp) > y @ b
        return
    assert all(lp.A_ub @ result.x <= lp.b_ub) and all(lp.A_eq @ result.x == lp.b_eq)
    assert all(lp.lower <= result.x) and all(result.x <= lp.upper)
    if result.status == "unbounded":
        d = result.certificate
        assert all(lp.A_ub @ d <= 0) and all(lp.A_eq @ d == 0) and lp.c @ d < 0
        return
    y = np.concatenate([result.duals_ub, result.duals_eq])
    assert float(result.objective) == pytest.approx(by_highs(lp).fun, abs=1e-9)
    assert list(result.reduced_costs) == list(lp.c - y @ A) and all(result.duals_ub <= 0)
    assert y @ b + least_over_box(result.reduced_costs, lp) == result.objective == lp.c @ result.x


@settings(max_examples=100)
@given(general_lps())
def test_floats_and_proved_floats_agree_with_exact_pivoting(lp):
    truth, proved, ours = lcpsolve.solve(lp), in_floats(lp, exact=True), in_floats(lp)
    assert (proved.status, proved.objective) == (truth.status, truth.objective)
    assert ours.status == truth.status
    assert truth.objective is None or ours.objective == pytest.approx(float(truth.objective))


@settings(max_examples=20)
@given(seeds, scales, scales)
def test_the_optimum_does_not_depend_on_units(seed, cost_unit, rhs_unit):
    lp, random = lcpsolve.generate("degenerate-lp", 25, seed), np.random.default_rng(seed)
    rows, columns = 10.0 ** random.integers(-8, 9, (2, 25))
    c, b = lp.c * columns * float(cost_unit), lp.b_ub * rows * float(rhs_unit)
    result = in_floats(lcpsolve.LinearProgram(c, lp.A_ub * rows[:, None] * columns, b))
    assert result.objective / float(cost_unit * rhs_unit) == pytest.approx(by_highs(lp).fun)


@pytest.mark.parametrize("exact_wanted", [False, True])
def test_a_sparse_transport_problem_with_a_redundant_equation(exact_wanted):
    random, n = np.random.default_rng(0), 12
    ones, identity = np.ones((1, n), int), scipy.sparse.eye(n, dtype=int)
    A = scipy.sparse.vstack([scipy.sparse.kron(identity, ones), scipy.sparse.kron(ones, identity)])
    c, b = random.integers(1, 50, n * n), np.full(2 * n, 3)
    result = lcpsolve.linprog(c, A_eq=A, b_eq=b, bounds=(0, 2), exact=exact_wanted)
    assert float(result.objective) == pytest.approx(
        scipy.optimize.linprog(c, None, None, A, b, (0, 2)).fun
    )


def test_integers_mend_what_floats_cannot_see():
    """Two costs differ in the thirtieth digit, in a kernel too large to invert."""
    n, hair = 70, Fraction(1, 10**30)
    A = np.hstack([np.eye(n, dtype=int), np.eye(n, 1, dtype=int)])
    result = lcpsolve.linprog([-1] * n + [-1 - hair], A, [1] * n)
    assert result.objective == -n - hair


@pytest.mark.parametrize("reach", [1e7, 1e12, 1e30])
@pytest.mark.parametrize("exact_wanted", [False, True])
def test_bounds_that_stand_for_infinity_need_no_second_attempt(reach, exact_wanted):
    random = np.random.default_rng(0)
    A, b = random.integers(-9, 10, (90, 30)), random.integers(1, 10, 90)
    c = -random.integers(1, 10, 90) @ A
    lp = lcpsolve.LinearProgram(c, A, b, bounds=(-reach, reach))
    result, budget = floats_first(lp, exact_wanted)
    truth = scipy.optimize.linprog(c, A, b, bounds=(None, None)).fun
    assert budget.restarts == 0 and float(result.objective) == pytest.approx(truth, rel=1e-11)


def test_a_distant_bound_still_binds():
    assert list(lcpsolve.linprog([-1.0, -1], [[1, 0]], [1], bounds=(0, 1e12)).x) == [1, 1e12]


def test_infeasible_within_distant_bounds():
    result = lcpsolve.linprog([1, 1], [[0.1, 0.7], [-0.3, -2.1]], [1, -4], bounds=(-1e20, 1e20))
    assert result.status == "infeasible"
    assert result.certificate[0] == pytest.approx(3 * result.certificate[1])


@pytest.mark.parametrize("whole", [3, 2**53 + 1])
def test_integer_rows_beside_float_rows_keep_their_digits(whole):
    result = lcpsolve.linprog([1], [[0.1]], [1], [[whole]], [1], exact=True)
    assert list(result.x) == [Fraction(1, whole)]


def test_infeasible_by_a_hair():
    result = lcpsolve.linprog([0], [[1], [-1]], ["1", "-1.00000000000000000001"])
    assert (result.status, list(result.certificate)) == ("infeasible", [1, 1])


def test_duplicate_huge_rows():
    assert lcpsolve.linprog([-1], [[1e14], [1e14]], [1e14, 1e14]).objective == -1


def test_duals_have_scipy_s_signs():
    data = [-1, -2, 1], [[1, 1, 0], [1, 3, 0]], [4, 6], [[1, 0, -1]], [-2]
    ours, theirs = lcpsolve.linprog(*data), scipy.optimize.linprog(*data)
    assert list(ours.duals_ub.astype(float)) == pytest.approx(theirs.ineqlin.marginals)
    assert list(ours.duals_eq.astype(float)) == pytest.approx(theirs.eqlin.marginals)


def test_maximising_with_a_constant():
    lp = lcpsolve.LinearProgram([3, 1], [[2, 1]], [4], constant="1/2", maximize=True)
    result = lcpsolve.solve(lp)
    assert (result.objective, list(result.duals_ub)) == (Fraction(13, 2), list(exact(["3/2"])))


@pytest.mark.parametrize(
    ("bounds", "status"), [((0, None), "unbounded"), ((2, 1), "infeasible"), ((1, 1), "optimal")]
)
def test_bounds_alone(bounds, status):
    assert lcpsolve.linprog([-1], bounds=bounds).status == status


def test_dantzig_visits_every_vertex_of_the_klee_minty_cube():
    cube = lcpsolve.generate("klee-minty", 6)
    assert lcpsolve.solve(cube, pricing="dantzig").pivots == 2**6 - 1
    assert lcpsolve.solve(cube, pricing="steepest-edge").pivots == 1


def test_float_equations_that_agree_up_to_rounding_are_feasible():
    data = {"A_eq": [[1, 0], [0, 1], [1, 1]], "b_eq": [0.1, 0.2, 0.1 + 0.2]}
    assert lcpsolve.linprog([1, 1], **data).objective == pytest.approx(0.3)
    assert lcpsolve.linprog([1, 1], **data, exact=True).status == "infeasible"


@given(seeds)
def test_a_float_equation_that_is_redundant_up_to_rounding_binds_nothing(seed):
    random = np.random.default_rng(seed)
    A, c, x = random.random((2, 5)), random.random(5), random.random(5)
    A = np.vstack([A, random.random(2) @ A])
    truth = scipy.optimize.linprog(c, A_eq=A[:2], b_eq=A[:2] @ x).fun
    assert lcpsolve.linprog(c, A_eq=A, b_eq=A @ x).objective == pytest.approx(truth)
