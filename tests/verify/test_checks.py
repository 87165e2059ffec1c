"""The checks must turn down wrong answers, also those that look right in floats."""

import numpy as np
import pytest

import lcpsolve
from lcpsolve.model.numbers import rationals
from lcpsolve.verify import lcp as lcps
from lcpsolve.verify import lp as lps
from lcpsolve.verify.game import MixtureCheck, checked_incentives

both = pytest.mark.parametrize(
    "numbers",
    [lambda v: rationals(np.array(v)), lambda v: np.array(v, float)],
    ids=["exact", "float"],
)
LP = lcpsolve.LinearProgram([-1, -1], [[1, 2]], [4], [[1, -1]], [1])


def solves(lcp, z):
    return lcps.is_solution(lcp, z, lcps.slack(lcp, z))


@both
@pytest.mark.parametrize("shift", [0, 10**12])
def test_only_the_equilibrium_passes(numbers, shift):
    game = lcpsolve.Game(np.array([[3, 0], [0, 1]]) + shift, [[0, 1], [1, 0]])
    half, quarter = numbers([0.5, 0.5]), numbers([0.25, 0.75])
    assert checked_incentives(game, half, quarter)
    for wrong in [0.2501, 0.7499], [0.5, 1.5], [-1, 2], [0, 0]:
        assert checked_incentives(game, half, numbers(wrong)) is None


def test_an_exact_check_sees_a_gain_that_floats_cannot():
    pure = rationals(np.array([1, 0]))
    game = lcpsolve.Game([[10**40, 0], [10**40 + 1, 0]], np.zeros((2, 2), int))
    assert checked_incentives(game, pure, pure) is None


def test_strategies_checked_one_by_one_pair_up_only_in_equilibrium():
    game = lcpsolve.Game([[3, 0], [0, 1]], [[0, 1], [1, 0]])
    x, y, pure, no_mixture = (
        MixtureCheck(game, player)(weights)
        for player, weights in [(0, (1, 1)), (1, (1, 3)), (1, (1, 0)), (0, (2, -1))]
    )
    assert x.is_equilibrium_with(y) and not x.is_equilibrium_with(pure) and no_mixture is None
    assert (float(y.reply_payoff), float(x.reply_payoff)) == (0.75, 0.5)


def test_nan_passes_no_check():
    nan = np.full(2, np.nan)
    assert checked_incentives(lcpsolve.Game(np.eye(2)), nan, nan) is None
    assert not solves(lcpsolve.LCP(np.eye(2), [1, 1]), nan)
    assert not lps.is_feasible(LP, nan)


@both
def test_only_the_lcp_s_solution_passes(numbers):
    lcp = lcpsolve.LCP([[2, 1], [0, 1]], [-4, 1])
    assert solves(lcp, numbers([2, 0]))
    assert not any(solves(lcp, numbers(z)) for z in ([2.00001, 0], [2.5, -1], [0, 0], [1, 2]))


def test_a_huge_z_cannot_pass_its_residual_off_as_rounding():
    assert not solves(lcpsolve.LCP([[1, -1], [-1, 1]], [-1, -1]), np.full(2, 1e15))


def test_sitting_at_a_distant_bound_excuses_only_rounding():
    lcp = lcpsolve.LCP([[1, 1], [1, 1]], [-1, -1], lower=-1e8)
    assert solves(lcp, np.array([-1e8, 1e8 + 1]))
    assert not solves(lcp, np.array([-1e8, 1e8 + 0.99]))


@both
def test_only_a_true_lcp_certificate_passes(numbers):
    lcp = lcpsolve.LCP([[1, -1], [-1, 1]], [-1, 0])
    passing = [
        y
        for y in ([1, 1], [1, 0], [0, 0], [-1, -1])
        if lcps.is_infeasibility_certificate(lcp, numbers(y))
    ]
    assert passing == [[1, 1]]


@both
def test_an_optimum_needs_feasibility_and_matching_duals(numbers):
    lp = lcpsolve.LinearProgram([-3, 0], [[1, 2]], [4], [[1, -1]], [1])
    assert lps.is_optimal(lp, numbers([2, 1]), numbers([-1, -2]))
    for x, duals in ([1, 0], [-1, -2]), ([2, 1], [-1, -1]), ([2, 0], [-1, -2]), ([2, 1], [1, -10]):
        assert not lps.is_optimal(lp, numbers(x), numbers(duals))


def test_a_distant_bound_cannot_pass_a_gap_off_as_rounding():
    lp = lcpsolve.LinearProgram([-1], [[1]], [1], bounds=(-1e20, 1e20))
    assert lps.is_optimal(lp, np.array([1.0]), np.array([-1.0]))
    assert not lps.is_optimal(lp, np.array([0.0]), np.array([-1.0]))


@both
def test_false_lp_certificates_fail(numbers):
    assert not lps.is_infeasibility_certificate(LP, numbers([1, 0]))
    assert not lps.is_infeasibility_certificate(LP, numbers([-1, 0]))
    assert not lps.is_unbounded_ray(LP, numbers([1, 0]), numbers([1, 1]))
    assert lps.is_unbounded_ray(
        lcpsolve.LinearProgram([-1, 0], [[1, -1]], [0]), *numbers([[0, 0], [1, 1]])
    )
