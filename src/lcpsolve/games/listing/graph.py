"""The Lemke–Howson graph: every path from every equilibrium that some chain of paths reaches."""

from collections import deque
from collections.abc import Sequence
from typing import TYPE_CHECKING

from lcpsolve.games.job import GameJob
from lcpsolve.games.lemke_howson import Polytopes
from lcpsolve.games.listing.found import FoundEquilibria, weights_of
from lcpsolve.model.numbers import Array, number_text
from lcpsolve.model.problems import Game
from lcpsolve.model.results import Equilibrium
from lcpsolve.solving.arithmetic import EXACT
from lcpsolve.solving.budget import Budget
from lcpsolve.solving.request import Request

if TYPE_CHECKING:
    from networkx import MultiGraph

Pair = tuple[int, int]
ARTIFICIAL = "artificial"


class Chaining:
    """Follows one path after another; `graph` can be asked for whenever that has stopped.

    Paths join lexicographic bases. In a degenerate game several of those can be one equilibrium:
    they are all explored, and shown as one node.
    """

    def __init__(self, game: Game, request: Request, budget: Budget) -> None:
        self._game, self._request, self._budget = game, request, budget
        self._edges: dict[tuple[frozenset[Pair | str], int, int], None] = {}

    def follow_all(self, found: FoundEquilibria) -> None:
        polytopes = Polytopes(GameJob(self._game, self._request, self._budget), EXACT)
        labels = range(sum(self._game.shape))
        waiting: deque[tuple[Pair | str, list[Array]]] = deque([(ARTIFICIAL, polytopes.origin)])
        followed: dict[object, set[int]] = {_key(polytopes.origin): set()}
        while waiting:
            node, position = waiting.popleft()
            for label in (k for k in labels if k not in followed[_key(position)]):
                polytopes.move_to(position)
                before = self._budget.pivots
                polytopes.follow(polytopes.path(label))
                end = [basis.basic.copy() for basis in polytopes.bases]
                strategies = enumerate(polytopes.strategies())
                x, y = (found.number_of(player, weights_of(each)) for player, each in strategies)
                found.add([x], [y])
                reached = x, y
                if _key(end) not in followed:
                    waiting.append((reached, end))
                followed.setdefault(_key(end), set()).add(label)
                if reached != node:
                    self._edges[frozenset([node, reached]), label, self._budget.pivots - before] = (
                        None
                    )
                found.require_more()

    def graph(self, pairs: list[Pair], listed: Sequence[Equilibrium]) -> "MultiGraph":
        """Pair k is node k. Attributes are text and integers, which every graph format can hold."""
        import networkx as nx

        graph = nx.MultiGraph()
        graph.add_node(ARTIFICIAL)
        for node, each in enumerate(listed):
            shown = {"x": list(each.x), "y": list(each.y), "payoffs": list(each.payoffs)}
            graph.add_node(node, **{key: " ".join(map(number_text, shown[key])) for key in shown})
            if each.index is not None:
                graph.nodes[node]["index"] = each.index
        renamed = {ARTIFICIAL: ARTIFICIAL} | {pair: node for node, pair in enumerate(pairs)}
        for ends, label, length in self._edges:
            graph.add_edge(
                *sorted((renamed[end] for end in ends), key=str), label=label, length=length
            )
        return graph


def _key(position: list[Array]) -> object:
    return tuple(frozenset(basic.tolist()) for basic in position)
