"""A game in which each player has a private type, as a tree."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from lcpsolve.model.chance import checked_probabilities
from lcpsolve.model.errors import InputError
from lcpsolve.model.intake import Intake
from lcpsolve.model.numbers import Array, ArrayLike, fraction
from lcpsolve.model.tree import MOST_NODES, GameTree, Subtree
from lcpsolve.model.tree_building import game_tree
from lcpsolve.model.tree_names import distinct


def bayesian_game(
    A: ArrayLike,
    B: ArrayLike,
    prior: ArrayLike,
    *,
    types: Sequence[Sequence[object]] | None = None,
    actions: Sequence[Sequence[object]] | None = None,
    players: Sequence[object] | None = None,
    title: str = "",
) -> GameTree:
    """Chance draws a type for each of two players. Each learns only their own, and then both act.

    Args:
        A, B: `A[s, t, i, j]` is the first player's payoff if the types are s and t, and the
            actions i and j. B has the second player's.
        prior: `prior[s, t]` is the probability of the types s and t, which may be correlated.
        types, actions: A list of names for each player. Each infoset is named after its type.
        players, title: The two players' names, and one for the game.

    >>> import lcpsolve
    >>> A, B = [[[[1, 0], [0, 1]]], [[[0, 0], [1, 1]]]], [[[[0, 1], [1, 0]]]] * 2
    >>> game = bayesian_game(A, B, [["3/4"], ["1/4"]], types=[["usual", "stubborn"], ["any"]])
    >>> lcpsolve.solve(game).moves["Player 1"]["usual"]
    {'action 1': Fraction(2, 3), 'action 2': Fraction(1, 3)}
    """
    intake = Intake(None)
    given = {"A": A, "B": B, "prior": prior}
    first, second, weights = (intake.array(name, each, None) for name, each in given.items())
    _check_shapes(first, second, weights)
    _check_prior(weights)
    own_types = _by_player("types", types, first.shape[:2], "type")
    own_actions = _by_player("actions", actions, first.shape[2:], "action")
    if players is not None and len(players) != 2:
        raise InputError(f"players has {len(players)} names but needs 2")
    names = distinct(map(str, players or ("", "")), "Player")

    def turn(player: int, own_type: int, children: Sequence[object]) -> Subtree:
        moves, name = tuple(own_actions[player]), own_types[player][own_type]
        return Subtree(names[player], moves, tuple(children), key=own_type, name=name)

    def table(s: int, t: int) -> Subtree:
        rows = zip(first[s, t].tolist(), second[s, t].tolist(), strict=True)
        return turn(0, s, [turn(1, t, list(zip(*row, strict=True))) for row in rows])

    draws = tuple(map(", ".join, product(*own_types)))
    tables = tuple(table(s, t) for s, t in product(*map(range, weights.shape)))
    tree = game_tree(Subtree(None, draws, tables, tuple(weights.flat)), names, title=title)
    return replace(tree, exact=intake.exact)


def _check_shapes(A: Array, B: Array, prior: Array) -> None:
    if A.ndim != 4 or 0 in A.shape:
        raise InputError(
            f"A has the shape {A.shape}, but needs a table for each pair of types: "
            "A[s, t, i, j] is for the types s and t, and the actions i and j"
        )
    if B.shape != A.shape:
        raise InputError(f"A has the shape {A.shape}, but B has {B.shape}; both need the same")
    if prior.shape != A.shape[:2]:
        raise InputError(
            f"prior has the shape {prior.shape}, but needs {A.shape[:2]}, with a probability for "
            "each pair of types; for independent types, pass np.outer(p, q)"
        )
    if A.size > MOST_NODES:
        raise InputError(f"the tree is past the limit of {MOST_NODES:,} nodes")


def _check_prior(prior: Array) -> None:
    """`game_tree` would refuse it too, but would not call it the prior."""
    entries = prior.ravel().tolist()
    try:
        checked_probabilities(list(map(str, entries)), list(map(fraction, entries)))
    except InputError as error:
        raise InputError(f"prior: {error.cause}") from None


def _by_player(argument: str, given: Any, sizes: Sequence[int], noun: str) -> list[list[str]]:
    lists = [[""] * size for size in sizes] if given is None else list(given)
    is_list = [not isinstance(names, str) and hasattr(names, "__len__") for names in lists]
    if not all(is_list) or list(map(len, lists)) != list(sizes):
        raise InputError(f"{argument} needs two lists, of {sizes[0]} and of {sizes[1]} names")
    return [distinct(map(str, names), noun) for names in lists]
