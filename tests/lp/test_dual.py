"""LPs with nearly all right-hand sides zero, against HiGHS."""

import numpy as np
import pytest
import workloads
from scipy.optimize import linprog

import lcpsolve


@pytest.mark.parametrize("bounds", [(0, None), (0, 0.4), (1e-4, None), (-1e-4, 1), (None, 0.5)])
def test_the_dual_gives_the_optimum_and_its_duals(bounds):
    lp = workloads.correlated_equilibrium_lp(9) | {"bounds": bounds}
    ours, theirs = lcpsolve.linprog(**lp), linprog(**lp)
    assert ours.status == {0: "optimal", 2: "infeasible", 3: "unbounded"}[theirs.status]
    if theirs.status == 0:
        assert ours.route == "simplex on the dual" and ours.objective == pytest.approx(theirs.fun)


def test_an_exact_maximum_comes_by_the_dual_too():
    lp = workloads.correlated_equilibrium_lp(9)
    A = np.round(100 * lp["A_ub"].toarray()).astype(int)
    c, ones = np.round(-100 * lp["c"]).astype(int), np.ones((1, 81), int)
    problem = lcpsolve.LinearProgram(c, A, np.zeros(len(A), int), ones, [1], maximize=True)
    result = lcpsolve.solve(problem)
    assert result.route == "simplex on the dual" and result.objective == c @ result.x
    assert (A @ result.x <= 0).all() and sum(result.x) == 1
    assert float(result.objective) == pytest.approx(-linprog(-c, A, 0 * A[:, 0], ones, [1]).fun)


def test_an_answer_that_only_just_fails_is_pivoted_on_in_floats(caplog):
    lp = workloads.correlated_equilibrium_lp(30)
    with caplog.at_level("INFO", "lcpsolve"):
        result = lcpsolve.linprog(**lp, max_pivots=2000)
    assert "exact" not in caplog.text and result.objective == pytest.approx(linprog(**lp).fun)
