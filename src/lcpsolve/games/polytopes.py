"""A game's two best-response polytopes, P = {x ≥ 0: Bᵀx ≤ 1} and Q = {y ≥ 0: Ay ≤ 1}.

Side 0 is P, with variables x and slacks s; side 1 is Q, with variables y and slacks r. Label i
belongs to xᵢ and rᵢ, and label m + j to sⱼ and yⱼ. Payoffs must first be made positive, which
changes neither the equilibria nor any lexicographic path.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from lcpsolve.model.numbers import (
    EPSILON,
    Array,
    ExactArray,
    FloatArray,
    IntArray,
    floats,
    rational,
    rationals,
    zeros,
)
from lcpsolve.model.problems import Game, stored_payoffs
from lcpsolve.model.sparse import dense
from lcpsolve.pivoting.bases.lifting import dense_solver
from lcpsolve.pivoting.outcomes import NumericalTrouble
from lcpsolve.pivoting.system import System


def constraint_matrices(game: Game) -> tuple[Array, Array]:
    """Bᵀ and A, as `stored_payoffs` has them."""
    A, B = stored_payoffs(game)
    return B.T, A


@lru_cache(maxsize=8)
def variables_by_label(m: int, n: int) -> IntArray:
    """Entry [side, label] is the variable that has the label there. Do not change it."""
    return np.asarray((np.arange(m + n) + np.array([[0], [n]])) % (m + n))


def polytope(matrix: Array, side: int, exact: bool) -> System:
    name = variable_names(side, matrix.shape[1])
    if exact:
        matrix = np.asarray(matrix)
        offset = np.full(matrix.shape[1], _offset_to_positive(matrix), dtype=object)
        return System(matrix, zeros(len(matrix), exact=True) + 1, name, offset)
    return _float_polytope(matrix, name)


def _offset_to_positive(matrix: Array) -> object:
    least = rational(matrix.min())
    return least * 0 if least > 0 else least - 1


def _float_polytope(matrix: Array, name: Callable[[int], str]) -> System:
    """Each column is mapped onto [0, 1] by itself, so that no scale can drown another."""
    entries, ones = floats(matrix), np.ones(matrix.shape[0])
    offset, spread = column_ranges(entries)
    stretch = 1 / spread
    if not math.isfinite(spread @ stretch):
        raise NumericalTrouble
    return System(entries, ones, name, offset, stretch, units=np.concatenate([stretch, ones]))


def with_error_bounds(system: System, matrix: Array, on_grid: bool) -> System:
    """What guarded floats must know of a float polytope that was made from `matrix`."""
    assert system.offset is not None and system.stretch is not None
    is_constant = np.ptp(dense(system.matrix), axis=0) == 0
    if (matrix[:, is_constant] != matrix[0, is_constant]).any():
        raise NumericalTrouble  # Floats cannot tell these payoffs apart.
    offset, stretch = system.offset[~is_constant], system.stretch[~is_constant]
    rounding = 4 * EPSILON * (1 + (abs(offset) * stretch).max(initial=0))
    grid = stretch.min(initial=1) if on_grid and matrix.dtype == np.int64 else 0
    return replace(system, data_error=float(rounding), grid=float(grid))


def column_ranges(entries: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Offsets and spreads that map columns onto [0, 1], and constant ones onto 1."""
    low = entries.min(axis=0)
    spread = entries.max(axis=0) - low
    if np.count_nonzero(spread) == spread.size:
        return low, spread
    # Any positive size will do for a constant column; its own keeps the subtraction exact.
    size = np.where(low != 0, abs(low), spread.max() or 1)
    return np.where(spread == 0, low - size, low), np.where(spread == 0, size, spread)


def strategy_at(system: System, basic: IntArray, values: Array) -> Array:
    """The mixed strategy at a vertex other than the origin."""
    weights = system.point(basic, values)[: system.n]
    return np.asarray(weights / weights.sum())


def exact_strategy_at(matrix: Array, system: System, basic: IntArray) -> ExactArray:
    """The same, solved exactly from the payoffs in the kernel alone."""
    members, tight = system.kernel(basic)
    if len(members) == 0:  # Only rounding can lead back to the origin.
        raise NumericalTrouble
    kernel = matrix[np.ix_(tight, members)]
    ones = zeros(len(members), exact=True) + 1
    weights = dense_solver(rationals(kernel) - _offset_to_positive(kernel))(ones)
    if weights.sum() <= 0:
        raise NumericalTrouble
    strategy = zeros(system.n, exact=True)
    strategy[members] = weights / weights.sum()
    return strategy


def variable_names(side: int, strategies: int) -> Callable[[int], str]:
    own, slack = ("xs", "yr")[side]
    return lambda v: f"{own}{v + 1}" if v < strategies else f"{slack}{v - strategies + 1}"
