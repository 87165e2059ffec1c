"""What floats cut from the search must be empty, or worse than what is known."""

from fractions import Fraction

import numpy as np
import pytest
from harness import interpret
from truth import exact, extreme_equilibria, solve_square

import lcpsolve
from lcpsolve.games.answer import AIMS
from lcpsolve.games.listing.float_pivoter import COUNTS, FloatPivoter, sure_floor
from lcpsolve.pivoting.bases.dictionary import dictionary
from lcpsolve.pivoting.methods.branching import STAYS_POSITIVE
from lcpsolve.pivoting.methods.push import Push
from lcpsolve.pivoting.rules.lex import Lex


@pytest.mark.parametrize("aim", AIMS)
def test_an_equilibrium_that_is_only_a_little_better_is_not_pruned(aim, monkeypatch):
    interpret(monkeypatch)
    A = exact([[97, 13, 6, 0], [71, 9, 14, 7], [47, 25, 42, 75], [69, 93, 64, 73]])
    B = exact([[96, 21, 98, 8], [30, 95, 33, 42], [7, 12, 71, 87], [80, 26, 25, 79]])
    most = max(np.dot(AIMS[aim], [x @ A @ y, x @ B @ y]) for x, y in extreme_equilibria(A, B))
    assert np.dot(AIMS[aim], lcpsolve.nash(A, B, best=aim).payoffs) == most


def test_a_floor_is_below_the_exact_value_at_a_vertex_and_close_to_it():
    random, m, n = np.random.default_rng(0), 6, 3
    for _ in range(20):
        matrix = random.uniform(0.1, 1, (m, n))
        face = dictionary(matrix, np.ones(m), 0)
        for entering in range(n):
            column = face.column(entering)
            row = face.least_ratio(face.blocking_rows(column), face.values, column)[0]
            face.exchange(row, entering, column)
        for variable in face.nonbasic:
            face.fix(variable)
        values = solve_square(np.hstack([matrix, np.eye(m)])[:, face.basic], [1] * m)
        for variable, value in zip(face.basic, values, strict=True):
            if variable >= n:
                assert 0 <= value - Fraction(sure_floor(matrix, face, variable)) < 1e-9


def test_nothing_is_proved_from_a_basis_without_the_slack_that_bounds_payoffs():
    """In x + s = 1 and -x + u = 1, s = 2 - u. That reaches 0, since u is not held below 1."""
    matrix = np.array([[1.0], [-1.0]])
    face = dictionary(matrix, np.ones(2), 0)
    face.exchange(1, 0, face.column(0))
    rule, method = Lex(face.basic.copy()), Push(np.zeros(2, np.int64))
    pivoter = FloatPivoter(
        (matrix, matrix), method, (rule, rule), np.ones(2), 0.5, np.zeros(1, COUNTS)
    )
    assert face.is_positive(1)
    assert not pivoter.proves(STAYS_POSITIVE, face, 0, 1)
