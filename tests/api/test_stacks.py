from fractions import Fraction

import numpy as np
import pytest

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
