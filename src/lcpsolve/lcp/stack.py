"""The quick first pass over a stack of float LCPs."""

import numpy as np

from lcpsolve.lcp.lemke import lemke_path
from lcpsolve.model.numbers import Array
from lcpsolve.model.scaling import reciprocal_power
from lcpsolve.pivoting.tolerances import without_noise
from lcpsolve.verify.lcp import are_solutions

_PIVOTS_PER_ROW = 50


def first_pass(M: Array, q: Array) -> tuple[Array, Array, dict[str, Array]]:
    """Which LCPs were solved and passed their check, their pivots, and the answers by field."""
    from lcpsolve.pivoting.jit.stacks import follow_lemke_paths, stack_of

    count, n = q.shape
    by_row = reciprocal_power(abs(M).max(axis=2))
    matrices = np.concatenate([-M, -np.ones((count, n, 1))], axis=2) * by_row[:, :, None]
    by_column = reciprocal_power(abs(matrices).max(axis=1))
    by_rhs = reciprocal_power(abs(q * by_row).max(axis=1, keepdims=True))
    stack = stack_of(matrices * by_column[:, None, :], q * by_row * by_rhs)
    pivots = np.zeros(count, np.int64)
    last_lowest = np.where(q.min(axis=1) < 0, n - 1 - q[:, ::-1].argmin(axis=1), -1)
    follow_lemke_paths(stack, lemke_path(n), last_lowest, _PIVOTS_PER_ROW * n, pivots)

    z = (without_noise(stack.points.T) * by_column / by_rhs)[:, :n]
    w = np.einsum("kij,kj->ki", M, z) + q
    return are_solutions(M, q, z, w), pivots, {"z": z, "w": w}
