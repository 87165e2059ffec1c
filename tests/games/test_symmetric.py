"""Equilibria in which both play alike, and their stability."""

from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from truth import as_pair, exact, extreme_equilibria, is_equilibrium, solve_square

import lcpsolve

HAWK_DOVE = [[-25, 50], [0, 15]]


def small_games(count, n, values):
    return np.random.default_rng([n, values]).integers(0, values, (count, n, n))


def symmetric_by_brute_force(A):
    """The vertices of {x ≥ 0, Cx ≤ 1} that have every label, as mixed strategies."""
    n, found = len(A), set()
    full = np.hstack([A - A.min() + 1, np.eye(n, dtype=int)])
    for basic in map(list, combinations(range(2 * n), n)):
        if (values := solve_square(full[:, basic].tolist(), [1] * n)) is not None:
            point = np.zeros(2 * n, object)
            point[basic] = values
            if min(point) >= 0 == point[:n] @ point[n:] and point[:n].any():
                found.add(tuple(point[:n] / Fraction(sum(point[:n]))))
    return found


def is_invaded(A, x):
    """By the definition, for mutants on a grid and for their small mixtures with x."""
    A, grid = exact(A), product(range(7), repeat=len(A))
    mutants = (exact(each) / sum(each) for each in grid if sum(each))
    return any(
        (y != x).any() and y @ A @ x == x @ A @ x and y @ A @ y >= x @ A @ y for y in mutants
    )


def test_hawks_and_doves():
    result = lcpsolve.nash(HAWK_DOVE, symmetric=True)
    assert list(result.x) == list(result.y) == [Fraction(7, 12), Fraction(5, 12)] and result.ess
    listed = lcpsolve.equilibria(HAWK_DOVE, np.transpose(HAWK_DOVE))
    assert sorted(map(str, (each.ess for each in listed))) == ["None", "None", "True"]


def test_a_second_matrix_must_be_the_transpose():
    assert lcpsolve.nash(HAWK_DOVE, np.transpose(HAWK_DOVE), symmetric=True).ess
    for A, B in (HAWK_DOVE, HAWK_DOVE), ([[1, 2, 3]], None):
        with pytest.raises(lcpsolve.InputError, match="symmetric"):
            lcpsolve.nash(A, B, symmetric=True)
        with pytest.raises(lcpsolve.InputError, match="symmetric"):
            lcpsolve.equilibria(A, B, only_symmetric=True)


@pytest.mark.parametrize(("n", "values"), [(2, 3), (3, 2), (3, 3), (4, 2), (4, 3), (4, 50)])
def test_the_symmetric_equilibria_are_those_of_brute_force(n, values):
    for A in small_games(25, n, values):
        truth, listed = symmetric_by_brute_force(A), lcpsolve.equilibria(A, only_symmetric=True)
        assert sorted(map(as_pair, listed)) == sorted((x, x) for x in truth) and listed.complete
        assert tuple(lcpsolve.nash(A, symmetric=True).x) in truth


@pytest.mark.parametrize(("n", "values"), [(2, 3), (3, 2), (3, 3)])
def test_stability_is_that_of_the_definition(n, values):
    verdicts = set()
    for A in small_games(40, n, values):
        for each in lcpsolve.equilibria(A, only_symmetric=True):
            assert each.ess == (not is_invaded(A, each.x))
            verdicts.add(each.ess)
    assert verdicts == {True, False}


def test_stability_with_unused_best_replies_needs_no_definite_matrix():
    A = np.array([[0, 0, 0], [0, -1, -5], [0, -5, -1]])
    (pure,) = (each for each in lcpsolve.equilibria(A, only_symmetric=True) if each.x[0] == 1)
    assert pure.ess and not is_invaded(A, pure.x) and np.linalg.eigvalsh(A[1:, 1:]).max() > 0


def test_a_large_game_full_of_ties_has_an_exact_symmetric_answer():
    (A,) = small_games(1, 60, 3)
    result = lcpsolve.nash(A, symmetric=True)
    assert list(result.x) == list(result.y) and is_equilibrium(A, A.T, result.x, result.y)


def test_payoffs_that_all_but_tie_are_listed_in_full():
    random = np.random.default_rng(0)
    for _ in range(5):
        A, B = random.integers(0, 3, (2, 5, 5)) + 1e-12 * random.random((2, 5, 5))
        listed = lcpsolve.equilibria(exact(A), exact(B))
        assert sorted(map(as_pair, listed)) == sorted(extreme_equilibria(exact(A), exact(B)))
