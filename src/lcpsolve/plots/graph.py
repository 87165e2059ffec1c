"""The Lemke–Howson graph: equilibria as nodes, and the paths between them as edges."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, TypeAlias

from lcpsolve.api.problems import as_problem, bimatrix_game
from lcpsolve.api.solvers import equilibria
from lcpsolve.games.listing.graph import ARTIFICIAL
from lcpsolve.model.errors import counted
from lcpsolve.model.results import EquilibriaResult
from lcpsolve.plots import style
from lcpsolve.plots.board import Board, Point, along, curve
from lcpsolve.plots.captions import ending, titled
from lcpsolve.plots.layers import Node, layers
from lcpsolve.plots.path_table import PathTable, node_name

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from networkx import MultiGraph

Edge: TypeAlias = tuple[Node, Node]
Paths: TypeAlias = Mapping[int, Mapping[str, int]]
"""The `label` and `length` of each path between two nodes."""

_LOOKS: dict[object, tuple[str, str, str]] = {
    ARTIFICIAL: ("artificial, index −1", "s", "white"),
    1: ("index +1", "o", style.TINTS[0]),
    -1: ("index −1", "s", style.TINTS[1]),
    None: ("degenerate: no index", "h", style.PALE),
}
_MOST_CAPTIONED_EDGES = 20
_MOST_CAPTION_LINES, _MOST_LABELS_IN_LINE = 5, 6
# In inches.
_ABOVE, _BELOW, _LEAST_WIDTH, _GREATEST_SIZE = 0.85, 0.55, 8.5, 24.0


def plot_graph(
    game: object,
    *,
    rule: str | type | None = None,
    max_pivots: int | None = None,
    time_limit: float | None = None,
) -> "Figure":
    """The graph of `equilibria(game, reachable=True)`, by distance from the artificial node.

    An edge is a Lemke–Howson path. Labels and lengths stand on the edges, or in a table below if
    the edges are too many.

    `game` is a `Game`, a tree, or a Nashpy, QuantEcon or pygambit game. `rule` breaks ties. After
    `max_pivots` or `time_limit` (seconds), the part that was reached is drawn and says so.

    >>> import lcpsolve
    >>> figure = lcpsolve.plot_graph(lcpsolve.Game([[2, 0], [0, 1]], [[1, 0], [0, 2]]))
    >>> figure.savefig("graph.svg")
    """
    with style.house_style():
        known = bimatrix_game(as_problem(game, True), None, True)
        found = equilibria(
            known,
            reachable=True,
            rule=rule,
            exact=True,
            max_pivots=max_pivots,
            time_limit=time_limit,
        )
        assert found.graph is not None
        graph, levels = found.graph, layers(found.graph, ARTIFICIAL)
        edges = list(dict.fromkeys(graph.edges()))
        roomy = len(edges) <= _MOST_CAPTIONED_EDGES
        table = PathTable(graph, sum(known.shape), wanted=not (roomy and _all_fit(graph, edges)))

        across, down = (2.5, 1.5) if roomy else (1.7, 0.42)
        width = max(_LEAST_WIDTH, min(across * len(levels), _GREATEST_SIZE), table.width)
        height = min(max(down * max(map(len, levels)), 2), _GREATEST_SIZE)
        board = Board(width, _ABOVE + height + _BELOW + table.height)
        board.write(titled("Lemke–Howson graph", known.title), [width / 2 - 0.25j], fontsize=13)
        board.write(_explanation(found, roomy, table), [width / 2 - 0.55j], color=style.GREY)
        places = {
            node: complex(
                width * (depth + 0.5) / len(levels), -_ABOVE - height * (k + 0.5) / len(level)
            )
            for depth, level in enumerate(levels)
            for k, node in enumerate(level)
        }
        size = min(42 if roomy else 23, 60 * height / max(map(len, levels)))
        _draw_nodes(board, graph, places, size, complex(width / 2, -_ABOVE - height - _BELOW / 2))
        _draw_edges(board, graph, edges, places, roomy)
        table.draw(board, complex((width - table.width) / 2, -_ABOVE - height - _BELOW))
        return board.figure


def _explanation(found: EquilibriaResult, captioned: bool, table: PathTable) -> str:
    count = counted(len(found), "equilibrium", "equilibria")
    scope = f"{count} reached" if found.complete else f"Incomplete ({ending(found)}): {count}"
    if captioned:
        return f"{scope}. On an edge: the labels dropped (pivots on the path)."
    return f"{scope}." + ("" if table.height else " lcpsolve equilibria --graphml has the labels.")


def _draw_nodes(
    board: Board, graph: "MultiGraph", places: dict[Node, Point], size: float, key: Point
) -> None:
    samples = {}
    for node, at in places.items():
        index = -1 if node == ARTIFICIAL else graph.nodes[node].get("index")
        meaning, shape, colour = _LOOKS[node if node == ARTIFICIAL else index]
        side = size * (0.9 if shape == "s" else 1)
        board.dot(at, side, shape, color=colour, mec=style.INK, zorder=3, gid=f"node-{node}")
        samples[meaning] = board.axes.lines[-1]
        signed = f"\n{index:+d}".replace("-", "−") if index and size > 30 else ""
        board.write(node_name(node) + signed, [at], fontsize=min(10, size / 3))
    board.axes.legend(
        samples.values(),
        samples.keys(),
        loc="center",
        bbox_to_anchor=(key.real, key.imag),
        bbox_transform=board.axes.transData,
        ncols=len(samples),
        markerscale=12 / size,
    )


def _draw_edges(
    board: Board, graph: "MultiGraph", edges: list[Edge], places: dict[Node, Point], captioned: bool
) -> None:
    # An edge within a layer bows, or it would run through the nodes between its ends.
    curves = {
        (u, v): curve(places[u], places[v], 0.18 * (places[u].real == places[v].real))
        for u, v in edges
    }
    for (u, v), points in curves.items():
        board.line(points, color=style.GREY, lw=1.2 if captioned else 0.5, gid=f"edge-{u}-{v}")
    for (u, v), points in curves.items() if captioned else ():
        box = {"boxstyle": "round,pad=0.2", "fc": "white", "ec": style.GREY, "lw": 0.5}
        caption = _full_caption(graph[u][v]) or _summary(graph[u][v])
        board.write(caption, along(points), room=0.11, fontsize=9, bbox=box, gid=f"paths-{u}-{v}")


def _all_fit(graph: "MultiGraph", edges: list[Edge]) -> bool:
    return all(_full_caption(graph[u][v]) for u, v in edges)


def _full_caption(parallel: Paths) -> str:
    """Parallel paths, a line for each length as in `0, 2 (3)`; nothing if that takes much room."""
    labels: dict[int, list[str]] = {}
    for length, label in sorted((path["length"], path["label"]) for path in parallel.values()):
        labels.setdefault(length, []).append(str(label))
    if len(labels) > _MOST_CAPTION_LINES or max(map(len, labels.values())) > _MOST_LABELS_IN_LINE:
        return ""
    return "\n".join(f"{', '.join(each)} ({length:,})" for length, each in labels.items())


def _summary(parallel: Paths) -> str:
    lengths = [path["length"] for path in parallel.values()]
    span = dict.fromkeys(f"{length:,}" for length in (min(lengths), max(lengths)))
    return f"{len(lengths)} paths\n({'–'.join(span)})"
