"""The sparse float basis: SuperLU factorises the kernel, and `Factors` carries on from there."""

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import splu

from lcpsolve.model.numbers import Array
from lcpsolve.model.sparse import sparse
from lcpsolve.pivoting.bases.blocks import largest_magnitude
from lcpsolve.pivoting.bases.factors import STATE, Factors, Lines
from lcpsolve.pivoting.jit import switch
from lcpsolve.pivoting.system import System
from lcpsolve.pivoting.tolerances import Tolerances

_MOST_UPDATES = 500
# What a factorisation costs, in visits to an entry during a solve: at least, and for each entry.
_RENEWAL_COST, _RENEWAL_COST_PER_ENTRY = 150_000, 30
# A sparse pivot makes as many interpreted steps for each row as a dense one for so many entries.
_ENTRIES_PER_ROW = 60


class SparseBasis:
    """A `Basis` that renews its `factors` when they are worn, which compiled code cannot do."""

    def __init__(self, system: System, basic: Array, tolerances: Tolerances) -> None:
        switch.expect(_ENTRIES_PER_ROW * system.m)
        self._system, self._tolerances, self.noise = system, tolerances, tolerances.tie
        matrix, m = sparse(system.matrix).to_scipy(), system.m
        matrix.eliminate_zeros()
        self._matrix = csc_array(
            (
                np.concatenate([matrix.data, np.ones(m)]),
                np.concatenate([matrix.indices, np.arange(m)]),
                np.concatenate([matrix.indptr, matrix.nnz + 1 + np.arange(m)]),
            ),
            shape=(m, system.n + m),
        )
        self._columns, self._rows = _lines(self._matrix), _lines(matrix.tocsr())
        self.move_to(basic)

    def move_to(self, basic: Array) -> None:
        self.basic, self.row_of = basic.copy(), self._system.row_of(basic)
        self.values = np.zeros(len(basic))
        self._is_singular = not self._factorise()
        self.refresh()

    def refresh(self) -> None:
        self.values[:] = 0
        for _ in range(0 if self._is_singular else 3):
            spread = np.zeros(len(self.row_of))
            spread[self.basic] = self.values
            residual = self._system.rhs - self._matrix @ spread
            if size := largest_magnitude(residual):  # A solve drops what is tiny beside 1.
                self.values += size * self.factors.solve(residual / size)

    def column(self, variable: int) -> Array:
        return self.factors.column(variable)

    def multipliers(self, weights: Array) -> Array:
        y = self.factors.multipliers(weights)
        residual = weights - (self._matrix.T @ y)[self.basic]
        size = largest_magnitude(residual)
        return y + size * self.factors.multipliers(residual / size) if size else y

    def combine_rows(self, weights: Array) -> Array:
        return self.factors.combine_rows(weights)

    def blocking_rows(self, column: Array) -> Array:
        return self.factors.blocking_rows(column)

    def least_ratio(self, rows: Array, entries: Array, column: Array) -> Array:
        return self.factors.least_ratio(rows, entries, column)

    def exchange(self, row: int, entering: int, column: Array) -> None:
        self.factors.exchange(row, entering, column)
        self.refactorise()

    def in_trouble(self) -> bool:
        return self._is_singular or bool(self.factors.state[0].trouble)

    def refactorise(self) -> bool:
        """If the factors are worn. Whether that is all that was wrong, and is mended."""
        if self.in_trouble() or not self.factors.state[0].worn:
            return False
        self._is_singular = not self._factorise()
        return not self._is_singular

    def _factorise(self) -> bool:
        """Slacks come first, as they need no factors: B is [I C; 0 K], and K is LU."""
        n, m, basic = self._system.n, self._system.m, self.basic
        member_rows, slack_rows = np.flatnonzero(basic < n), np.flatnonzero(basic >= n)
        loose, tight = basic[slack_rows] - n, np.flatnonzero(self.row_of[n:] < 0)
        first, members = len(loose), self._matrix[:, basic[member_rows]]
        rank_of = np.empty(m, np.int64)
        rank_of[loose], rank_of[tight] = np.arange(first), np.arange(first, m)
        ranks, columns, entries = rank_of[members.indices], _owners(members), members.data
        try:
            kernel = _Kernel(ranks - first, columns, entries, m - first)
        except RuntimeError:  # SuperLU's word for a singular matrix.
            return False
        rank_of[tight] = first + kernel.row_order
        step_rows = np.concatenate([slack_rows, member_rows[np.argsort(kernel.column_order)]])
        is_loose = ranks < first
        lower = _both_ways(first + kernel.lower[0], first + kernel.lower[1], kernel.lower[2], m)
        upper = _both_ways(
            np.concatenate([ranks[is_loose], first + kernel.upper[0]]),
            first + np.concatenate([kernel.column_order[columns[is_loose]], kernel.upper[1]]),
            np.concatenate([entries[is_loose], kernel.upper[2]]),
            m,
        )
        size = lower[0].nnz + upper[0].nnz + m
        self.factors = Factors(
            basic=basic,
            row_of=self.row_of,
            values=self.values,
            noise=self.noise,
            tolerances=self._tolerances,
            columns=self._columns,
            rows=self._rows,
            rank_of=rank_of.astype(np.uint32),
            lower_ranks=np.flatnonzero(np.diff(lower[0].indptr)).astype(np.uint32),
            lower=_lines(lower[0]),
            lower_by_rows=_lines(lower[1]),
            upper=_with_room(_lines(upper[0]), 4 * size),
            upper_by_rows=_lines(upper[1]),
            eliminations=_with_room(_NO_LINES, 4 * size),
            reciprocals=_longer(np.concatenate([np.ones(first), 1 / kernel.pivots]), _MOST_UPDATES),
            pivot_ranks=np.arange(m + _MOST_UPDATES, dtype=np.uint32),
            step_rows=_longer(step_rows.astype(np.uint32), _MOST_UPDATES),
            step_of=np.argsort(step_rows).astype(np.uint32),
            spike=np.empty(m),
            work=np.empty(m),
            by_step=np.zeros(m + _MOST_UPDATES),
            renewal_cost=_RENEWAL_COST + _RENEWAL_COST_PER_ENTRY * size,
            state=np.array([(0, -1, 0, 0, 0)], STATE),
        )
        return True


