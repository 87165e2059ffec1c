"""Checks that a pair of mixed strategies is an equilibrium of a bimatrix game."""

from typing import NamedTuple

import numpy as np

from lcpsolve.model.matrices import product
from lcpsolve.model.numbers import EPSILON, Array, Number, floats, is_exact
from lcpsolve.model.problems import Game, stored_payoffs
from lcpsolve.verify.linear import TOLERANCE

_UNDERFLOW = 1e-300


class Incentive(NamedTuple):
    """A player's payoff, their best pure replies, and what switching to one of those gains.

    `content` says that the player uses best replies only: exactly, or in floats up to rounding.
    """

    payoff: Number
    best_replies: Array
    gain: Number
    content: bool


def incentives(game: Game, x: Array, y: Array) -> tuple[Incentive, Incentive]:
    A, B = stored_payoffs(game)
    return incentive(A, x, y), incentive(B.T, y, x)


def checked_incentives(game: Game, x: Array, y: Array) -> tuple[Incentive, Incentive] | None:
    """Both players' incentives if (x, y) is an equilibrium, else `None`."""
    if not (is_mixture(x) and is_mixture(y)):
        return None
    first, second = incentives(game, x, y)
    return (first, second) if first.content and second.content else None


class Mixture(NamedTuple):
    """An exact mixed strategy, with the other player's best replies and what those earn."""

    support: frozenset[int]
    best_replies: frozenset[int]
    reply_payoff: Number

    def is_equilibrium_with(self, other: "Mixture") -> bool:
        return self.support <= other.best_replies and other.support <= self.best_replies


def checked_mixture(game: Game, player: int, strategy: Array) -> Mixture | None:
    """For a strategy that is in many pairs: each of them is then checked by two subset tests."""
    if not is_mixture(strategy):
        return None
    A, B = stored_payoffs(game)
    replies = (B.T, A)[player]
    idle = incentive(replies, np.zeros(replies.shape[0], np.int64), strategy)
    support = np.flatnonzero(strategy)
    return Mixture(frozenset(support.tolist()), frozenset(idle.best_replies.tolist()), idle.gain)


def is_mixture(strategy: Array) -> bool:
    used = strategy[strategy.nonzero()].tolist()
    tolerance = 0 if is_exact(strategy) else TOLERANCE
    return bool(used and min(used) > 0 and abs(sum(used) - 1) <= tolerance)


def are_equilibria(A: Array, B: Array, x: Array, y: Array) -> Array:
    """The float check on a stack of games."""
    passed = np.ones(len(A), dtype=bool)
    for payoffs, own, other in (A, x, y), (B.transpose(0, 2, 1), y, x):
        favourite = payoffs[np.arange(len(own)), own.argmax(axis=1), None]
        passed &= _is_content(np.subtract(payoffs, favourite, order="F"), own, other)
        passed &= (own >= 0).all(axis=1) & (abs(np.einsum("ki->k", own) - 1) <= TOLERANCE)
    return passed


def incentive(payoffs: Array, own: Array, other: Array) -> Incentive:
    """For the player who picks a row of `payoffs`."""
    (used,) = other.nonzero()
    block, weights = payoffs[:, used], other.take(used)
    if is_exact(other):
        return _exact_incentive(block, own, weights)
    block = floats(block)
    earned = block @ weights
    payoff, best = own @ earned, earned.argmax(axis=0, keepdims=True)
    content = _is_content(block - block[own.argmax()], own, weights)
    return Incentive(payoff, best, max(earned[best[0]] - payoff, 0.0), bool(content))


def _is_content(relative: Array, own: Array, other: Array) -> Array:
    """In floats, for one game or a stack: whether each row in use is a best reply up to rounding.

    Payoffs are relative to the row played most, so that neither a large constant nor a huge loss
    in some unused row can hide a real gain.
    """
    weights = other[..., None]
    earned, margin = (relative @ weights)[..., 0], (abs(relative) @ weights)[..., 0] * TOLERANCE
    best = (earned - margin).max(axis=-1, keepdims=True)
    return np.asarray((earned + margin >= best).all(axis=-1, where=own != 0))


def _exact_incentive(block: Array, own: Array, weights: Array) -> Incentive:
    rivals = _possible_best_replies(floats(block), floats(weights))
    rivals[own.nonzero()] = True
    rows = np.flatnonzero(rivals)
    earned = product(block[rows], weights)
    payoff, best = (earned * own[rows]).sum(), earned.max()
    return Incentive(payoff, rows[earned == best], best - payoff, best == payoff)


def _possible_best_replies(block: Array, weights: Array) -> Array:
    """Rule out rows by floats and a bound on their rounding, so that few need exact arithmetic."""
    with np.errstate(all="ignore"):
        estimate, sizes = block @ weights, abs(block)
        error = (len(weights) + 4) * EPSILON * (sizes @ abs(weights))
        error += _UNDERFLOW * (sizes.sum(axis=1) + len(weights))
        # After an overflow the comparison is with NaN, and rules out nothing.
        return np.asarray(~(estimate + error < (estimate - error).max()))
