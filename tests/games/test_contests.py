"""Games on which Lemke–Howson is slow, and which the barrier path or a pure profile settles."""

import numpy as np
import pytest
import workloads

import lcpsolve


def regret(A, B, result):
    x, y = (np.array(each, float) for each in result.strategies)
    return max((A @ y).max() - x @ A @ y, (x @ B).max() - x @ B @ y) / abs(A).max()


def test_a_pure_equilibrium_is_looked_for_first():
    A, B = workloads.first_price(230)
    result = lcpsolve.nash(A, B)
    assert result.pivots == 0 and regret(A, B, result) == 0


@pytest.mark.parametrize("exact", [False, True])
@pytest.mark.parametrize("columns", [slice(None), slice(None, None, -1), slice(0, None, 2)])
@pytest.mark.parametrize("name", ["sales", "contest", "price_war"])
def test_contests_in_any_order_and_shape(name, columns, exact, compiled):
    A, B = (each[:, columns] for each in getattr(workloads, name)(90))
    result = lcpsolve.nash(A, B, exact=exact, max_pivots=200_000)
    assert regret(A, B, result) < 1e-9


def test_a_price_war_whose_support_no_point_of_the_barrier_path_shows(compiled):
    A, B = workloads.price_war(291)
    result = lcpsolve.nash(A, B, exact=False, max_pivots=200_000)
    assert result.status == "solved" and regret(A, B, result) < 1e-9
