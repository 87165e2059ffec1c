"""An LP as a `System`: nonnegative variables, and a slack for every row."""

from functools import partial

import numpy as np

from lcpsolve.bounds.substitution import Substitution
from lcpsolve.model.matrices import in_floats, side_by_side, stacked, take_rows, unit_rows
from lcpsolve.model.numbers import Array, IntArray, floats, numbers_like, zeros
from lcpsolve.model.problems import LinearProgram
from lcpsolve.model.scaling import equilibrate, typical_size
from lcpsolve.model.sparse import converted
from lcpsolve.pivoting.system import System, scaled_system


class StandardForm:
    """Minimise `costs` over `system`, keeping the `artificial` variables at zero.

    The rows are the inequalities, the equations (signed so that their right-hand sides are not
    negative; their slacks are artificial), and the upper bounds. Two spare columns come last:
    `auxiliary` for Phase I's variable x₀, and `generic` for a perturbation in floats.
    """

    def __init__(self, lp: LinearProgram, exact: bool) -> None:
        self.lp = lp
        self.substitution = parts = Substitution(lp.lower, lp.upper, exact)
        A_ub, A_eq = (lp.A_ub, lp.A_eq) if exact else (in_floats(lp.A_ub), in_floats(lp.A_eq))
        b_ub = numbers_like(lp.b_ub, exact) - parts.at_offset(A_ub)
        b_eq = numbers_like(lp.b_eq, exact) - parts.at_offset(A_eq)
        self._kept, self._negated = np.flatnonzero(b_eq >= 0), np.flatnonzero(b_eq < 0)
        rows = parts.columns(
            stacked([A_ub, take_rows(A_eq, self._kept), -take_rows(A_eq, self._negated)])
        )
        width = rows.shape[1]
        matrix = stacked([rows, unit_rows(parts.boxed, width, like=rows)])
        rhs = np.concatenate([b_ub, b_eq[self._kept], -b_eq[self._negated], parts.widths])
        if len(rhs) == 0:  # A basis needs a row, and 0 ≤ 0 does no harm.
            matrix, rhs = np.zeros((1, width), matrix.dtype), zeros(1, exact)
        spare = np.zeros((len(rhs), 2), matrix.dtype)
        names = partial(_name, parts, len(b_ub), np.concatenate([self._kept, self._negated]))
        self.system = System(side_by_side([matrix, spare]), rhs, names)
        self.auxiliary, self.generic = width, width + 1

        self.costs = zeros(self.system.n + len(rhs), exact)
        self.costs[:width] = parts.signed(numbers_like(lp.c, exact)) * (-1 if lp.maximize else 1)
        self.artificial = np.zeros(len(self.costs), dtype=bool)
        self.artificial[[self.auxiliary, self.generic]] = True
        self.artificial[self.system.slacks()[len(b_ub) :][: len(b_eq)]] = True

    def scaled_system(self) -> System:
        matrix = converted(self.system.matrix, lambda entries: floats(entries).copy())
        rhs = floats(self.system.rhs)
        return scaled_system(matrix, rhs, self.system.name, equilibrate(matrix), typical_size)

    def by_constraint(self, by_row: Array) -> Array:
        """Multipliers of our rows, as multipliers of the LP's inequalities and then equations."""
        first = len(self.lp.b_ub)
        rows = by_row[: first + len(self.lp.b_eq)]
        result = rows.copy()
        result[first + self._kept] = rows[first : first + len(self._kept)]
        result[first + self._negated] = -rows[first + len(self._kept) :]
        return result


def _name(parts: Substitution, inequalities: int, equations: IntArray, variable: int) -> str:
    row = variable - len(parts.origins) - 2
    if row < 0:
        return parts.name("x", variable) if variable < len(parts.origins) else "x0"
    if row < inequalities:
        return f"s{row + 1}"
    if row < inequalities + len(equations):
        return f"a{equations[row - inequalities] + 1}"
    boxed = parts.boxed[row - inequalities - len(equations) :]
    return parts.name("u", boxed[0]) if len(boxed) else "s0"  # An LP without rows gets 0 ≤ 0.
