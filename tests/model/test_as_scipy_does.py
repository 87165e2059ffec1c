"""Input that SciPy gives a meaning has the same one here."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import lcpsolve


@pytest.mark.parametrize("exact", [None, True, False])
@pytest.mark.parametrize(
    "bounds",
    [
        [],
        [[]],
        (),
        None,
        (np.nan, np.nan),
        (np.nan, 1),
        (-1, np.nan),
        [(np.nan, 1)],
        [(np.nan, 2), (-1, np.nan)],
        [(None, np.nan), (-np.inf, 1)],
        np.array([[np.nan, 2], [-1, np.nan]]),
    ],
    ids=repr,
)
def test_nan_and_empty_bounds(bounds, exact):
    problem = [1, -1], [[-1, 0], [0, 1]], [3, 4]
    theirs = scipy.optimize.linprog(*problem, bounds=bounds)
    assert lcpsolve.linprog(*problem, bounds=bounds, exact=exact).x.tolist() == theirs.x.tolist()


@pytest.mark.parametrize("layout", ["coo", "csr", "csc"])
@pytest.mark.parametrize("dtype", [np.int8, np.uint8, np.int16, np.int32, np.int64, np.uint64])
def test_duplicate_entries_do_not_overflow(dtype, layout):
    top = int(np.iinfo(dtype).max)
    entries, places = np.array([top, top, top, 1], dtype), [0, 0, 0, 1]
    where = ((places, places),) if layout == "coo" else (places, [0, 3, 4])
    M = getattr(scipy.sparse, f"{layout}_array")((entries, *where), shape=(2, 2))
    expected = [Fraction(1, 3 * top), 1]
    assert lcpsolve.solve_lcp(M, [-1, -1], exact=True).z.tolist() == expected
    assert lcpsolve.linprog([-1, -1], M, [1, 1], exact=True).x.tolist() == expected
    assert M.nnz == 4
