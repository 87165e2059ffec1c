"""Checks that a pair of mixed strategies is an equilibrium of a bimatrix game."""

from typing import NamedTuple

import numpy as np

from lcpsolve.model.matrices import product
from lcpsolve.model.numbers import EPSILON, Array, Number, floats, is_exact
from lcpsolve.model.problems import Game
from lcpsolve.verify.linear import TOLERANCE

_UNDERFLOW = 1e-300


class Incentive(NamedTuple):
    """A player's payoff, their best pure replies, and what switching to one of those gains."""

    payoff: Number
    best_replies: Array
    gain: Number


def incentives(game: Game, x: Array, y: Array) -> tuple[Incentive, Incentive]:
    return incentive(game.A, x, y), incentive(game.B.T, y, x)


def checked_incentives(game: Game, x: Array, y: Array) -> tuple[Incentive, Incentive] | None:
    """Both players' incentives if (x, y) is an equilibrium, else `None`."""
    if not (is_mixture(x) and is_mixture(y)):
        return None
    found = incentives(game, x, y)
    if is_exact(x):
        return None if any(each.gain for each in found) else found
    for payoffs, own, other in (game.A, x, y), (game.B.T, y, x):
        used = np.flatnonzero(other)
        if not plays_best_replies(floats(payoffs[:, used])[None], own[None], other[None, used])[0]:
            return None
    return found


def is_mixture(strategy: Array) -> bool:
    used = strategy[np.flatnonzero(strategy)]
    return bool((used > 0).all() and abs(used.sum() - 1) <= (0 if is_exact(used) else TOLERANCE))


def are_equilibria(A: Array, B: Array, x: Array, y: Array) -> Array:
    """The float check on a stack of games."""
    mixed = [(s >= 0).all(axis=1) & (abs(s.sum(axis=1) - 1) <= TOLERANCE) for s in (x, y)]
    best = plays_best_replies(A, x, y) & plays_best_replies(B.transpose(0, 2, 1), y, x)
    return np.asarray(mixed[0] & mixed[1] & best)


def plays_best_replies(payoffs: Array, own: Array, other: Array) -> Array:
    """For stacks in floats: whether each row in use is a best reply, up to rounding.

    Payoffs are measured from the row played most, so that neither a large constant nor a huge
    loss in some unused row can hide a real gain.
    """
    with np.errstate(all="ignore"):
        relative = payoffs - payoffs[np.arange(len(own)), own.argmax(axis=1)][:, None, :]
        earned = np.einsum("kij,kj->ki", relative, other)
        margin = TOLERANCE * np.einsum("kij,kj->ki", abs(relative), other)
        worst_used = np.where(own > 0, earned + margin, np.inf).min(axis=1)
        return np.asarray((earned - margin).max(axis=1) <= worst_used)


def incentive(payoffs: Array, own: Array, other: Array) -> Incentive:
    """For the player who picks a row of `payoffs`."""
    support, used = np.flatnonzero(own), np.flatnonzero(other)
    block, weights = payoffs[:, used], other[used]
    rivals = _possible_best_replies(block, weights)
    rivals[support] = True
    rows = np.flatnonzero(rivals)
    earned = product(block[rows], weights)
    payoff, best = (earned * own[rows]).sum(), earned.max()
    return Incentive(payoff, rows[earned == best], best - payoff)


def _possible_best_replies(block: Array, weights: Array) -> Array:
    """Rule out rows by floats and a bound on their rounding, so that few need exact arithmetic."""
    block, weights = floats(block), floats(weights)
    with np.errstate(all="ignore"):
        estimate = block @ weights
        sizes = abs(block)
        error = (len(weights) + 4) * EPSILON * (sizes @ abs(weights))
        error += _UNDERFLOW * (sizes.sum(axis=1) + len(weights))
        # After an overflow the comparison is with NaN, and rules out nothing.
        return np.asarray(~(estimate + error < (estimate - error).max(initial=-np.inf)))
