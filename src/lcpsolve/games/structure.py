"""How extreme equilibria hang together, and the index of the regular ones."""

from collections.abc import Sequence
from itertools import combinations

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
    player = [p for p, _ in nodes]

    def edges_among(members: Sequence[int]) -> tuple[int, ...]:
        return tuple(sorted(index for *_, index in graph.subgraph(members).edges(data="index")))

    subsets: list[tuple[int, ...]] = []
    components = []
    for component in nx.connected_components(graph):
        components.append(edges_among(component))
        # With each player's own strategies all joined, those subgraphs are the maximal cliques.
        joined = graph.subgraph(component).copy()
        joined.add_edges_from(
            (u, v) for u, v in combinations(component, 2) if player[u] == player[v]
        )
        subsets.extend(filter(None, map(edges_among, nx.find_cliques(joined))))
    return tuple(sorted(subsets)), tuple(sorted(components))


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
