"""The labels and lengths of a Lemke–Howson graph whose edges have no room for them."""

import math
from typing import TYPE_CHECKING

from lcpsolve.games.listing.graph import ARTIFICIAL
from lcpsolve.plots import style
from lcpsolve.plots.board import Board, Point
from lcpsolve.plots.layers import Node

if TYPE_CHECKING:
    from networkx import MultiGraph

_HEADING = "Where each label (column) leads from each node (row), with the pivots on the way"
# A larger table could not be read at the size of a page.
_MOST_CELLS = 1500
_FONT_SIZE = 7.5
# In inches.
_CHARACTER, _ROW, _TOP, _WIDEST = 0.062, 0.15, 0.45, 15.0


def node_name(node: Node) -> str:
    """Equilibria are numbered from 1, as the command line lists them."""
    return "E0" if node == ARTIFICIAL else f"E{int(node) + 1}"


class PathTable:
    """A row for each node and a column for each label. It is empty if it could not be read."""

    def __init__(self, graph: "MultiGraph", labels: int, wanted: bool) -> None:
        self.width = self.height = self._pitch = 0.0
        self._blocks: list[list[list[str]]] = []
        if not wanted or len(graph) * labels > _MOST_CELLS:
            return
        rows = [["", *map(str, range(labels))], *(_row(graph, node, labels) for node in graph)]
        self._pitch = _CHARACTER * (1 + max(len(cell) for row in rows for cell in row))
        self._blocks = _folded(rows, max(2, int(_WIDEST / self._pitch)))
        self.width = self._pitch * max(len(row) for block in self._blocks for row in block) + 0.4
        self.height = _TOP + _ROW * sum(len(block) + 1 for block in self._blocks)

    def draw(self, board: Board, corner: Point) -> None:
        if self._blocks:
            board.write(_HEADING, [corner + self.width / 2 - 0.15j], color=style.GREY)
        y, left = corner.imag - _TOP, corner.real + 0.2
        for block in self._blocks:
            for k, row in enumerate(block):
                if k % 2:
                    span = left, left + self._pitch * len(row)
                    board.axes.fill_between(span, y - _ROW / 2, y + _ROW / 2, fc=style.PALE)
                for column, cell in enumerate(row):
                    weight = "normal" if "(" in cell else "bold"
                    at = complex(left + 0.03 + column * self._pitch, y)
                    board.paragraph([cell], at, fontsize=_FONT_SIZE, fontweight=weight)
                y -= _ROW
            y -= _ROW


def _row(graph: "MultiGraph", node: Node, labels: int) -> list[str]:
    """In a degenerate game a node stands for several bases, so a label may lead to several ends."""
    ends: list[list[str]] = [[] for _ in range(labels)]
    for _, end, path in graph.edges(node, data=True):
        ends[path["label"]].append(f"{node_name(end)} ({path['length']})")
    return [node_name(node), *(each[0] + " …" * (len(each) > 1) if each else "" for each in ends)]


def _folded(rows: list[list[str]], columns: int) -> list[list[list[str]]]:
    """A wide table cut into blocks, or a long one set in two halves, each with its headings."""
    header, *body = rows
    if 2 * len(header) <= columns and len(body) > len(header):
        half = math.ceil(len(body) / 2)
        right = [header, *body[half:], []]
        return [[first + second for first, second in zip(rows[: half + 1], right, strict=False)]]
    labels = len(header) - 1
    share = math.ceil(labels / math.ceil(labels / (columns - 1)))
    return [[[row[0], *row[k : k + share]] for row in rows] for k in range(1, labels + 1, share)]
