"""Independent truth for small problems: substitution and brute force, in plain `Fraction`."""

from fractions import Fraction
from itertools import combinations, product
from pathlib import Path

import numpy as np
from scipy.optimize import linprog

GAMES = Path(__file__).parent.parent / "games"


def exact(array):
    return np.frompyfunc(lambda entry: Fraction(str(entry)), 1, 1)(np.array(array, dtype=object))


def solve_square(matrix, rhs):
    """Gaussian elimination; `None` if the matrix is singular."""
    rows = [[*map(Fraction, row), Fraction(b)] for row, b in zip(matrix, rhs, strict=True)]
    for k in range(len(rows)):
        lead = next((i for i in range(k, len(rows)) if rows[i][k]), None)
        if lead is None:
            return None
        rows[k], rows[lead] = rows[lead], rows[k]
        rows[k] = [entry / rows[k][k] for entry in rows[k]]
        for i, row in enumerate(rows):
            if i != k and row[k]:
                rows[i] = [a - row[k] * b for a, b in zip(row, rows[k], strict=True)]
    return np.array([row[-1] for row in rows], dtype=object)


def regrets(A, B, x, y):
    A, B, x, y = map(exact, (A, B, x, y))
    return max(A @ y) - x @ A @ y, max(x @ B) - x @ B @ y


def is_equilibrium(A, B, x, y):
    mixed = all(min(each) >= 0 and sum(each) == 1 for each in (x, y))
    return mixed and regrets(A, B, x, y) == (0, 0)


def solves_lcp(M, q, z, lower=None, upper=None):
    n = len(q)
    w = exact(M) @ z + exact(q)
    return all(
        (low is None or zi >= low)
        and (high is None or zi <= high)
        and (wi <= 0 or zi == low)
        and (wi >= 0 or zi == high)
        for zi, wi, low, high in zip(z, w, lower or [0] * n, upper or [None] * n, strict=True)
    )


def _vertices(matrix):
    """The mixed strategies at the vertices of {v ≥ 0: matrix · v ≤ 1}, made positive."""
    matrix = exact(matrix)
    matrix = matrix - matrix.min() + 1
    found = set()
    for k in range(1, min(matrix.shape) + 1):
        for rows, columns in product(*(combinations(range(size), k) for size in matrix.shape)):
            values = solve_square(matrix[np.ix_(rows, columns)], [1] * k)
            if values is not None and min(values) >= 0:
                v = exact(np.zeros(matrix.shape[1], int))
                v[list(columns)] = values
                if max(matrix @ v) <= 1:
                    found.add(tuple(v / sum(v)))
    return found


def extreme_equilibria(A, B):
    pairs = product(_vertices(np.transpose(B)), _vertices(A))
    return {(x, y) for x, y in pairs if is_equilibrium(A, B, x, y)}


def is_degenerate(A, B):
    return any(
        sum(earned == max(earned)) > np.count_nonzero(v)
        for matrix in (np.transpose(B), A)
        for v in _vertices(matrix)
        for earned in [exact(matrix) @ np.array(v)]
    )


def lcp_has_solution(M, q, lower=None, upper=None):
    """Tries every complementary cone with HiGHS: each zᵢ at a bound, or its wᵢ zero."""
    M, q, n = np.array(M, float), np.array(q, float), len(q)
    lower, upper = lower or [0] * n, upper or [None] * n
    cases = [
        [(0, (low, high))] + [(s, (b, b)) for s, b in ((1, low), (-1, high)) if b is not None]
        for low, high in zip(lower, upper, strict=True)
    ]
    for cone in product(*cases):
        signs, bounds = np.array([sign for sign, _ in cone]), [pair for _, pair in cone]
        zero = signs == 0
        found = linprog(np.zeros(n), -M * signs[:, None], q * signs, M[zero], -q[zero], bounds)
        if found.status == 0:
            return True
    return False


def as_pair(equilibrium):
    return tuple(equilibrium.x), tuple(equilibrium.y)