class _Kernel:
    """SuperLU's factors of the entries whose row is not negative, as rows, columns and entries."""

    def __init__(self, rows: Array, columns: Array, entries: Array, size: int) -> None:
        self.row_order = self.column_order = none = np.zeros(0, np.int64)
        self.pivots = np.zeros(0)
        self.lower = self.upper = none, none, self.pivots
        if size:
            kept = rows >= 0
            starts = np.searchsorted(columns[kept], np.arange(size + 1))
            matrix = csc_array((entries[kept], rows[kept], starts), shape=(size, size))
            lu = splu(matrix, diag_pivot_thresh=0.3, relax=1, panel_size=1)
            self.row_order, self.column_order, U = lu.perm_r, lu.perm_c, lu.U
            self.lower, self.upper, self.pivots = (
                _off_diagonal(lu.L),
                _off_diagonal(U),
                U.diagonal(),
            )


def _owners(matrix: csc_array) -> Array:
    """The column of each stored entry."""
    return np.repeat(np.arange(matrix.shape[1]), np.diff(matrix.indptr))


def _off_diagonal(matrix: csc_array) -> tuple[Array, Array, Array]:
    columns = _owners(matrix)
    kept = (matrix.indices != columns) & (matrix.data != 0)
    return matrix.indices[kept], columns[kept], matrix.data[kept]


def _both_ways(rows: Array, columns: Array, entries: Array, m: int) -> tuple[csc_array, csr_array]:
    by_columns = csc_array((entries, (rows, columns)), shape=(m, m))
    return by_columns, by_columns.tocsr()


def _lines(matrix: csc_array | csr_array) -> Lines:
    return Lines(matrix.indptr.astype(np.uint64), matrix.indices.astype(np.uint32), matrix.data)


def _with_room(lines: Lines, entries: int) -> Lines:
    starts = _longer(lines.starts, _MOST_UPDATES)
    return Lines(starts, _longer(lines.places, entries), _longer(lines.entries, entries))


def _longer(array: Array, more: int) -> Array:
    longer = np.empty(len(array) + more, array.dtype)
    longer[: len(array)] = array
    return longer


_NO_LINES = Lines(np.zeros(1, np.uint64), np.zeros(0, np.uint32), np.zeros(0))
