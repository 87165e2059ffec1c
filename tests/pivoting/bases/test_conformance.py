"""One conformance suite for every basis, against a full tableau of fractions."""

import numpy as np
import pytest
from hypothesis import given, settings
from ties import matrices, seeds
from truth import exact, solve_square

from lcpsolve.model.numbers import floats, numbers_like, rationals
from lcpsolve.model.sparse import sparse
from lcpsolve.pivoting.outcomes import SingularBasis
from lcpsolve.pivoting.system import System
from lcpsolve.pivoting.tolerances import Tolerances
from lcpsolve.solving.arithmetic import EXACT, GUARDED, Arithmetic

FLOATS = Arithmetic(Tolerances())
BASES = {
    "exact": lambda A, b, basic: EXACT.basis(System(exact(A), rationals(b), str), basic),
    "dense": lambda A, b, basic: FLOATS.basis(System(A, b, str), basic),
    "by-columns": lambda A, b, basic: FLOATS.basis(System(np.asfortranarray(A), b, str), basic),
    "guarded": lambda A, b, basic: GUARDED.basis(System(A, b, str, grid=0.5), basic),
    "sparse": lambda A, b, basic: FLOATS.basis(System(sparse(A), b, str), basic),
}
every_basis = pytest.mark.parametrize("make", BASES.values(), ids=BASES)


def close(found, expected):
    return np.allclose(floats(np.asarray(found)), floats(expected), atol=1e-9)


@every_basis
@settings(max_examples=20)
@given(matrices(5, 4, (-1, 0, 0.5, 1)), seeds)
def test_a_walk_agrees_with_the_full_tableau(make, A, seed):
    random, (m, n) = np.random.default_rng(seed), A.shape
    b, full = random.choice([0.0, 1, 1], m), np.hstack([A, np.eye(m)])
    basis = make(A, b, np.arange(n, n + m))
    for _ in range(10):
        B = exact(full[:, basis.basic])
        tableau = np.array([solve_square(B, column) for column in exact(full.T)]).T
        values, weights = solve_square(B, exact(b)), random.integers(-2, 3, m)
        given_weights = numbers_like(weights, basis.values.dtype == object)
        assert close(basis.values, values)
        assert close([basis.column(j) for j in range(n + m)], tableau.T)
        assert close(basis.combine_rows(given_weights), weights @ tableau)
        assert close(basis.multipliers(given_weights), weights @ tableau[:, n:])
        assert list(basis.row_of[basis.basic]) == list(range(m))

        entering = int(random.choice(np.flatnonzero(basis.row_of < 0)))
        column, rows = basis.column(entering), np.flatnonzero(tableau[:, entering] > 0)
        assert list(basis.blocking_rows(column)) == list(rows)
        if len(rows):
            ratios = values[rows] / tableau[rows, entering]
            tied = basis.least_ratio(rows, basis.values, column)
            assert list(tied) == list(rows[ratios == min(ratios)])
            basis.exchange(int(random.choice(tied)), entering, column)
        assert not basis.in_trouble()


@every_basis
def test_any_basis_can_be_the_start(make):
    basis = make(np.array([[1, 0.5], [0.5, 1], [1, 1]]), np.ones(3), np.array([1, 4, 0]))
    assert close(basis.values, np.array([2, -1, 2]) / 3)


@every_basis
def test_dependent_columns_are_refused(make):
    with pytest.raises(SingularBasis):
        make(np.ones((2, 2)), np.ones(2), np.array([0, 1]))


@pytest.mark.parametrize("kind", ["dense", "sparse"])
@pytest.mark.parametrize("density", [0.05, 1])
def test_a_long_walk_through_large_kernels_stays_accurate(kind, density):
    """Large enough for deferred updates, skipped blocks and refactorisation."""
    random, m = np.random.default_rng(1), 150
    A = random.uniform(-0.2, 1, (m, m)) * (random.random((m, m)) < density) / (1 + 10 * density)
    A, b = A + np.eye(m), np.ones(m)
    full, basis, largest = np.hstack([A, np.eye(m)]), BASES[kind](A, b, np.arange(m, 2 * m)), 0
    for _ in range(600):
        choices = np.flatnonzero(basis.row_of[: m if random.random() < 0.8 else None] < 0)
        column = basis.column(entering := int(random.choice(choices)))
        assert close(full[:, basis.basic] @ column, full[:, entering])
        row = basis.least_ratio(basis.blocking_rows(column), basis.values, column)[0]
        basis.exchange(int(row), entering, column)
        largest = max(largest, (basis.basic < m).sum())
    assert largest > 80
    assert close(basis.multipliers(b) @ full[:, basis.basic], b)
    assert close(full[:, basis.basic] @ basis.values, b)


def test_the_guard_doubts_a_tie_that_it_cannot_prove():
    basis = GUARDED.basis(System(np.array([[1.0], [1 - 1e-15]]), np.ones(2), str), np.array([1, 2]))
    column = basis.column(0)
    basis.least_ratio(basis.blocking_rows(column), basis.values, column)
    assert basis.in_trouble()
