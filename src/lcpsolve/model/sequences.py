"""A game tree seen through each player's sequences of own moves (von Stengel's sequence form)."""

from dataclasses import dataclass, field
from typing import NamedTuple

from lcpsolve.model.errors import InputError
from lcpsolve.model.numbers import Number, rational
from lcpsolve.model.tree import GameTree


class Choice(NamedTuple):
    """An infoset: reached by the sequence `parent`, which its actions extend to `children`."""

    parent: int
    children: range


@dataclass
class Sequences:
    """Sequence 0 is the empty one. `choices[player]` lists infosets in order of first appearance.

    `payoffs[s, t]` is what the two players get from the leaves that the pair of sequences
    reaches, weighted by chance, and `chances[s, t]` is the sum of those weights.
    `leaf_payoffs` has each leaf's payoffs unweighted.
    """

    choices: tuple[list[Choice], list[Choice]] = field(default_factory=lambda: ([], []))
    payoffs: dict[tuple[int, int], tuple[Number, Number]] = field(default_factory=dict)
    chances: dict[tuple[int, int], Number] = field(default_factory=dict)
    leaf_payoffs: list[tuple[Number, Number]] = field(default_factory=list)

    def count(self, player: int) -> int:
        return self.choices[player][-1].children.stop if self.choices[player] else 1


class _Arrival(NamedTuple):
    sequences: tuple[int, int]
    chance: Number
    payoffs: tuple[Number, Number]


def sequences_of(tree: GameTree) -> Sequences:
    """Raises `InputError` unless the tree has perfect recall."""
    found = Sequences()
    choices: dict[int, Choice] = {}
    arrivals: list[_Arrival] = []
    for node in tree.nodes:
        played, chance, (first, second) = _arrive(tree, node.parent, node.action, arrivals, choices)
        payoffs = first + rational(node.payoffs[0]), second + rational(node.payoffs[1])
        arrivals.append(_Arrival(played, chance, payoffs))
        if node.infoset is None:
            first, second = found.payoffs.get(played, (0, 0))
            found.payoffs[played] = first + chance * payoffs[0], second + chance * payoffs[1]
            found.chances[played] = found.chances.get(played, 0) + chance
            found.leaf_payoffs.append(payoffs)
        elif (player := tree.infosets[node.infoset].player) is not None:
            if node.infoset not in choices:
                start, actions = found.count(player), tree.infosets[node.infoset].actions
                choices[node.infoset] = Choice(played[player], range(start, start + len(actions)))
                found.choices[player].append(choices[node.infoset])
            elif choices[node.infoset].parent != played[player]:
                raise InputError(
                    f"the game has imperfect recall: player {player + 1} reaches one infoset "
                    "after different moves of their own; only perfect recall can be solved"
                )
    return found


def _arrive(
    tree: GameTree, parent: int, action: int, arrivals: list[_Arrival], choices: dict[int, Choice]
) -> _Arrival:
    index = tree.nodes[parent].infoset if parent >= 0 else None
    if index is None:
        return _Arrival((0, 0), rational(1), (rational(0), rational(0)))
    before, infoset = arrivals[parent], tree.infosets[index]
    if infoset.player is None:
        return before._replace(chance=before.chance * rational(infoset.probabilities[action]))
    longer, (first, second) = choices[index].children[action], before.sequences
    return before._replace(sequences=(first, longer) if infoset.player else (longer, second))
