"""A layout in layers, after Sugiyama: no randomness, and few crossings."""

from collections.abc import Hashable
from statistics import fmean
from typing import Any

_SWEEPS = 6


def layers(graph: Any, root: Hashable) -> list[list[Any]]:
    """The nodes by distance from `root`, each near its neighbours in the layers around it."""
    import networkx as nx

    levels = [sorted(level) for level in nx.bfs_layers(graph, [root])]
    place = {node: (k + 0.5) / len(level) for level in levels for k, node in enumerate(level)}
    for level in levels[1:] * _SWEEPS:
        level.sort(key=lambda node: fmean(place[other] for other in graph[node]))
        place |= {node: (k + 0.5) / len(level) for k, node in enumerate(level)}
    return levels
