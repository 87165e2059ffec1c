"""How extreme equilibria hang together, and the index of the regular ones."""

from collections.abc import Container, Iterable, Sequence
from typing import Any

import numpy as np

from lcpsolve.model.matrices import to_flint
from lcpsolve.model.numbers import Array, rationals
from lcpsolve.model.problems import Game
from lcpsolve.verify.game import Incentive

Groups = tuple[tuple[int, ...], ...]


def subsets_and_components(pairs: Sequence[tuple[Array, Array]]) -> tuple[Groups, Groups]:
    """Both as indices into `pairs`.

    The pairs are the edges of a bipartite graph on the players' strategies. Its maximal complete
    bipartite subgraphs span the maximal Nash subsets, and its components are those of the game.
    """
    nodes: dict[tuple[int, str], int] = {}
    edges = [
        [nodes.setdefault((p, str(pair[p].tolist())), len(nodes)) for p in (0, 1)] for pair in pairs
    ]
    if len(nodes) == 2 * len(pairs):  # No strategy is shared, so networkx need not be loaded.
        alone = tuple((index,) for index in range(len(pairs)))
        return alone, alone

    import networkx as nx

    graph = nx.Graph((*ends, {"index": index}) for index, ends in enumerate(edges))
    firsts = {first for first, _ in edges}
    subsets, components = [], []
    for component in nx.connected_components(graph):
        partners = {first: frozenset(graph[first]) for first in component & firsts}
        components.append(_edges_between(graph, partners, component - firsts))
        for seconds in _intersections(partners.values()):
            some = [first for first, each in partners.items() if seconds <= each]
            subsets.append(_edges_between(graph, some, seconds))
    return tuple(sorted(subsets)), tuple(sorted(components))


def _intersections(sets: Iterable[frozenset[int]]) -> set[frozenset[int]]:
    """All that are not empty. For sets of partners, each is one side of a maximal Nash subset."""
    found: set[frozenset[int]] = set()
    for each in set(sets):
        found |= {each, *filter(None, (each & other for other in found))}
    return found


def _edges_between(graph: Any, firsts: Iterable[int], seconds: Container[int]) -> tuple[int, ...]:
    edges = graph.edges(firsts, data="index")
    return tuple(sorted(index for _, second, index in edges if second in seconds))


def index_of(game: Game, x: Array, y: Array, incentives: Sequence[Incentive]) -> int | None:
    """Shapley's index, signed so that a strict equilibrium has +1; `None` unless regular."""
    rows, columns = np.flatnonzero(x), np.flatnonzero(y)
    if {len(each.best_replies) for each in incentives} | {len(rows)} != {len(columns)}:
        return None
    sign = (-1) ** (len(rows) + 1)
    for payoffs in game.A, game.B:
        block = rationals(payoffs[np.ix_(rows, columns)])
        determinant = to_flint(block - block.min() + 1).det()
        sign *= (determinant > 0) - (determinant < 0)
    return int(sign) or None
