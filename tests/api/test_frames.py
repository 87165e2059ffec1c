"""DataFrames get the readings of a file, and their labels are matched or refused."""

import io
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import lcpsolve
from lcpsolve import LCP, Game, InputError, InputWarning, LinearProgram
from lcpsolve.api.problems import bimatrix_game

pytestmark = pytest.mark.filterwarnings("error")

A = pd.DataFrame([[6, 1, 5], [8, 3, -2]], index=["U", "D"], columns=["L", "M", "R"])
B = pd.DataFrame([[4, 9, 0], [2, 7, 1]], index=["U", "D"], columns=["L", "M", "R"])
M = pd.DataFrame([[2, 1], [0, 3]], index=["x", "y"], columns=["x", "y"])


def csv(text, **options):
    return pd.read_csv(io.StringIO(text), **options)


def payoffs(*given):
    game = bimatrix_game(*(*given, None)[:2], None)
    return game.A.tolist(), game.B.tolist()


BOTH = A.values.tolist(), B.values.tolist()
ONE = A.values.tolist(), (-A).values.tolist()


@pytest.mark.parametrize(
    ("frame", "meant"),
    [
        (A, ONE),
        (A.astype(object), ONE),
        (A.rename(index={"U": ""}, columns={"L": ""}), ONE),
        (A.astype("Int64"), ONE),
        (A.astype(str), ONE),
        (pd.DataFrame(A.values), ONE),
        (csv(A.to_csv()), ONE),
        (csv(pd.DataFrame(A.values).to_csv()), ONE),
        (csv(csv(A.to_csv()).to_csv()), ONE),
        (csv(A.to_csv(index=False)), ONE),
        (A.rename_axis("move").reset_index(), ONE),
        (csv(A.to_csv() + ",,,\n" + B.to_csv()), BOTH),
        (A.astype(str) + ", " + B.astype(str), BOTH),
        (A.combine(B, lambda a, b: pd.Series(zip(a, b, strict=True), index=a.index)), BOTH),
        (pd.DataFrame({"u1": A.stack(), "u2": B.stack()}).rename_axis(["r", "c"]), BOTH),
        (pd.DataFrame({"u1": A.stack(), "u2": B.stack()}).reset_index(), BOTH),
    ],
)
def test_a_frame_is_read_like_a_file(frame, meant):
    assert payoffs(frame) == meant
    assert bimatrix_game(frame, None, None).exact


def test_the_index_that_read_csv_made_a_column_is_not_played():
    frame = csv(",0,1\n0,1.5,-1.0\n1,-2.0,0.5")
    result = lcpsolve.nash(frame)
    assert list(result.y) == pytest.approx([0.3, 0.7])
    assert isinstance(result.y[0], float)
    assert lcpsolve.solve(lcpsolve.read(frame)).y[0] == Fraction(3, 10)
    with pytest.raises(InputError, match="index_col=0"):
        Game(frame)


def test_a_doubtful_frame_lists_its_readings_as_keywords():
    frame = A.assign(Summa=A.sum(axis=1))
    with pytest.warns(InputWarning, match=r"read\(frame, skip='Summa'\)  2 × 3 zero-sum game"):
        assert len(lcpsolve.nash(frame).y) == 4
    assert payoffs(lcpsolve.read(frame, skip="Summa")) == ONE


def test_payoffs_that_read_csv_made_a_header():
    with pytest.warns(InputWarning, match="header=None"):
        lcpsolve.nash(csv("6,1\n8,3\n2,9"))


def test_a_chart_with_no_diagonal():
    frame = pd.DataFrame([[np.nan, 0.75], [0.25, np.nan]], index=["a", "b"], columns=["a", "b"])
    with pytest.raises(InputError, match=r"diagonal='0\.5'"):
        lcpsolve.nash(frame)
    assert lcpsolve.read(frame, diagonal="1/2").A.tolist() == [[0.5, 0.75], [0.25, 0.5]]


