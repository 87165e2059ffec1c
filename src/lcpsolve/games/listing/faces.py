"""A best-response polytope in whole numbers: the vertices of a face, and exact proofs on it."""

import math
from functools import cache, cached_property
from itertools import compress
from typing import Self, TypeAlias

import numpy as np
from flint import fmpz, fmpz_mat

from lcpsolve.model import progress
from lcpsolve.model.numbers import Array, ExactArray, FloatArray, IntArray, Mask, whole_numbers
from lcpsolve.solving.budget import Budget

Weights: TypeAlias = tuple[int, ...]
"""A mixed strategy, as whole numbers without a common factor."""

# Work between two looks at the clock. It also bounds the memory of a step.
_TESTS_AT_ONCE, _RAYS_AT_ONCE = 2_000_000, 500


class Polytope:
    """{x ≥ 0: matrix · x ≤ 1}, with x and then the slacks as its variables.

    The matrix is the other player's payoffs, shifted to have no negative entry and no zero column.
    """

    def __init__(self, matrix: Array) -> None:
        self.matrix, (self.m, self.n) = matrix, matrix.shape

    @classmethod
    def of(cls, payoffs: Array) -> Self:
        """Each column starts at zero, so that no offset can drown a difference."""
        whole = whole_numbers(payoffs)[0]
        shifted = whole - whole.min(axis=0)
        return cls(np.where((shifted != 0).any(axis=0), shifted, 1))

    def in_floats(self) -> FloatArray:
        """With the largest entry of each column as its unit, and right to two roundings."""
        return np.ascontiguousarray(self.matrix / self.matrix.max(axis=0), dtype=np.float64)

    def vertices(self, is_fixed: list[bool], budget: Budget) -> list[Weights]:
        """Those, other than the origin, of the face on which these variables are zero."""
        if (point := self.only_point(is_fixed)) is not None:
            return point
        tight, used = self._kernel(is_fixed)
        rays = self._rays(tight, used, budget) if used else []
        return [self._spread(ray, used) for ray in rays if any(ray)]

    def only_point(self, is_fixed: list[bool]) -> list[Weights] | None:
        """The vertices of a face whose equations leave one point at most, and else `None`."""
        tight, used = self._kernel(is_fixed)
        if len(used) != len(tight) or not (point := self._solve(tight, used)):
            return None
        return (
            [self._spread(point, used)] if min(point) >= 0 else []
        )  # The check sees to its slacks.

    def _kernel(self, is_fixed: list[bool]) -> tuple[list[int], list[int]]:
        tight = list(compress(range(self.m), is_fixed[self.n :]))
        return tight, [j for j in range(self.n) if not is_fixed[j]]

    def orientation(self, rows: list[int], columns: list[int]) -> int:
        """The sign of a square block's determinant."""
        determinant = self._block(rows, columns).det()
        return int(determinant > 0) - int(determinant < 0)

    def dictionary_row(self, basic: list[int], variable: int) -> list[int] | None:
        """The signs of a basic variable's row, with the right-hand side last, if there is one."""
        loose = {each - self.n for each in basic if each != variable}
        rows = [i for i in range(self.m) if i not in loose]
        others = [j for j in basic if j < self.n and j != variable]
        multipliers = [fmpz(0)] * self.m
        space = self._block(rows, others).transpose().nullspace()[0]
        for k, i in enumerate(rows):
            multipliers[i] = space[k, 0]
        line = (fmpz_mat(1, self.m, multipliers) * self._flint).entries() + multipliers
        signs = [(entry > 0) - (entry < 0) for entry in (*line, sum(multipliers))]
        return [sign * signs[variable] for sign in signs] if signs[variable] else None

    def __reduce__(self) -> tuple[type, tuple[Array]]:
        return Polytope, (self.matrix,)

    @cached_property
    def _rows(self) -> list[list[fmpz]]:
        """Each ends with -1, for the right-hand side."""
        return [[*row, fmpz(-1)] for row in self._flint.tolist()]

    @cached_property
    def _flint(self) -> fmpz_mat:
        return fmpz_mat(self.matrix.tolist())

    def _block(self, rows: list[int], columns: list[int]) -> fmpz_mat:
        entries = [row[j] for row in map(self._rows.__getitem__, rows) for j in columns]
        return fmpz_mat(len(rows), len(columns), entries)

    def _solve(self, tight: list[int], used: list[int]) -> list[int]:
        """In proportion to the one point that meets these equations; empty if there is none."""
        try:
            point = self._block(tight, used).solve(_ones(len(used)))
        except ZeroDivisionError:
            return []
        return list(map(int, point.numer_denom()[0].entries()))

    def _rays(self, tight: list[int], used: list[int], budget: Budget) -> list[list[int]]:
        """The edges of the face's cone, in which each x has a right-hand side of its own."""
        space, dimension = self._block(tight, [*used, self.n]).nullspace()
        basis = [row[:dimension] for row in space.tolist()]
        if dimension <= 1:
            sign = 1 if dimension and basis[-1][0] > 0 else -1
            ray = [sign * int(entry) for row in basis[:-1] for entry in row]
            return [ray] if dimension and min(ray) >= 0 else []
        loose = sorted(set(range(self.m)) - set(tight))
        slacks = (-self._block(loose, [*used, self.n]) * fmpz_mat(basis)).tolist() if loose else []
        return list(extreme_rays(fmpz_mat(basis[:-1] + slacks), budget)[:, : len(used)].tolist())

    def _spread(self, ray: list[int], used: list[int]) -> Weights:
        progress.checkpoint()
        weights, factor = [0] * self.n, math.gcd(*ray)
        for j, entry in zip(used, ray, strict=True):
            weights[j] = entry // factor
        return tuple(weights)


