"""Checks a behaviour profile by computing each player's best response in the whole tree."""

from collections.abc import Sequence
from typing import TypeAlias

from flint import fmpq, fmpq_poly

from lcpsolve.model import progress
from lcpsolve.model.numbers import Array
from lcpsolve.model.sequences import Choice, Sequences

Behaviour: TypeAlias = Sequence[Sequence[Sequence[fmpq] | Array]]
"""For each player and infoset, the probabilities of its actions."""


def payoffs_and_gains(
    sequences: Sequences, behaviour: Behaviour
) -> tuple[tuple[fmpq, fmpq], tuple[fmpq, fmpq]]:
    """What each player gets from an exact profile, and how much more by a best response."""
    plans = [_realisation(sequences.choices[p], behaviour[p]) for p in (0, 1)]
    first, second = (_payoff_and_gain(sequences, plans, player) for player in (0, 1))
    return (first[0], second[0]), (first[1], second[1])


def checked_payoffs(sequences: Sequences, behaviour: Behaviour) -> tuple[fmpq, fmpq] | None:
    """The payoffs if the exact profile is an equilibrium, else `None`."""
    if not all(min(mix) >= 0 and sum(mix) == 1 for player in behaviour for mix in player):
        return None
    payoffs, gains = payoffs_and_gains(sequences, behaviour)
    return None if any(gains) else payoffs


def quasi_perfect_limit(sequences: Sequences, trembles: Sequence[Array]) -> Behaviour | None:
    """The profile that trembles tend to as ε falls to 0, if they prove it quasi-perfect.

    `trembles[player][s - 1]` has the coefficients of 1, ε, ε², … in the weight of sequence s. For
    all small ε, these must be plans that play everything, and each action of the limit must be a
    best one against the other player's plan, given best play afterwards (van Damme).
    """
    plans = [[fmpq_poly([1]), *map(fmpq_poly, each.tolist())] for each in trembles]
    limit: list[list[list[fmpq]]] = [[], []]
    for player, plan in enumerate(plans):
        if not all(_lowest_term(weight)[1] > 0 for weight in plan):
            return None
        worth = _worth(sequences, plans[1 - player], player)
        for parent, children in reversed(sequences.choices[player]):
            (order, total), best = _lowest_term(plan[parent]), worth[children[0]]
            for child in children:
                best = worth[child] if _lowest_term(worth[child] - best)[1] > 0 else best
            mix = [plan[child][order] / total for child in children]
            uses_best = all(worth[c] == best for c, used in zip(children, mix, strict=True) if used)
            if not uses_best or sum(plan[child] for child in children) != plan[parent]:
                return None
            worth[parent] += best
            limit[player].append(mix)
    return [mixes[::-1] for mixes in limit]


def _lowest_term(polynomial: fmpq_poly) -> tuple[int, fmpq]:
    """The power and the coefficient that decide its sign for small ε."""
    return next(((k, each) for k, each in enumerate(polynomial.coeffs()) if each), (0, fmpq(0)))


def _realisation(choices: list[Choice], mixes: Sequence[Sequence[fmpq] | Array]) -> list[fmpq]:
    plan = [fmpq(1)]
    for choice, mix in zip(choices, mixes, strict=True):
        plan += [probability * plan[choice.parent] for probability in mix]
    return plan


def _worth(sequences: Sequences, other_plan: list[fmpq], player: int) -> list[fmpq]:
    """What each sequence earns at the leaves where it ends. A plan may hold polynomials."""
    progress.checkpoint()
    worth, is_played = [other_plan[0] * 0] * sequences.count(player), list(map(bool, other_plan))
    for pair, terms in sequences.terms.items():
        if is_played[other := pair[1 - player]]:
            worth[pair[player]] += terms[player] * other_plan[other]
    return worth


def _payoff_and_gain(
    sequences: Sequences, plans: list[list[fmpq]], player: int
) -> tuple[fmpq, fmpq]:
    worth = _worth(sequences, plans[1 - player], player)
    payoff = sum(value * reach for value, reach in zip(worth, plans[player], strict=True) if reach)
    # An infoset first appears after the one above it, so this order is bottom up.
    for parent, children in reversed(sequences.choices[player]):
        worth[parent] += max(worth[children.start : children.stop])
    return payoff, worth[0] - payoff
