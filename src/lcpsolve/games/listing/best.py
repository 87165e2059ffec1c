"""The route to the best equilibrium: the search for all, less what bounds show to be worse.

Payoffs are linear in each strategy on a Nash subset, so some extreme equilibrium is best.
"""

from fractions import Fraction
from functools import lru_cache, partial
from itertools import islice

import numpy as np

from lcpsolve.games.answer import AIMS, Profile
from lcpsolve.games.job import GameJob
from lcpsolve.games.listing.faces import Polytope, Weights
from lcpsolve.games.listing.float_pivoter import PayoffBound
from lcpsolve.games.listing.found import FoundEquilibria, probabilities, pure_equilibria, weights_of
from lcpsolve.games.listing.subtrees import Subtrees, Workers
from lcpsolve.lp.plan import solve_or_raise
from lcpsolve.model import progress
from lcpsolve.model.numbers import Array, ExactArray, floats, rational, rationals, whole_numbers
from lcpsolve.model.problems import LinearProgram
from lcpsolve.pivoting.outcomes import Stopped
from lcpsolve.solving.budget import Budget

# A target is lowered by this share, which exceeds the rounding in a bound.
_ROUNDING = 1e-12


def best_equilibrium(job: GameJob, aim: str) -> Profile:
    """Of the equally good ones that it meets, it takes the first in the order of `equilibria`."""
    found, subtrees = (
        FoundEquilibria(job),
        Subtrees(job, _with_one_offset, partial(_best_vertex, job)),
    )
    # A player's polytope shows what the other player earns.
    weights, seen, best = AIMS[aim][::-1], 0, (0, 0)
    units = _PayoffUnits(subtrees.matrices, weights)

    def worth(pair: tuple[int, int]) -> tuple[Fraction, list[Fraction]]:
        x, y = (found.mixtures[player][number] for player, number in enumerate(pair))
        value = weights[0] * x.reply_payoff + weights[1] * y.reply_payoff
        return value, [*probabilities(x), *probabilities(y)]

    def profile() -> list[ExactArray]:
        return [
            rationals(probabilities(found.mixtures[p][number])) for p, number in enumerate(best)
        ]

    def bound() -> PayoffBound | None:
        nonlocal seen, best
        if len(found.pairs) > seen:
            best = max([best] * bool(seen) + list(islice(found.pairs, seen, None)), key=worth)
            seen = len(found.pairs)
        return units.bound(worth(best)[0]) if seen else None

    try:
        pure_equilibria(job.game, found)  # They are often good, and cost next to nothing.
        subtrees.gather(found, Workers(), bound)
    except Stopped:
        with progress.checked_by(None):
            if bound():
                job.record(*(floats(each)[:, None] for each in profile()))
        raise
    bound()
    x, y = profile()
    return x, y


def _best_vertex(
    job: GameJob, polytope: Polytope, is_fixed: list[bool], budget: Budget
) -> list[Weights]:
    """Of a face, the vertex whose best replies earn most. Its entries have the least sum."""
    is_used, is_tight = ~np.array(is_fixed[: polytope.n]), np.array(is_fixed[polytope.n :])
    if not (is_used.any() and is_tight.any()):  # One of the players has no strategy left.
        return []
    if (point := polytope.only_point(is_fixed)) is not None:
        return point
    matrix, ones = polytope.matrix[:, is_used], np.ones(polytope.m, np.int64)
    loose, tight = (matrix[~is_tight], ones[~is_tight]), (matrix[is_tight], ones[is_tight])
    lp = LinearProgram(np.ones(is_used.sum(), np.int64), *loose, *tight)
    if (least := solve_or_raise(lp, job.request.for_subproblem(exact=True), budget).x) is None:
        return []
    vertex = np.zeros(polytope.n, dtype=object)
    vertex[is_used] = least / least.sum()
    return [weights_of(vertex)]


def _with_one_offset(payoffs: Array) -> Polytope:
    """Then a best reply earns the offset, plus one over the sum of the vertex's entries."""
    whole = whole_numbers(payoffs)[0]
    return Polytope(whole - whole.min() + 1)


class _PayoffUnits:
    """Turns payoffs into the units in which a `FloatPivoter` bounds them."""

    def __init__(self, matrices: list[Array], weights: tuple[int, ...]) -> None:
        self._offset, rows, gains = Fraction(0), [], []
        self._cells = weights[0] * rationals(matrices[0].T) + weights[1] * rationals(matrices[1])
        self.bound = lru_cache(maxsize=1)(self._bound_above)
        for payoffs, weight in zip(matrices, weights, strict=True):
            whole, denominator = whole_numbers(payoffs)
            tops = _with_one_offset(whole).matrix.max(axis=0)
            rows.append(-(tops.min() / tops).astype(np.float64))
            gains.append(weight * Fraction(int(tops.min()), denominator))
            self._offset += weight * Fraction(int(whole.min()) - 1, denominator)
        self._unit = max(gains)
        # A gain that is too small for floats must not count as none.
        shares = [max(float(gain / self._unit), _ROUNDING) if gain else 0.0 for gain in gains]
        self._bound = PayoffBound((rows[0], rows[1]), np.array(shares))

    def _bound_above(self, known: Fraction) -> PayoffBound:
        """A pair of mixtures pays more than is known only if one of its cells does."""
        target = min((known - self._offset) / self._unit, Fraction(10**300))
        better = np.ascontiguousarray(self._cells > rational(known))
        return self._bound._replace(target=float(target) * (1 - _ROUNDING), better=better)
