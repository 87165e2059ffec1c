"""Block pivots without a factorisation, for grids whose factors would fill in.

While variables still change sides, a rough solve is as good as an exact one. Only the last block
is solved accurately.
"""

import numpy as np

from lcpsolve.lcp.job import Job, LCPCandidate
from lcpsolve.lcp.routes.block_pivots import (
    BETWEEN,
    HARMLESS,
    at_their_bounds,
    candidate,
    first_point,
    moved_sides,
)
from lcpsolve.model.numbers import FloatArray, Mask
from lcpsolve.pivoting.outcomes import GiveUp

# With fewer variables a factorisation takes milliseconds, and is more accurate.
_FEWEST = 3000
# While sides change, a solve leaves this share of the residual.
_ROUGH = 0.2
# So many steps in a row may bring no fewer violations, no smaller residual, and no variable that
# moves for the first time, as those at a creeping free boundary do.
_MOST_STALLS = 30
# The iteration may cost as much as so many factorisations; the routes with them need about twice
# that. Their cost is worked out only after so many products, beside which that is small.
_FACTORISATIONS, _FREE_PRODUCTS = 10, 2000
# It aims at this share of the tolerance, relative to each row's own terms.
_AIM = 0.1
# The clock is read once in so many products.
_PRODUCTS_UNTIMED = 8


def suits_iteration(job: Job) -> bool:
    is_large = job.is_large and job.is_sparse and len(job.lcp.q) >= _FEWEST
    return is_large and job.box.M.suits_krylov and job.box.scale > 0


def iterative_block_pivots(job: Job) -> LCPCandidate:
    from lcpsolve.lcp.krylov import FINEST, Krylov
    from lcpsolve.lcp.sparse_blocks import SparseBlocks

    assert isinstance(job.box.M, SparseBlocks)
    box, (z, sides) = job.box, first_point(job, job.start)
    krylov, accuracy = Krylov(job.box.M, _Products(job).count), _ROUGH
    has_moved = np.zeros(len(z), bool)
    fewest, least, excess, stalls = len(z) + 1, np.inf, np.inf, 0
    while stalls <= _MOST_STALLS:
        z, between = at_their_bounds(job, z, sides), sides == BETWEEN
        z -= krylov.solve(between, box.slack(z), accuracy)
        moved = moved_sides(job, z, w := box.slack(z), sides)
        violations = int(np.count_nonzero(moves := moved != sides))
        before, excess = excess, _excess(job, z, w, between)
        is_rounding = accuracy < _ROUGH and 2 * excess > before
        if violations == 0 and (excess <= 1 or is_rounding):
            return candidate(job, box.clipped(z), sides)
        if job.budget.limited:
            job.record(inside := box.clipped(z), box.slack(inside))
        job.budget.spend(violations)
        is_progress = violations < fewest or 2 * excess < least or (moves & ~has_moved).any()
        stalls, has_moved = 0 if is_progress else stalls + 1, has_moved | moves
        fewest, least, sides = min(violations, fewest), min(excess or least, least), moved
        accuracy = _ROUGH if violations else max(FINEST, _ROUGH / excess)
    raise GiveUp("the violations stopped falling")


def _excess(job: Job, z: FloatArray, w: FloatArray, between: Mask) -> float:
    """How many times too large w is, where it should be zero."""
    box = job.box
    scale = min(box.scale, abs(box.q).max() or np.inf)
    terms = np.clip(box.M.diagonal * abs(z) + abs(box.q), HARMLESS * scale, scale)
    excess = float((abs(w) * between / terms).max() / (_AIM * job.request.tolerance))
    if not np.isfinite(excess):
        raise GiveUp("the iteration diverged")
    return excess


class _Products:
    """Ends the iteration at the time limit, or once factorising would have been cheaper."""

    def __init__(self, job: Job) -> None:
        self._job, self._made = job, 0

    def count(self) -> None:
        job, self._made = self._job, self._made + 1
        if self._made % _PRODUCTS_UNTIMED == 0:
            job.budget.check_time()
        if self._made > _FREE_PRODUCTS and (
            self._made * job.entries > _FACTORISATIONS * job.box.M.factor_units
        ):
            raise GiveUp("factorising is cheaper")
