"""Builds a game tree from nested calls. A stack stands in for recursion, so any depth will do."""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from lcpsolve.model.chance import Rounding, checked_probabilities
from lcpsolve.model.errors import InputError, warn
from lcpsolve.model.intake import Intake
from lcpsolve.model.numbers import fraction
from lcpsolve.model.sequences import sequences_of
from lcpsolve.model.tree import (
    MOST_NODES,
    GameTree,
    Infoset,
    Infosets,
    Node,
    Subtree,
    require_two_players,
)
from lcpsolve.model.tree_names import START, extended, place

_NO_PAYOFFS = Fraction(0), Fraction(0)


def move(player: object, moves: Mapping[Any, object], infoset: object = None) -> Subtree:
    """A node at which `player` chooses, for `game_tree`.

    Args:
        player: The player's name.
        moves: What follows each move: another node, or a pair of payoffs.
        infoset: A name. The player cannot tell apart the nodes that share it. By default the node
            stands alone, and is named after the moves that lead to it.

    >>> move("Ann", {"left": (1, 0), "right": (0, 1)})
    <Ann: left, right>
    """
    name = None if infoset is None else str(infoset)
    return Subtree(str(player), _names(moves), tuple(moves.values()), key=name, name=name or "")


def chance(moves: Mapping[Any, tuple[object, object]]) -> Subtree:
    """A node at which chance chooses, for `game_tree`.

    Args:
        moves: For each move, its probability and what follows it.

    >>> chance({"heads": ("1/2", (1, -1)), "tails": ("1/2", (-1, 1))})
    <chance: heads, tails>
    """
    names = _names(moves)
    for name, pair in zip(names, moves.values(), strict=True):
        if not (isinstance(pair, tuple | list) and len(pair) == 2):
            raise InputError(f"the chance move {name!r} needs a pair: (probability, what follows)")
    probabilities, children = (tuple(pair[k] for pair in moves.values()) for k in (0, 1))
    return Subtree(None, names, children, probabilities)


def _names(moves: object) -> tuple[str, ...]:
    if not isinstance(moves, Mapping):
        found = type(moves).__name__
        raise InputError(f"the moves must be a dictionary with their names as keys, not a {found}")
    return tuple(map(str, moves))


def game_tree(
    root: object, players: Sequence[object] | None = None, *, title: str = ""
) -> GameTree:
    """The tree of two players that starts with `root`. A subtree may be used more than once.

    Args:
        root: What `move` or `chance` gave. Each leaf is a pair of payoffs.
        players: The two names, in the order of the payoffs; by default in order of appearance.
        title: A name for the game.

    >>> reply = move("Incumbent", {"fight": (-1, -1), "share": (2, 2)})
    >>> game_tree(move("Entrant", {"stay out": (0, 4), "enter": reply})).players
    ('Entrant', 'Incumbent')
    """
    if isinstance(root, Subtree) and root.size > MOST_NODES:
        raise InputError(f"the tree is past the limit of {MOST_NODES:,} nodes")
    builder = _Builder(players)
    # The branches whose subtrees are still to come, the next one last.
    awaited: list[tuple[int, int, str, object]] = [(-1, 0, "", root)]
    while awaited:
        parent, action, history, given = awaited.pop()
        try:
            branches = builder.add(parent, action, history, given)
        except InputError as error:
            raise InputError(f"{place(history)}: {error.cause}") from None
        for k, (name, child) in reversed(list(enumerate(branches))):
            awaited.append((len(builder.nodes) - 1, k, extended(history, name), child))
    tree = builder.finished(title)
    sequences_of(tree)  # It requires perfect recall.
    return tree


class _Builder:
    def __init__(self, players: Sequence[object] | None) -> None:
        self.nodes: list[Node] = []
        self._players = [] if players is None else list(map(str, players))
        if players is not None:
            require_two_players(len(set(self._players)) if len(players) == 2 else len(players))
        self._are_given = players is not None
        self._infosets, self._intake = Infosets(), Intake(None)
        self._rounding: Rounding | None = None

    def add(
        self, parent: int, action: int, history: str, given: object
    ) -> list[tuple[str, object]]:
        """Gives each of the node's moves, with what follows it."""
        if not isinstance(given, Subtree):
            self.nodes.append(Node(parent, action, None, self._payoffs(given)))
            return []
        branches = list(zip(given.moves, given.children, strict=True))
        key: Hashable = len(self.nodes) if given.key is None else (given.player, given.key)
        if (known := self._infosets.find(key)) is not None:
            branches = _in_order(branches, self._infosets.listed[known].actions)
        name, moves = given.name or history or START, tuple(name for name, _ in branches)
        infoset = Infoset(self._number(given.player), name, moves, self._probabilities(given))
        position = self._infosets.position(key, infoset, name)
        self.nodes.append(Node(parent, action, position, _NO_PAYOFFS))
        return branches

    def finished(self, title: str) -> GameTree:
        players, source = (*self._players, "", "")[:2], ""
        if not self._are_given and players in (("1", "0"), ("2", "1")):
            warn(f"player {players[0]} moves first, and so gets the first payoff; or give players")
        if self._rounding and self._rounding.is_noticeable:
            warn(source := self._rounding.note)
        infosets = tuple(self._infosets.listed)
        return GameTree(tuple(self.nodes), infosets, players, title, self._intake.exact, source)

    def _number(self, player: str | None) -> int | None:
        if player is not None and player not in self._players:
            if len(self._players) == 2:
                first, second = self._players
                raise InputError(
                    f"{player!r} would be a third player beside {first!r} and {second!r}, "
                    "but a tree needs exactly two players"
                )
            self._players.append(player)
        return None if player is None else self._players.index(player)

    def _payoffs(self, given: Any) -> tuple[Fraction, Fraction]:
        if isinstance(given, str | Mapping) or not hasattr(given, "__len__") or len(given) != 2:
            found = f"{len(given)} payoffs" if isinstance(given, tuple | list) else repr(given)[:40]
            raise InputError(
                f"expected move(...), chance(...) or two players' payoffs, not {found}"
            )
        first, second = self._numbers("payoffs", given)
        return first, second

    def _probabilities(self, given: Subtree) -> tuple[Fraction, ...]:
        if not given.probabilities:
            return ()
        values = self._numbers("probabilities", given.probabilities)
        probabilities, rounding = checked_probabilities(list(map(str, given.probabilities)), values)
        self._rounding = max(filter(None, (self._rounding, rounding)), default=None)
        return tuple(probabilities)

    def _numbers(self, name: str, given: Any) -> list[Fraction]:
        if all(type(each) in (int, Fraction) for each in given):  # The intake would take longer.
            return list(map(Fraction, given))
        return list(map(fraction, self._intake.array(name, given, 1).tolist()))


def _in_order(branches: list[tuple[str, object]], moves: Sequence[str]) -> list[tuple[str, object]]:
    """The nodes of an infoset may list its moves in any order."""
    by_name = dict(branches)
    is_same = len(branches) == len(by_name) == len(moves) and by_name.keys() == set(moves)
    return [(name, by_name[name]) for name in moves] if is_same else branches
