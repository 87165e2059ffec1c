"""Where a tree's nodes stand: play runs from left to right, and each leaf has a row."""

from collections import defaultdict
from collections.abc import Hashable
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from lcpsolve.model.tree import GameTree


class Layout(NamedTuple):
    """A row, a column and a lane for each node, and the nodes of each player's infosets.

    Infosets that overlap in one column have different lanes, so that the line that joins the
    nodes of one passes through no node of another.
    """

    rows: list[float]
    columns: list[int]
    lanes: list[int]
    infosets: list[list[int]]


def layout(tree: GameTree) -> Layout:
    groups = [_group(tree, number) for number in range(len(tree.nodes))]
    members = defaultdict(list)
    for number, group in enumerate(groups):
        members[group].append(number)
    rows, columns = _rows(tree), _columns(tree, groups)
    infosets = [sorted(each, key=rows.__getitem__) for each in members.values() if len(each) > 1]
    return Layout(rows, columns, _lanes(list(members.values()), rows, columns), infosets)


def _group(tree: GameTree, number: int) -> Hashable:
    """What nodes share if their player cannot tell them apart."""
    infoset = tree.nodes[number].infoset
    is_alone = infoset is None or tree.infosets[infoset].player is None
    return ("node", number) if is_alone else ("infoset", infoset)


def _rows(tree: GameTree) -> list[float]:
    """A node stands midway between its first and its last child."""
    leaves = [number for number, node in enumerate(tree.nodes) if node.infoset is None]
    rows = {number: float(row) for row, number in enumerate(leaves)}
    children: dict[int, list[float]] = defaultdict(list)
    for number in reversed(range(len(tree.nodes))):
        if below := children[number]:
            rows[number] = (below[0] + below[-1]) / 2
        children[tree.nodes[number].parent].append(rows[number])
    return [rows[number] for number in range(len(tree.nodes))]


def _columns(tree: GameTree, groups: list[Hashable]) -> list[int]:
    """One column for all nodes of an infoset, unless no order in time allows that."""
    earlier: dict[Hashable, set[Hashable]] = {group: set() for group in groups}
    for group, node in zip(groups[1:], tree.nodes[1:], strict=True):
        earlier[group].add(groups[node.parent])
    try:
        order = list(TopologicalSorter(earlier).static_order())
    except CycleError:
        return _columns(tree, list(range(len(groups))))
    column: dict[Hashable, int] = {}
    for group in order:
        column[group] = max((column[each] + 1 for each in earlier[group]), default=0)
    return [column[group] for group in groups]


def _lanes(groups: list[list[int]], rows: list[float], columns: list[int]) -> list[int]:
    """From the top down, each group takes the first lane of its column that is free."""
    lanes = [0] * len(rows)
    taken_until: dict[tuple[int, int], float] = {}
    for nodes in sorted(groups, key=lambda nodes: min(rows[each] for each in nodes)):
        own, lane = [rows[each] for each in nodes], 0
        while any(taken_until.get((columns[each], lane), -1) >= min(own) for each in nodes):
            lane += 1
        for each in nodes:
            lanes[each], taken_until[columns[each], lane] = lane, max(own)
    return lanes