@pytest.mark.parametrize("make", [payoffs, lambda *two: payoffs(Game(*two))])
def test_b_is_matched_to_a(make):
    for other in (B.T, B.iloc[::-1, ::-1], B.T.iloc[::-1], pd.DataFrame(B.values), B.values):
        assert make(A, other) == BOTH
    square = A[["L", "M"]]
    assert make(square, B[["L", "M"]].T)[1] == [[4, 9], [2, 7]]
    assert make(pd.DataFrame(A.values, index=[1, 0]), pd.DataFrame(B.values))[1] == BOTH[1][::-1]
    with pytest.raises(InputError, match="'Z'"):
        make(A, B.rename(columns={"R": "Z"}))


def test_the_vectors_of_an_lcp_are_matched_to_m():
    q, upper = pd.Series({"y": -1, "x": -4}), pd.Series({"y": 5, "x": 7})
    for matrix in (M, M.iloc[::-1]):
        lcp = LCP(matrix, q, upper=upper, covering=upper)
        assert (lcp.M.tolist(), lcp.q.tolist()) == (M.values.tolist(), [-4, -1])
        assert lcp.upper.tolist() == lcp.covering.tolist() == [7, 5]
    assert LCP(M.iloc[::-1], [-1, -4]).q.tolist() == [-4, -1]
    assert LCP(M, pd.Series([-4, -1])).q.tolist() == [-4, -1]
    assert LCP(M.values, q[::-1], upper=upper).upper.tolist() == [7, 5]
    assert lcpsolve.solve(M.assign(q=q)).z.tolist() == lcpsolve.solve_lcp(M, q).z.tolist()
    with pytest.raises(InputError, match="q has the label 'w'"):
        LCP(M, q.rename({"y": "w"}))


def test_the_parts_of_an_lp_are_matched_to_c():
    c = pd.Series({"R": 3, "L": 1, "M": 2})
    limits = pd.DataFrame({"low": [0, 1, np.nan], "high": [4, 5, 6]}, index=["L", "M", "R"])
    for bounds in (limits, pd.Series({"L": (0, 4), "M": (1, 5), "R": (None, 6)})):
        lp = LinearProgram(c, A, pd.Series({"D": 9, "U": 7}), bounds=bounds)
        assert (lp.A_ub.tolist(), lp.b_ub.tolist()) == ([[5, 6, 1], [-2, 8, 3]], [7, 9])
        assert (lp.lower.tolist(), lp.upper.tolist()) == ([-np.inf, 0, 1], [6, 4, 5])
    with pytest.raises(InputError, match="A_ub has the label"):
        LinearProgram(c.rename({"R": "Z"}), A, [7, 9])


def test_bounds_as_scipy_takes_them():
    assert LinearProgram([1, 2], bounds=[]).lower.tolist() == [0, 0]
    free = LinearProgram([1, 2], bounds=(np.nan, np.nan))
    assert (free.lower.tolist(), free.upper.tolist()) == ([-np.inf] * 2, [np.inf] * 2)


def test_a_nested_list_of_pairs():
    cells = np.stack([A.values, B.values], axis=2)
    assert payoffs([list(map(tuple, row)) for row in cells.tolist()]) == BOTH
    assert payoffs(cells.transpose(1, 0, 2).tolist()) == (A.T.values.tolist(), B.T.values.tolist())
    assert lcpsolve.nash([[[3, 3], [0, 5]], [[5, 0], [1, 1]]]).payoffs == (1, 1)
    with pytest.warns(InputWarning, match="taken as pairs"):
        assert payoffs(cells.tolist()) == BOTH
    for both in ([A.values, B.values], [M.values, M.values]):
        with pytest.raises(InputError, match="two arguments"):
            lcpsolve.nash(both)


@pytest.mark.parametrize("call", [lcpsolve.nash, lcpsolve.equilibria, lcpsolve.solve])
@pytest.mark.parametrize("path", ["game.csv", Path("game.csv")])
def test_a_path_points_to_read(call, path):
    with pytest.raises(InputError, match=r"lcpsolve\.read\('game\.csv'\)"):
        call(path)
