"""Exact solves with a square matrix, sparse where it is sparse, and open to a time limit."""

import heapq
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from flint import fmpq

from lcpsolve.model import progress
from lcpsolve.model.numbers import ExactArray, zeros
from lcpsolve.model.sparse import Matrix, SparseMatrix
from lcpsolve.pivoting.bases.lifting import dense_solver
from lcpsolve.pivoting.outcomes import SingularBasis

Line = dict[int, fmpq]
"""The nonzero entries of a row or a column, by their place in it."""

# Elimination lets numbers grow where lifting does not. So FLINT takes over once a step would
# fill more than so many entries, if what is left is small, or else this full.
_MOST_FILL, _SMALL_REST, _DENSE_SHARE = 36, 400, 0.1


class _Step(NamedTuple):
    """`multiples[i]` times the pivot's row was taken off row i. `rest` is that row but `pivot`."""

    row: int
    column: int
    pivot: fmpq
    multiples: Line
    rest: Line


class ExactFactors:
    """Gaussian elimination in Markowitz's order, which leaves a dense core for FLINT.

    Rows and columns with one entry come first and cause no fill, so a matrix that is triangular
    in some order is solved by substitution alone. Raises `SingularBasis`, now or in a solve.
    """

    def __init__(self, matrix: Matrix) -> None:
        self._steps: list[_Step] = []
        if isinstance(matrix, SparseMatrix):
            rest = _ActivePart(matrix)
            while (place := rest.next_pivot()) is not None:
                progress.checkpoint()
                self._steps.append(rest.eliminate(*place))
            core, rows, columns = rest.toarray(), list(rest.rows), list(rest.columns)
        else:
            core, rows, columns = matrix, list(range(len(matrix))), list(range(len(matrix)))
        self._core_rows, self._core_columns = rows, columns
        self._solve_core, self._solve_core_transposed = dense_solver(core), dense_solver(core.T)

    def solve(self, rhs: ExactArray) -> ExactArray:
        b, x = rhs.tolist(), zeros(len(rhs), exact=True)
        for step in self._steps:
            _take_off(b, b[step.row], step.multiples)
        x[self._core_columns] = self._solve_core(np.array([b[i] for i in self._core_rows]))
        for step in reversed(self._steps):
            x[step.column] = (b[step.row] - _dot(step.rest, x)) / step.pivot
        return x

    def solve_transposed(self, rhs: ExactArray) -> ExactArray:
        c, y = rhs.tolist(), zeros(len(rhs), exact=True)
        for step in self._steps:
            y[step.row] = c[step.column] / step.pivot
            _take_off(c, y[step.row], step.rest)
        y[self._core_rows] = self._solve_core_transposed(
            np.array([c[j] for j in self._core_columns])
        )
        for step in reversed(self._steps):
            y[step.row] -= _dot(step.multiples, y)
        return y


def _take_off(vector: list[fmpq], multiple: fmpq, line: Line) -> None:
    if multiple and line:
        progress.checkpoint()
        for i, entry in line.items():
            vector[i] -= multiple * entry


def _dot(line: Line, vector: ExactArray) -> fmpq:
    if total := sum(entry * vector[i] for i, entry in line.items() if vector[i]):
        progress.checkpoint()
    return total


class _ActivePart:
    """The rows and columns that are not yet eliminated."""

    def __init__(self, matrix: SparseMatrix) -> None:
        size = matrix.shape[0]
        self.rows: dict[int, Line] = {i: {} for i in range(size)}
        self.columns: dict[int, set[int]] = defaultdict(set, {j: set() for j in range(size)})
        listed = matrix.rows.tolist(), matrix.columns.tolist(), matrix.values.tolist()
        for i, j, entry in zip(*listed, strict=True):
            if entry:
                self.rows[i][j] = entry
                self.columns[j].add(i)
        self._entries = sum(map(len, self.rows.values()))
        self._single_rows = [i for i, row in self.rows.items() if len(row) == 1]
        self._by_count = sorted((len(rows), j) for j, rows in self.columns.items())

    def next_pivot(self) -> tuple[int, int] | None:
        """A row's only entry, or else the shortest row in the shortest column."""
        while self._single_rows:
            if len(self.rows.get(i := self._single_rows.pop(), ())) == 1:
                return i, next(iter(self.rows[i]))
        while self._by_count:
            count, j = heapq.heappop(self._by_count)
            if j in self.columns and len(self.columns[j]) == count:
                if count == 0:
                    raise SingularBasis
                i = min(self.columns[j], key=lambda i: len(self.rows[i]))
                fills = (count - 1) * (len(self.rows[i]) - 1) > _MOST_FILL
                return None if fills and self._suits_flint() else (i, j)
        return None

    def eliminate(self, row: int, column: int) -> _Step:
        rest = self.rows.pop(row)
        pivot, multiples = rest.pop(column), {}
        for i in self.columns.pop(column) - {row}:
            multiples[i] = self.rows[i].pop(column) / pivot
            self._subtract(i, multiples[i], rest)
        for j in rest:
            self.columns[j].remove(row)
            heapq.heappush(self._by_count, (len(self.columns[j]), j))
        self._entries -= 1 + len(rest) + len(multiples)
        return _Step(row, column, pivot, multiples, rest)

    def toarray(self) -> ExactArray:
        full = zeros((len(self.rows), len(self.rows)), exact=True)
        place = {j: k for k, j in enumerate(self.columns)}
        for line, row in zip(full, self.rows.values(), strict=True):
            line[[place[j] for j in row]] = list(row.values())
        return full

    def _subtract(self, i: int, multiple: fmpq, line: Line) -> None:
        row = self.rows[i]
        self._entries -= len(row)
        for j, entry in line.items():
            row[j] = row.get(j, 0) - multiple * entry
            self.columns[j].add(i)
            if not row[j]:
                del row[j]
                self.columns[j].remove(i)
        self._entries += len(row)
        if len(row) == 1:
            self._single_rows.append(i)

    def _suits_flint(self) -> bool:
        return len(self.rows) <= _SMALL_REST or self._entries > _DENSE_SHARE * len(self.rows) ** 2
