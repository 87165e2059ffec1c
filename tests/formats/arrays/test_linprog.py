from math import inf

import numpy as np
import pytest
import scipy.sparse
from formats.samples import GAME, A, B, mat, npz, numbers, parsed, refusal

from lcpsolve.model.errors import InputWarning

pytestmark = pytest.mark.filterwarnings("error")

F, ROWS, RIGHT = [-1, -2], [[1, 2], [3, 1]], [4, 6]
INEQUALITIES = {"Aineq": ROWS, "bineq": RIGHT}
EMPTY = {"Aeq": [], "beq": [], "lb": [], "ub": []}


@pytest.mark.parametrize("save", [mat, npz])
@pytest.mark.parametrize(
    ("arrays", "lower", "upper"),
    [
        ({"f": F, "A": ROWS, "b": RIGHT}, [-inf, -inf], [inf, inf]),
        ({"f": F, **INEQUALITIES, **EMPTY}, [-inf, -inf], [inf, inf]),
        ({"f": F, **INEQUALITIES, "lb": [0, -inf], "ub": [[inf], [5]]}, [0, -inf], [inf, 5]),
        ({"f": F, **INEQUALITIES, "ub": 3, "intcon": []}, [-inf, -inf], [3, 3]),
        ({"c": F, **INEQUALITIES, "bounds": [0, 10]}, [0, 0], [10, 10]),
        ({"c": F, "A_ub": ROWS, "b_ub": RIGHT, "lb": [1, 2]}, [1, 2], [inf, inf]),
    ],
)
def test_matlabs_names(save, arrays, lower, upper):
    assert numbers(parsed(save(**arrays))) == [F, ROWS, RIGHT, [], [], lower, upper, 0, False]


def test_a_problem_struct():
    equations = {"Aeq": scipy.sparse.csc_array([[1.0, 0]]), "beq": 7}
    problem = {"f": F, **INEQUALITIES, **equations, "lb": [], "solver": "linprog", "options": {}}
    expected = [F, ROWS, RIGHT, [[1, 0]], [7], [-inf, -inf]]
    assert numbers(parsed(mat(compressed=True, problem=problem)))[:6] == expected
    with pytest.warns(InputWarning, match="not used: 'x "):
        assert numbers(parsed(mat(problem=problem, x=[1, 2])))[:6] == expected


def test_bounds_that_could_be_either_are_pointed_out():
    with pytest.warns(InputWarning, match="x ≥ 0 is assumed"):
        assert parsed(mat(c=F, **INEQUALITIES)).lower.tolist() == [0, 0]


def test_a_game_beside_an_f_stays_a_game():
    with pytest.warns(InputWarning, match="not used: 'b', 'f'"):
        assert numbers(parsed(npz(A=A, B=B, b=[1], f=[2]))) == GAME


def test_integer_variables_need_relax():
    content = mat(f=F, **INEQUALITIES, intcon=[1])
    assert "--relax" in refusal(content).cause
    assert "relaxed" in parsed(content, relax=True).source


@pytest.mark.parametrize(
    ("arrays", "cause"),
    [
        ({"c": F, "G": ROWS, "h": RIGHT}, "'G' may be part of the problem"),
        ({"c": F, "A": ROWS, "b": RIGHT}, "more than one kind"),
        ({"f": F, "A": ROWS, "b": RIGHT, **INEQUALITIES}, "'A' may be part of the problem"),
        ({"f": F, "H": np.eye(2), **INEQUALITIES}, "quadratic"),
        ({"f": F, "c": F, **INEQUALITIES}, "c and f are two names"),
        ({"c": F, "A_ub": ROWS, **INEQUALITIES}, "A_ub and Aineq are two names"),
        ({"f": F, "Aineq": ROWS}, "one of them is missing"),
        ({"f": F, "lb": [1, 2, 3]}, "lb has 3 entries"),
        ({"f": F, "lb": [1, 2], "bounds": [0, 1]}, "keep one"),
    ],
)
def test_faults(arrays, cause):
    assert cause in refusal(npz(**arrays)).cause
