"""The quick first pass over a stack of float games."""

from functools import cache
from itertools import islice

import numpy as np

from lcpsolve.games.lemke_howson import complements
from lcpsolve.games.nash import capped_tries
from lcpsolve.games.polytopes import column_ranges, variables_by_label
from lcpsolve.model.numbers import Array
from lcpsolve.pivoting.methods.complementary import ComplementaryPath
from lcpsolve.pivoting.tolerances import without_noise
from lcpsolve.verify.game import are_equilibria

_TRIES = 256


def first_pass(A: Array, B: Array) -> tuple[Array, Array, dict[str, Array]]:
    """Which games were solved and passed their check, their pivots, and the answers by field."""
    from lcpsolve.pivoting.jit.stacks import follow_label_paths, stack_of

    count, m, n = A.shape
    stacks, spreads = [], []
    for matrices in B.transpose(0, 2, 1), A:
        offset, spread = column_ranges(matrices)
        scaled = (matrices - offset[:, None, :]) / spread[:, None, :]
        stacks.append(stack_of(scaled, np.ones(matrices.shape[:2])))
        spreads.append(spread)
    path = ComplementaryPath(complements(m, n).copy(), np.zeros(2, np.int64), goal=-1)
    pivots = np.zeros(count, np.int64)
    follow_label_paths(stacks[0], stacks[1], path, variables_by_label(m, n), _tries(m + n), pivots)

    x, y = (without_noise(s.points.T) / spread for s, spread in zip(stacks, spreads, strict=True))
    x, y = x / x.sum(axis=1, keepdims=True), y / y.sum(axis=1, keepdims=True)
    payoffs = np.stack([np.einsum("ki,kij,kj->k", x, each, y) for each in (A, B)], axis=1)
    return are_equilibria(A, B, x, y), pivots, {"x": x, "y": y, "payoffs": payoffs}


@cache
def _tries(labels: int) -> Array:
    return np.array(list(islice(capped_tries(labels), _TRIES)))
