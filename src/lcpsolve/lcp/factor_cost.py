"""The work of a sparse factorisation, known before it is begun."""

import math
from collections.abc import Callable

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from lcpsolve.model.numbers import IntArray
from lcpsolve.solving.work import Working

PER_ENTRY = 200
"""What ordering and handling each entry takes, however little fill there is."""

# Measured on grids in two and three dimensions: for a multiplication, and for a front cubed.
_PER_OPERATION, _PER_CUBED_FRONT = 1.5, 15
# Trials begin with so many rows, and end when they agree with the bound within this factor.
_FIRST_TRIAL, _CLOSE = 500, 8


def work_of(entries: int, lower: csc_array) -> float:
    """From the true size of each column of the lower factor."""
    lengths = np.diff(lower.indptr).astype(float)
    return PER_ENTRY * entries + _PER_OPERATION * float(lengths @ lengths)


def predicted_work(
    block: csc_array, exchanges_rows: bool, trial: Callable[[IntArray], float]
) -> Working[float]:
    """Cuthill and McKee's order sweeps a front through the matrix's graph.

    On a grid, the widest front is what elimination must treat as dense, and gives a close bound.
    For a tree or a star that is far too high. So ever larger leading parts are factorised by
    `trial`, which gives their true work, and the growth of that is carried on to the whole.
    """
    n, least = int(block.shape[0]), PER_ENTRY * float(block.nnz)
    yield least
    order, front = _order_and_front(block, exchanges_rows)
    predicted = bound = least + _PER_CUBED_FRONT * float(front) ** 3
    size, last, power = _FIRST_TRIAL, 0.0, 1.0
    while bound > _CLOSE * least and 2 * size < n:
        yield 4**power * last  # Once fill has set in, it grows ever faster.
        work = trial(order[::-1][:size])
        power = math.log2(min(max(work / last, 2), 8)) if last else 1.0
        predicted = min(max(work * math.pow(n / size, power), least), bound)
        if _CLOSE * predicted > bound:
            return bound
        if predicted < _CLOSE * least and _CLOSE * size > n:
            break
        size, last = 2 * size, work
    return predicted


def _order_and_front(block: csc_array, exchanges_rows: bool) -> tuple[IntArray, int]:
    graph, n = abs(block) + abs(block.T), block.shape[0]
    order = reverse_cuthill_mckee(graph, symmetric_mode=True)
    places, entries = np.argsort(order), graph.tocoo()
    first_neighbours = np.arange(n)
    for _ in range(1 + exchanges_rows):  # Exchanges may join the neighbours of neighbours.
        reached = first_neighbours[places[entries.col]]
        np.minimum.at(first_neighbours, places[entries.row], reached)
    return order, int(np.cumsum(np.bincount(first_neighbours, minlength=n) - 1).max())
