"""The picture of a game tree."""

import base64
import re
import sys
from collections import Counter
from itertools import combinations

import pytest
from truth import GAMES

import lcpsolve

KUHN = lcpsolve.read(GAMES / "kuhn-poker.efg")
ULTIMATUM = lcpsolve.read(GAMES / "ultimatum.efg")


@pytest.fixture
def tree(tmp_path):
    def read(*nodes):
        (tmp_path / "tree.efg").write_text("\n".join(['EFG 2 R "" { "Ann" "Bo" }', *nodes]))
        return lcpsolve.read(tmp_path / "tree.efg")

    return read


def texts(figure):
    return [text.get_text() for text in figure.axes[0].texts]


def lines(figure, kind):
    return [line for line in figure.axes[0].lines if (line.get_gid() or "").startswith(kind)]


def picture_in(html):
    return base64.b64decode(re.search(r'base64,(.*?)"', html)[1]).decode()


def test_kuhn_poker_has_every_move_infoset_and_payoff():
    figure = lcpsolve.plot_tree(KUHN)
    seen = Counter(texts(figure))
    assert len(lines(figure, "move")) == 54 and len(lines(figure, "infoset")) == 12
    assert seen["JQ  (1/6)"] == 1 and seen["Bo: Q facing a bet"] == 2
    assert (seen["−1"], seen["1"], seen["−2"], seen["2"]) == (18, 18, 12, 12)
    assert "A Nash equilibrium, in which Ann gets −1/18 and Bo gets 1/18" in seen


def test_in_kuhn_poker_no_caption_meets_another_or_an_infoset():
    figure = lcpsolve.plot_tree(KUHN)
    boxes = [text.get_window_extent() for text in figure.axes[0].texts if text.get_text()]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    spans = [line.get_window_extent() for line in lines(figure, "infoset")]
    assert not any(span.overlaps(box) for span in spans for box in boxes)
    assert not any(one.overlaps(other) for one, other in combinations(spans, 2))


def test_edges_carry_the_equilibrium_that_is_given():
    result = lcpsolve.solve(ULTIMATUM, perfect=True, exact=False)
    moves = [text for text in texts(lcpsolve.plot_tree(ULTIMATUM, result)) if text.endswith(")")]
    replies = ["accept  (1)", "refuse  (0)"]
    assert moves == ["1 coin  (1)", *replies, "5 coins  (0)", *replies]
    assert "accept" in texts(lcpsolve.plot_tree(ULTIMATUM, False))
    assert "pivot limit" in " ".join(texts(lcpsolve.plot_tree(KUHN, max_pivots=1)))


def test_a_leaf_pays_the_sum_along_its_path(tree):
    game = tree('p "" 1 1 "" { "$a$" "" } 1 "" { 10, 20 }', 't "" 2 "" { 1, 2 }', 't "" 0')
    seen = texts(lcpsolve.plot_tree(game, False))
    assert {r"\$a\$", "action 2"} <= set(seen)
    assert [text for text in seen if text.isdigit()] == ["11", "10", "22", "20"]


def test_an_infoset_may_follow_itself_and_a_tree_may_be_a_leaf(tree):
    move, leaf = 'p "" 1 1 "" { "exit" "on" } 0', 't "" 0'
    assert len(lines(lcpsolve.plot_tree(tree(move, leaf, move, leaf, leaf), False), "infoset")) == 1
    assert "7" in texts(lcpsolve.plot_tree(tree('t "" 1 "" { 7, 8 }')))


def test_a_large_tree_is_refused_with_its_size(tree):
    wide = tree('p "" 1 1 "" { ' + '"" ' * 65 + "} 0", *['t "" 0'] * 65)
    deep = tree(*(f'p "" 1 {k} "" {{ "on" }} 0' for k in range(1, 22)), 't "" 0')
    for game, size in (wide, "66 nodes, 65 leaves"), (deep, "up to 21 moves"):
        with pytest.raises(lcpsolve.InputError, match=size):
            lcpsolve.plot_tree(game)
        assert size in game._repr_html_()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([lcpsolve.Game([[1]])], "needs a game tree"),
        ([KUHN, lcpsolve.solve(ULTIMATUM)], "this tree"),
    ],
)
def test_what_is_not_the_trees_is_refused(arguments, cause):
    with pytest.raises(lcpsolve.InputError, match=cause):
        lcpsolve.plot_tree(*arguments)


def test_a_notebook_shows_the_tree_and_then_its_equilibrium():
    assert ">5 coins<" in picture_in(ULTIMATUM._repr_html_())
    assert "1 coin  (1)" in picture_in(lcpsolve.solve(ULTIMATUM, perfect=True)._repr_html_())


def test_a_notebook_without_matplotlib_keeps_the_words(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    shown = lcpsolve.solve(ULTIMATUM)._repr_html_()
    assert "offered 1" in shown and "need matplotlib" in shown and "<img" not in shown
