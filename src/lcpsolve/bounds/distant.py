"""Finds the bounds that stand in for none, such as ±1e20 or a big M.

A variable is measured from its bound, so in floats a distant bound rounds the solution away. The
solvers first try the problem without them, and keep that answer if it holds with them.
"""

from copy import copy
from typing import TypeVar

import numpy as np

from lcpsolve.model.matrices import in_floats
from lcpsolve.model.numbers import Array, floats
from lcpsolve.model.problems import LCP, LinearProgram
from lcpsolve.model.scaling import equilibrate, typical_size
from lcpsolve.model.sparse import Matrix
from lcpsolve.pivoting.tolerances import DISTANT_IN_LCP, DISTANT_IN_LP

Bounded = TypeVar("Bounded", LCP, LinearProgram)


def without_distant_bounds(problem: Bounded, matrix: Matrix, rhs: Array) -> Bounded | None:
    """A copy without the bounds that dwarf the right-hand sides, or `None` if there are none."""
    reach = np.array([-floats(problem.lower), floats(problem.upper)])
    counts = (reach > 0) & (reach < np.inf)
    if not counts.any():
        return None
    by_row, by_column = equilibrate(in_floats(matrix))
    reach, sizes = reach / by_column, floats(rhs) * by_row
    near = typical_size(sizes) if sizes.any() else reach[counts].min()
    distant = DISTANT_IN_LCP if isinstance(problem, LCP) else DISTANT_IN_LP
    is_distant = counts & (reach > distant * near)
    if not is_distant.any():
        return None
    relaxed = copy(problem)
    relaxed.lower = np.where(is_distant[0], -np.inf, problem.lower)
    relaxed.upper = np.where(is_distant[1], np.inf, problem.upper)
    return relaxed
