"""Exact solves, checked by substitution."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
from harness import interpret
from truth import solve_square

import lcpsolve
from lcpsolve.model import progress
from lcpsolve.model.numbers import rationals
from lcpsolve.model.sparse import SparseMatrix, sparse
from lcpsolve.pivoting.bases import elimination, lifting
from lcpsolve.pivoting.bases.elimination import ExactFactors
from lcpsolve.pivoting.outcomes import SingularBasis

LIFTED = lifting._LARGEST_AT_ONCE + 1


def fractions(random, shape, share=1.0):
    tops = random.integers(-3, 4, shape) * (random.random(shape) < share)
    return rationals(tops) / rationals(random.integers(1, 4, shape))


def assert_solves(matrix, rhs, factors):
    assert (matrix @ factors.solve(rhs) == rhs).all()
    assert (factors.solve_transposed(rhs) @ matrix == rhs).all()


@pytest.mark.parametrize("most_fill", [0, elimination._MOST_FILL])
def test_small_matrices_are_solved_or_found_singular(most_fill, monkeypatch):
    monkeypatch.setattr(elimination, "_MOST_FILL", most_fill)
    random, singular = np.random.default_rng(most_fill), 0
    for _ in range(150):
        n = random.integers(1, 8)
        matrix, rhs = fractions(random, (n, n), random.uniform(0.3, 1)), fractions(random, n, 0.7)
        plain = [[Fraction(str(entry)) for entry in row] for row in matrix]
        if solve_square(plain, [0] * n) is not None:
            assert_solves(matrix, rhs, ExactFactors(sparse(matrix)))
            assert_solves(matrix, rhs, ExactFactors(matrix))
            continue
        singular += 1
        for given in sparse(matrix), matrix:
            with pytest.raises(SingularBasis):
                ExactFactors(given).solve(rhs)
    assert 20 < singular < 130


def test_a_sparse_matrix_with_a_dense_core():
    random = np.random.default_rng(0)
    matrix = fractions(random, (120, 120), 0.05) + rationals(50 * np.eye(120, dtype=int))
    factors = ExactFactors(sparse(matrix := random.permutation(matrix)))
    assert 0 < len(factors._core_rows) < 120
    assert_solves(matrix, fractions(random, 120), factors)


@pytest.mark.parametrize("kind", ["fractions", "zero", "huge", "whole solution"])
def test_lifting_solves_a_large_dense_system_in_steps(kind):
    random, steps = np.random.default_rng(0), []
    matrix, rhs = fractions(random, (LIFTED, LIFTED)), fractions(random, LIFTED)
    rhs = {
        "fractions": rhs,
        "zero": rhs * 0,
        "huge": rhs * 10**400 / 7**50,
        "whole solution": matrix @ rationals(np.arange(LIFTED)),
    }[kind]
    with progress.checked_by(lambda: steps.append(1)):
        assert (matrix @ lifting.dense_solver(matrix)(rhs) == rhs).all()
    assert len(steps) > LIFTED


@pytest.mark.parametrize("primes", [1, 2])
def test_a_determinant_that_the_primes_divide_is_not_taken_for_zero(primes):
    random = np.random.default_rng(0)
    matrix, rhs = rationals(random.integers(-3, 4, (LIFTED, LIFTED))), fractions(random, LIFTED)
    for row, prime in enumerate(lifting._PRIMES[:primes]):
        matrix[row] *= prime
    assert (matrix @ lifting.dense_solver(matrix)(rhs) == rhs).all()


def test_a_large_singular_matrix_is_refused_even_if_the_system_can_be_solved():
    matrix = fractions(np.random.default_rng(0), (LIFTED, LIFTED))
    matrix[-1] = matrix[0] / 3 - matrix[1]
    with pytest.raises(SingularBasis):
        lifting.dense_solver(matrix)(matrix[:, 0])


CHAIN = scipy.sparse.diags([-1, 3, -1], [-1, 0, 1], shape=(250, 250), dtype=int, format="csr")


@pytest.mark.parametrize("kind", ["lcp", "lp"])
def test_an_exact_sparse_answer_never_makes_its_kernel_dense(kind, monkeypatch):
    def note(matrix):
        sizes.append(min(matrix.shape))
        return matrix

    interpret(monkeypatch)
    sizes, ones = [], np.ones(CHAIN.shape[0], int)
    dense_solver, toarray = elimination.dense_solver, SparseMatrix.toarray
    monkeypatch.setattr(elimination, "dense_solver", lambda A: dense_solver(note(A)))
    monkeypatch.setattr(SparseMatrix, "toarray", lambda matrix: toarray(note(matrix)))
    if kind == "lcp":
        z = lcpsolve.solve_lcp(CHAIN, -ones, exact=True).z
    else:
        z = lcpsolve.linprog(-ones, CHAIN, ones, exact=True).x
    padded = np.r_[0, z, 0]
    assert (3 * z - padded[:-2] - padded[2:] == 1).all()
    assert sizes and max(sizes) < len(ones) / 10
