"""A layout in layers, after Sugiyama: no randomness, and few crossings."""

from statistics import fmean
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from networkx import MultiGraph

Node: TypeAlias = int | str
"""The position of an equilibrium in its list, or the name of the artificial one."""

# Passes of the barycentre heuristic, which gains little after the first few.
_SWEEPS = 6


def layers(graph: "MultiGraph", root: Node) -> list[list[Node]]:
    """The nodes by distance from `root`, each near its neighbours in the layers around it."""
    import networkx as nx

    levels = [sorted(level) for level in nx.bfs_layers(graph, [root])]
    place = {node: (k + 0.5) / len(level) for level in levels for k, node in enumerate(level)}
    for level in levels[1:] * _SWEEPS:
        level.sort(key=lambda node: fmean(place[other] for other in graph[node]))
        place |= {node: (k + 0.5) / len(level) for k, node in enumerate(level)}
    return levels
