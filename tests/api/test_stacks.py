from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import nnls

import lcpsolve

random = np.random.default_rng(0)


@pytest.mark.parametrize("shape", [(3000, 5, 5), (50, 1, 3), (20, 12, 30)])
@pytest.mark.parametrize("entries", [3, 10**6])
def test_every_game_of_a_stack_is_solved(shape, entries):
    A, B = np.random.default_rng(entries).integers(entries, size=(2, *shape)) * 1e-7
    batch = lcpsolve.nash_batch(A, B)
    assert (batch.status == "solved").all()
    by_row, by_column = np.einsum("kij,kj->ki", A, batch.y), np.einsum("kij,ki->kj", B, batch.x)
    best = np.stack([by_row.max(axis=1), by_column.max(axis=1)], axis=1)
    earned = np.stack([(by_row * batch.x).sum(axis=1), (by_column * batch.y).sum(axis=1)], axis=1)
    assert np.allclose(best, earned, atol=1e-18) and np.allclose(batch.payoffs, earned, atol=1e-18)
    assert np.allclose([batch.x.sum(axis=1), batch.y.sum(axis=1)], 1)


def test_a_game_that_floats_get_wrong_is_redone():
    A = np.array([[[1.0, 0], [0, 2], [-1e20, -1e20]], [[1, 0], [0, 1], [-1, -1]]])
    assert np.allclose(lcpsolve.nash_batch(A).x, [[2 / 3, 1 / 3, 0], [0.5, 0.5, 0]])


def test_an_exact_stack_gives_fractions():
    batch = lcpsolve.nash_batch([[[1, 0], [0, 2]]] * 2)
    assert batch.x.tolist() == [[Fraction(2, 3), Fraction(1, 3)]] * 2


def test_each_lcp_of_a_stack_has_its_own_status():
    M, q = (
        np.random.default_rng(1).integers(-1, 3, size=(300, 3, 3)),
        random.integers(-2, 2, (300, 3)),
    )
    batch = lcpsolve.lcp_batch(M * 1.0, q, threads=2)
    assert list(batch.status) == [
        lcpsolve.solve_lcp(*each).status for each in zip(M, q, strict=True)
    ]
    assert set(batch.status) == {"solved", "infeasible", "no_solution"}
    solved = batch.status == "solved"
    w = np.einsum("kij,kj->ki", M, batch.z) + q
    assert abs(np.minimum(batch.z, w))[solved].max() < 1e-12 and np.isnan(batch.z[~solved]).all()
    assert ((batch.certificate * q).sum(axis=1)[batch.status == "infeasible"] < 0).all()


def test_limits_apply_to_each_problem():
    batch = lcpsolve.lcp_batch([np.eye(2)] * 2, [[-1.0, -2], [1, 1]], max_pivots=1)
    assert (list(batch.status), list(batch.pivots)) == (["pivot_limit", "solved"], [1, 0])


def test_an_empty_stack_gives_empty_arrays():
    assert lcpsolve.nash_batch(np.zeros((0, 2, 3))).y.shape == (0, 3)


def test_mismatched_stacks_are_refused():
    with pytest.raises(lcpsolve.InputError, match="shape"):
        lcpsolve.nash_batch(np.ones((2, 2, 2)), np.ones((3, 2, 2)))
    with pytest.raises(lcpsolve.InputError, match="shape"):
        lcpsolve.lcp_batch(np.ones((2, 2, 2)), np.ones((2, 3)))


@pytest.mark.parametrize("form", [np.array, sp.csr_array])
@pytest.mark.parametrize("n", [5, 70])
def test_one_matrix_serves_many_right_hand_sides(n, form):
    A, b = np.split(np.random.default_rng(n).standard_normal((2 * n, n + 6)), [n], axis=1)
    batch = lcpsolve.lcp_batch(form(A.T @ A), -b.T @ A)
    assert np.allclose(batch.z, [nnls(A, each)[0] for each in b.T])


@pytest.mark.parametrize("exact", [False, True])
def test_bounds_and_starts_are_for_all_or_for_each(exact):
    M, q = np.eye(2), -np.arange(6.0).reshape(3, 2)
    for lower, upper in (1, 4), ([1, None], [[2, 2], [None, 9], [3, 3]]), ([[0], [3], [5]], None):
        low, high = (np.array(each, float) for each in (lower, upper))
        batch = lcpsolve.lcp_batch(M, q, lower=lower, upper=upper, exact=exact)
        assert (batch.z == np.fmin(np.fmax(-q, low), high)).all()
        again = lcpsolve.lcp_batch([M] * 3, q, lower=lower, upper=upper, start=batch, exact=exact)
        assert (again.z == batch.z).all() and not again.pivots.any()
    starts = [[0, 0], [1, 0], [1, 1]]
    assert lcpsolve.lcp_batch([-M] * 3, [1, 1], start=starts, exact=exact).z.tolist() == starts


@pytest.mark.parametrize("bad", [{"lower": [0] * 3}, {"upper": np.ones((2, 2))}, {"start": [[1]]}])
def test_a_vector_of_the_wrong_shape_is_named(bad):
    with pytest.raises(lcpsolve.InputError, match=next(iter(bad))):
        lcpsolve.lcp_batch(np.eye(2), np.ones((3, 2)), **bad)


def test_a_stack_of_empty_lcps_is_solved():
    assert list(lcpsolve.lcp_batch(np.zeros((0, 0)), np.zeros((2, 0))).status) == ["solved"] * 2
