"""The route that follows the barrier path of a bimatrix game, and finishes by Lemke's method."""

from itertools import count, islice

import numpy as np

from lcpsolve.continuation.factors import Factors, factorised
from lcpsolve.games.answer import Profile
from lcpsolve.games.barrier import Payoffs, barrier_path, owners_of, whole_factors
from lcpsolve.games.job import GameJob
from lcpsolve.games.reflected_supports import ScaledGame
from lcpsolve.lcp.douglas_rachford import short_finish
from lcpsolve.model.numbers import FloatArray
from lcpsolve.solving.runner import Steps
from lcpsolve.solving.work import CALLS, DENSE_ENTRY, DENSE_OPERATION, dense_pivot

# A finish is tried at this μ, and then each time that μ has fallen by this factor.
_FIRST_TRY, _BETWEEN_TRIES = 1e-3, 10.0
# Where weights fall off steeply, as in price wars, no point of the path shows the support. So if
# all finishes of a path fail, those of the next may be so many times as long.
_LONGER_FINISH = 8
# The first path gets so many steps, and each later one so many more.
_STEPS = 600
# Where no few factors explain the payoffs, reflections do far better. A step then counts so often.
_SETBACK = 40
# A step takes about so many calls, and so many products with the payoffs.
_CALLS_PER_STEP, _PRODUCTS_PER_STEP = 4, 24


def barrier_supports(job: GameJob) -> Steps[Profile]:
    small, large = sorted(job.game.shape)
    work = _CALLS_PER_STEP * CALLS + _PRODUCTS_PER_STEP * DENSE_ENTRY * job.entries
    work += DENSE_OPERATION * small**2 * (small / 3 + large * (not job.symmetric))
    work *= 1 if job.has_few_factors else _SETBACK
    yield work * 20  # No path is shorter.
    A, B = job.in_floats
    payoffs: Payoffs = _Symmetric(A) if job.symmetric else _Bimatrix(A, B)
    scaled = ScaledGame(job)
    cap = short = short_finish(job.labels)
    for seed in count():
        next_try = _FIRST_TRY
        for x, slacks, mu in islice(barrier_path(payoffs, seed), _STEPS * (seed + 1)):
            job.budget.spend(1)
            if mu < next_try:
                next_try = mu / _BETWEEN_TRIES
                # A short finish is small beside the path, but a long one must wait for its turn.
                yield (cap - short) * dense_pivot(job.labels, job.labels / 2)
                if found := scaled.finished_from(x, slacks, cap):
                    yield found
            yield work
        if next_try < _FIRST_TRY:
            cap *= _LONGER_FINISH
    return None


def _standardised(payoffs: FloatArray) -> FloatArray:
    """For the player who picks a row. A constant in a column changes no best reply."""
    centred = payoffs - payoffs.mean(axis=0)
    return np.asarray(centred / (centred.std() or 1))


class _Symmetric:
    """Both players use one mixture."""

    def __init__(self, A: FloatArray) -> None:
        self._A, self.sizes = _standardised(A), A.shape[:1]

    def earned(self, x: FloatArray) -> FloatArray:
        return np.asarray(self._A @ x)

    def factors(self, x: FloatArray, slacks: FloatArray) -> Factors | None:
        return whole_factors(self._A, x, slacks, owners_of(self.sizes))


class _Bimatrix:
    """A player's own block of the Jacobian is diagonal, so the larger of the two is eliminated."""

    def __init__(self, A: FloatArray, B: FloatArray) -> None:
        (m, n), self.sizes = A.shape, A.shape
        self._tables = _standardised(A), _standardised(B.T)
        self._parts, self._kept = (slice(0, m), slice(m, m + n)), int(n < m)

    def earned(self, x: FloatArray) -> FloatArray:
        (A, B), (first, second) = self._tables, self._parts
        return np.concatenate([A @ x[second], B @ x[first]])

    def factors(self, x: FloatArray, slacks: FloatArray) -> Factors | None:
        kept, gone = self._kept, 1 - self._kept
        (P, own), (Q, other) = ((self._tables[k], self._parts[k]) for k in (kept, gone))
        k, ratios = len(P), x[other] / slacks[other]
        coupling = np.vstack([-P * ratios, np.zeros(len(Q)), ratios])
        matrix = np.zeros((k + 2, k + 2))
        np.multiply(coupling @ Q, x[own], out=matrix[:, :k])
        matrix[range(k), range(k)] += slacks[own]
        matrix[:k, k], matrix[k, :k], matrix[:, k + 1] = 1, x[own], -coupling.sum(axis=1)
        if (schur := factorised(matrix)) is None:
            return None

        def solve(b: FloatArray) -> FloatArray:
            step, sums = np.empty(len(b)), [len(x) + kept, len(x) + gone]
            part = schur.solve(np.append(b[own], b[sums]) - coupling @ b[other])
            step[own], step[sums] = part[:k], part[k:]
            step[other] = (b[other] + Q @ (x[own] * part[:k]) - part[-1]) / slacks[other]
            return step

        return Factors(solve, schur.sign)
