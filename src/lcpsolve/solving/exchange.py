"""A pivot that is about to be made, as an observer sees it."""

from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import Array, IntArray, is_exact, to_result_number
from lcpsolve.model.results import Pivot
from lcpsolve.pivoting.protocols import Basis, LeavingRule
from lcpsolve.pivoting.system import System


class Exchange(NamedTuple):
    """`basis` is still the old one, but `rule` is ready for the new. A forced pivot has no rule."""

    number: int
    system: System
    basis: Basis
    rule: LeavingRule | None
    entering: int
    column: Array
    tied: IntArray
    row: int

    def as_pivot(self, exact: bool) -> Pivot:
        system, basis, entering, row = self.system, self.basis, self.entering, self.row
        step = basis.values[row] / self.column[row]
        if system.units is not None and not is_exact(self.column):
            step = step * system.units[entering] if abs(basis.values[row]) > basis.noise else 0.0
        markers = getattr(self.rule, "markers", np.zeros(0))
        return Pivot(
            number=self.number,
            entering=system.name(entering),
            leaving=system.name(basis.basic[row]),
            step=to_result_number(step, exact),
            ties=tuple(map(system.name, basis.basic[self.tied].tolist())),
            markers={
                system.name(entering if i == row else basis.basic[i]): int(markers[i])
                for i in np.flatnonzero(markers)
            },
        )
