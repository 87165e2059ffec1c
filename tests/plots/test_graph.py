"""The picture of the Lemke–Howson graph."""

from itertools import combinations
from pathlib import Path

import numpy as np

import lcpsolve
from lcpsolve.plots.graph import plot_graph

GAMES = Path(__file__).parents[2] / "games"


def texts(figure):
    return [text.get_text() for text in figure.axes[0].texts]


def captions(figure):
    return {text.get_gid(): text.get_text() for text in figure.axes[0].texts if text.get_gid()}


def nodes(figure):
    lines = figure.axes[0].lines
    return {each.get_gid(): each for each in lines if (each.get_gid() or "").startswith("node")}


def test_edges_show_labels_and_lengths_and_nodes_the_index():
    figure = plot_graph(lcpsolve.read(GAMES / "three-by-two.txt"))
    assert captions(figure)["paths-artificial-0"] == "0, 3 (2)\n2 (3)"
    assert captions(figure)["paths-artificial-2"] == "1, 4 (4)"
    assert {"E0\n−1", "E1\n+1", "E2\n−1", "E3\n+1"} <= {*texts(figure)}


def test_seventy_five_equilibria_stand_apart_and_every_path_is_in_the_table():
    game = lcpsolve.read(GAMES / "seventy-five.json")
    figure = plot_graph(game)
    drawn = nodes(figure)
    places = [complex(*node.get_xydata()[0]) for node in drawn.values()]
    assert len(places) == 76
    size = max(node.get_markersize() for node in drawn.values()) / 72
    assert min(abs(one - other) for one, other in combinations(places, 2)) > size
    cells = [text for text in texts(figure) if text.startswith("E") and "(" in text]
    assert len(cells) == 76 * 12
    for label, cell in enumerate(cells[:12]):
        assert cell.endswith(f"({lcpsolve.lemke_howson(game, label=label).pivots})")


def test_many_parallel_paths_are_summed_up_on_the_edge_and_listed_below():
    game = lcpsolve.Game(np.add.outer(np.arange(8), -np.arange(8)))
    figure = plot_graph(game)
    assert captions(figure)["paths-artificial-0"].startswith("16 paths")
    assert sum(text.startswith("E1 (") for text in texts(figure)) == 16


def test_a_search_that_was_cut_short_says_so():
    figure = plot_graph(lcpsolve.read(GAMES / "seventy-five.json"), max_pivots=0)
    assert list(nodes(figure)) == ["node-artificial"]
    assert any(text.startswith("Incomplete (pivot limit") for text in texts(figure))
