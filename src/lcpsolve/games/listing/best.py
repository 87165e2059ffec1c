"""The route to the best equilibrium: the search for all, less what bounds show to be worse.

Payoffs are linear in each strategy on a Nash subset, so some extreme equilibrium is best.
"""

from fractions import Fraction
from itertools import islice

import numpy as np

from lcpsolve.games.answer import AIMS, Profile
from lcpsolve.games.listing.faces import Polytope
from lcpsolve.games.listing.found import FoundEquilibria, probabilities, pure_equilibria
from lcpsolve.games.listing.subtrees import Subtrees, Workers
from lcpsolve.games.listing.tree import PayoffBound
from lcpsolve.model.numbers import Array, rationals, whole_numbers
from lcpsolve.model.problems import Game
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.request import Request

# A target is lowered by this share, which exceeds the rounding in a bound.
_ROUNDING = 1e-12


def best_equilibrium(game: Game, request: Request, budget: Budget, aim: str) -> Profile:
    """Among equally good ones, it is the first in the order of `equilibria`."""
    found, subtrees = (
        FoundEquilibria(game, budget),
        Subtrees(game, request, budget, _with_one_offset),
    )
    # A player's polytope shows what the other player earns.
    weights, seen, best = AIMS[aim][::-1], 0, (0, 0)
    ceilings = _PayoffUnits(subtrees.matrices, weights)

    def worth(pair: tuple[int, int]) -> tuple[Fraction, list[Fraction]]:
        x, y = (found.mixtures[player][number] for player, number in enumerate(pair))
        value = weights[0] * x.reply_payoff + weights[1] * y.reply_payoff
        return value, [*probabilities(x), *probabilities(y)]

    def bound() -> PayoffBound | None:
        nonlocal seen, best
        if len(found.pairs) > seen:
            best = max([best] * bool(seen) + list(islice(found.pairs, seen, None)), key=worth)
            seen = len(found.pairs)
        return ceilings.bound(worth(best)[0]) if seen else None

    pure_equilibria(game, found)  # They are often good, and cost next to nothing.
    subtrees.gather(found, Workers(), bound)
    bound()
    x, y = (rationals(probabilities(found.mixtures[p][number])) for p, number in enumerate(best))
    return x, y


def _with_one_offset(payoffs: Array) -> Polytope:
    """Then a best reply earns the offset, plus one over the sum of the vertex's entries."""
    whole = whole_numbers(payoffs)[0]
    return Polytope(whole - whole.min() + 1)


class _PayoffUnits:
    """Turns payoffs into the units in which a `FloatPivoter` bounds them."""

    def __init__(self, matrices: list[Array], weights: tuple[int, ...]) -> None:
        self._offset, rows, gains = Fraction(0), [], []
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

    def bound(self, known: Fraction) -> PayoffBound:
        target = min((known - self._offset) / self._unit, Fraction(10**300))
        return self._bound._replace(target=float(target) * (1 - _ROUNDING))
