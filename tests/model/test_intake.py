from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import lcpsolve

A = np.array([[1, 0], [0, 2]])
THIRDS = [Fraction(2, 3), Fraction(1, 3)]


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ([[1, 2], [3]], r"B is ragged: row B\[1\]"),
        ([[1, 2], 3], r"B is ragged: row B\[1\]"),
        ([np.ones(2), np.ones(3)], r"B is ragged: row B\[1\]"),
        ([], "B must be a matrix, but it is empty"),
        ([1, 2], "B must be a matrix"),
        (np.ones((2, 3)), "A is 2 × 2 but B is 2 × 3"),
        ([[1, 2], [np.nan, 4]], r"B\[1\]\[0\] is NaN"),
        (np.array([[1, np.inf], [3, 4]]), r"B\[0\]\[1\] is infinite"),
        ([["1/2", 2], [3, -np.inf]], r"B\[1\]\[1\] is infinite"),
        ([[1, 2j], [3, 4]], r"B\[0\]\[1\] is complex"),
        (np.array([[1, 2], [3j, 4]]), r"B\[1\]\[0\] is complex"),
        (np.ma.masked_equal(A, 2), r"B\[1\]\[1\] is masked"),
        ([[1, None], [3, 4]], r"B\[0\]\[1\] is missing"),
        ([[1, "two"], [3, 4]], r"B\[0\]\[1\]: 'two' is not a number"),
        ([[1, "1/0"], [3, 4]], "divides by zero"),
        ([[1, "1e99999999"], [3, 4]], "past the limit"),
        ([[1, Decimal("NaN")], [3, 4]], "not a finite number"),
        ({"a": 1}, "B must be a matrix"),
    ],
)
def test_bad_input_is_named_with_its_position(bad, message):
    with pytest.raises(lcpsolve.InputError, match=message):
        lcpsolve.nash(A, bad)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lcpsolve.nash([[]]), "A is empty"),
        (lambda: lcpsolve.solve_lcp([[1, 2]], [1]), "M is 1 × 2"),
        (lambda: lcpsolve.solve_lcp(A, [1]), "q has 1 entries but needs 2"),
        (lambda: lcpsolve.solve_lcp(A, [1, 1], lower=2, upper=[3, 1]), r"lower\[1\] is above"),
        (lambda: lcpsolve.solve_lcp(A, [1, 1], lower=np.inf), r"lower\[0\] is infinite"),
        (lambda: lcpsolve.solve_lcp(A, [1, 1], start=[1]), "start has 1"),
        (
            lambda: lcpsolve.solve_lcp(scipy.sparse.csr_array([[1, 0], [np.nan, 1]]), [1, 1]),
            r"M\[1\]\[0\] is NaN",
        ),
        (lambda: lcpsolve.linprog([1], [[1]]), "A_ub and b_ub go together"),
        (lambda: lcpsolve.linprog([1], A_eq=A, b_eq=[1, 1]), "A_eq has 2 columns"),
        (lambda: lcpsolve.linprog([1, 1], bounds=[(0, 1)] * 3), "bounds must be"),
    ],
)
def test_bad_shapes_and_bounds_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    "dtype", [*np.typecodes["AllInteger"], *np.typecodes["Float"], object, str]
)
@pytest.mark.parametrize("order", "CF")
def test_any_dtype_and_order_works_and_is_left_unchanged(dtype, order):
    given = A.astype(dtype, order=order)
    given.flags.writeable = False
    x = lcpsolve.nash(given).x
    assert list(x) == (THIRDS if given.dtype.kind != "f" else [2 / 3, 1 / 3])
    assert x.dtype == (np.float64 if given.dtype.kind == "f" else object)


def test_large_strided_and_read_only_arrays_reach_the_compiled_loop():
    big = np.random.default_rng(0).random((2, 40, 60))
    big.flags.writeable = False
    views = big[0, ::2, ::-3], big[1, :20, :20].T
    assert np.array_equal(lcpsolve.nash(*views).x, lcpsolve.nash(*map(np.array, views)).x)


@pytest.mark.parametrize(
    ("entry", "meant"),
    [
        (0.1, Fraction(1, 10)),
        (np.float32(0.1), Fraction(1, 10)),
        (Decimal("0.1"), Fraction(1, 10)),
        ("−1/3", Fraction(-1, 3)),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (np.int64(-(2**63)), -(2**63)),
        (10**30 + 1, 10**30 + 1),
    ],
)
def test_exact_means_the_number_as_it_prints(entry, meant):
    for matrix in [[entry]], np.array([[entry]]):
        assert lcpsolve.nash(matrix, exact=True).payoffs == (meant, -meant)


def test_a_long_integer_beside_a_float_keeps_its_digits():
    assert lcpsolve.nash([[10**20 + 1], [0.5]], exact=True).payoffs[0] == 10**20 + 1


def test_data_frames_bring_their_names_and_are_matched_by_them():
    first = pd.DataFrame(A, index=["up", "down"], columns=["left", "right"])
    game = lcpsolve.Game(first, first.loc[["down", "up"]])
    assert (game.rows, game.columns) == (("up", "down"), ("left", "right"))
    assert game.B.tolist() == A.tolist()


def test_a_stack_of_unlike_games_names_their_shapes():
    with pytest.raises(lcpsolve.InputError, match=r"matrix A\[1\] has shape 3 × 3"):
        lcpsolve.nash_batch([np.eye(2), np.eye(3)])
