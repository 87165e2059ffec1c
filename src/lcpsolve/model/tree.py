"""A two-player game in extensive form, stored flat so that no depth needs recursion."""

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from lcpsolve.model.display import Displayed, tree_picture
from lcpsolve.model.errors import InputError, counted
from lcpsolve.model.kinds import Kind

MOST_NODES = 5_000_000


class Infoset(NamedTuple):
    """`player` is 0, 1, or `None` for chance, which has a probability for each action."""

    player: int | None
    name: str
    actions: tuple[str, ...]
    probabilities: tuple[Fraction, ...] = ()


class Node(NamedTuple):
    """Reached from node `parent` (-1 at the root) by its action number `action`.

    `infoset` indexes the tree's infosets and is `None` at a leaf. `payoffs` are this node's own:
    a leaf pays the sum along its path.
    """

    parent: int
    action: int
    infoset: int | None
    payoffs: tuple[Fraction, Fraction]


@dataclass(frozen=True, eq=False, repr=False)
class GameTree(Displayed):
    """Nodes are in preorder, and infosets in order of first appearance."""

    kind = Kind.TREE

    nodes: tuple[Node, ...]
    infosets: tuple[Infoset, ...]
    players: tuple[str, ...] = ("", "")
    title: str = ""
    exact: bool = True
    source: str = ""

    def infosets_of(self, player: int) -> list[Infoset]:
        return [infoset for infoset in self.infosets if infoset.player == player]

    def __repr__(self) -> str:
        return f"<GameTree of {len(self.nodes)} nodes {self.title!r}>"

    def _repr_html_(self) -> str:
        return super()._repr_html_() + tree_picture(self)


@dataclass(frozen=True, eq=False, repr=False)
class Subtree:
    """What `move` and `chance` give. `player` is `None` for chance.

    Nodes of one player that have the same `key` are one infoset, which is called `name`.
    """

    player: str | None
    moves: tuple[str, ...]
    children: tuple[object, ...]
    probabilities: tuple[object, ...] = ()
    key: Hashable = None
    name: str = ""

    def __post_init__(self) -> None:
        sizes = (child.size if isinstance(child, Subtree) else 1 for child in self.children)
        object.__setattr__(self, "_size", min(1 + sum(sizes), MOST_NODES + 1))

    @property
    def size(self) -> int:
        """In nodes, with a subtree counted as often as it is used."""
        return int(vars(self)["_size"])

    def __repr__(self) -> str:
        return f"<{self.player or 'chance'}: {', '.join(self.moves)}>"


def require_two_players(count: int, line: int | None = None) -> None:
    if count != 2:
        remedy = "; a game of more can be solved in strategic form" * (count > 2)
        cause = f"the tree has {counted(count, 'player')}, but needs exactly two players{remedy}"
        raise InputError(cause, line=line)


class Infosets:
    """The infosets of a tree that is being read or built. The first use of a key defines one."""

    def __init__(self) -> None:
        self.listed: list[Infoset] = []
        self._positions: dict[Hashable, int] = {}

    def find(self, key: Hashable) -> int | None:
        return self._positions.get(key)

    def position(self, key: Hashable, given: Infoset, called: object) -> int:
        if not given.actions:
            raise InputError("this node has no actions; add one, or make it a leaf")
        position = self._positions.setdefault(key, len(self.listed))
        if position == len(self.listed):
            self.listed.append(given)
        elif given[2:] != self.listed[position][2:]:
            raise InputError(
                f"information set {called!r} had other actions or probabilities before; "
                "make them agree, or put this node in another information set"
            )
        return position
