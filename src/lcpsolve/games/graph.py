"""The Lemke–Howson graph: every path from every equilibrium that some chain of paths reaches."""

from collections import deque
from collections.abc import Iterator
from typing import Any

from lcpsolve.games.lemke_howson import Polytopes
from lcpsolve.games.pairs import Pairs
from lcpsolve.model.numbers import Array
from lcpsolve.model.problems import Game
from lcpsolve.pivoting.arithmetic import EXACT
from lcpsolve.pivoting.run import Run

ARTIFICIAL = "artificial"


class Chaining:
    """Iterating follows one path after another; `pairs` and `graph` can be asked for at any pause.

    Paths join lexicographic bases. In a degenerate game several of those can be one equilibrium:
    they are all explored, and shown as one node.
    """

    def __init__(self, game: Game, run: Run) -> None:
        self._game, self._run = game, run
        self._keys: dict[tuple[int, str], int] = {}
        self._strategies: tuple[dict[int, Array], dict[int, Array]] = ({}, {})
        self._nodes: dict[tuple[int, int], int] = {}
        self._edges: dict[tuple[frozenset[int | str], int, int], None] = {}

    def __iter__(self) -> Iterator[object]:
        polytopes = Polytopes(self._game, self._run, EXACT)
        labels = range(sum(self._game.shape))
        waiting: deque[tuple[int | str, list[Array]]] = deque([(ARTIFICIAL, polytopes.origin)])
        followed: dict[object, set[int]] = {_key(polytopes.origin): set()}
        while waiting:
            node, position = waiting.popleft()
            for label in (k for k in labels if k not in followed[_key(position)]):
                polytopes.move_to(position)
                before = self._run.pivots
                polytopes.follow(label)
                end = [basis.basic.copy() for basis in polytopes.bases]
                reached = self._node(*polytopes.strategies())
                if _key(end) not in followed:
                    waiting.append((reached, end))
                followed.setdefault(_key(end), set()).add(label)
                if reached != node:
                    self._edges[frozenset([node, reached]), label, self._run.pivots - before] = None
                yield None

    def pairs(self) -> Pairs:
        return Pairs(self._strategies, list(self._nodes))

    def graph(self, numbers: list[int]) -> Any:
        """A networkx `MultiGraph` in which pair `numbers[k]` is node k."""
        import networkx as nx

        graph = nx.MultiGraph()
        graph.add_nodes_from([ARTIFICIAL, *range(len(numbers))])
        renamed = {ARTIFICIAL: ARTIFICIAL} | {old: new for new, old in enumerate(numbers)}
        for ends, label, length in self._edges:
            graph.add_edge(
                *(renamed[end] for end in sorted(ends, key=str)), label=label, length=length
            )
        return graph

    def _node(self, x: Array, y: Array) -> int:
        return self._nodes.setdefault((self._noted(0, x), self._noted(1, y)), len(self._nodes))

    def _noted(self, player: int, strategy: Array) -> int:
        key = self._keys.setdefault((player, str(strategy.tolist())), len(self._keys))
        self._strategies[player][key] = strategy
        return key


def _key(position: list[Array]) -> object:
    return tuple(frozenset(basic.tolist()) for basic in position)
