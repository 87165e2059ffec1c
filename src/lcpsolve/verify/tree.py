"""Checks a behaviour profile by computing each player's best response in the whole tree."""

from collections.abc import Sequence

from lcpsolve.model.numbers import Array, Number, rational
from lcpsolve.model.sequences import Choice, Sequences
from lcpsolve.verify.game import is_mixture

Behaviour = Sequence[Sequence[Array]]


def payoffs_and_gains(
    sequences: Sequences, behaviour: Behaviour
) -> tuple[tuple[Number, Number], tuple[Number, Number]]:
    """What each player gets from an exact profile, and how much more by a best response."""
    plans = [_realisation(sequences.choices[p], behaviour[p]) for p in (0, 1)]
    first, second = (_payoff_and_gain(sequences, plans, player) for player in (0, 1))
    return (first[0], second[0]), (first[1], second[1])


def checked_payoffs(sequences: Sequences, behaviour: Behaviour) -> tuple[Number, Number] | None:
    """The payoffs if the exact profile is an equilibrium, else `None`."""
    if not all(is_mixture(mix) for player in behaviour for mix in player):
        return None
    payoffs, gains = payoffs_and_gains(sequences, behaviour)
    return None if any(gains) else payoffs


def _realisation(choices: list[Choice], mixes: Sequence[Array]) -> list[Number]:
    plan = [rational(1)]
    for choice, mix in zip(choices, mixes, strict=True):
        plan.extend(mix * plan[choice.parent])
    return plan


def _payoff_and_gain(
    sequences: Sequences, plans: list[list[Number]], player: int
) -> tuple[Number, Number]:
    worth = [rational(0)] * sequences.count(player)
    for pair, payoffs in sequences.payoffs.items():
        worth[pair[player]] += payoffs[player] * plans[1 - player][pair[1 - player]]
    payoff = sum(value * reach for value, reach in zip(worth, plans[player], strict=True))
    # An infoset first appears after the one above it, so this order is bottom up.
    for choice in reversed(sequences.choices[player]):
        worth[choice.parent] += max(worth[child] for child in choice.children)
    return payoff, worth[0] - payoff
