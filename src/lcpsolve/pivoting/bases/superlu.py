"""New `Factors` for a sparse basis. SuperLU sees only the kernel, as slacks need no factors."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from lcpsolve.model.numbers import Array, FloatArray, IntArray
from lcpsolve.pivoting.bases.factors import UPDATE_COUNTS, Factors
from lcpsolve.pivoting.bases.sparse_vectors import Lines, zero_vector
from lcpsolve.pivoting.outcomes import SingularBasis

# Room for updates. As a rule their cost calls for new factors well before this.
_MOST_UPDATES = 1000
# What a factorisation costs, in visits to an entry during a solve: at least, and for each entry.
_REFACTOR_COST, _REFACTOR_COST_PER_ENTRY = 200_000, 100
# Stricter than the usual 0.1, since many updates build on each factorisation.
_PIVOT_THRESHOLD = 0.3


class _Entries(NamedTuple):
    rows: IntArray
    columns: IntArray
    values: FloatArray


def factorise(matrix: csc_array, basic: IntArray) -> tuple[Factors, IntArray]:
    """For a matrix that ends with the slacks' columns. Also gives each constraint's rank.

    Slacks rank first, so that B is [I C; 0 K], and K is LU. Raises `SingularBasis`.
    """
    m, n = len(basic), matrix.shape[1] - len(basic)
    member_rows, slack_rows = np.flatnonzero(basic < n), np.flatnonzero(basic >= n)
    first, rank_of = len(slack_rows), np.full(m, -1)
    rank_of[basic[slack_rows] - n] = np.arange(first)
    tight = np.flatnonzero(rank_of < 0)
    rank_of[tight] = np.arange(first, m)
    constraints, members, values = _entries(matrix[:, basic[member_rows]])
    ranks = rank_of[constraints]
    loose = ranks < first
    kernel = _Entries(ranks[~loose] - first, members[~loose], values[~loose])
    row_order, column_order, L, U = _lu(kernel, m - first)
    rank_of[tight] = first + row_order
    is_below, is_above = L.rows > L.columns, U.rows < U.columns
    lower = _Entries(first + L.rows[is_below], first + L.columns[is_below], L.values[is_below])
    upper = _Entries(
        np.concatenate([ranks[loose], first + U.rows[is_above]]),
        first + np.concatenate([column_order[members[loose]], U.columns[is_above]]),
        np.concatenate([values[loose], U.values[is_above]]),
    )
    reciprocals = np.concatenate([np.ones(first), 1 / U.values[~is_above]])
    step_rows = np.concatenate([slack_rows, member_rows[inverse(column_order)]])
    return _assembled(lower, upper, reciprocals, step_rows), rank_of


def lines_of(starts: Array, places: Array, entries: FloatArray) -> Lines:
    return Lines(starts.astype(np.uint64), places.astype(np.uint32), entries)


def inverse(permutation: IntArray) -> IntArray:
    inverted = np.empty(len(permutation), np.int64)
    inverted[permutation] = np.arange(len(permutation))
    return inverted


def _lu(kernel: _Entries, size: int) -> tuple[IntArray, IntArray, _Entries, _Entries]:
    """The orders of the rows and of the columns, and the two factors."""
    if size == 0:
        return kernel.rows, kernel.rows, kernel, kernel
    starts = np.searchsorted(kernel.columns, np.arange(size + 1))
    matrix = csc_array((kernel.values, kernel.rows, starts), shape=(size, size))
    try:
        lu = splu(matrix, diag_pivot_thresh=_PIVOT_THRESHOLD, relax=1, panel_size=1)
    except RuntimeError:  # SuperLU's word for a singular matrix.
        raise SingularBasis from None
    return lu.perm_r, lu.perm_c, _entries(lu.L), _entries(lu.U)


def _entries(matrix: csc_array) -> _Entries:
    columns = np.repeat(np.arange(matrix.shape[1]), np.diff(matrix.indptr))
    return _Entries(matrix.indices, columns, matrix.data)


def _assembled(
    lower: _Entries, upper: _Entries, reciprocals: FloatArray, step_rows: IntArray
) -> Factors:
    m = len(step_rows)
    size = len(lower.values) + len(upper.values) + m
    (L, L_by_rows), (U, U_by_rows) = _both_ways(lower, m), _both_ways(upper, m)
    no_lines = lines_of(np.zeros(1), np.zeros(0), np.zeros(0))
    return Factors(
        lower=L,
        lower_by_rows=L_by_rows,
        upper=_with_room(U, 4 * size),
        upper_by_rows=U_by_rows,
        eliminations=_with_room(no_lines, 4 * size),
        reciprocals=_longer(reciprocals, _MOST_UPDATES),
        pivot_ranks=np.arange(m + _MOST_UPDATES),
        step_rows=_longer(step_rows, _MOST_UPDATES),
        step_of=inverse(step_rows),
        spike=zero_vector(m),
        solution=zero_vector(m),
        by_rank=zero_vector(m),
        by_step=zero_vector(m + _MOST_UPDATES),
        refactor_cost=_REFACTOR_COST + _REFACTOR_COST_PER_ENTRY * size,
        update_counts=np.zeros(1, UPDATE_COUNTS),
    )


def _both_ways(entries: _Entries, m: int) -> tuple[Lines, Lines]:
    kept = entries.values != 0
    rows, columns, values = (each[kept] for each in entries)
    by_columns = csc_array((values, (rows, columns)), shape=(m, m))
    first, second = (
        lines_of(a.indptr, a.indices, a.data) for a in (by_columns, by_columns.tocsr())
    )
    return first, second


def _with_room(lines: Lines, entries: int) -> Lines:
    starts = _longer(lines.starts, _MOST_UPDATES)
    return Lines(starts, _longer(lines.places, entries), _longer(lines.entries, entries))


def _longer(array: Array, more: int) -> Array:
    longer = np.empty(len(array) + more, array.dtype)
    longer[: len(array)] = array
    return longer
