"""What a sparse factorisation will cost, before it is begun: once begun, it cannot be stopped."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csc_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from lcpsolve.model import clock
from lcpsolve.model.numbers import IntArray

# Measured with SuperLU on grids in two and three dimensions, in units of one entry of a product.
_PER_ENTRY, _PER_CUBED_FRONT = 500, 15
SECONDS_PER_UNIT = 6e-10
# Trials begin with so many rows. A time below the second number says nothing about growth.
_FIRST_TRIAL, _MEASURABLE = 500, 0.02


class FactorCost:
    """Cuthill and McKee's order sweeps a front through the matrix's graph.

    On a grid, the widest front is what elimination must treat as dense, so `units` is close. For a
    tree or a star it is far too high. It depends on nothing but the matrix, so a plan may read it.
    """

    def __init__(self, M: csc_array, exchanges_rows: bool) -> None:
        graph, n = abs(M) + abs(M.T), M.shape[0]
        self._order = reverse_cuthill_mckee(graph, symmetric_mode=True)
        places, entries = np.argsort(self._order), graph.tocoo()
        first_neighbours = np.arange(n)
        for _ in range(1 + exchanges_rows):  # Exchanges may join the neighbours of neighbours.
            reached = first_neighbours[places[entries.col]]
            np.minimum.at(first_neighbours, places[entries.row], reached)
        fronts = np.cumsum(np.bincount(first_neighbours, minlength=n) - 1)
        self.units: float = _PER_ENTRY * M.nnz + _PER_CUBED_FRONT * float(fronts.max()) ** 3

    def fits_in(self, seconds: float, factorise: Callable[[IntArray], object]) -> bool:
        """If `units` says no, ever larger leading blocks are factorised, and timed."""
        if self.units * SECONDS_PER_UNIT <= seconds:
            return True
        size, last, deadline = _FIRST_TRIAL, _MEASURABLE, clock.now() + seconds
        while (n := len(self._order)) > size:
            started = clock.now()
            factorise(self._order[::-1][:size])
            taken = max(clock.now() - started, _MEASURABLE)
            if taken * (n / size) ** np.log2(max(taken / last, 1)) > deadline - clock.now():
                return False
            size, last = 2 * size, taken
        return True
