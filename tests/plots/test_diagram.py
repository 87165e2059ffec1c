"""The best-response diagrams: their exact geometry, and what is drawn of it."""

from fractions import Fraction as F
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import lcpsolve
from lcpsolve.plots.diagram import plot_diagram
from lcpsolve.plots.diagram_geometry import labelled_regions, steps_of

GAMES = Path(__file__).parents[2] / "games"
THREE_BY_TWO = lcpsolve.read(GAMES / "three-by-two.txt")


def texts(figure):
    return [text.get_text() for text in figure.axes[0].texts]


def drawn(figure, gid):
    return figure.findobj(lambda artist: artist.get_gid() == gid)


def in_triangle(figure, strategy):
    """Where a strategy belongs, judged by the corners of the first player's two regions."""
    points = np.vstack([drawn(figure, f"x-region-{label}")[0].get_xy() for label in (3, 4)])
    corners = points[[points[:, 0].argmin(), points[:, 0].argmax(), points[:, 1].argmax()]]
    return pytest.approx(np.array(strategy) @ corners)


def test_regions_have_the_corners_of_von_stengels_example():
    border = {(F(4, 5), F(1, 5), 0), (0, F(1, 3), F(2, 3))}
    first, second = (labelled_regions(THREE_BY_TWO, side) for side in (0, 1))
    assert first[3] == border | {(1, 0, 0), (0, 0, 1)}
    assert first[4] == border | {(0, 1, 0)}
    assert second[1] == {(F(2, 3), F(1, 3)), (F(1, 3), F(2, 3))}
    assert second[3] == {(0, 1)}


def test_the_path_and_the_equilibria_are_drawn_where_they_are():
    figure = plot_diagram(THREE_BY_TWO, label=1)
    third = drawn(figure, "step-3")[0].get_xydata()
    assert third[0] == in_triangle(figure, [0, 1, 0])
    assert third[-1] == in_triangle(figure, [0, 1 / 3, 2 / 3])
    for number, x in enumerate([[1, 0, 0], [0.8, 0.2, 0], [0, 1 / 3, 2 / 3]], start=1):
        assert drawn(figure, f"x-E{number}")[0].get_xydata()[0] == in_triangle(figure, x)
    assert drawn(figure, "step-4") and not drawn(figure, "step-5")
    assert {"2.  y drops label 4, picks up 2", "No label is missing: this is E3."} <= {
        *texts(figure)
    }


@st.composite
def small_games(draw):
    shape = draw(st.tuples(st.integers(1, 3), st.integers(1, 3)))
    payoffs = arrays(np.int64, shape, elements=st.integers(-1, 2), fill=st.nothing())
    return lcpsolve.Game(draw(payoffs), draw(payoffs))


@given(small_games(), st.integers(0, 5))
def test_a_path_misses_only_its_own_label_and_ends_where_the_solver_does(game, label):
    labels, pivots = range(sum(game.shape)), []
    label %= len(labels)
    end = lcpsolve.lemke_howson(game, label=label, on_pivot=pivots.append)
    regions = [labelled_regions(game, side) for side in (0, 1)]
    position = [(0,) * size for size in game.shape]
    for step in steps_of(game, pivots, None):
        assert step.start == position[step.side]
        position[step.side] = step.end
        assert step.end in regions[step.side][step.picked_up]
        if all(map(any, position)):
            held = {k for k in labels for side in (0, 1) if position[side] in regions[side][k]}
            assert held | {label} == set(labels)
    assert position == [tuple(end.x), tuple(end.y)]


@settings(max_examples=8)
@given(small_games())
def test_no_text_overlaps_another_or_leaves_the_picture(game):
    figure = plot_diagram(game)
    boxes = [text.get_window_extent() for text in figure.axes[0].texts]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


def test_a_continuum_is_drawn_between_its_extreme_equilibria():
    figure = plot_diagram(lcpsolve.read(GAMES / "entry.nfg"))
    (continuum,) = drawn(figure, "continuum")
    ends = {tuple(drawn(figure, gid)[0].get_xydata()[0]) for gid in ("y-E1", "y-E2")}
    assert set(map(tuple, continuum.get_xydata())) == ends
    assert {"Continuum: every mixture of E1, E2", "stay out", "fight"} <= {*texts(figure)}


def test_a_cycle_is_shown_for_one_lap():
    figure = plot_diagram(lcpsolve.read(GAMES / "wolfe-cycles.json"), rule="wolfe-1963")
    assert {"Steps 4 to 9 repeat for ever.", "3, 9", "row 1: never best"} <= {*texts(figure)}


def test_a_degenerate_pivot_is_shown_as_standing_still():
    game = lcpsolve.generate("degenerate", 3, 3)
    assert "↻ 4" in texts(plot_diagram(game, label=3))


def test_a_limit_ends_the_path_but_not_the_search_for_equilibria():
    figure = plot_diagram(THREE_BY_TWO, label=1, max_pivots=1)
    assert "No answer: pivot limit after 1 pivot." in texts(figure)
    assert drawn(figure, "x-E3")


def test_floats_mean_their_decimals():
    game = lcpsolve.Game([[0.1, 0.0], [0.0, 0.2]])
    assert "E1   x = (2/3, 1/3),  y = (2/3, 1/3)" in texts(plot_diagram(game))


def test_a_larger_game_is_pointed_to_the_graph():
    with pytest.raises(lcpsolve.InputError, match=r"is 1 × 4.*plot_graph"):
        plot_diagram(lcpsolve.Game([[1, 2, 3, 4]]))
