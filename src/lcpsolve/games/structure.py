"""How extreme equilibria hang together, and the index of the regular ones."""

from collections.abc import Iterable, Sequence
from itertools import product

import numpy as np

from lcpsolve.model.matrices import to_flint
from lcpsolve.model.numbers import rationals
from lcpsolve.model.problems import Game
from lcpsolve.verify.game import Mixture

Groups = tuple[tuple[int, ...], ...]


def subsets_and_components(pairs: Sequence[tuple[int, int]]) -> tuple[Groups, Groups]:
    """Both as indices into `pairs`.

    The pairs are the edges of a bipartite graph on the players' strategies. Its maximal complete
    bipartite subgraphs span the maximal Nash subsets, and its components are those of the game.
    """
    edges = {(2 * first, 2 * second + 1): index for index, (first, second) in enumerate(pairs)}
    # If no strategy is shared, networkx need not be loaded.
    if len({node for ends in edges for node in ends}) == 2 * len(pairs):
        alone = tuple((index,) for index in range(len(pairs)))
        return alone, alone

    import networkx as nx

    graph = nx.Graph(list(edges))
    firsts = {first for first, _ in edges}
    subsets, components = [], []
    for component in nx.connected_components(graph):
        partners = {first: frozenset(graph[first]) for first in component & firsts}
        components.append(tuple(sorted(edges[ends] for ends in graph.edges(partners))))
        for seconds in _intersections(partners.values()):
            some = [first for first, each in partners.items() if seconds <= each]
            subsets.append(tuple(sorted(edges[ends] for ends in product(some, seconds))))
    return tuple(sorted(subsets)), tuple(sorted(components))


def _intersections(sets: Iterable[frozenset[int]]) -> set[frozenset[int]]:
    """All that are not empty. For sets of partners, each is one side of a maximal Nash subset."""
    found: set[frozenset[int]] = set()
    for each in set(sets):
        found |= {each, *filter(None, (each & other for other in found))}
    return found


def index_of(game: Game, x: Mixture, y: Mixture) -> int | None:
    """Shapley's index, signed so that a strict equilibrium has +1; `None` unless regular."""
    rows, columns = sorted(x.support), sorted(y.support)
    if {len(x.best_replies), len(y.best_replies), len(rows)} != {len(columns)}:
        return None
    sign = (-1) ** (len(rows) + 1)
    for payoffs in game.A, game.B:
        block = rationals(payoffs[np.ix_(rows, columns)])
        determinant = to_flint(block - block.min() + 1).det()
        sign *= (determinant > 0) - (determinant < 0)
    return int(sign) or None
