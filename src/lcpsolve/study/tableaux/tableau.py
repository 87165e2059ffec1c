"""One tableau, read from an exact basis."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from lcpsolve.model.numbers import ExactArray, Number
from lcpsolve.pivoting.protocols import Basis
from lcpsolve.pivoting.system import System


class Objective(NamedTuple):
    """`constant` + `costs` · variables."""

    name: str
    costs: ExactArray
    constant: Number = 0


class Tableau(NamedTuple):
    """Row i says: `rows[i]` + the sum of `columns[v][i]` times variable v = `values[i]`.

    The first m rows are the basic variables, and any others are objectives.
    """

    system: System
    rows: list[str]
    columns: dict[int, ExactArray]
    values: ExactArray


def read_tableau(
    system: System, basis: Basis, shown: Iterable[int], objectives: Sequence[Objective] = ()
) -> Tableau:
    """With a column for each of the `shown` variables that is not basic."""
    basic = basis.basic
    columns = {}
    for variable in shown:
        if basis.row_of[variable] < 0:
            column = basis.column(variable)
            below = [each.costs[basic] @ column - each.costs[variable] for each in objectives]
            columns[variable] = np.array([*column, *below], dtype=object)
    levels = [each.costs[basic] @ basis.values + each.constant for each in objectives]
    rows = [*map(system.name, basic.tolist()), *(each.name for each in objectives)]
    return Tableau(system, rows, columns, np.array([*basis.values, *levels], dtype=object))
