"""Equilibria of a tree's reduced strategic form, told as moves in the tree."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from lcpsolve.model.deferred import once_each, with_fields
from lcpsolve.model.numbers import Array, Number, is_exact, rationals, to_result_array
from lcpsolve.model.results import EquilibriaResult
from lcpsolve.model.sequences import sequences_of
from lcpsolve.model.tree import GameTree
from lcpsolve.model.tree_names import ByName, moves_of, player_names
from lcpsolve.trees.strategic_form import sequences_played

# In floats, two weights count as one if they agree in so many places.
_PLACES = 12


class _Play(NamedTuple):
    """A mixed strategy: its moves, the weights of the sequences that it plays, and those sequences
    of the other player that end in a leaf against it."""

    moves: dict[str, dict[str, Number]]
    weights: frozenset[tuple[int, Number]]
    endings: frozenset[int]


class Mixtures:
    """A long list has few distinct strategies, so each is worked out once."""

    def __init__(self, tree: GameTree) -> None:
        self._tree, self._sequences, self._names = tree, sequences_of(tree), player_names(tree)
        self._played = [sequences_played(self._sequences, player) for player in (0, 1)]
        self._plays = [once_each(partial(self._worked_out, player)) for player in (0, 1)]
        self._on_path = cache(_on_path)

    def moves(self, x: Array, y: Array) -> ByName:
        return dict(zip(self._names, (each.moves for each in self._played_as(x, y)), strict=True))

    def outcome(self, x: Array, y: Array) -> Hashable:
        """It is the same for two pairs just if they reach each leaf with the same probability."""
        one, other = self._played_as(x, y)
        return self._on_path(one.weights, other.endings), self._on_path(other.weights, one.endings)

    def _played_as(self, x: Array, y: Array) -> tuple[_Play, _Play]:
        return self._plays[0](x), self._plays[1](y)

    def _worked_out(self, player: int, strategy: Array) -> _Play:
        used, exact = np.flatnonzero(strategy), is_exact(strategy)
        played = rationals(self._played[player][used].astype(np.int64))
        plan = (rationals(strategy[used]) @ played).tolist()
        mixes = (np.array(choice.mix(plan), object) for choice in self._sequences.choices[player])
        moves = moves_of(self._tree, player, [to_result_array(mix, exact) for mix in mixes])
        weights = (
            (s, str(w) if exact else round(float(w), _PLACES)) for s, w in enumerate(plan) if w
        )
        leaves = (pair for pair, (_, _, chance) in self._sequences.terms.items() if chance)
        endings = (pair[1 - player] for pair in leaves if plan[pair[player]])
        return _Play(moves, frozenset(weights), frozenset(endings))


def _on_path(weights: frozenset[tuple[int, Number]], endings: frozenset[int]) -> Hashable:
    return frozenset(each for each in weights if each[0] in endings)


def with_moves(result: EquilibriaResult, tree: GameTree) -> EquilibriaResult:
    mixtures, groups = Mixtures(tree), defaultdict[Hashable, list[int]](list)
    for k, each in enumerate(result):
        groups[mixtures.outcome(each.x, each.y)].append(k)
    return with_fields(
        result,
        equilibria=tuple(replace(each, moves=mixtures.moves(each.x, each.y)) for each in result),
        same_outcomes=tuple(map(tuple, groups.values())),
        _tree=tree,
    )
