"""The `Pivoter` of a branching search on exact numbers, with the request's rule and observer."""

from collections.abc import Sequence
from typing import cast

import numpy as np

from lcpsolve.model.numbers import Mask
from lcpsolve.pivoting.bases.dictionary import Dictionary
from lcpsolve.pivoting.methods.branching import has_free_cell
from lcpsolve.pivoting.methods.push import Push
from lcpsolve.pivoting.protocols import Basis, Method
from lcpsolve.pivoting.system import System
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.driver import count_pivot, follow
from lcpsolve.solving.exchange import Exchange
from lcpsolve.solving.request import Request


class ExactPivoter:
    """It hands back what is left once the budget has counted `last_pivot`.

    With `better`, it prunes the nodes that leave none of those cells.
    """

    def __init__(
        self,
        request: Request,
        budget: Budget,
        systems: Sequence[System],
        last_pivot: int,
        better: Mask | None = None,
    ) -> None:
        self._request, self._budget, self._systems = request, budget, systems
        self._last_pivot, self._better = last_pivot, better

    def push(self, face: Dictionary, side: int, variable: int, direction: int) -> None:
        method = Push(np.array([variable, direction]))
        if method.entering([face])[1] >= 0:
            # Rules use no more of a basis than a dictionary has.
            bases, systems = [cast(Basis, face)], [self._systems[side]]
            anchors = [face.basic.copy()]
            follow(self._request, self._budget, cast(Method, method), systems, bases, anchors)

    def clear_row(self, face: Dictionary, side: int, row: int, entering: int) -> None:
        column, number, basis = face.column(entering), self._budget.pivots + 1, cast(Basis, face)
        tied, system = np.array([row]), self._systems[side]
        exchange = Exchange(number, system, basis, None, entering, column, tied, row)
        count_pivot(self._request, self._budget, exchange)
        face.exchange(row, entering, column)

    def proves(self, claim: int, face: Dictionary, side: int, variable: int) -> bool:
        return True

    def is_pruned(self, faces: tuple[Dictionary, Dictionary]) -> bool:
        self._budget.check_time()
        return self._better is not None and not has_free_cell(self._better, faces)

    def is_out_of_pivots(self) -> bool:
        return self._budget.pivots >= self._last_pivot
