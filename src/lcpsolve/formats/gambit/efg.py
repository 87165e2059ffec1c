"""Gambit's extensive-form files. A stack stands in for recursion, so any depth can be read."""

from fractions import Fraction

from lcpsolve.formats.gambit.tokens import Tokens
from lcpsolve.formats.text.decoding import line_at
from lcpsolve.formats.text.hints import Hints
from lcpsolve.formats.text.numerals import Numerals
from lcpsolve.model.errors import InputError
from lcpsolve.model.tree import GameTree, Infoset, Node

_NOTHING = (Fraction(0), Fraction(0))


def read_efg(content: str, hints: Hints) -> GameTree:
    tokens = Tokens(content, Numerals())
    title, players = tokens.header(version="2")
    tokens.skip_comment()
    reader = _NodeReader(tokens)
    nodes: list[Node] = []
    # The (parent, action) branches whose subtrees are still to come, the next one last.
    awaited = [(-1, 0)]
    while awaited:
        node = reader.node(*awaited.pop())
        if node.infoset is not None:
            actions = range(len(reader.infosets[node.infoset].actions))
            awaited += [(len(nodes), action) for action in reversed(actions)]
        nodes.append(node)
    return GameTree(
        tuple(nodes), tuple(reader.infosets), tuple(players), title, source="Gambit .efg"
    )


class _NodeReader:
    """Remembers information sets and outcomes, which their first use defines."""

    def __init__(self, tokens: Tokens) -> None:
        self.infosets: list[Infoset] = []
        self._tokens = tokens
        self._infoset_index: dict[tuple[int | None, int], int] = {}
        self._outcomes = {0: _NOTHING}
        self._node_start = 0

    def node(self, parent: int, action: int) -> Node:
        tokens = self._tokens
        self._node_start = tokens.position
        kind = tokens.next.lower()
        if kind not in ("c", "p", "t"):
            raise tokens.unexpected("a node (c, p or t), since each action needs its subtree")
        tokens.take()
        tokens.string("the node's name")
        infoset = None if kind == "t" else self._infoset(self._player() if kind == "p" else None)
        return Node(parent, action, infoset, self._outcome())

    def _player(self) -> int:
        number = self._tokens.whole("the player's number")
        if number not in (1, 2):
            raise self._error(f"there is no player {number}; the players are 1 and 2")
        return number - 1

    def _infoset(self, player: int | None) -> int:
        number = self._tokens.whole("the information set's number")
        stated = self._definition(player) if self._tokens.at_string else None
        index = self._infoset_index.setdefault((player, number), len(self.infosets))
        if index == len(self.infosets):
            if stated is None:
                raise self._error(f"information set {number} is new here; list its actions")
            self.infosets.append(stated)
        elif stated and stated._replace(name="") != self.infosets[index]._replace(name=""):
            raise self._error(
                f"information set {number} had other actions or probabilities before; "
                "make them agree, or give this one another number"
            )
        return index

    def _definition(self, player: int | None) -> Infoset:
        tokens = self._tokens
        name = tokens.string("the information set's name")
        tokens.expect("{", "before the actions")
        actions, chances = [], []
        while not tokens.skip("}"):
            actions.append(tokens.string("'}' or an action's name"))
            if player is None:
                chances.append(Fraction(tokens.number("the action's probability")))
        if not actions:
            raise self._error("this node has no actions; add one, or make it a leaf (t)")
        if chances and (min(chances) < 0 or sum(chances) != 1):
            raise self._error(
                "chance probabilities must be at least 0 and sum to exactly 1; "
                "write a third as 1/3, not 0.333"
            )
        return Infoset(player, name, tuple(actions), tuple(chances))

    def _outcome(self) -> tuple[Fraction, Fraction]:
        tokens = self._tokens
        number = tokens.whole("the outcome's number")
        if tokens.at_string:
            tokens.take()
            tokens.expect("{", "before the payoffs")
            first, second = map(Fraction, tokens.payoffs())
            if self._outcomes.setdefault(number, (first, second)) != (first, second):
                raise self._error(
                    f"outcome {number} already stands for other payoffs; give this one a new number"
                )
        if number not in self._outcomes:
            raise self._error(f"outcome {number} is new here; give its name and payoffs")
        return self._outcomes[number]

    def _error(self, cause: str) -> InputError:
        return InputError(cause, line=line_at(self._tokens.content, self._node_start))