@cache
def _ones(length: int) -> fmpz_mat:
    return fmpz_mat(length, 1, [1] * length)


def extreme_rays(constraints: fmpz_mat, budget: Budget) -> ExactArray:
    """The edges of the pointed cone {u: constraints · u ≥ 0}, each as its values of those.

    Motzkin's double description starts from a simplicial cone, and cuts it by one constraint after
    another. Unlike pivoting, it meets a vertex once however many ties are there. Each new ray
    counts as a pivot.
    """
    echelon, sign, dimension = constraints.transpose().rref()
    rays = np.array([list(map(int, row)) for row in echelon.tolist()[:dimension]], dtype=object)
    rays = _reduced(rays if sign > 0 else -rays)
    signs, is_cut = np.sign(rays).astype(np.int8), np.zeros(rays.shape[1], dtype=bool)
    is_cut[(signs != 0).argmax(axis=1)] = True
    while len(rays) and (violations := (signs < 0).sum(axis=0)).any():
        is_cut |= violations == 0
        values, sides = rays[:, (deepest := violations.argmax())], signs[:, deepest]
        inside, outside = np.flatnonzero(sides > 0), np.flatnonzero(sides < 0)
        pairs = _adjacent(signs[:, is_cut] == 0, inside, outside, dimension)
        parts, their_signs, is_cut[deepest] = [rays[sides >= 0]], [signs[sides >= 0]], True
        for i, j in np.array_split(pairs, pairs.shape[1] // _RAYS_AT_ONCE + 1, axis=1):
            budget.spend(len(i))
            parts.append(_reduced(rays[j] * values[i, None] - rays[i] * values[j, None]))
            their_signs.append(np.sign(parts[-1]).astype(np.int8))
        rays, signs = np.vstack(parts), np.vstack(their_signs)
    return rays


def _adjacent(is_tight: Mask, first: IntArray, second: IntArray, dimension: int) -> IntArray:
    """Pairs of rays with enough tight constraints in common, which no third ray has all of."""
    tight, pairs = is_tight.astype(np.float32), [np.zeros((2, 0), np.int64)]
    slack, of_second = 1 - tight.T, tight[second].T
    for some in np.array_split(first, len(first) * len(second) // _TESTS_AT_ONCE + 1):
        i, j = np.nonzero(tight[some] @ of_second >= dimension - 2)
        close = np.array([some[i], second[j]])
        for a, b in np.array_split(close, len(i) * len(tight) // _TESTS_AT_ONCE + 1, axis=1):
            progress.checkpoint()
            lacking = (tight[a] * tight[b]) @ slack
            pairs.append(np.array([a, b])[:, (lacking == 0).sum(axis=1) == 2])
    return np.hstack(pairs)


def _reduced(rays: ExactArray) -> ExactArray:
    factors = np.array([math.gcd(*ray) for ray in rays.tolist()], dtype=object)
    return np.asarray(rays // factors[:, None])
